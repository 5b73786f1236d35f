"""Observed storms maximised for moisture and wind, and their depth over an area."""
