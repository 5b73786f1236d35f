"""Writing Word's XML: styles, tables, equations and the table of contents."""
