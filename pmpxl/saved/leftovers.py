"""What is the user's own in a study, and has no place in a new template."""

from collections.abc import Iterator

from pmpxl.records.record import listed
from pmpxl.saved import differences, entries, portable, values_only
from pmpxl.saved.differences import places
from pmpxl.saved.outline import chart_count, kept
from pmpxl.saved.portable.sheets import FORMS, INPUTS, RANGES
from pmpxl.studies import templates
from pmpxl.xlsx.addresses import Area, quoted
from pmpxl.xlsx.sheet import Sheet
from pmpxl.xlsx.workbook import Workbook

_MOST = 50


def _formulas_in_inputs(book: Workbook) -> list[Area]:
    cells = {(area.sheet, *position) for area in entries.areas(book).values() for position in area.positions()}
    return [each.area for sheet in book.sheets.values() for each in sheet.formulas() if each.area[:3] in cells]


def _comments(book: Workbook, sheet: Sheet) -> Iterator[str]:
    for part in book.package.related(sheet.part, "comments"):
        yield from (f"{quoted(sheet.name)}!{each.get('ref')}" for each in book.package.xml(part).iter("{*}comment"))


def _has_pictures(book: Workbook, sheet: Sheet) -> bool:
    drawings = map(book.package.xml, book.package.related(sheet.part, "drawing"))
    return any(next(drawing.iter("{*}pic", "{*}sp", "{*}cxnSp"), None) is not None for drawing in drawings)


def listing(book: Workbook) -> list[str]:
    """List what is the user's own in a study, with a sentence for each kind of thing."""
    outline = kept(*templates.identify(book))
    is_frozen = values_only.is_copy(book)
    found = differences.Differences() if is_frozen else differences.find(book, outline)
    sheets = [sheet for sheet, _ in outline.sheets_in(book)]
    titles = [entry.get("name") for entry in book.package.xml(book.part).iterfind("{*}sheets/{*}sheet")]
    names = {element.get("name") for element in book.name_elements()}
    if portable.is_portable(book):
        titles = [title for title in titles if title not in (FORMS, INPUTS, RANGES)]
        names.discard(portable.MARKER)
    own_names = sorted(name for name in names if name.casefold() not in outline.names and not name.startswith("_xl"))
    stray = [cell for cells in found.stray.values() for cell in cells]
    kinds = {
        "Added sheets": listed((title for title in titles if book.sheets.get(title) not in sheets), _MOST),
        "What was typed over formulas, which are now restored": places(found.overtyped, _MOST),
        "Numbers just outside a table of inputs, which were not in use": places(stray, _MOST),
        "Cells added or reworded": places(found.own, _MOST),
        "Any cell typed outside the inputs": "a copy of values only cannot tell them from results" if is_frozen else "",
        "Formulas in input cells, whose values were carried": places(_formulas_in_inputs(book), _MOST),
        "Defined names": listed(own_names, _MOST),
        "Comments": listed((cell for sheet in sheets for cell in _comments(book, sheet)), _MOST),
        "Pictures or shapes on": listed(sheet.name for sheet in sheets if _has_pictures(book, sheet)),
        "Added charts": str(max(0, chart_count(book) - outline.charts) or ""),
        "Macros": "all" if book.package.related(book.part, "vbaProject") else "",
    }
    return [f"{kind}: {which}." for kind, which in kinds.items() if which]
