"""What a user can ask for, once, for the command line, the ribbon and the menu.

An action takes plain values and gives back data. It prints nothing. It refuses with a `PmpxlError`, or with a
`Question` where one of a few answers would let it go on. Each imports what it needs when it runs, so that importing
this package is quick.
"""

from pmpxl.actions.addin import doctor, install, uninstall
from pmpxl.actions.deliverables import fields, gauged_storms, isohyets, report
from pmpxl.actions.manual import manual
from pmpxl.actions.stations import maxima, peaks, study, update
from pmpxl.actions.storms import storm
from pmpxl.actions.workbooks import explain, new, recalc, template_of, upgrade

__all__ = [
    "doctor",
    "explain",
    "fields",
    "gauged_storms",
    "install",
    "isohyets",
    "manual",
    "maxima",
    "new",
    "peaks",
    "recalc",
    "report",
    "storm",
    "study",
    "template_of",
    "uninstall",
    "update",
    "upgrade",
]
