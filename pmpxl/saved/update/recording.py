"""What a new study keeps of how it was read, so that an update can read alike and tell the user's edits."""

from pmpxl.records import kept_flags
from pmpxl.records.options import Options
from pmpxl.saved import entries
from pmpxl.saved.update import tables
from pmpxl.studies import templates
from pmpxl.studies.kit.saved_values import Entered, SavedStudy
from pmpxl.xlsx.workbook import Workbook


def record_reading(book: Workbook, options: Options) -> None:
    """Write into a new study the flags that read its files, and a fingerprint of each table that they filled."""
    layouts = templates.of(book).update.tables
    wanted = {name for each in layouts for layout in (each, each.columns) if layout for name in layout.names}
    filled = {name: book.read(area) for name, area in entries.areas(book).items() if name in wanted}
    found = (tables.read(SavedStudy(book, Entered(filled)), layout) for layout in layouts)
    entries.put_text(book, "doc_reading", kept_flags.as_text(options))
    entries.put_text(book, "doc_fingerprints", " ".join(table.fingerprint() for table in found if table.has_data))
