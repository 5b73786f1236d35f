"""What the templates are made of, from the bottom up.

`parts` and `formulas` are the vocabulary. `cells`, `tables` and `page` write one sheet, `file` and `book` the
workbook, and `study` adds what every study has, with its `checks` and its `inputs`.
"""
