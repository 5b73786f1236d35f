"""How many rows and columns a formula gives, and which of its pmpxl calls a plain form can take."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from pmpxl.functions import FUNCTIONS
from pmpxl.functions.machinery.kinds import Single
from pmpxl.functions.machinery.registry import Argument
from pmpxl.functions.plain.declaring import PLAIN_FORMS, Form
from pmpxl.saved.portable.trees import ONE, Call, Part, Reference, Replacement, Shape, Tree, constant, walk

CELL_BY_CELL = frozenset(
    """ABS CHOOSE EXP FIXED IF IFERROR INT ISBLANK ISERR ISERROR ISNA ISNUMBER ISTEXT LEN LN LOG LOG10 LOWER MOD NOT
    POWER ROUND ROUNDDOWN ROUNDUP SIGN SQRT TEXT TRIM UPPER""".split()  # noqa: SIM905
)
_TO_ONE_VALUE = frozenset(
    """AND AVERAGE COLUMNS COUNT COUNTA COUNTBLANK MAX MEDIAN MIN OR PRODUCT ROWS STDEV SUM SUMPRODUCT _XLFN.STDEV.S
    """.split()  # noqa: SIM905
)
# For these, the one argument that decides the shape.
_AS_ARGUMENT = {"COUNTIF": 1, "HLOOKUP": 0, "LARGE": 1, "MATCH": 0, "SMALL": 1, "SUMIF": 1, "VLOOKUP": 0}


def broadcast(shapes: Iterable[Shape | None]) -> Shape | None:
    """Return the shape that several shapes give together, where a single row or column repeats.

    It is None where the others differ, or one is unknown.
    """
    heights, widths = {1}, {1}
    for shape in shapes:
        if shape is None:
            return None
        heights.add(shape[0])
        widths.add(shape[1])
    return None if max(len(heights), len(widths)) > 2 else (max(heights), max(widths))


def array_rows(array: Call) -> list[list[Tree]]:
    """Return the cells of an array constant."""
    rows: list[list[Tree]] = [[()]]
    for part in array.arguments[0]:
        if part == ";":
            rows.append([()])
        elif part == ",":
            rows[-1].append(())
        else:
            rows[-1][-1] += (part,)
    return rows


def paired(ours: Call) -> list[tuple[Argument, Tree]]:
    """Return each of the function's arguments, with what the call gives for it."""
    arguments = FUNCTIONS[ours.name].arguments
    return list(zip(arguments, ours.arguments + ((),) * len(arguments), strict=False))


def gives_a_list(ours: Call) -> bool:
    """Return whether the plain form's result is its one argument, as read."""
    return ours.name in PLAIN_FORMS and PLAIN_FORMS[ours.name].formula == FUNCTIONS[ours.name].arguments[0].name


class Shapes:
    """Tells how many rows and columns a formula gives.

    `of_stored` gives the shape of a call that keeps its stored value.
    """

    def __init__(self, of_stored: Callable[[Call], Shape | None]) -> None:
        self._of_stored = of_stored
        self._of_call = lru_cache(maxsize=1024)(self._find_of_call)
        self._of_plain = lru_cache(maxsize=1024)(self._find_of_plain)

    def of(self, tree: Tree) -> Shape | None:
        """Return the rows and columns that a tree gives, or None where that cannot be told."""
        return self._of_part(tree[0]) if len(tree) == 1 else broadcast(map(self._of_part, tree))

    def _of_part(self, part: Part) -> Shape | None:
        if isinstance(part, str):
            return None if part in (" ", ",") else ONE
        if isinstance(part, Replacement):
            return part.shape
        if isinstance(part, Reference):
            return part.area.shape if part.area and not part.behind else None
        return self._of_call(part)

    def _find_of_call(self, part: Call) -> Shape | None:
        if part.opening == "{":
            rows = array_rows(part)
            return len(rows), len(rows[0])
        if part.is_ours:
            return ONE if part.name == "PMP_WHY" else self._of_plain(part) or self._of_stored(part)
        if part.name in _TO_ONE_VALUE:
            return ONE
        if part.name in _AS_ARGUMENT and len(part.arguments) > 1:
            return self.of(part.arguments[_AS_ARGUMENT[part.name]])
        if part.name == "INDEX":
            return self._of_index(part)
        if part.name in ("ROW", "COLUMN") and not part.arguments[0]:
            return None
        shape = broadcast(map(self.of, part.arguments))
        return shape if shape == ONE or not part.name or part.name in CELL_BY_CELL else None

    def _of_index(self, index: Call) -> Shape | None:
        """Return the shape of a call of INDEX. An index that is not typed in is taken not to be 0."""
        whole, *places = index.arguments
        shape = self.of(whole)
        if len(places) not in (1, 2) or any(self.of(place) != ONE for place in places):
            return None
        spans = [constant(place) in (0, "") for place in places]
        if len(places) == 2 and not any(spans):
            return ONE
        if shape is None or len(places) == 1:
            return ONE if shape and 1 in shape and not spans[0] else None
        return shape[0] if spans[0] else 1, shape[1] if spans[1] else 1

    def inputs(self, ours: Call) -> Shape | None:
        """Return the shape of the ranges that a call has in place of single values."""
        return broadcast(self.of(tree) for argument, tree in paired(ours) if isinstance(argument.kind, Single))

    def form(self, ours: Call) -> Form | None:
        """Return the plain form, if it can take the call's arguments."""
        return PLAIN_FORMS[ours.name] if self._of_plain(ours) else None

    def _find_of_plain(self, ours: Call) -> Shape | None:
        form = PLAIN_FORMS.get(ours.name)
        if form is None or any(ours.arguments[len(FUNCTIONS[ours.name].arguments) :]):
            return None
        for argument, tree in paired(ours):
            shape = self.of(tree)
            if shape is None or (argument.name in form.omitted and constant(tree) != ""):
                return None
            if argument.name in form.split:
                if shape[1] != form.split[argument.name]:
                    return None
            elif not isinstance(argument.kind, Single) and 1 not in shape:
                return None
        if gives_a_list(ours):
            return max(self.of(ours.arguments[0]) or ONE), 1
        inputs, result = self.inputs(ours), (len(form.result), len(form.result[0])) if form.result else ONE
        if inputs is None or ONE in (inputs, result):
            return inputs and broadcast([inputs, result])
        if result[0] > 1 or 1 not in inputs:
            return None
        return (inputs[0], result[1]) if inputs[1] == 1 else (result[1], inputs[1])

    def needs_array_entry(self, tree: Tree) -> bool:
        """Return whether a formula of one value computes with whole ranges on the way."""
        return any(
            self.of(argument) != ONE and not self.is_reference(argument)
            for part in walk(tree)
            if isinstance(part, Call) and part.name not in ("SUMPRODUCT", "")
            for argument in part.arguments
        )

    def is_reference(self, tree: Tree) -> bool:
        if len(tree) != 1:
            return False
        first = tree[0]
        if isinstance(first, Call):
            return first.name == "INDEX" and self.is_reference(first.arguments[0])
        return isinstance(first, Reference)
