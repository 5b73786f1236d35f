"""Merging one table of newer files into the same table of a saved study, and keeping account of what that changes."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from math import isclose

from pmpxl.records.record import INCOMPLETE
from pmpxl.saved.update.tables import FIRST, Field, Key, Row, Table, shown
from pmpxl.xlsx.sheet import Stored

_DIGITS = 1.00001  # a marked depth has six of them
_SHARE_LOST = 0.02  # of a year, beyond which the files hold less of it than the study, and not just other values


@dataclass
class Account:
    """What merging did. The rows that were `added`, `renewed` and `dropped` are listed by what they are.

    `disputed` are the values on which the user must decide, and `kept` those decided for the study.
    """

    added: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    renewed: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    dropped: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    filled: list[str] = field(default_factory=list)
    completed: list[str] = field(default_factory=list)
    in_pieces: list[str] = field(default_factory=list)
    other_steps: list[str] = field(default_factory=list)
    revised: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    disputed: list[str] = field(default_factory=list)


def incomplete_depth(cell: Stored) -> float | None:
    """Return the depth in a cell such as "incomplete 64.2", or None for any other."""
    found = re.fullmatch(rf"{INCOMPLETE} (\d+\.?\d*)", cell) if isinstance(cell, str) else None
    return float(found[1]) if found else None


def is_incomplete(table: Table, key: Key) -> bool:
    return str(table.cell(key, table.layout.leave_out)).strip().casefold() == INCOMPLETE


@dataclass
class Merger:
    """Merges the rows of `newer` into `table`, in place.

    `is_as_read` says whether an input still holds what files gave it. `keep` is the user's answer, if there is one,
    to whose value stands. Two depths that are within `rounding` of each other are the same.
    """

    table: Table
    newer: Table
    account: Account
    is_as_read: Callable[[str], bool]
    keep: str | None
    rounding: float = 0
    _new_columns: set[Key] = field(default_factory=set)

    def _differ(self, name: str, old: Stored, new: Stored) -> bool:
        if isinstance(old, float) and isinstance(new, float):
            return not isclose(old, new, rel_tol=1e-6, abs_tol=self.rounding if name in self.table.layout.depths else 0)
        return shown(old).casefold() != shown(new).casefold()

    def _where(self, key: Key, place: Field) -> str:
        (name, column), table = place, self.table
        if table.columns and name == table.layout.main:
            return f"{table.title(key)}, {table.columns.title(column)}"
        words = table.layout.data[name].format(int(column[0]) + 1)
        return ", ".join(filter(None, (table.title(key), words)))

    def _takes(self, name: str, dispute: str) -> bool:
        """Whether the files' value replaces the study's. If it may be a correction, the user must say."""
        if self.keep:
            return self.keep == "files"
        if not self.is_as_read(name):
            self.account.disputed.append(dispute)
        return True

    def _settle(self, key: Key, place: Field, new: Stored) -> bool:
        """Put the files' value in a cell, unless the study's stands. Return whether the cell now agrees with them."""
        row, where = self.table.rows[key], self._where(key, place)
        if (old := row.get(place)) is None:
            if place[1] not in self._new_columns:
                self.account.filled.append(where)
        elif (part := incomplete_depth(new)) is not None:
            return self._settle_incomplete(key, place, part)
        elif incomplete_depth(old) is not None:
            self.account.completed.append(self.table.title(key))
        elif not self._differ(place[0], old, new):
            return True
        elif self._takes(place[0], both := f"{where}: {shown(old)} in the study, {shown(new)} in the files"):
            self.account.revised.append(f"{where}: from {shown(old)} to {shown(new)}")
        else:
            self.account.kept.append(both)
            return False
        row[place] = new
        return True

    def _settle_incomplete(self, key: Key, place: Field, new: float) -> bool:
        """Take the maximum of part of a year, in a table that marks each cell, only if it tops the study's."""
        row = self.table.rows[key]
        if (old := incomplete_depth(row[place])) is None:
            return isinstance(whole := row[place], float) and new > whole * _DIGITS and self._settle(key, place, new)
        if new != old:
            row[place] = f"{INCOMPLETE} {max(old, new):g}"
            self.account.in_pieces.append(self.table.title(key))
        return True

    def _larger(self, key: Key) -> Row:
        """Return the files' depths that top the study's. The maximum of part of a year says no more than that."""
        row = self.table.rows[key]
        return {
            place: new
            for place, new in self.newer.data(key).items()
            if isinstance(new, float) and isinstance(old := row.get(place), float) and new > old
        }

    def _holds_less(self, key: Key) -> bool:
        old, new = (each.cell(key, each.layout.share) for each in (self.table, self.newer))
        has_lost = isinstance(old, float) and isinstance(new, float) and new < old - _SHARE_LOST
        return has_lost or is_incomplete(self.newer, key)

    def _replace(self, key: Key) -> None:
        """Put the files' row in place of the study's, but for the user's own entries."""
        layout = self.table.layout
        own = {place: value for place, value in self.table.rows[key].items() if place[0] in (*layout.keys, *layout.own)}
        self.table.rows[key] = self.newer.rows[key] | own

    def _merge_incomplete(self, key: Key) -> None:
        """Replace a year that pmpxl had marked. If the files lack part of it too, it stays marked."""
        title = self.table.title(key)
        if not is_incomplete(self.newer, key):
            self._replace(key)
            self.account.completed.append(title)
        elif (theirs := self.newer.data(key)) != (ours := self.table.data(key)):
            larger = self._larger(key)
            if (self.table.layout.main, FIRST) in larger:
                self._replace(key)
            self.table.rows[key] |= theirs | ours | larger
            self.account.in_pieces.append(title)

    def _merge_row(self, key: Key) -> None:
        layout, is_partial = self.table.layout, self._holds_less(key)
        given = self._larger(key) if is_partial else self.newer.data(key)
        agreed = [place[0] for place, new in given.items() if self._settle(key, place, new)]
        ours, theirs_h = (each.cell(key, layout.step) for each in (self.table, self.newer))
        if isinstance(ours, float) and isinstance(theirs_h, float) and self._differ(layout.step, ours, theirs_h):
            self.account.other_steps.append(f"{self.table.title(key)} ({ours:g} h, and {theirs_h:g} h in the files)")
        if not layout.data or layout.main in agreed:
            details = [name for name in layout.details if not (is_partial and name == layout.share)]
            theirs = {place: value for place, value in self.newer.rows[key].items() if place[0] in details}
            row = self.table.rows[key]
            self.table.rows[key] = row | theirs if layout.by_year else theirs | row

    def _renew(self, key: Key) -> None:
        """Replace all of a row that has meaning only as a whole, such as an outline or a gauge's peaks."""
        layout, ours, theirs = self.table.layout, self.table.data(key), self.newer.data(key)
        if ours.keys() == theirs.keys() and not any(self._differ(at[0], ours[at], theirs[at]) for at in ours):
            return
        title = self.table.title(key)
        dispute = f"{layout.what}{title and ' of '}{title}: the files give others, which would replace the study's"
        is_empty = not any(name == layout.main for name, _ in ours)
        if is_empty or self.is_as_read(layout.main) or self._takes(layout.main, dispute):
            self._replace(key)
            self.account.renewed[layout.what].append(title)
        else:
            self.account.kept.append(dispute.removesuffix(", which would replace the study's"))

    def _add(self, key: Key) -> None:
        """Add a row. Where the user's durations are not plain hours, the new one is written with its unit."""
        table, row = self.table, dict(self.newer.rows[key])
        for at, name in enumerate(table.layout.keys):
            typed = ((table.cell(each, name), each[at]) for each in table.rows)
            is_worded = any(not isinstance(cell, float) or round(cell, 3) != hours for cell, hours in typed)
            if name in table.layout.hours and is_worded:
                row[name, FIRST] = f"{shown(row[name, FIRST])} h"
        table.rows[key] = row
        mark = " (incomplete)" if is_incomplete(table, key) else ""
        self.account.added[table.layout.what].append(table.title(key) + mark)

    def run(self) -> None:
        table, newer, layout = self.table, self.newer, self.table.layout
        if table.columns and newer.columns:
            used = {column for row in newer.rows.values() for name, column in row if name == layout.main}
            newer.columns.rows = {key: row for key, row in newer.columns.rows.items() if key in used}
            self._new_columns = newer.columns.rows.keys() - table.columns.rows.keys()
            Merger(table.columns, newer.columns, self.account, self.is_as_read, self.keep).run()
        for key in newer.rows:
            if key not in table.rows:
                self._add(key)
            elif not layout.keys or layout.has_whole_rows:
                self._renew(key)
            elif is_incomplete(table, key):
                self._merge_incomplete(key)
            else:
                self._merge_row(key)
