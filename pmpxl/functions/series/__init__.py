"""Functions that take maxima from a series, and check a record."""
