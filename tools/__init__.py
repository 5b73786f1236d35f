"""Scripts for contributors. Run them from the top of the checkout, with `python -m tools.NAME`."""
