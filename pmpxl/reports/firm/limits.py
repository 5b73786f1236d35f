"""How much a firm's template may ask for. Each limit is far above a real report's needs, and stops a runaway early."""

import io
import zipfile

from pmpxl import files
from pmpxl.errors import PmpxlError

UNPACKED_BYTES = 200_000_000
PARTS = 10_000
XML_BYTES = 30_000_000  # all but the pictures and other attachments; also what a Word template's tags may write
XML_ELEMENTS = 1_000_000
TAGGED_BLOCK_BYTES = 5_000_000  # docxtpl needs 75 times as much memory to read a paragraph or row
TAG_CHARACTERS = 200_000
NESTING = 15
STEPS = 5_000_000
VALUE_CHARACTERS = 1_000_000
LARGEST_NUMBER = 1e100
REPEATED_CELLS = 20_000  # a table's first copy is free, because the study bounds it
PLACED_FIGURES = 300
RANGE_CELLS = 1_000_000
CELL_CHARACTERS = 32_767  # Excel's own limit
FORMULA_SECONDS = 120
FORMULA_BYTES = 2_000_000_000

_SHORTEN = "Take out the pages or sheets that the report does not need."


class TooMuch(Exception):
    """The error raised when a template passes a limit. Whoever catches it adds the place."""


def elements_in(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")


def check_size(template: bytes, label: str) -> None:
    """Refuse a template that is too large.

    This is done before any of it is parsed, which takes many times its size in memory.
    """
    files.check_zip(template, label, files.MAX_UNPACKED_BYTES)
    with zipfile.ZipFile(io.BytesIO(template)) as archive:
        parts = archive.infolist()
    if sum(part.file_size for part in parts) > UNPACKED_BYTES:
        raise PmpxlError(f"{label} unpacks to more than {UNPACKED_BYTES // 10**6} MB. Compress its pictures.")
    if len(parts) > PARTS:
        raise PmpxlError(f"{label} has more than {PARTS:,} pictures, sheets and other parts. {_SHORTEN}")
    if sum(part.file_size for part in parts if _is_xml(part.filename)) > XML_BYTES:
        raise PmpxlError(f"{label} has more than {XML_BYTES // 10**6} MB of text and formatting. {_SHORTEN}")


def check_elements(parts: dict[str, bytes], label: str) -> None:
    if sum(elements_in(content) for name, content in parts.items() if _is_xml(name)) > XML_ELEMENTS:
        raise PmpxlError(f"{label} has more than {XML_ELEMENTS:,} paragraphs, cells and formats. {_SHORTEN}")


def _is_xml(name: str) -> bool:
    return name.lower().endswith((".xml", ".rels"))


class Tally:
    """Counts what is to be placed, so that too much is refused before any of it is written."""

    def __init__(self) -> None:
        self._cells = self._figures = 0
        self._seen: set[object] = set()

    def add(self, key: object, cells: int, figures: int) -> None:
        """Count one placing, and raise TooMuch if it passes a limit.

        `key` is the same for each copy of one table, list or figure.
        """
        self._cells += cells if key in self._seen else 0
        self._figures += figures
        self._seen.add(key)
        if self._cells > REPEATED_CELLS:
            raise TooMuch(f"the repeated tables and lists have more than {REPEATED_CELLS:,} cells")
        if self._figures > PLACED_FIGURES:
            raise TooMuch(f"more than {PLACED_FIGURES:,} figures are placed")
