"""Excel for Windows: an add-in whose VBA calls pmpxl.udfs through xlwings' COM server."""
