"""The line that stands beside an "n/a", and says why."""

from pmpxl.studies.kit.formulas import when
from pmpxl.studies.kit.parts import F


def why(call: str) -> str:
    """The reason why that call is refused."""
    function, _, arguments = call.partition("(")
    return f'PMP_WHY("{function}",{arguments}'


def explained(results: str, reason: str) -> F:
    """Empty unless one of the results is "n/a", so that the add-in is asked only then."""
    return when(f'AND(calc_addin_works,COUNTIF({results},"n/a")>0)', f'"n/a: "&{reason}')


def at_first_lacking(results: str, column: str) -> str:
    """The column's cell in the row of the first "n/a"."""
    return f'INDEX({column},MATCH("n/a",{results},0))'
