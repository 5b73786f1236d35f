"""Functions of statistical PMP."""
