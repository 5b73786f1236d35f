"""A copy of a study with no formulas. Its results do not follow an edit, so it carries a fingerprint of its cells."""

import hashlib
import re
from collections.abc import Iterator, Sequence

from pmpxl.errors import PmpxlError
from pmpxl.hosts.recalc import STATUS_CELL
from pmpxl.saved.outline import BARE_FORMULA, formula_marks
from pmpxl.studies.kit.saved_values import is_blank
from pmpxl.xlsx.sheet import Stored
from pmpxl.xlsx.workbook import Workbook

_OPENING = "Values only: this copy has no formulas, so editing an input changes nothing."
_SEAL = re.compile(r"Fingerprint ([0-9a-f]{12})\.(.*)", re.DOTALL)
_WARNING = " Warning: "
# No result depends on these.
_LABELS = ("in_project", "in_client", "in_prepared_by", "in_checked_by", "in_revision", "in_station", "in_region")
CURE = "Use the live workbook, or make one from this copy's inputs with pmpxl upgrade."


def _status(book: Workbook) -> str:
    return str(book.value(STATUS_CELL)) if STATUS_CELL in book.names() else ""


def is_copy(book: Workbook) -> bool:
    """Whether a study holds values only, because pmpxl made it so or the user pasted values over its results."""
    results = {area.sheet for name, area in book.names().items() if name.startswith("out_")}
    computing = (mark != BARE_FORMULA for name in results for mark in formula_marks(book.sheets[name]).values())
    return _status(book).startswith("Values only") or not any(computing)


def _spelt(value: Stored) -> str:
    """Spell a value in the same way whichever program saved it.

    Programs save 15 to 17 digits. Rounding twice keeps a number that ends in 5 from going either way.
    """
    return f"{float(f'{value:.12g}') + 0:.8g}" if isinstance(value, float | bool) else " ".join(str(value).split())


def _contents(book: Workbook) -> Iterator[str]:
    """Give the lines that the fingerprint covers.

    They are each named input, result and table, and then every number on their sheets, which takes in any row inserted.
    """
    names = book.names()
    kept = sorted(name for name in names if name.startswith(("in_", "out_", "doc_", "table_")))
    free = {names[name][:3] for name in (STATUS_CELL, *_LABELS) if name in names}
    for name in kept:
        area = names[name]
        for index, position in enumerate(area.positions() if area[:3] not in free else ()):
            if not is_blank(value := book.sheets[area.sheet].value(position)):
                yield f"{name} {index} {_spelt(value)}"
    for sheet in map(book.sheets.__getitem__, dict.fromkeys(names[name].sheet for name in kept)):
        values = (sheet.value(at) for at in sorted(sheet.positions()) if (sheet.name, *at) not in free)
        yield from (_spelt(value) for value in values if isinstance(value, float | bool))


def _fingerprint(book: Workbook) -> str:
    return hashlib.sha256("\n".join(_contents(book)).encode(errors="replace")).hexdigest()[:12]


def seal(book: Workbook, warnings: Sequence[str]) -> None:
    """Say on a frozen study's summary what it is. The warnings of its edits go too, as no formula is left to tell."""
    if area := book.names().get(STATUS_CELL):
        status = _WARNING.join([f"{_OPENING} Fingerprint {_fingerprint(book)}.", *warnings])
        book.sheets[area.sheet].put((area.top, area.left), status)


def is_sealed(book: Workbook) -> bool:
    return _SEAL.search(_status(book)) is not None


def sealed_warnings(book: Workbook) -> list[str]:
    """Return the warnings that a copy was sealed with. It is refused unless it is known to be as it was made."""
    if not (sealed := _SEAL.search(_status(book))):
        raise PmpxlError(
            f"{book.label} holds values only and does not compute, and it has no fingerprint to show that its results "
            f"still follow from its inputs. {CURE}"
        )
    if sealed[1] != _fingerprint(book):
        raise PmpxlError(
            f"{book.label} holds values only and does not compute, and it has been edited since it was made. {CURE}"
        )
    return sealed[2].split(_WARNING)[1:]
