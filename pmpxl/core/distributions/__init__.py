"""Each distribution, with the same few operations."""
