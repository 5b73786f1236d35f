"""The first stage: a file's bytes become a grid of text."""
