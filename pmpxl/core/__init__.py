"""The science: arrays and floats in, small frozen results out. NumPy and SciPy only."""
