"""Functions of physical PMP."""
