"""A study's charts and maps, as pictures."""
