"""Large named ranges that hold no formula, such as a network's maxima.

The engine would copy every cell of one for each call of pmpxl's. It passes a key instead, and the cells are read once.
"""

from collections import Counter

from pmpxl.hosts.headless.references import is_fixed
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.workbook import Workbook

_LARGE, _MOST_CELLS = 10_000, 5_000_000


def key(name: str) -> str:
    """Return the text that stands for a large named range in the engine's formulas.

    No one types it: it starts with a character that Unicode leaves to private use.
    """
    return f"\ue000{name.casefold()}"


def large_ranges(book: Workbook) -> dict[str, Area]:
    """Find the large named ranges that hold no formula, by `key`.

    A name that means other cells on some sheet is left to the engine.
    """
    elements, found = book.name_elements(), {}
    meanings = Counter(element.get("name").casefold() for element in elements)
    for element in elements:
        name = element.get("name").casefold()
        area = book.names().get(name)
        if (
            area
            and _LARGE < area.shape[0] * area.shape[1] < _MOST_CELLS
            and meanings[name] == 1
            and element.get("localSheetId") is None
            and is_fixed(element.text)
            and not any(each.is_dynamic or each.area.overlaps(area) for each in book.sheets[area.sheet].formulas())
        ):
            found[key(name)] = area
    return found
