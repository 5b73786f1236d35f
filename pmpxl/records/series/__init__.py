"""The last stage: readings become a regular record, and that its annual maxima."""
