"""The default report while it is being written, and the few words that its contents are written in.

In a pattern, {name} is a named cell as the study shows it, {name:depth} has its unit too, and [key] refers to the
table, figure, equation or appendix of that key. [] is the one that the pattern introduces. Any other text, and so
all that a user typed, goes in by keyword.
"""

import re
from collections.abc import Collection, Sequence

from pmpxl.reports import equations
from pmpxl.reports.equations import Equation, Symbol
from pmpxl.reports.fields import Fields
from pmpxl.reports.figures import charts, mapped
from pmpxl.reports.pieces import Captioned, Heading, Paragraph, Piece, Reference
from pmpxl.reports.standard.parts import exhibits, tidying
from pmpxl.reports.standard.parts.captions import caption_of
from pmpxl.reports.study import Table
from pmpxl.xlsx.sheet import Stored

SECTIONS = ("Summary", "The data", "Methods", "Results", "Limitations", "References", "Appendices")
_MARKS = re.compile(r"(\{\w+(?::depth)?\}|\[\w*\])")
_ABOUT_THE_WORKBOOK = r"[A-Z]_[A-Z]|\bthe summary\b"  # sentences that tell its author what to do


class Draft:
    def __init__(self, fields: Fields) -> None:
        self.fields, self.study = fields, fields.study
        self.sections: dict[str, list[Piece]] = {title: [] for title in SECTIONS}
        self.pieces = self.sections[SECTIONS[0]]
        self.topics = {row[0]: row[1] for row in self.study.table("table_methods").rows}  # those not yet described
        self._decimals = 2 if self.study.unit == "in" else 1

    def is_named(self, name: str) -> bool:
        """Tell whether the workbook has that name. A study of an earlier format lacks some names."""
        return name in self.study.book.names()

    def value(self, name: str) -> Stored:
        return self.study.value(name) if self.is_named(name) else None

    def numbers(self, name: str) -> list[float]:
        return [cell for cell in self.study.column(name) if isinstance(cell, float)] if self.is_named(name) else []

    def has(self, name: str) -> bool:
        return bool(self.numbers(name))

    def number(self, name: str, otherwise: float) -> float:
        """Read an input that may be empty, and return `otherwise` if it is."""
        return [*self.numbers(name), otherwise][0]

    def depth_text(self, depth: float) -> str:
        return f"{depth:,.{self._decimals}f}"

    def depth(self, meaning: str, value: float | str | None = None) -> Symbol:
        """Make the symbol of a depth, from a number or a named cell."""
        return self.factor(meaning, value, self._decimals)._replace(unit=self.study.unit)

    def factor(self, meaning: str, value: float | str | None = None, decimals: int = 3) -> Symbol:
        return Symbol(meaning, self.study.number(value) if isinstance(value, str) else value, decimals)

    def _parts(self, pattern: str, key: str, values: dict[str, str]) -> tuple[str | Reference, ...]:
        def part(text: str) -> str | Reference:
            if not _MARKS.fullmatch(text):
                return tidying.typeset(text)
            name, _, kind = text[1:-1].partition(":")
            if text.startswith("["):
                return Reference(name or key)
            shown = values[name] if name in values else self.fields.text(name)
            return f"{shown} {self.study.unit}" if kind else shown

        return tuple(filter(None, map(part, _MARKS.split(pattern))))

    def fill(self, pattern: str, **values: str) -> str:
        """Fill a pattern that has no reference, and return it as plain text."""
        return "".join(map(str, self._parts(pattern, "", values))).strip()

    def section(self, title: str) -> None:
        self.pieces = self.sections[title]

    def heading(self, text: str) -> None:
        self.pieces.append(Heading(text))

    def appendix(self, key: str, title: str) -> None:
        self.section("Appendices")
        self.pieces.append(Heading(title, key))

    def text(self, pattern: str, key: str = "", **values: str) -> None:
        parts = self._parts(pattern, key, values)
        if any(isinstance(part, Reference) or part.strip() for part in parts):
            self.pieces.append(Paragraph(parts, leads_on=pattern.endswith(":")))

    def said(self, *names: str) -> str:
        """Join the workbook's own sentences in those named cells, skipping any that this format lacks."""
        return " ".join(filter(None, (self.study.text(name) for name in names if self.is_named(name))))

    def method(self, *topics: str, without: Collection[str] = ()) -> None:
        """Write what the workbook's methods say, `without` the sentences that match those patterns."""
        for topic in topics:
            if text := self.topics.pop(topic, ""):
                text = tidying.typeset(tidying.without_sentences(text, "|".join([_ABOUT_THE_WORKBOOK, *without])))
                is_titled = self.pieces[-1:] == [Heading(topic)]
                self.pieces.append(Paragraph(text, "" if is_titled else topic.removeprefix("PMP: ")))

    def omit(self, *topics: str) -> None:
        """Leave out the workbook's topics of method that the study did not use, or that the report words itself."""
        for topic in topics:
            self.topics.pop(topic, None)

    def equation(self, key: str, says: str, *lines: str, **symbols: Symbol) -> None:
        """Write an equation, and warn of any result that it does not give.

        `says` leads up to it, and gives its source.
        """
        found = equations.equation(key, lines, symbols)
        self.text(says)
        self.pieces.append(found)
        for fault in found.faults:
            self.study.caution(fault)

    def holds(self, key: str) -> bool:
        return key in self._targets()

    def _targets(self) -> dict[str, Heading | Captioned | Equation]:
        pieces = (piece for own in self.sections.values() for piece in own)
        return {piece.key: piece for piece in pieces if not isinstance(piece, Paragraph)}

    def _mention(self, pattern: str, key: str, *, leads_on: bool) -> None:
        """Write the sentence that introduces a table or figure. It goes on from a plain paragraph before it."""
        if parts := self._parts(pattern, key, {}):
            if self.pieces and isinstance(last := self.pieces[-1], Paragraph) and last == Paragraph(last.text):
                parts = (*last.parts, "" if str(last.parts[-1]).endswith(" ") else " ", *parts)
                self.pieces.pop()
            self.pieces.append(Paragraph(parts, leads_on=leads_on))

    def place(self, piece: Captioned, says: str = "", note: str = "") -> None:
        self._mention(says, piece.key, leads_on=isinstance(piece.content, Table))
        self.pieces.append(piece._replace(note=tidying.typeset(note)))

    def read(self, name: str, without: Collection[str] = ()) -> Table | None:
        """Read one of the workbook's tables, or return None if it lacks it or has no results in it."""
        table = tidying.tidied(self.study.table(name), without) if self.is_named(name) else None
        return table if table and len(table.headings) > 1 else None

    def table(
        self,
        name: str,
        says: str = "",
        *,
        without: Collection[str] = (),
        note: str = "",
        caption: str = "",
        in_order: bool = False,
    ) -> None:
        if table := self.read(name, without):
            table = tidying.folded(tidying.in_order(table) if in_order else table)
            self.place(Captioned(self.fill(caption or caption_of(name)), table, key=name), says, note)

    def own_table(
        self,
        key: str,
        caption: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        says: str = "",
        note: str = "",
    ) -> None:
        """Place a table that is not one of the workbook's.

        Its caption and headings are patterns, and its rows are not.
        """
        table = tidying.tidied(tidying.of_texts([*map(self.fill, headings)], rows))
        self.place(Captioned(self.fill(caption), tidying.folded(table), key=key), says, note)

    def can_draw(self, name: str) -> bool:
        if name == "figure_map":
            return mapped.has_map(self.study)
        figure = self.study.figures.get(name)
        return figure is not None and charts.has_points(self.study, figure)

    def figure(self, name: str, says: str = "") -> None:
        """Place a figure, if the study can draw it. One that is already in the report is only spoken of."""
        if self.holds(name):
            self._mention(says, name, leads_on=False)
        elif self.can_draw(name):
            self.place(exhibits.named(self.fields, name), says)

    def finished(self) -> dict[str, list[Piece]]:
        """Return the sections, without the headings and sections that have nothing under them."""
        for pieces in self.sections.values():
            following = [*pieces[1:], Heading("")]
            pieces[:] = [
                piece
                for piece, after in zip(pieces, following, strict=False)
                if not (isinstance(piece, Heading) and isinstance(after, Heading))
            ]
        words = {key: _in_words(piece) for key, piece in self._targets().items()}

        def worded(piece: Piece) -> Piece:
            if not isinstance(piece, Paragraph):
                return piece
            parts = (
                part._replace(words=words.get(part.key, part.words)) if isinstance(part, Reference) else part
                for part in piece.parts
            )
            return piece._replace(text=tuple(parts))

        return {title: [*map(worded, pieces)] for title, pieces in self.sections.items() if pieces}


def _in_words(piece: Heading | Captioned | Equation) -> str:
    if isinstance(piece, Equation):
        return "its equation"
    return f'"{piece.text if isinstance(piece, Heading) else piece.caption}"'
