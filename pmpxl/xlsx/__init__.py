"""Editing an existing workbook by patching its XML. Parts that are not edited keep every byte."""
