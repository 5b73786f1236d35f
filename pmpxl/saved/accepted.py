"""The warnings that the engineer has accepted, and carrying their reasons into another workbook."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from pmpxl.studies.kit.checks_sheet import FOREMOST, READING, REASONS
from pmpxl.studies.kit.notes import kind
from pmpxl.xlsx.workbook import Workbook


class Accepted(NamedTuple):
    subject: str
    finding: str
    reason: str


def warnings(book: Workbook) -> list[Accepted]:
    """List a computed study's accepted warnings. A study before format 3 has none."""
    if REASONS not in book.names():
        return []
    rows = zip(book.read("table_checks"), book.read(REASONS), strict=False)
    return [Accepted(str(row[0]), str(row[2]), str(reason).strip()) for row, (reason,) in rows if row[1] == "Accepted"]


def _keys(book: Workbook) -> Iterator[tuple[str, int]]:
    """Say which check each row is, in a way that outlasts other rows and other numbers in its finding."""
    notes, seen = (str(text) for (text,) in book.read("doc_notes")), Counter[str]()
    for subject, *_ in book.read("table_checks"):
        words = f"{subject}: {kind(next(notes, ''))}" if subject in (FOREMOST, READING) else str(subject)
        seen[words] += 1
        yield words, seen[words]


def carry(old: Workbook, new: Workbook) -> list[str]:
    """Put each reason beside the same check in the new workbook. Return a sentence on each that has no place there."""
    if REASONS not in old.names():
        return []
    reasons = {key: reason for key, (reason,) in zip(_keys(old), old.read(REASONS), strict=False) if reason}
    new.set_input(REASONS, [reasons.pop(key, None) for key in _keys(new)])
    return [
        f'The reason "{reason}", since the study no longer has its check, {subject.partition(":")[0]}.'
        for (subject, _), reason in reasons.items()
    ]
