"""Where a study keeps what its user entered."""

import re

from pmpxl.errors import PmpxlError
from pmpxl.records.record import listed
from pmpxl.studies import templates
from pmpxl.studies.kit.saved_values import PEAK_HEADINGS, SHARE_RECORDED, Entered, Rows, SavedStudy, years_beside
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.workbook import Workbook

_NAME = re.compile(r"\b(?:in|out|calc|doc|table|plot)_\w+\b(?![!\[(])")
_YEARS_BESIDE = (
    "in_network",
    "in_duration_maxima",
    "in_gauge_maxima",
    "in_nearby_maxima",
    "in_monthly_dew_points",
    "in_monthly_winds",
)
_HEADING_ROWS = 10  # how far above a table its heading is sought, past any rows inserted there


def _headed(book: Workbook, heading: str, table: Area, columns: range) -> Area | None:
    """Find the table's rows in whichever of those columns has the heading."""
    sheet = book.sheets[table.sheet]
    for row in range(table.top - 1, table.top - _HEADING_ROWS, -1):
        for column in columns:
            if sheet.value((row, column)) == heading:
                return table._replace(left=column, right=column)
    return None


def _peak_headings(book: Workbook, peaks: Area) -> Area:
    """Find the peaks' headings: the row above them, unless a row of depths was inserted there."""
    above = peaks.row(-1)
    if above.top > 1 and sum(isinstance(cell, str) for cell in book.read(peaks.row(-2))[0]) > 1:
        return peaks.row(-2)
    return above


def areas(book: Workbook) -> dict[str, Area]:
    """Find every range of inputs, by its in_ name or, where it has none, under a description."""
    names = book.names()
    found: dict[str, Area | None] = {name: area for name, area in names.items() if name.startswith("in_")}
    for name in _YEARS_BESIDE:
        if table := names.get(name):
            next_to_it = table.column(-1) if table.left > 1 else None  # where a paste has replaced the heading
            found[years_beside(name)] = _headed(book, "Year", table, range(table.left - 1, 0, -1)) or next_to_it
    if record := names.get("table_maxima") or names.get("table_record"):
        columns = range(record.left, record.right + 1)
        found[SHARE_RECORDED] = _headed(book, "Share of the year recorded", record, columns)
    if peaks := names.get("in_peaks"):
        found[PEAK_HEADINGS] = _peak_headings(book, peaks)
    if hours := names.get("plot_envelope_hours"):
        found.setdefault("in_envelope_hours", hours._replace(top=hours.top + 1))
    return {name: area for name, area in found.items() if area}


def read(book: Workbook) -> dict[str, Rows]:
    return {name: book.read(area) for name, area in areas(book).items()}


def put_text(book: Workbook, name: str, text: str) -> None:
    """Write a cell of a study's provenance, if its template has it."""
    if area := book.names().get(name):
        book.sheets[area.sheet].put((area.top, area.left), text or None)


def template_for(book: Workbook, entered: dict[str, Rows]) -> Workbook:
    """Lay out today's template for a saved study: with its provenance and large enough for its entries, but empty."""
    saved = SavedStudy(book, Entered(entered))
    return Workbook(templates.of(book).upgrade.rebuild(saved), "Today's template")


def lost_names(book: Workbook) -> list[str]:
    """List the study's names whose cells were deleted, or that were deleted themselves while formulas use them."""
    defined = {element.get("name").casefold(): element.text or "" for element in book.name_elements()}
    texts = {each.text for sheet in book.sheets.values() for each in sheet.formulas()}
    used = set(_NAME.findall(re.sub(r'"[^"]*"|\'[^\']*\'', "", " ".join(texts)).casefold()))
    broken = {name for name, cells in defined.items() if "#REF!" in cells and _NAME.fullmatch(name)}
    return sorted(broken | (used - defined.keys()))


def require_inputs(book: Workbook) -> None:
    if lost := [name for name in lost_names(book) if name.startswith("in_")]:
        raise PmpxlError(
            f"{book.label} has lost the inputs named {listed(lost, 5)}, which were deleted. Undo that, or define each "
            "name again on the cells that hold its values."
        )
