"""One gauge's record of annual maxima, and its statistical PMP."""
