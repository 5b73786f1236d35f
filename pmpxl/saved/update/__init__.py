"""Putting newer files into a saved study.

The files are laid out as a study of their own (`reading`), and must belong to the saved one (`agreement`). The tables
that its template declares are merged by year and by name (`tables`, `merging`, `revising`), and the merged entries are
carried into today's template as an upgrade carries them. `telling` says what changed, and `steps` does all that in
turn. `recording` writes into a new study what a later update will need.
"""
