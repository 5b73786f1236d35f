"""Functions of many stations."""
