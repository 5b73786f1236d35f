"""What a report is made of, before any of it is Word's."""

from typing import NamedTuple

from pmpxl.reports.equations import Equation
from pmpxl.reports.figures.charts import SIZE_CM
from pmpxl.reports.study import Table


class Reference(NamedTuple):
    """A cross-reference to the piece that has this key.

    `words` stand for it in a document that does not hold that piece.
    """

    key: str
    words: str = "the workbook"


class Paragraph(NamedTuple):
    """A paragraph or list item, which may hold cross-references.

    `lead` is a few bold words at its start. One that `leads_on` stays on the page of what follows it.
    """

    text: str | tuple[str | Reference, ...]
    lead: str = ""
    is_item: bool = False
    leads_on: bool = False

    @property
    def parts(self) -> tuple[str | Reference, ...]:
        return (self.text,) if isinstance(self.text, str) else self.text


class Heading(NamedTuple):
    """A heading within a section. One that has a key is an appendix, and gets a letter."""

    text: str
    key: str = ""


class Captioned(NamedTuple):
    """A table with the small print under it, or a picture with its width and height in cm and its alternative text."""

    caption: str
    content: Table | bytes
    size_cm: tuple[float, float] = SIZE_CM
    key: str = ""
    description: str = ""
    note: str = ""


Piece = Paragraph | Heading | Captioned | Equation
