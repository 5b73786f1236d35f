"""Checking a values-only copy of format 1, which has no fingerprint, by computing it again."""

from pmpxl.core.storms.nesting import USUAL_EXPONENT
from pmpxl.errors import PmpxlError
from pmpxl.hosts.recalc import recalculate
from pmpxl.records.record import listed
from pmpxl.saved import changes, upgrade
from pmpxl.saved.values_only import CURE
from pmpxl.studies import templates
from pmpxl.xlsx.workbook import Workbook

# Results of format 1 that today's templates compute in another way. See faults.py.
_MENDED = ("out_hyetograph", "out_storm_", "out_depths_50", "out_pooled_", "out_warning_count")


def review(book: Workbook) -> str:
    """Put the copy's inputs into today's template, and refuse the copy if the results differ. Return its warning."""
    carried = upgrade.carry(Workbook(book.to_bytes(), book.label))
    if "in_exponent" in book.names():  # as format 1 meant it, whatever today's default is
        carried.book.set_input("in_exponent", [book.value("in_exponent") or USUAL_EXPONENT])
    recalculate(carried.book, explain=0)
    changed = changes.between(carried.before, changes.results(carried.book))
    if stale := [name for name in changed if not name.startswith(_MENDED)]:
        raise PmpxlError(
            f"{book.label} holds values only and does not compute, and these results do not follow from its inputs: "
            f"{listed(stale, 3)}. {CURE}"
        )
    unchecked = "design storm" if templates.of(book).has_storm else "50-year depths and pooled fit"
    return f"This copy holds values only. Its results follow from its inputs, but its {unchecked} could not be checked."
