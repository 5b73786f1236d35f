"""The one layer between hosts and functions: cells become arguments; results and failures become cells."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from math import isfinite

import numpy as np

from pmpxl.errors import OutOfRange, PmpxlError, WrongKind
from pmpxl.functions.machinery.cells import Block, CellError, Grid, Result, Value, as_grid
from pmpxl.functions.machinery.kinds import Single, Whole
from pmpxl.functions.machinery.registry import FUNCTIONS, Argument, Function

_TOO_LARGE = "The result is too large or not defined. Check the size and the units of the inputs."


def call(name: str, *cells: object) -> Result:
    """Return the rows of cells that `=NAME(cells...)` gives. A refusal comes back as an error value."""
    try:
        with np.errstate(all="ignore"):
            return _call(_find(name), [as_grid(value) for value in cells])
    except PmpxlError as refusal:
        return [[CellError.of(refusal)]]


def evaluate(name: str, cells: Sequence[object], named: Mapping[str, object]) -> Value | list[Value] | Result:
    """Call a function from a Python program, where arguments may be named.

    Unlike `call`, it raises an error that is in any cell of the result.
    """
    function = _find(name)
    later = [argument.name for argument in function.arguments[len(cells) :]]
    if unknown := set(named) - set(later):
        raise WrongKind(f'"{min(unknown)}" is not an argument, or is given twice. Use {function.signature}.')
    result = call(name, *cells, *(map(named.get, later) if named else ()))
    if error := first_error(result):
        raise PmpxlError(f"{function.name}: {error.reason}")
    return result if len(result) > 1 else result[0] if len(result[0]) > 1 else result[0][0]


def first_error(result: Result) -> CellError | None:
    return next((cell for row in result for cell in row if isinstance(cell, CellError)), None)


def _find(name: str) -> Function:
    wanted = name.strip().upper()
    if wanted not in FUNCTIONS:
        nearest = get_close_matches(wanted, FUNCTIONS, n=1, cutoff=0)[0]
        raise WrongKind(f'pmpxl has no function "{name}". The nearest name is {nearest}.')
    return FUNCTIONS[wanted]


def _call(function: Function, grids: list[Grid]) -> Result:
    arguments = list(function.arguments)
    if arguments[-1].repeats:
        arguments += [arguments.pop()] * max(0, len(grids) - len(arguments))
    if any(grid != [[None]] for grid in grids[len(arguments) :]):
        raise WrongKind(f"There are too many arguments. Use {function.signature}.")
    grids = (grids + [[[None]]] * len(arguments))[: len(arguments)]

    values: list[object] = []
    ranges: dict[int, Grid] = {}
    for index, (argument, grid) in enumerate(zip(arguments, grids, strict=True)):
        if isinstance(argument.kind, Single) and (len(grid) > 1 or len(grid[0]) > 1):
            ranges[index] = grid
        values.append(None if index in ranges else _read(argument, grid))
    if not ranges:
        return _compute(function, values)

    def at(row: int, column: int) -> Result:
        try:
            for index, grid in ranges.items():
                cell = grid[row % len(grid)][column % len(grid[0])]
                values[index] = _read(arguments[index], [[cell]])
            return _compute(function, values)
        except PmpxlError as refusal:
            return [[CellError.of(refusal)]]

    height, width = _common_shape({arguments[index].name: grid for index, grid in ranges.items()})
    return _assemble(function, [[at(row, column) for column in range(width)] for row in range(height)])


def _read(argument: Argument, grid: Grid) -> object:
    if not isinstance(grid, Block):
        return _read_afresh(argument, grid)
    if argument not in grid.readings:
        grid.readings[argument] = _read_afresh(argument, grid)
    return grid.readings[argument]


def _read_afresh(argument: Argument, grid: Grid) -> object:
    kind = argument.kind
    if argument.optional and all(cell is None for row in grid for cell in row):
        return argument.default
    return kind.read(grid, argument.name) if isinstance(kind, Whole) else kind.read(grid[0][0], argument.name)


def _common_shape(ranges: dict[str, Grid]) -> tuple[int, int]:
    """Return the size of the result of several ranges. They pair off cell by cell; a column and a row make a table."""
    shapes = {name: (len(grid), len(grid[0])) for name, grid in ranges.items()}
    try:
        height, width = np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = " and ".join(f"{name} is {rows} by {columns}" for name, (rows, columns) in shapes.items())
        raise WrongKind(f"The ranges differ in size: {sizes}. Give them the same size.") from None
    return height, width


def _compute(function: Function, values: list[object]) -> Result:
    try:
        result = function.compute(*values)
    except (OverflowError, ZeroDivisionError):
        raise OutOfRange(_TOO_LARGE) from None
    rows = result if isinstance(result, list) else [result if isinstance(result, tuple) else [result]]
    return [[_value(cell) for cell in row] for row in rows]


def _value(cell: object) -> Value:
    if isinstance(cell, str | bool | CellError):
        return cell
    number = float(cell)  # type: ignore[arg-type]
    return number if isfinite(number) else CellError("#NUM!", _TOO_LARGE)


def _assemble(function: Function, results: Sequence[Sequence[Result]]) -> Result:
    """Lay out one result for each cell of a range. Rows of parameters go side by side with their inputs."""
    each = [result for row in results for result in row]
    length = max(len(result[0]) for result in each)
    if any(len(result) > 1 for result in each) or (length > 1 and len(results) > 1 and len(results[0]) > 1):
        raise WrongKind(
            f"{function.name} returns several cells for each input, and they do not fit this range. Give "
            "single values in place of ranges."
        )
    if length == 1:
        return [[result[0][0] for result in row] for row in results]
    rows = [result[0] * (length // len(result[0])) for result in each]  # an error fills its whole row
    return rows if len(results) > 1 else [list(column) for column in zip(*rows, strict=True)]
