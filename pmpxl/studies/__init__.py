"""The layout of each template workbook. Workbooks hold inputs and formulas, never pasted results."""
