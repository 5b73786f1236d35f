"""The worked examples, and the scripts that build them: `python -m workbooks.build`."""
