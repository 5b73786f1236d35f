"""The line that stands beside an "n/a", and says why."""

from pmpxl.studies.kit.formulas import when
from pmpxl.studies.kit.parts import F


def why(call: str) -> str:
    """Return the formula that asks why a call of one of pmpxl's functions is refused."""
    function, _, arguments = call.partition("(")
    return f'PMP_WHY("{function}",{arguments}'


def needs_reason(results: str) -> F:
    """Return the condition that one of the results is "n/a", and that the add-in is there to say why."""
    return F(f'AND(calc_addin_works,COUNTIF({results},"n/a")>0)')


def explained_if(condition: str, reason: str) -> F:
    """Return a line that gives the reason for an "n/a" while the condition holds, and is otherwise empty."""
    return when(condition, f'"n/a: "&{reason}')


def explained(results: str, reason: str) -> F:
    """Return a line that gives the reason if one of the results is "n/a". The add-in is asked only then."""
    return explained_if(needs_reason(results), reason)


def at_first_lacking(results: str, column: str) -> F:
    """Return the column's cell in the row of the first "n/a" among the results. It is empty if there is none."""
    return when(f'COUNTIF({results},"n/a")>0', f'INDEX({column},MATCH("n/a",{results},0))')
