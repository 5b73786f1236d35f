"""From a rainfall series to annual maxima, and the checks of a record."""
