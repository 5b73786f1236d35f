"""Keeping "out of date" from being taken for a blank or skipped as text.

A formula that reads a stale cell shows the words itself. It asks only about the cells that it would really read:
a branch of IF that is not taken cannot make it stale. So every cell has the live workbook's value, or the words.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache

from pmpxl.saved.portable.rows import ANY_STALE
from pmpxl.saved.portable.shapes import Shapes
from pmpxl.saved.portable.sheets import OUT_OF_DATE
from pmpxl.saved.portable.trees import ONE, Call, Part, Reference, Replacement, Tree, call, quote, walk, write
from pmpxl.xlsx.addresses import Area

_READ_NO_VALUE = frozenset({"ROWS", "COLUMNS", "ROW", "COLUMN"})
_CHOOSERS = frozenset({"IF", "CHOOSE"})


def _readers(trees: Mapping[Area, Tree]) -> dict[Area | None, list[Area]]:
    """Return the formulas that read each area. Those under None read cells that cannot be told."""
    readers: dict[Area | None, list[Area]] = defaultdict(list)
    for cells, tree in trees.items():
        for area in {part.area for part in walk(tree) if isinstance(part, Reference)}:
            readers[area].append(cells)
    return readers


def _by_column(areas: Iterable[Area]) -> dict[tuple[str, int], list[Area]]:
    """Return the areas that cross each column of each sheet."""
    found: dict[tuple[str, int], list[Area]] = defaultdict(list)
    for area in areas:
        for column in range(area.left, area.right + 1):
            found[area.sheet, column].append(area)
    return found


class Reach:
    """The formulas that could ever be stale: the `sources`, and all that follows from them."""

    def __init__(self, trees: Mapping[Area, Tree], sources: Iterable[Area]) -> None:
        readers = _readers(trees)
        unreached = _by_column(area for area in readers if area and area.shape != ONE)
        waiting = list(sources)
        self.formulas: set[Area] = set()
        self._areas: set[Area | None] = {None} if waiting else set()
        waiting += readers[None] if waiting else []
        while waiting:
            if (cells := waiting.pop()) in self.formulas:
                continue
            self.formulas.add(cells)
            met = {Area(cells.sheet, *position, *position) for position in cells.positions()}
            for column in range(cells.left, cells.right + 1):
                ranges = unreached[cells.sheet, column]
                if crossed := {area for area in ranges if area.top <= cells.bottom and cells.top <= area.bottom}:
                    ranges[:] = [area for area in ranges if area not in crossed]
                    met |= crossed
            waiting += [reader for area in met - self._areas for reader in readers.get(area, ())]
            self._areas |= met

    def includes(self, area: Area | None) -> bool:
        """Return whether an area that a formula names, or one cell, could ever be stale."""
        return area in self._areas


def _total(tests: list[Tree]) -> Tree:
    return tuple(part for test in tests for part in ("+", *test))[1:]


def _unless(tests: list[Tree], tree: Tree) -> Tree:
    """Make a tree give the words for out of date unless all the tests are 0.

    Where one cell is all that can be stale, its own words are passed on.
    """
    if not tests:
        return tree
    words: Tree = (quote(OUT_OF_DATE),)
    if isinstance(test := tests[0][0], Call) and test.name == "ISNUMBER" and len(tests) == 1:
        match = test.arguments[0][0]
        assert isinstance(match, Call)
        words = match.arguments[1]
    return (call("IF", _total(tests), words, tree),)


class Guards:
    """Wraps formulas in tests, so that they pass on "out of date".

    A test is a formula that is 0 or FALSE while what it looks at is up to date. `shared` puts one in a cell of its own.
    """

    def __init__(self, reach: Reach, shapes: Shapes, shared: Callable[[str], str]) -> None:
        self._reach, self._shapes, self._shared = reach, shapes, shared
        self._of_part = lru_cache(maxsize=1024)(self._find_of_part)  # each level of a formula asks about those inside

    def guarded(self, tree: Tree, known: tuple[Tree, ...] = ()) -> Tree:
        """Return the formula, giving the words wherever it would read them. The `known` tests are 0 here."""
        tests = self.tests(tree, known)
        if not tests:
            return tree
        part = tree[0] if len(tree) == 1 else ""
        if isinstance(part, Replacement) or (isinstance(part, Reference) and not part.behind):
            return tree
        if isinstance(part, Call):
            first, *others = part.arguments
            if part.name == "IFERROR":
                return (part._replace(arguments=tuple(self.guarded(each, known) for each in part.arguments)),)
            if self._chooses(part):
                own = self.tests(first, known)
                branches = (self.guarded(branch, (*known, *own)) for branch in others)
                return _unless(own, (part._replace(arguments=(first, *branches)),))
            if self._picks(part):
                return _unless(self._of_each(others, known), tree)
        return _unless(tests, tree)

    def total(self, tree: Tree) -> str:
        """Return one test for the whole tree, or "" if it can never be stale."""
        return write(_total(self.tests(tree)))

    def tests(self, tree: Tree, known: tuple[Tree, ...] = ()) -> list[Tree]:
        found = [test for part in tree if not isinstance(part, str) for test in self._of_part(part, known)]
        return [test for test in dict.fromkeys(found) if test not in known] if found else found

    def _of_each(self, trees: Iterable[Tree], known: tuple[Tree, ...]) -> list[Tree]:
        return self.tests(tuple(part for tree in trees for part in tree), known)

    def _chooses(self, part: Call) -> bool:
        return part.name in _CHOOSERS and self._shapes.of(part.arguments[0]) == ONE

    def _picks(self, part: Call) -> bool:
        """Return whether a call is an INDEX that reads just one cell of a plain range."""
        first = part.arguments[0]
        is_plain = len(first) == 1 and isinstance(first[0], Reference) and not first[0].behind
        return part.name == "INDEX" and is_plain and self._shapes.of((part,)) == ONE

    def _find_of_part(self, part: Reference | Call | Replacement, known: tuple[Tree, ...]) -> list[Tree]:
        if isinstance(part, Replacement):
            return [(part.stale,)] if part.stale else []
        if isinstance(part, Reference):
            return self._of_reference(part, known)
        first, *others = part.arguments
        if part.name in _READ_NO_VALUE and self._shapes.is_reference(first):
            return (
                self._of_each(first[0].arguments[1:], known)
                if isinstance(first[0], Call)
                else self._behind(first[0], known)
            )
        if self._chooses(part):
            own = self.tests(first, known)
            branches = [_total(self.tests(branch, (*known, *own))) for branch in others]
            if not any(branches):
                return own
            chosen = part._replace(arguments=(first, *(branch or ("0",) for branch in branches)))
            return [*own, (call("IFERROR", (chosen,), "0"),)]
        if self._picks(part) and self.tests(first, known):
            is_stale = call("LEFT", (part,), str(len(OUT_OF_DATE))), "=", quote(OUT_OF_DATE)
            return [*self._of_each(others, known), (call("IFERROR", (call("IF", is_stale, "1", "0"),), "0"),)]
        return self._of_each(part.arguments, known)

    def _behind(self, part: Part, known: tuple[Tree, ...]) -> list[Tree]:
        """Return the tests of what a computed reference is computed from."""
        assert isinstance(part, Reference)
        tests = []
        for each in part.behind:
            if isinstance(each, Call):
                tests += self._of_each(each.arguments[each.name != "INDIRECT" :], known)
            elif isinstance(each, Reference):
                tests += self._behind(each, known)
        return tests

    def _of_reference(self, part: Reference, known: tuple[Tree, ...]) -> list[Tree]:
        tests = self._behind(part, known)
        if not self._reach.includes(part.area):
            return tests
        count = call("COUNTIF", (part,), ANY_STALE)
        if part.area is None or part.behind:
            return [*tests, (call("IFERROR", (count,), "0"),)]
        if part.area.shape != ONE:
            return [(self._shared(write((count,))),)]
        return [(call("ISNUMBER", (call("MATCH", ANY_STALE, (part,), "0"),)),)]  # as `rows.holds` writes it
