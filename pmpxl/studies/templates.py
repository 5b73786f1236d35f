"""The templates by name, which of them a workbook is, and a computed study's headline values."""

import re
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from pmpxl.errors import PmpxlError, Question
from pmpxl.records.companions import given_roles, grids, outlines, patterns, published, side_tables
from pmpxl.records.companions.roles import KINDS
from pmpxl.records.options import Options
from pmpxl.records.series.selection import SeveralStations
from pmpxl.records.sources.grid import NoTable
from pmpxl.studies import NAMES
from pmpxl.studies.kit.study import FORMAT_VERSION
from pmpxl.studies.kit.template import Template
from pmpxl.xlsx.sheet import Stored
from pmpxl.xlsx.workbook import Workbook

USUAL = ("station", "regional")  # station files make one of these without its being named
_QUOTED = re.compile(r"\{(\w+)(:depth|:area)?\}")
_IDENTITY = "doc_template", "doc_format_version"


def template(name: str) -> Template:
    wanted = name.strip().casefold()
    if wanted not in NAMES:
        raise PmpxlError(f'There is no template "{name}". Use one of: {", ".join(NAMES)}.')
    found: Template = import_module(f"pmpxl.studies.{wanted}").TEMPLATE
    return found


def every() -> list[Template]:
    return [template(name) for name in NAMES]


def of(book: Workbook) -> Template:
    """Return the template of a saved study. Any other workbook is refused."""
    return template(identify(book)[0])


def named_where(condition: Callable[[Template], bool]) -> str:
    """List, for a message, the names of the templates that meet a condition: "station, idf or catchment"."""
    *others, last = (each.name for each in every() if condition(each))
    return f"{', '.join(others)} or {last}" if others else last


def _refuse_unused_files(chosen: Template, options: Options) -> None:
    if options.basin and not chosen.takes_outline:
        takers = named_where(lambda each: each.takes_outline)
        raise PmpxlError(f"An outline is for a {takers} study. Give --template {takers}, or leave out --basin.")
    if options.nearby and not chosen.has_storm:
        raise PmpxlError(
            f"--nearby is for a study that has a design storm, and a {chosen.name} one has none. Choose one gauge with "
            "--station, or give the others among the study's own files."
        )


def _tables_of(name: str) -> list[str]:
    """List the kinds of table that go with a template."""
    return [key for key, kind in KINDS.items() if name in kind.studies]


def _explain(chosen: Template, paths: Sequence[Path], options: Options, refusal: PmpxlError, kinds: list[str]) -> None:
    """Tell the user what a file is that was refused as no record, or ask, if it could go with a study."""
    of_catchments = {outlines: "an outline", grids: "a gridded storm", patterns: "a file of temporal patterns"}
    for path in (path for path in paths if str(refusal).startswith(path.name) and not chosen.takes_outline):
        if what := next((words for reader, words in of_catchments.items() if reader.looks_like(path)), None):
            raise PmpxlError(
                f"{path.name} is {what}, which a {chosen.name} study does not use. Leave it out, or give --template "
                "catchment."
            ) from None
    if len(paths) + len(options.nearby) > 1 or _tables_of(chosen.name) != ["published"]:
        side_tables.ask_what_it_is([*paths, *options.nearby], options, kinds, refusal)


def _laid_out(chosen: Template, paths: Sequence[Path], options: Options, *, may_be_regional: bool) -> bytes:
    _refuse_unused_files(chosen, options)
    kinds = _tables_of(chosen.name)
    if "published" not in kinds and (unused := [path.name for path in paths if published.looks_like(path, options)]):
        raise PmpxlError(
            f"{unused[0]} holds published depths, which a {chosen.name} study does not use. Leave it out, or make a "
            f"{named_where(lambda each: each.has_storm)} study."
        )
    if kinds == ["published"]:
        side_tables.refuse_unused([path for path in paths if not published.looks_like(path, options)], options)
    try:
        return chosen.from_files(paths, options)
    except SeveralStations as several:
        if not may_be_regional:
            raise
        stations = several.stations
    from pmpxl.studies import regional

    _refuse_unused_files(regional.TEMPLATE, options)
    return regional.from_files(paths, options, already_read=stations)


def from_files(name: str | Template | None, paths: Sequence[Path], options: Options) -> bytes:
    """Lay out a study of the user's files, which is not yet computed.

    With no template named, an outline makes a catchment study, several stations a regional one, and one a station's.
    """
    given_roles.require_known_files([*paths, *options.nearby], options)
    if not name and options.basin:
        name = "catchment"
    elif not name and side_tables.are_of_a_region(paths, options):
        name = "regional"
    chosen = name if isinstance(name, Template) else template(name or "station")
    kinds = _tables_of(chosen.name) + ([] if name else _tables_of("regional"))
    side_tables.ask_for_roles([*paths, *options.nearby], options, kinds)
    try:
        return _laid_out(chosen, paths, options, may_be_regional=not name)
    except (NoTable, Question) as refusal:
        if isinstance(refusal, NoTable) or refusal.by_hand:
            _explain(chosen, paths, options, refusal, kinds)
        raise


def is_study(book: Workbook) -> bool:
    """Whether the workbook is a pmpxl study, even if its Workings sheet was deleted."""
    return any(element.get("name").casefold() == "doc_template" for element in book.name_elements())


def identify(book: Workbook) -> tuple[str, int]:
    """Return the name of a study's template, and its format. Any other workbook is refused."""
    if not is_study(book):
        raise PmpxlError(f"{book.label} is not one of pmpxl's studies. Make one with pmpxl study or pmpxl new.")
    name, version = (book.value(each) if each in book.names() else None for each in _IDENTITY)
    if isinstance(version, float) and version > FORMAT_VERSION:
        raise PmpxlError(f"{book.label} was made by a later pmpxl. Upgrade this one.")
    if name not in NAMES or not isinstance(version, float) or version < 1:
        raise PmpxlError(
            f"{book.label} no longer says which study it is: its Workings sheet, or the template and format at the top "
            "of it, were deleted or typed over. Undo that, or go back to an earlier copy."
        )
    return str(name), int(version)


def format_of(book: Workbook) -> int:
    return identify(book)[1]


def depth_text(depth: float, unit: Stored) -> str:
    return f"{depth:,.{2 if unit == 'in' else 1}f} {unit}"


def headlines(book: Workbook) -> list[tuple[str, str]]:
    """Return a computed study's main results, each as a label and a text.

    In a pattern, {name} is a named cell, and {name:depth} and {name:area} have units too. A label takes the first of
    its patterns whose cells the study's format has.
    """

    def cell(found: re.Match[str]) -> str:
        value = book.value(found[1])
        if not isinstance(value, float):
            return str(value or "-")
        if found[2] == ":area":
            return f"{value:,.1f} km2"
        return depth_text(value, book.value("calc_unit")) if found[2] else f"{round(value, 3):,.10g}"

    patterns = template(str(book.value("doc_template"))).headlines
    found: dict[str, str] = {}
    for label, pattern in patterns:
        if label not in found and all(name in book.names() for name, _ in _QUOTED.findall(pattern)):
            found[label] = _QUOTED.sub(cell, pattern)
    return list(found.items())


def warnings(book: Workbook) -> list[str]:
    return [str(finding) for _, result, finding in book.read("table_checks") if result == "Warning"]
