"""Rewriting one formula: each pmpxl call gives way to its plain form, or to its stored value."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from pmpxl.errors import PmpxlError
from pmpxl.functions.machinery.kinds import Number, Single, Whole, read_maxima
from pmpxl.functions.machinery.registry import Argument
from pmpxl.functions.plain.declaring import PARTS, PLAIN_FORMS, Form
from pmpxl.hosts import formulas
from pmpxl.saved.portable import arguments
from pmpxl.saved.portable.arguments import REFUSED, Listed, Scalar, Value
from pmpxl.saved.portable.arrays import Arrays, can_move, volatile
from pmpxl.saved.portable.rows import ANY_STALE, Row, Rows, holds
from pmpxl.saved.portable.shapes import CELL_BY_CELL, Shapes, array_rows, gives_a_list, paired
from pmpxl.saved.portable.sheets import FORMS, OUT_OF_DATE, POSITION, AddedSheets, Computed
from pmpxl.saved.portable.staleness import Guards, Reach
from pmpxl.saved.portable.stored import Noted, Watches, pick, typed
from pmpxl.saved.portable.trees import (
    ONE,
    Call,
    Part,
    Reference,
    Replacement,
    Shape,
    Tree,
    call,
    constant,
    our_calls,
    quote,
    walk,
    write,
)
from pmpxl.xlsx.addresses import Area, address, quoted
from pmpxl.xlsx.sheet import Formula

WHY = "There is no result. The live workbook gives the reason."
_LONGEST_LIST = 5000
_VOLATILE = frozenset({"NOW", "TODAY", "RAND", "RANDBETWEEN"})
_LOWEST_READING = {"monthly": "-90"}  # every other range holds depths, which are 0 or more


class Rewriter:
    def __init__(self, trees: Mapping[Area, Tree], noted: Mapping[str, Noted], last_rows: Mapping[str, int]) -> None:
        self.sheets = AddedSheets()
        self.rows = Rows(self.sheets)
        self.watches = Watches(self.sheets)
        self._noted, self._last_rows = noted, last_rows
        self._shapes = Shapes(self._stored_shape)
        self.reach = Reach(trees, [area for area, tree in trees.items() if any(map(self._may_store, our_calls(tree)))])
        self._guards = Guards(self.reach, self._shapes, self._stale_count)
        self._worked = self.sheets.section(FORMS, (2, 0), "Arguments that are formulas.", ["First used in", "Value"])
        self._counts = self.sheets.section(
            FORMS, (2, 1), "Cells of a range that are out of date.", ["First used in", "Count"]
        )
        self._arrays = Arrays(self.sheets)
        self._cells: dict[str, str] = {}
        self._lists: dict[tuple[str, str], Listed] = {}
        self._blocks: dict[Call, Replacement] = {}
        self._fresh: dict[tuple[str, tuple[Tree, ...]], str] = {}

    def rewrite(self, formula: Formula, tree: Tree) -> Iterator[tuple[Area, Computed]]:
        """Yield the formulas that take a formula's place.

        An array formula is spread over its cells, where they can be told.
        """
        area = formula.area
        self.rows.place = f"{area.sheet}!{area.cells}"
        if not formula.is_array:
            yield area, self._finished(area, self._whole(tree, first_cells=True), is_array=False)
        elif (shape := self._shapes.of(tree)) is None or (
            shape != area.shape and any(map(gives_a_list, our_calls(tree)))
        ):
            yield area, self._finished(area, self._whole(tree), is_array=True)
        else:
            for row, column in area.positions():
                self.rows.place = f"{area.sheet}!{address(row, column)}"
                cell = self._at(tree, row - area.top, column - area.left)
                place = Area(area.sheet, row, column, row, column)
                yield place, self._finished(place, cell, self._shapes.needs_array_entry(cell))

    def _finished(self, area: Area, tree: Tree, is_array: bool) -> Computed:
        if any(our_calls(tree)):
            raise self._refusal(
                "has a pmpxl function inside a computed range", "Put that function in a cell of its own"
            )
        guarded = self._guards.guarded(tree)
        if not is_array:
            return Computed(write(guarded, here=True))
        if area.shape == ONE and can_move(tree, area):
            return Computed(self._arrays.relayed(self.rows.place, write(guarded)))
        return Computed(volatile(write(guarded, here=True)), is_array=True)

    def _for_added_sheet(self, tree: Tree, formula: str) -> Computed:
        """Return a cell for a formula that was written from a tree: a relay, if the tree needs array entry."""
        is_array = self._shapes.needs_array_entry(tree)
        return Computed(self._arrays.relayed(self.rows.place, formula) if is_array else formula)

    def _refusal(self, cause: str, cure: str) -> PmpxlError:
        return PmpxlError(f"{self.rows.place} {cause}, so no portable copy can be made. {cure}.")

    def _stored_shape(self, ours: Call) -> Shape:
        noted = self._noted.get(_text(ours))
        return (len(noted.result), len(noted.result[0])) if noted else ONE

    def _may_store(self, ours: Call) -> bool:
        form = self._shapes.form(ours)
        return ours.name != "PMP_WHY" and (form is None or _is_open(ours, form))

    # From trees to trees.

    def _whole(self, tree: Tree, *, first_cells: bool = False) -> Tree:
        """Return a tree with its pmpxl calls replaced.

        Outside an array formula, a cell shows only the `first_cells` of their results.
        """
        return tuple([self._whole_part(part, first_cells) for part in tree]) if any(our_calls(tree)) else tree

    def _whole_part(self, part: Part, first_cells: bool) -> Part:
        if not isinstance(part, Call):
            return part
        if part.is_ours:
            return self._result(part, 0, 0) if first_cells or self._shapes.of((part,)) == ONE else self._block(part)
        if self._shapes.of((part,)) == ONE and (picked := self._picked(part, 0, 0)):
            return picked
        first_cells = first_cells and (not part.name or part.name in CELL_BY_CELL)
        return part._replace(arguments=tuple(self._whole(each, first_cells=first_cells) for each in part.arguments))

    def _at(self, tree: Tree, row: int, column: int) -> Tree:
        """Return the formula of one cell of what a tree of known shape gives."""
        return tuple([part if isinstance(part, str) else self._part_at(part, row, column) for part in tree])

    def _part_at(self, part: Part, row: int, column: int) -> Part:
        height, width = self._shapes.of((part,)) or ONE
        row, column = row if height > 1 else 0, column if width > 1 else 0
        if isinstance(part, Call) and part.is_ours and not self._shapes.form(part):
            return self._result(part, row, column)
        if row >= height or column >= width:
            return "#N/A"
        if isinstance(part, Reference) and part.area and (height, width) != ONE:
            cell = part.area.row(row).column(column)
            is_local = cell.sheet == self.rows.place.rpartition("!")[0]
            return Reference(cell.cells if is_local else f"{quoted(cell.sheet)}!{cell.cells}", str(cell), cell)
        if not isinstance(part, Call):
            return part
        return self._call_at(part, row, column, is_one_cell=(height, width) == ONE)

    def _call_at(self, part: Call, row: int, column: int, *, is_one_cell: bool) -> Part:
        """Return the formula of one cell of what a call gives."""
        if part.opening == "{":
            return write(array_rows(part)[row][column])
        if part.is_ours:
            return self._result(part, row, column)
        if not part.name or part.name in CELL_BY_CELL:
            return part._replace(arguments=tuple(self._at(each, row, column) for each in part.arguments))
        whole = self._picked(part, row, column)
        if whole is None and not is_one_cell:
            return call("INDEX", self._whole((part,)), str(row + 1), str(column + 1))
        return whole or self._whole_part(part, first_cells=False)

    def _picked(self, index: Call, row: int, column: int) -> Part | None:
        """Return, for INDEX(CALL(...), 1, 2), that cell of the call's result, or None for any other call."""
        source, *places = index.arguments
        if index.name != "INDEX" or len(source) != 1 or not (isinstance(ours := source[0], Call) and ours.is_ours):
            return None
        numbers = [constant(place) for place in places]
        height, width = self._shapes.of(source) or ONE
        if len(numbers) == 1:
            numbers = [1.0, *numbers] if height == 1 else [*numbers, 1.0]
        if len(numbers) != 2 or not (isinstance(numbers[0], float) and isinstance(numbers[1], float)):
            return None
        row, column = int(numbers[0]) - 1 if numbers[0] else row, int(numbers[1]) - 1 if numbers[1] else column
        if min(row, column) < 0 or (self._shapes.form(ours) and (row >= height or column >= width)):
            return "#REF!"
        return self._result(ours, row, column)

    # From calls to their replacements.

    def _block(self, ours: Call) -> Replacement:
        """Return a call's whole result, as a range of the added sheets."""
        height, width = shape = self._shapes.of((ours,)) or ONE
        if gives_a_list(ours) and self._shapes.form(ours):
            return self._list_result(ours, None)
        if ours not in self._blocks:
            results = [[self._result(ours, row, column) for row in range(height)] for column in range(width)]
            columns = [self.sheets.column(height, f"For {self.rows.place}", ours.name) for _ in results]
            for column, cells in zip(columns, results, strict=True):
                column.cells += [Computed(cell.text) for cell in cells]
            block = columns[0].down_to(columns[-1])
            may_be_stale = any(cell.stale for cells in results for cell in cells)
            stale = self._stale_count(f"COUNTIF({block},{ANY_STALE})") if may_be_stale else ""
            self._blocks[ours] = Replacement(block, stale, shape, (block,))
        return self._blocks[ours]

    def _result(self, ours: Call, row: int, column: int) -> Replacement:
        """Return the formula for one cell of a call's result."""
        form, noted = self._shapes.form(ours), self._noted.get(_text(ours))
        if form is None:
            lacking = Replacement(quote(WHY)) if ours.name == "PMP_WHY" else Replacement(quote(OUT_OF_DATE), "1")
            if noted is None:
                return lacking
            kept = self._kept(ours, ours.arguments, typed(pick(noted.result, row, column)), lacking)
            return kept if lacking.stale else kept._replace(stale="")
        if gives_a_list(ours):
            return self._list_result(ours, row)
        place, output = self._split(ours, form, row, column)
        given = [self._at(tree, *place) if isinstance(each.kind, Single) else tree for each, tree in paired(ours)]
        plain = self._plain(ours, form, given, output)
        if noted is None or not noted.lacks_form(ours, *place):
            return plain
        return self._kept(ours, tuple(given), typed(pick(noted.result, row, column)), plain)

    def _split(self, ours: Call, form: Form, row: int, column: int) -> tuple[Shape, str]:
        """Return the place in the call's ranges that a cell of its result comes from, and the step that it shows."""
        inputs = self._shapes.inputs(ours) or ONE
        if not form.result:
            return (row, column), ""
        if inputs == ONE:
            return (0, 0), form.result[row][column]
        return ((row, 0), form.result[0][column]) if inputs[1] == 1 else ((0, column), form.result[0][row])

    def _kept(self, ours: Call, given: tuple[Tree, ...], value: str, otherwise: Replacement) -> Replacement:
        """Return the formula that gives a stored value while the `given` arguments are unchanged."""
        if not (fresh := self._fresh.get((ours.name, given))):
            references = [each for tree in given for part in walk(self._whole(tree)) for each in self._watched(part)]
            fresh = self._fresh[ours.name, given] = self.watches.fresh(self.rows.place, ours.name, references)
        return Replacement(f"IF({fresh},{value},{otherwise.text})", f"IF({fresh},0,{otherwise.stale or 0})")

    def _watched(self, part: Part) -> tuple[str, ...]:
        if isinstance(part, Replacement):
            return part.ranges or (self._in_a_cell((part,)),)
        if (isinstance(part, Call) and part.name in _VOLATILE) or (isinstance(part, Reference) and not part.area):
            cause = f"gives {write((part,))} to a function that has no plain form, and a change in it cannot be seen"
            raise self._refusal(cause, "Give that function ordinary cells")
        if not (isinstance(part, Reference) and part.area):
            return ()
        text = str(part.area) if part.behind else part.elsewhere
        self.watches.areas[text] = part.area
        return (text,)

    def _plain(self, ours: Call, form: Form, given: list[Tree], output: str) -> Replacement:
        values: list[Value] = []
        for (argument, _), tree in zip(paired(ours), given, strict=True):
            if isinstance(argument.kind, Single):
                values.append(self._scalar(tree))
            elif count := form.split.get(argument.name):
                values += [self._list(argument, (call("INDEX", tree, "0", str(each + 1)),)) for each in range(count)]
            else:
                values.append(self._list(argument, tree))
        row = self.rows.call(ours.name, values)
        may_be_stale = _is_open(ours, form) or any(value.may_be_stale for value in values)
        stale = holds(row.last, ANY_STALE) if may_be_stale else ""
        return Replacement(self._inline(ours, form, given, _shown(row, output)), stale)

    def _inline(self, ours: Call, form: Form, given: list[Tree], otherwise: str) -> str:
        """Write a form that is plain arithmetic on numbers in the cell itself.

        Its row is still there for blanks, text and refusals.
        """
        calls = formulas.mentioned(form.formula)
        if not form.formula or any(name.partition(".")[0] in PARTS | PLAIN_FORMS for name in calls):
            return otherwise
        cells, tests = [], []
        for (argument, _), tree in zip(paired(ours), given, strict=True):
            typed_in = constant(tree)
            cells.append(write(tree) if typed_in is None else arguments.constant_as_read(argument, typed_in))
            if not isinstance(argument.kind, Number) or cells[-1] in (REFUSED, '""'):
                return otherwise
            if typed_in is None:
                if len(tree) != 1 or not isinstance(tree[0], Reference):
                    return otherwise
                tests += [f"ISNUMBER({cells[-1]})", *arguments.limits(argument.kind, cells[-1])]
        formula = self.rows.inline(ours.name, cells)
        return f"IF(AND({','.join(tests)}),{formula},{otherwise})" if tests else formula

    def _list_result(self, ours: Call, row: int | None) -> Replacement:
        argument, tree = paired(ours)[0]
        listed = self._list(argument, tree)
        assert listed.column
        cells = listed.whole if row is None else listed.column.cell(row) if row < listed.column.length else '""'
        text = f"IF(ISNUMBER({listed.state}),{cells},IF({listed.state}={REFUSED},#NUM!,{listed.state}))"
        stale = self._stale_count(f"COUNTIF({listed.state},{ANY_STALE})") if listed.may_be_stale else ""
        shape = (listed.column.length, 1) if row is None else ONE
        return Replacement(text, stale, shape, (listed.whole, listed.state))

    # From trees to the arguments of a form.

    def _stale_count(self, formula: str) -> str:
        if formula not in self._cells:
            self._cells[formula] = self._counts.cell(self._counts.add_row(self.rows.place, Computed(formula)), 1)
        return self._cells[formula]

    def _in_a_cell(self, tree: Tree) -> str:
        text = write(self._guards.guarded(tree))
        formula = f"IFERROR({text},{REFUSED})"
        if isinstance(part := tree[0], Call) and part.name in ("INDEX", "IF", "CHOOSE", "IFERROR"):
            formula = f'IFERROR(IF({text}="","",{formula}),{REFUSED})'  # a blank is not 0
        if formula not in self._cells:
            content = self._for_added_sheet(tree, formula)
            self._cells[formula] = self._worked.cell(self._worked.add_row(self.rows.place, content), 1)
        return self._cells[formula]

    def _scalar(self, tree: Tree) -> Scalar:
        is_simple = constant(tree) is not None or (len(tree) == 1 and isinstance(tree[0], Reference))
        text = (write(tree) or '""') if is_simple else self._in_a_cell(tree)
        return Scalar(text, text, may_be_stale=bool(self._guards.tests(tree)))

    def _list(self, argument: Argument, tree: Tree) -> Listed:
        """Read a range into a column of the added sheets."""
        assert isinstance(argument.kind, Whole)
        lowest = _LOWEST_READING.get(argument.name, "0")
        if (key := (write(tree), lowest)) not in self._lists:
            given = self._as_given(tree)
            row = self.rows.call("NUMBERS", [given, Scalar(lowest, lowest)])
            numbers = row.values["number"]
            assert isinstance(numbers, Listed)
            self._lists[key] = numbers._replace(state=row.last, filled=row.last, may_be_stale=given.may_be_stale)
        listed = self._lists[key]
        if argument.kind.read is not read_maxima:
            return listed
        maxima = self.rows.call("MAXIMA", [listed._replace(state="")])
        return listed._replace(state=f"IF(ISNUMBER({listed.state}),{maxima.last},{listed.state})")

    def _as_given(self, tree: Tree) -> Listed:
        """Copy a range, as it is given, into a column.

        A reference is followed by position, so that rows may be inserted in it and deleted from it.
        """
        height, width = self._shapes.of(tree) or ONE
        length, owner = max(height, width), write(tree).replace("$", "") if len(write(tree)) < 60 else "A formula"
        if self._shapes.is_reference(tree) and not any(our_calls(tree)):
            source, size = write(tree), f"{'ROWS' if width == 1 else 'COLUMNS'}({write(tree)})"
            if length > _LONGEST_LIST and width == 1:
                sheets = [part.area.sheet for part in walk(tree) if isinstance(part, Reference) and part.area]
                length = min(length, self._last_rows[sheets[0]] + 200)
            column = self.sheets.column(length, owner, "As given")
            cell = f"INDEX({source},{POSITION})"
            column.fill(f'IFERROR(IF({POSITION}>{size},"",IF({cell}="","",{cell})),{REFUSED})')
            count = f"COUNT({column.whole})"
            state = f"IFERROR(IF(COUNT({source})>{count},{REFUSED},{count}),{REFUSED})"
            stale = self._guards.total(tree)
        else:
            places = ((index, 0) if width == 1 else (0, index) for index in range(length))
            trees = [self._at(tree, *place) or ('""',) for place in places]
            column = self.sheets.column(length, owner, "As given")
            for each in trees:
                text = write(self._guards.guarded(each))
                formula = f'IFERROR(IF({text}="","",{text}),{REFUSED})'
                column.cells.append(self._for_added_sheet(each, formula))
            state = f"COUNT({column.whole})"
            stale = f"COUNTIF({column.whole},{ANY_STALE})" if any(map(self._guards.tests, trees)) else ""
        state = f"IF({stale},{quote(OUT_OF_DATE)},{state})" if stale else state
        return Listed(column.whole, column, state, may_be_stale=bool(stale))


@lru_cache(maxsize=256)
def _text(ours: Call) -> str:
    """Write the text by which a call's result was noted. An array formula asks for it for each of its cells."""
    return write((ours,))


def _is_open(ours: Call, form: Form) -> bool:
    """Return whether the call could be given a choice that has no plain form."""
    for argument, tree in paired(ours):
        if argument.name in form.only:
            typed_in = constant(tree)
            words = [REFUSED, *map(quote, form.only[argument.name])]
            if typed_in is None or arguments.constant_as_read(argument, typed_in) not in words:
                return True
    return False


def _shown(row: Row, output: str) -> str:
    """Return what the calling cell shows: one step or label, an error, or the words for out of date."""
    if output.startswith('"'):
        return f"IF({row.last}={REFUSED},#NUM!,IF(ISNUMBER({row.last}),{output},{row.last}))"
    step = row.values[output or row.result]
    assert isinstance(step, Scalar)
    return f"IF({row.last}={REFUSED},#NUM!,{step.text})"
