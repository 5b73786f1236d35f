"""Lists of gauges or years for a warning, built row by row because Excel 2016 cannot join a column of texts."""

from collections.abc import Sequence
from typing import NamedTuple

from pmpxl.studies.kit.formulas import when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F

_LONGEST = 300  # letters, after which a list takes no more


class Listed(NamedTuple):
    """A list, in the cell `name`, of the `item` of each row in which `condition` holds. Each item is there once."""

    heading: str
    name: str
    condition: str
    item: str


def _so_far(each: Listed, rows: int) -> Column:
    before, item = f"@^{each.name}", f'", "&{each.item}'
    is_done = f'OR(LEN({before})>{_LONGEST},ISNUMBER(FIND({item}&",",{before}&",")))'
    later = F(f'{before}&IF({each.condition},IF({is_done},"",{item}),"")')
    contents = [when(each.condition, item), *[later] * (rows - 1)]
    return Column(each.heading, contents, "left", each.name, f"{each.name}_so_far")


def write_lists(workings: Page, steps: Sequence[Column], lists: Sequence[Listed], rows: int) -> None:
    """Write a table of some steps and of each list so far, and under it each whole list."""
    cells = workings.table([*steps, *(_so_far(each, rows) for each in lists)], rows, open_ended=True)
    for each in lists:
        last = cells[each.name].row(rows - 1).cells
        whole = F(f'MID({last},3,{2 * _LONGEST})&IF(LEN({last})>{_LONGEST}," and perhaps others","")')
        workings.field(each.heading, whole, "wrap", each.name)
