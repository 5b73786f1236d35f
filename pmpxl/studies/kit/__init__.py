"""Styles, tables and charts that the templates share."""
