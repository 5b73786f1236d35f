"""Filling a firm's own Word template or workbook."""
