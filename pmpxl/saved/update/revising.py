"""Merging all the tables of newer files into a saved study's, and renewing what was chosen from a whole series."""

import re
from copy import deepcopy
from dataclasses import dataclass, field

from pmpxl.records.record import Foremost, Note, listed
from pmpxl.saved.update import agreement, tables, telling
from pmpxl.saved.update.merging import Account, Merger
from pmpxl.saved.update.tables import Key, Table
from pmpxl.studies.kit.keyed import Keyed, Update
from pmpxl.studies.kit.saved_values import Rows, SavedStudy

STALE = "Out of date since the update"
_SELECTED = re.compile(r"The \d+ largest")  # how a study says that pmpxl chose its storms
_DATE = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d)?")


@dataclass
class Revision:
    """The merging of `newer` into `saved`. `run` fills the fields that follow `rounding`.

    Attributes:
        entries: The inputs that changed.
        fingerprints: Those of the merged tables that hold only what files gave them.
        is_whole: Whether the files hold every year of the study's record.
        is_as_read: Whether the merged record holds only what files gave it.
        has_new_storms: Whether the storms were chosen again.
        has_whole_peaks: Whether all the peaks are those of the whole record.
    """

    saved: SavedStudy
    newer: SavedStudy
    keep: str | None
    rounding: float
    account: Account = field(default_factory=Account)
    notes: list[Note] = field(default_factory=list)
    entries: dict[str, Rows] = field(default_factory=dict)
    fingerprints: list[str] = field(default_factory=list)
    is_whole: bool = False
    is_as_read: bool = False
    has_new_storms: bool = False
    has_whole_peaks: bool = False

    def _was_as_read(self, table: Table) -> bool:
        return not table.has_data or table.fingerprint() in self.saved.text("doc_fingerprints").split()

    def _has_maxima_as_read(self) -> bool:
        """Whether the study's own cell says so, which is all that a study with no fingerprints has to go by."""
        book = self.saved.book
        says_so = "calc_as_read" in book.names() and book.value("calc_as_read") is True
        return says_so and bool(self.saved.text("doc_checksum")) and not self.saved.text("doc_fingerprints")

    def _merge(self, table: Table, newer: Table, dropped: set[Key]) -> None:
        """Merge one table, without the storms that are `dropped`."""
        was_as_read, kept_before, before = self._was_as_read(table), len(self.account.kept), deepcopy(table)
        has_maxima_as_read = table.layout.role == "record" and self._has_maxima_as_read()
        if newer.has_data or (newer.faults and table.layout.by_year):
            agreement.require_keys(self.saved, table, newer)

            def is_as_read(name: str) -> bool:
                return was_as_read or (has_maxima_as_read and name == table.layout.main)

            _drop(table, dropped, self.account)
            Merger(table, newer, self.account, is_as_read, self.keep, self.rounding).run()
        is_as_given, has_kept = table.fingerprint() == newer.fingerprint(), len(self.account.kept) > kept_before
        if table.has_data and (is_as_given or (was_as_read and not has_kept)):
            self.fingerprints.append(table.fingerprint())
        if table.layout.role == "record":
            self.is_as_read = is_as_given or ((was_as_read or has_maxima_as_read) and not has_kept)
        if table != before:
            self.entries |= tables.entries_of(table)

    def _warn(self, text: str) -> None:
        self.notes.append(Note(text, is_warning=True))

    def _merge_record(self, record: Table, newer: Table) -> None:
        if names := agreement.like_names(record, newer):
            self._warn(f"Taken as different stations: {listed(names)}. If they are one, spell them alike in the files.")
        may_be_edited = not (self._was_as_read(record) or self._has_maxima_as_read())
        if may_be_edited and (gaps := agreement.inner_gaps(record, newer)):
            cure = "If they were deleted on purpose, leave them out or delete them again."
            self._warn(f"The files filled gaps inside the study's record: {listed(gaps)}. {cure}")
        self._merge(record, newer, set())
        if self.account.in_pieces and not self.is_whole:
            years = listed(dict.fromkeys(self.account.in_pieces))
            self._warn(
                f"The study and the files each hold only part of {years}. The larger depth is "
                "kept, and left out as incomplete. If the parts make a whole year, clear that mark."
            )

    def _merge_peaks(self, peaks: Table, newer: Table, lacking: set[Key], changed: set[Key]) -> None:
        """Renew the peaks of each gauge whose whole series the files hold, and warn of the others that changed."""
        by_gauge = bool(peaks.layout.keys)
        is_renewed = {key: not (key in lacking if by_gauge else lacking) for key in newer.rows if newer.data(key)}
        newer.rows = {key: row for key, row in newer.rows.items() if is_renewed.get(key)}
        held = (key for key, row in peaks.rows.items() if any(name == peaks.layout.main for name, _ in row))
        outdated = {key: peaks.data(key) for key in held if (key in changed if by_gauge else changed)}
        self._merge(peaks, newer, set())
        stale = [
            key
            for key, old in outdated.items()
            if peaks.data(key) == old and (key not in newer.rows or newer.data(key) != old)
        ]
        self.has_whole_peaks = newer.has_data and peaks.fingerprint() == newer.fingerprint()
        if stale:
            whose = f" of {listed(map(peaks.title, stale))}" if by_gauge else ""
            self._warn(
                f"{STALE}: the peaks over a threshold{whose} lack the newer data. To renew them, update from the whole "
                "daily or finer series."
            )

    def _superseded(self, storms: list[tuple[Table, Table]]) -> set[Key]:
        """Return the storms that pmpxl chose and no longer does. One that the user may have worked on stays."""
        names, newer = storms[0]
        if not all(self._was_as_read(table) for table, _ in storms):
            return set()
        own = (*names.layout.own, names.layout.leave_out)
        untouched = (key for key, row in names.rows.items() if not any(name in own for name, _ in row))
        return {key for key in untouched if key not in newer.rows and _DATE.fullmatch(str(key[0]))}

    def _merge_storms(self, storms: list[tuple[Table, Table]], has_changed: bool) -> None:
        """Merge storms that were given as tables. Those chosen from a series replace only others that were."""
        were_chosen, are_chosen = (_SELECTED.match(each.text("doc_extraction")) for each in (self.saved, self.newer))
        had_storms, has_storms = (each.has_data for each in storms[0])
        self.has_new_storms = bool(are_chosen and self.is_whole and (were_chosen or not had_storms))
        is_used = has_storms and (self.has_new_storms or not are_chosen)
        dropped = self._superseded(storms) if self.has_new_storms else set()
        for table, newer in storms:
            self._merge(table, newer if is_used else Table(table.layout), dropped)
        if has_changed and had_storms and not is_used:
            cure = "Update from the whole series to choose them again, or enter" if were_chosen else "Enter"
            text = f"{STALE}: the storms are those of the earlier record. {cure} any larger storm of the newer years."
            self.notes.append(Foremost(text, is_warning=True))

    def _pairs(self, layouts: list[Keyed]) -> list[tuple[Table, Table]]:
        return [(tables.read(self.saved, each), tables.read(self.newer, each)) for each in layouts]

    def run(self, update: Update) -> None:
        """Merge every table, or ask the user whose values stand."""
        ((record, newer),), peaks, storms, others = (
            self._pairs([each for each in update.tables if each.role == role])
            for role in ("record", "peaks", "storms", "other")
        )
        doubts, lacking = list(agreement.unlike(record, newer)), agreement.lacking(record, newer)
        self.is_whole, before = not lacking, deepcopy(record)
        self._merge_record(record, newer)
        changed = agreement.changed(before, record)
        for pair in peaks:
            self._merge_peaks(*pair, lacking, changed)
        if storms:
            self._merge_storms(storms, bool(changed))
        for pair in others:
            self._merge(*pair, set())
        if not self.keep and (doubts or self.account.disputed):
            raise telling.question(doubts, self.account.disputed)
        if steps := self.account.other_steps:
            self._warn(
                f"The study keeps its own times between readings, which set the interval factors: {listed(steps)}. "
                "Check that each gauge is read as often as before."
            )
        if doubts:
            self._warn(f"The newer files were taken as this study's, in spite of this. {doubts[0]}")


def _drop(table: Table, storms: set[Key], account: Account) -> None:
    """Take the storms out of a table, whether they are its rows or its columns."""
    if table.columns:
        table.columns.rows = {key: row for key, row in table.columns.rows.items() if key[:1] not in storms}
        for key, row in table.rows.items():
            table.rows[key] = {place: value for place, value in row.items() if place[1][:1] not in storms}
    for key in [key for key in table.rows if key in storms]:
        account.dropped[table.layout.what].append(table.title(key))
        del table.rows[key]
