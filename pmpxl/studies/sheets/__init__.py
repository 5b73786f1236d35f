"""The sheets that several studies share."""
