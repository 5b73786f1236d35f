"""The layout of each template workbook. Workbooks hold inputs and formulas, never pasted results."""

# Each is a package in this one that exports a TEMPLATE. It is imported only when `templates` is asked for it.
NAMES = ("station", "regional", "idf", "physical", "catchment")
