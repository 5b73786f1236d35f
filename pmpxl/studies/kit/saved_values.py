"""What a saved study holds, as today's template needs to know it: its entries, their sizes and their provenance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pmpxl.records.record import Foremost, Note, Record
from pmpxl.studies.kit.checks_sheet import FOREMOST, READING
from pmpxl.xlsx.sheet import Stored
from pmpxl.xlsx.workbook import Workbook

Rows = list[list[Stored]]

PEAK_HEADINGS = "the headings of in_peaks"  # a range of inputs that has no name
SHARE_RECORDED = "the share of each year recorded"  # another


def years_beside(name: str) -> str:
    """Return the key of the column of years beside a block of inputs, which has no name of its own."""
    return f"the years beside {name}"


def is_blank(cell: Stored) -> bool:
    return cell is None or cell == ""


def has_numbers(rows: Rows) -> bool:
    return any(isinstance(cell, float) for row in rows for cell in row)


def numbers_in(book: Workbook, name: str) -> list[float]:
    """Return the numbers in a named range, or none if the study's format lacks that name."""
    cells = (cell for row in book.read(name) for cell in row) if name in book.names() else ()
    return [cell for cell in cells if isinstance(cell, float)]


def extent(rows: Rows) -> tuple[int, int]:
    """Count the rows and the columns, up to the last that hold anything."""
    ends = [max((at for at, cell in enumerate(row, start=1) if not is_blank(cell)), default=0) for row in rows]
    return max((at for at, end in enumerate(ends, start=1) if end), default=0), max(ends, default=0)


@dataclass(frozen=True)
class Entered:
    """The entries that will be carried into a workbook, by input name. Each table asks it how large it must be."""

    entries: Mapping[str, Rows] = field(default_factory=dict)

    def _named(self, prefixes: tuple[str, ...]) -> list[Rows]:
        starts = (*prefixes, *map(years_beside, prefixes))
        return [rows for name, rows in self.entries.items() if name.startswith(starts)]

    def rows(self, *prefixes: str) -> int:
        """Count the most rows that are used by any input whose name starts so, or by the years beside it."""
        return max((extent(rows)[0] for rows in self._named(prefixes)), default=0)

    def columns(self, *prefixes: str) -> int:
        """Count the most columns that are used by any input whose name starts so."""
        return max((extent(rows)[1] for rows in self._named(prefixes)), default=0)

    def numbers(self, name: str) -> list[float]:
        return [cell for row in self.entries.get(name, ()) for cell in row if isinstance(cell, float)]


@dataclass(frozen=True)
class SavedStudy:
    """A study that is being carried into today's template.

    After an update, its `texts` by name and its `notes` stand in place of the workbook's.
    """

    book: Workbook
    entered: Entered
    texts: Mapping[str, str] = field(default_factory=dict)
    notes: Sequence[Note] | None = None

    def text(self, name: str) -> str:
        """Return the text of a named cell, which is empty if the study's format lacks that name."""
        if name in self.texts:
            return self.texts[name]
        return str(self.book.value(name) or "") if name in self.book.names() else ""

    def provenance(self) -> Record:
        """Return a record with no depths, which has the study's source, its checksum and the notes on reading it."""
        # The notes that are warnings come first, and each of them has a row among the checks.
        subjects = [row[0] for row in self.book.read("table_checks")]
        foremost, others = subjects.count(FOREMOST), subjects.count(READING)
        texts = [str(row[0]) for row in self.book.read("doc_notes") if row[0]]
        notes = [(Foremost if at < foremost else Note)(text, at < foremost + others) for at, text in enumerate(texts)]
        notes = notes if self.notes is None else list(self.notes)
        return Record("", "mm", notes=notes, source=self.text("doc_source"), checksum=self.text("doc_checksum"))
