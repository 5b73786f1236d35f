"""Making array formulas pass on the first edit in LibreOffice.

LibreOffice loads an array formula uncomputed, and until something reads it, passes no edit on to the cells that
depend on it. They would keep their old values. So they read it through a relay: an ordinary formula that gives its
value, and names all that it reads, and so hears of each edit for itself.
"""

from openpyxl.formula.tokenizer import Token

from pmpxl.hosts import formulas
from pmpxl.saved.portable.sheets import FORMS, MARK, AddedSheets, Computed
from pmpxl.saved.portable.trees import Call, Reference, Tree, walk
from pmpxl.xlsx.addresses import Area

_MOST_ARGUMENTS = 255  # Excel's limit


def relay(cell: str, array_formula: str) -> str:
    """Write the relay of the array formula in a cell. What it names is never computed."""
    read = [mark[0] for mark in MARK.finditer(array_formula)]
    for token in formulas.tokens(MARK.sub("0", array_formula)):
        if token.subtype == Token.RANGE:
            read.append(token.value.removeprefix(":"))
        elif token.type == Token.FUNC:
            read.append(token.value.rpartition(":")[0])  # the A1 of A1:INDEX(
    read = list(filter(None, dict.fromkeys(read)))
    groups = [read[start : start + _MOST_ARGUMENTS] for start in range(0, len(read), _MOST_ARGUMENTS)]
    counts = "+".join(f"COUNT({','.join(group)})" for group in groups)
    return f"IF(TRUE,{cell},{counts or 0})"


def volatile(array_formula: str) -> str:
    """Make an array formula that can have no relay volatile, which is as safe but computes it after every edit."""
    return f"IF(NOW()>0,{array_formula})"


def can_move(tree: Tree, cell: Area) -> bool:
    """Return whether an array formula means the same on another sheet, and its cell can name all that it reads."""
    for part in walk(tree):
        if isinstance(part, Call) and part.name in ("ROW", "COLUMN") and not part.arguments[0]:
            return False
        if isinstance(part, Reference) and (part.area is None or part.area.overlaps(cell)):
            return False
    return True


class Arrays:
    """The array formulas of one cell, which stand together on the sheet of forms."""

    def __init__(self, sheets: AddedSheets) -> None:
        self._section = sheets.section(FORMS, (2, 2), "Array formulas.", ["First used in", "Value"])

    def relayed(self, place: str, array_formula: str) -> str:
        """Give an array formula a row, and return its relay."""
        row = self._section.add_row(place, Computed(array_formula, is_array=True))
        return relay(self._section.cell(row, 1), array_formula)
