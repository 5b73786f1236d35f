"""Depth units."""

MM_PER_UNIT = {"mm": 1.0, "in": 25.4}
