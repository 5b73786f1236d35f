"""The second stage: the table in a grid, its times, and its columns of rain."""
