"""Stand-ins for the lookups that find the nearest match. The engine's own fail on a heading, a gap or an error."""

from bisect import bisect
from typing import Any

from pmpxl.hosts.headless.single_values import as_compared
from pmpxl.hosts.headless.values import each_cell, error, is_number, rows_of


def _sort_key(cell: Any) -> tuple[type, Any]:
    return float if is_number(cell) else type(cell), as_compared(cell)


def _columns(value: Any) -> list[list[Any]]:
    return [list(column) for column in zip(*rows_of(value), strict=True)]


def _lines(value: Any) -> list[list[Any]]:
    """Return a range's rows if it is wide, and otherwise its columns."""
    rows = rows_of(value)
    return rows if len(rows[0]) > len(rows) else _columns(rows)


class Lookups:
    """The stand-ins for the lookup function of one `name`, under which they put any reason in `doubts`."""

    def __init__(self, name: str, doubts: dict[str, str]) -> None:
        self._name, self._doubts = name, doubts

    def _search(self, wanted: Any, keys: list[Any], results: list[Any]) -> Any:
        """Return the result for the last key not above `wanted`. It skips errors, blanks and other kinds of value."""
        if isinstance(wanted, dict):
            return wanted
        kind, key = _sort_key(0.0 if wanted is None else wanted)
        alike = [(each[1], index) for index, each in enumerate(map(_sort_key, keys)) if each[0] is kind]
        after = bisect(alike, (key, len(keys)))
        if any((other <= key) != (place < after) for place, (other, _) in enumerate(alike)):
            self._doubts[self._name] = "Its keys are out of order, and then programs differ on the nearest match."
        return results[alike[after - 1][1]] if after and alike[after - 1][1] < len(results) else error("#N/A")

    def _each(self, wanted: Any, keys: list[Any], results: list[Any]) -> Any:
        return each_cell(lambda one: self._search(one, keys, results), wanted)

    def in_line(self, wanted: Any, keys: Any, *results: Any) -> Any:
        """Compute LOOKUP."""
        return self._each(wanted, _lines(keys)[0], _lines(results[0] if results else keys)[-1])

    def place(self, wanted: Any, keys: Any) -> Any:
        """Compute MATCH, for the nearest match."""
        if isinstance(keys, dict):
            return keys
        lines = _lines(keys)
        places = [float(place) for place in range(1, len(lines[0]) + 1)] if len(lines) == 1 else []
        return self._each(wanted, lines[0], places)

    def in_table(self, wanted: Any, table: Any, number: Any) -> Any:
        """Compute VLOOKUP or HLOOKUP, for the nearest match."""
        if failed := [each for each in (table, number) if isinstance(each, dict)]:
            return failed[0]
        lines = rows_of(table) if self._name == "HLOOKUP" else _columns(table)
        if not is_number(number) or number < 1:
            return error("#VALUE!")
        return error("#REF!") if int(number) > len(lines) else self._each(wanted, lines[0], lines[int(number) - 1])
