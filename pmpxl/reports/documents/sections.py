"""The default report's sections, as paragraphs, tables and figures."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeVar

from pmpxl.reports.documents import contents
from pmpxl.reports.documents.contents import Block, Only, Values
from pmpxl.reports.documents.fields import Fields
from pmpxl.reports.figures import charts, mapped, maps
from pmpxl.reports.figures.isohyets import Isohyets
from pmpxl.reports.study import Table
from pmpxl.studies.figures import figures_of

T = TypeVar("T")


class Paragraph(NamedTuple):
    text: str
    lead: str = ""
    is_item: bool = False


class Captioned(NamedTuple):
    """A table, or a picture with its width and height in cm."""

    caption: str
    content: Table | bytes
    size_cm: tuple[float, float] = charts.SIZE_CM


Piece = Paragraph | Captioned


def named(fields: Fields, name: str) -> Captioned:
    study = fields.study
    if name == "figure_map":
        found = Isohyets(mapped.chosen(study))
        return Captioned(" ".join([f"{found.title}.", *found.notes]), maps.draw(found, titled=False), maps.SIZE_CM)
    if figure := figures_of(study.book.names()).get(name):
        return Captioned(figure.caption, charts.draw(study, figure))
    return Captioned(
        contents.CAPTIONS.get(name, name.removeprefix("table_").replace("_", " ").capitalize()), study.table(name)
    )


def _compact(piece: Captioned) -> Captioned:
    """Without its empty columns; and a long, narrow table folded into blocks side by side."""
    table = piece.content
    assert isinstance(table, Table)
    kept = [index for index in range(len(table.headings)) if any(row[index] not in ("", "n/a") for row in table.rows)]
    blocks = max(1, min(10 // len(kept), len(table.rows) // 12)) if len(kept) < 5 and len(table.rows) > 22 else 1
    height = -(-len(table.rows) // blocks)

    def folded(rows: list[list[T]], blank: T) -> list[list[T]]:
        padded = rows + [[blank] * len(table.headings)] * (blocks * height - len(rows))
        return [[row[index] for row in padded[start::height] for index in kept] for start in range(height)]

    headings = [table.headings[index] for index in kept] * blocks
    rows = [row if any(row[1:]) else [row[0], "none", *row[2:]] for row in table.rows]
    return piece._replace(content=Table(headings, folded(rows, ""), folded(table.values, None)))


def _for_a_client(note: str) -> Paragraph:
    """Without the sentences that tell the workbook's author which flag to give."""
    sentences = [each for each in re.split(r"(?<=[.?]) (?=[A-Z])", note) if not re.search(r"([Gg]ive|See) --", each)]
    return Paragraph(" ".join(sentences), is_item=True)


def _pieces(fields: Fields, blocks: tuple[Block, ...]) -> Iterator[Piece]:
    study = fields.study
    for block in blocks:
        if isinstance(block, Only):
            yield from _pieces(fields, block.blocks if block.condition(study) else ())
        elif isinstance(block, Values):
            rows = [[contents.fill(each, study, fields.text) or "none" for each in row] for row in block.rows]
            yield Captioned(block.caption, Table([], rows, [[*row] for row in rows]))
        elif block.startswith("table_"):
            if study.table(block).rows:
                yield _compact(named(fields, block))
        elif block.startswith("figure_"):
            figure = figures_of(study.book.names()).get(block)
            if block in fields.kinds and (not figure or charts.has_points(study, figure)):
                yield named(fields, block)
        elif text := contents.fill(block, study, fields.text):
            yield Paragraph(text)


def _source(fields: Fields) -> Iterator[Piece]:
    study, names = fields.study, fields.study.book.names()
    checksum = study.text("doc_checksum")
    yield Paragraph(
        f"The data were read from {study.text('doc_source')} (SHA-256 {checksum})."
        if checksum
        else "The data were typed or pasted into the workbook."
    )
    if "doc_edited" in names and study.text("doc_edited"):
        yield Paragraph(study.text("doc_edited"))
    if (notes := fields.items("doc_notes")) and not study.text("doc_notes_status"):
        yield Paragraph("In reading them, the following was assumed or dropped.")
        yield from map(_for_a_client, notes)


def _checks(fields: Fields) -> Iterator[Piece]:
    """Those with something to say; the rest in a sentence."""
    table = fields.study.table("table_checks")
    said = [row for row in table.rows if row[1] == "OK" and row[2]]
    if said:
        yield Captioned(
            "Checks that raised no warning",
            Table(["Check", "Finding"], [row[::2] for row in said], [[*row[::2]] for row in said]),
        )
    silent = sum(row[1] == "OK" and not row[2] for row in table.rows)
    yield Paragraph(
        f"{silent} {'further ' * bool(said)}checks of the inputs and results raised no warning; the workbook's "
        "Checks sheet lists them."
    )
    if unchecked := [row[0] for row in table.rows if row[1] not in ("OK", "Warning", "Not needed")]:
        yield Paragraph(f"These could not be checked: {'; '.join(unchecked)}.")


def build(fields: Fields) -> dict[str, list[Piece]]:
    """By heading. A section with nothing in it is left out."""
    study = fields.study
    for name in contents.NEEDED.get(study.template, ()):
        study.number(name)
    own = {title: list(_pieces(fields, blocks)) for title, blocks in contents.CONTENTS[study.template].items()}
    own["The data"] = [*_source(fields), *own["The data"], *_checks(fields)]
    methods = {row[0]: row[1] for row in study.table("table_methods").rows}
    warnings: list[Piece] = [*map(_for_a_client, study.warnings)] or [Paragraph("None of the checks raised a warning.")]
    used = [
        Paragraph(text, topic)
        for topic, text in methods.items()
        if topic != "Limits" and contents.USED.get(topic, bool)(study)
    ]
    sections: dict[str, list[Piece]] = {
        "Adopted values": own.pop("Adopted values"),
        "Warnings and limits": [*warnings, Paragraph(methods["Limits"])],
        **own,
        "Methods": [*used],
        "References": [Paragraph(each) for each in fields.items("doc_references")],
    }
    if (appendix := contents.APPENDIX.get(study.template)) and any(
        isinstance(cell, float) for row in study.table(appendix).values for cell in row
    ):
        sections["Appendix"] = list(_pieces(fields, (appendix,)))
    return {title: pieces for title, pieces in sections.items() if pieces}
