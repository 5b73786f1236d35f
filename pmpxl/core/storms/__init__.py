"""Depth against duration, and design storms."""
