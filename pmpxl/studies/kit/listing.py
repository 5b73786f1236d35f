"""The names of the rows where a condition holds, listed in words for a warning. Excel 2016 has no TEXTJOIN."""

from typing import NamedTuple

from pmpxl.studies.kit.formulas import attempt, for_each, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F


class Listing(NamedTuple):
    """The names of three cells: the list in words, how many rows there are, and the first one's place in its column."""

    words: str
    number: str
    first: str

    @property
    def has_any(self) -> str:
        return f"{self.number}+0>0"


def listing(name: str) -> Listing:
    """Return the cells that `write_listing` writes under that name, so that a check can be declared before them."""
    return Listing(name, f"{name}_count", f"{name}_first")


def write_listing(workings: Page, title: str, cells: Listing, labels: str, condition: str, most: int = 12) -> None:
    """List the `labels` of the rows where a condition on whole columns holds, and count those past the first `most`."""
    workings.section(title)
    workings.field("How many", attempt(f"SUMPRODUCT(1*{condition})"), name=cells.number)
    nearest = f"SUMPRODUCT(MAX({condition}*(ROW({labels})>N(@^row))/ROW({labels})))"  # 1 over the next row's number
    place = for_each("@row", f"@row-ROW(INDEX({labels},1))+1")
    words = for_each("@row", f'IF(ISNUMBER(@^row),@^words&", ","")&INDEX({labels},@place)')
    columns = [
        Column("Row of its sheet", when(f"@#<=N({cells.number})", f"ROUND(1/{nearest},0)"), key="row"),
        Column("Place", place, key="place"),
        Column("So far", words, "indent", "words"),
    ]
    found = workings.table(columns, most, open_ended=True)
    workings.book.define(cells.first, found["place"].row(0))
    more = when(f"{cells.number}>{most}", f'" and "&({cells.number}-{most})&" more"')
    whole = F(f'IF(N({cells.number})>0,INDEX({found["words"].cells},MIN({most},{cells.number}))&{more},"")')
    workings.field("In words", whole, "wrap", cells.words)
