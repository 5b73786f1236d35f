"""Functions of frequency analysis."""
