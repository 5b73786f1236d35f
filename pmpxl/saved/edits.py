"""What a user's edits mean for a study's results: a warning that names the cells, or a refusal."""

from collections.abc import Iterator

from pmpxl.errors import PmpxlError
from pmpxl.records.record import listed
from pmpxl.saved import differences, entries, unsealed_copies, values_only
from pmpxl.saved.differences import places
from pmpxl.saved.outline import Outline, kept
from pmpxl.studies import templates
from pmpxl.studies.kit.saved_values import PEAK_HEADINGS, extent, is_blank
from pmpxl.xlsx.workbook import Workbook

_REBUILD = "Undo the edit, or run pmpxl upgrade, which puts the inputs into a whole template."


def _storms_line_up(book: Workbook) -> bool:
    """Whether each storm still has its own row of results.

    Format 1 reads each storm by its address. Later formats follow the table, as far as their results have room.
    """
    room = book.locate("out_storms").shape[0]
    if templates.format_of(book) == 1:
        return book.locate("in_storms").shape[0] == room
    return extent(book.read("in_storm_depths"))[0] <= room


def _misaligned(book: Workbook) -> Iterator[str]:
    """Describe the tables that are read side by side and no longer line up."""
    names = book.names()
    if "in_storms" in names and not _storms_line_up(book):
        yield (
            f"a row was inserted or deleted among the storms, {places([names['in_storms']])}, so they no longer "
            "line up with their results"
        )
    if "in_network" in names and templates.format_of(book) == 1:  # later formats match stations by name
        yield from _stations_out_of_order(book)


def _stations_out_of_order(book: Workbook) -> Iterator[str]:
    room, columns, rows = book.locate("table_pmp").shape[0], book.locate("in_network"), book.locate("in_latitudes")
    if columns.shape[1] != room:
        yield (
            f"a station's column was inserted or deleted in {places([columns])}, so later stations would take their "
            "neighbours' positions"
        )
    if rows.shape[0] != room:
        yield f"a station's row was inserted or deleted on the {rows.sheet} sheet, so it no longer lines up"
    stations = book.read("in_network_names")[0]
    peaks = entries.areas(book).get(PEAK_HEADINGS)
    for index, heading in enumerate(book.read(peaks)[0] if peaks else ()):
        if peaks and not is_blank(heading) and heading in stations and stations[index:][:1] != [heading]:
            yield f"the peaks of {heading}, under {places([peaks.column(index)])}, are not in the column of its maxima"


def _refuse_damage(book: Workbook, outline: Outline) -> None:
    if lost := [name for name in entries.lost_names(book) if name in outline.names]:
        raise PmpxlError(f"{book.label} has lost the cells named {listed(lost, 5)}, which were deleted. {_REBUILD}")
    if cause := next(_misaligned(book), ""):
        raise PmpxlError(f"{book.label}: {cause}. {_REBUILD}")
    broken = [
        formula.area for sheet, _ in outline.sheets_in(book) for formula in sheet.formulas() if "#REF!" in formula.text
    ]
    if broken:
        raise PmpxlError(f"{book.label}: the formulas in {places(broken, 5)} use cells that were deleted. {_REBUILD}")


def _review_values_only(book: Workbook, must_compute: bool) -> list[str]:
    if must_compute:
        raise PmpxlError(
            f"{book.label} holds values only, so a changed input would change no result. {values_only.CURE}"
        )
    if templates.format_of(book) == 1 and not values_only.is_sealed(book):
        return [unsealed_copies.review(book)]
    return values_only.sealed_warnings(book)


def review(book: Workbook, *, must_compute: bool = False) -> list[str]:
    """Warn of a study's edits, before it is computed. An edit that could give a stale or shifted number is refused."""
    outline = kept(*templates.identify(book))
    if values_only.is_copy(book):
        return _review_values_only(book, must_compute)
    entries.require_inputs(book)
    _refuse_damage(book, outline)
    found = differences.find(book, outline)
    warnings = []
    if found.overtyped:
        warnings.append(
            f"A formula was typed over or cleared in {places(found.overtyped)}, so the results may not follow from the "
            "inputs. Restore it, or run pmpxl upgrade for a copy with every formula."
        )
    if stray := [cell for cells in found.stray.values() for cell in cells]:
        warnings.append(
            f"Numbers just outside a table of inputs are not used: {places(stray)}. Move them into its shaded cells."
        )
    return warnings
