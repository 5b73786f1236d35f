"""A computed study, as its values are shown."""

import hashlib
import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from pmpxl import __version__, files
from pmpxl.errors import PmpxlError
from pmpxl.hosts.recalc import recalculate
from pmpxl.reports import storm_checks
from pmpxl.saved import edits, faults
from pmpxl.saved.portable import first_stale_cell
from pmpxl.saved.settings import set_inputs
from pmpxl.studies import templates
from pmpxl.studies.kit.charts import drawable
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.sheet import ErrorValue, Stored
from pmpxl.xlsx.workbook import Workbook

_LATER_LABELS = ("in_checked_by", "in_revision")  # empty in a study whose format lacks them


class Table(NamedTuple):
    """A study's table without its unused rows. `values` are as stored, and `rows` as shown."""

    headings: list[str]
    rows: list[list[str]]
    values: list[list[Stored]]


def formatted(number: float, code: str) -> str:
    """Write a number as one of the number formats that the studies use would show it."""
    if code.startswith("["):  # years
        return f"{number:.1f}" if number < 10 else f"{number:,.0f}" if number < 1e7 else f"{number:.1E}"
    digits = re.match(r"(#,##)?0(?:\.(0+))?(%?)", code)
    if not digits:
        return f"{number:.6g}" if abs(number) < 1e5 else f"{number:,.0f}"
    separator = "," if digits[1] else ""
    return f"{number:{separator}.{len(digits[2] or '')}{digits[3] or 'f'}}"


class Study:
    """A saved study, recalculated on opening so that what is made from it reflects every edit.

    `cautions` are those of its `warnings` that its own sheets cannot give: edits to its formulas, doubts about the
    engine, links, and mended faults. `storm_warnings` are those that should travel with its design storm. `undrawn`
    gathers the names that its figures had no font for. One that `will_vary` must be able to `recompute`.
    """

    def __init__(
        self, path: Path, settings: Iterable[str] = (), *, is_snapshot: bool = False, will_vary: bool = False
    ) -> None:
        content = files.read_bytes(path)
        self.book = book = Workbook(content, str(path))
        self.template, self.settings = templates.of(book), list(settings)
        self._edit_warnings = edits.review(book, must_compute=bool(self.settings) or will_vary)
        self.recompute(self.settings)
        self.unit = str(book.value("calc_unit"))
        self.figures = drawable(self.template.figures, book.names())
        self.undrawn: list[str] = []
        self.extras = {
            **{name: "" for name in _LATER_LABELS if name not in book.names()},
            "unit": self.unit,
            "version": __version__,
            "workbook": f"{path.stem}, as it stood on the screen" if is_snapshot else path.name,
            "workbook_checksum": "" if is_snapshot else hashlib.sha256(content).hexdigest(),
            "overrides": ", ".join(self.settings),
            "place": self.shown(book.locate(self.template.place)),
            "title": self.template.title,
            "status": str(book.value("out_review_status")) if "out_review_status" in book.names() else "",
        }

    def recompute(self, settings: Iterable[str]) -> None:
        """Set more inputs, and take the values and warnings that follow. Its labels stay as they were on opening."""
        book = self.book
        set_inputs(book, settings)
        doubts = [str(problem) for problem in recalculate(book, explain=0) if problem.kind != "error"]
        if stale := first_stale_cell(book):
            raise PmpxlError(
                f"{book.label} is a portable copy, and {stale} is out of date: an input behind it has changed. Make "
                "the same change in the live workbook, and use that."
            )
        if book.value("calc_has_data") is not True:
            raise PmpxlError(f"{book.label} has no data yet. Its Summary sheet says what to enter.")
        mended, self._findings = faults.warnings(book), storm_checks.findings(book)
        self.cautions = [*self._edit_warnings, *doubts, *mended]
        self.warnings = [*self.cautions, *(each.text for each in self._findings if not each.is_accepted)]
        self.storm_warnings = [*self._edit_warnings, *mended, *storm_checks.about_the_storm(self._findings)]

    def caution(self, text: str) -> None:
        """Add a caution that comes to light as the report is made."""
        if text not in self.cautions:
            self.cautions.append(text)
            self.warnings.insert(len(self.cautions) - 1, text)

    def refusal(self, name: str, cause: str) -> PmpxlError:
        """Make the error for a result that cannot be used, citing the warning that most likely says why."""
        if storm_checks.is_result(name):
            why = storm_checks.why_no_value(self.book, self._findings)
            reasons = [why] if why else [*self._edit_warnings, "Check the inputs on the Design storm sheet."]
        else:
            texts = [each.text for each in self._findings]
            reasons = [each for each in texts if ": " in each[:32] and not each.endswith(": OK")] or self.warnings
        return PmpxlError(f"{self.book.label}: {name} {cause}. {reasons[0] if reasons else 'Mend its inputs.'}")

    def value(self, name: str) -> Stored:
        """Return a named cell's value. An error value is refused."""
        value = self.extras[name] if name in self.extras else self.book.value(name)
        if isinstance(value, ErrorValue):
            raise self.refusal(name, f"is {value}")
        return value

    def number(self, name: str) -> float:
        if not isinstance(value := self.value(name), float):
            raise self.refusal(name, "has no value")
        return value

    def column(self, name: str) -> list[Stored]:
        return [cell for row in self.book.read(name) for cell in row]

    @cached_property
    def _hundredths(self) -> set[tuple[str, int, int]]:
        """The cells that show a second decimal because the study is in inches."""
        found: set[tuple[str, int, int]] = set()
        for name, sheet in self.book.sheets.items() if self.unit == "in" else ():
            for rule in self.book.package.xml(sheet.part).iterfind("{*}conditionalFormatting"):
                if 'calc_unit="in"' in "".join(rule.itertext()):
                    areas = (Area.parse(cells) for cells in rule.get("sqref").split())
                    found |= {(name, *position) for area in areas if area for position in area.positions()}
        return found

    def shown(self, cell: Area) -> str:
        value = self.book.read(cell)[0][0]
        if not isinstance(value, float):
            return "" if value is None else str(value).strip()
        return formatted(value, "#,##0.00" if cell[:3] in self._hundredths else self.book.number_format(cell))

    def text(self, name: str) -> str:
        value = self.value(name)
        return str(value) if name in self.extras else self.shown(self.book.locate(name).row(0).column(0))

    def table(self, name: str) -> Table:
        area = self.book.locate(name)
        heading = self.book.names().get(f"{name}_headings")
        headings = [self.shown(heading.column(index)) for index in range(area.shape[1])] if heading else []
        kept = [index for index in range(area.shape[1]) if not headings or headings[index]]  # a merged cell has none
        values, rows = [], []
        for number, row in enumerate(self.book.read(area)):
            if error := next((cell for cell in row if isinstance(cell, ErrorValue)), None):
                raise self.refusal(name, f"holds {error}")
            if any(cell not in (None, "") for cell in row):
                values.append([row[index] for index in kept])
                rows.append([self.shown(area.row(number).column(index)) for index in kept])
        return Table([headings[index] for index in kept] if headings else [], rows, values)
