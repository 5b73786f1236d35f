"""Hershfield's method, the WMO procedure, and Km across a network."""
