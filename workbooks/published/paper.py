"""A paper's printed figures, and how far a recomputation may be from each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from pmpxl.studies.kit.parts import Content

CHART_READING = "0.015*@printed"
INDEPENDENT, ARITHMETIC, RECOVERED, INFERRED = "Independent", "Arithmetic", "Recovered", "Inferred"
# The kinds of evidence that a row can be, and what each means.
EVIDENCE = {
    INDEPENDENT: "A pmpxl function on printed inputs. Only these rows test pmpxl with no help from the answers.",
    ARITHMETIC: "No pmpxl function is called. The row checks the paper against itself.",
    RECOVERED: "A pmpxl function on parameters recovered from printed answers, or on a column that holds the answer. "
    "The row shows consistency only.",
    INFERRED: "A pmpxl function with a factor or formula that the paper does not state, which is inferred from the "
    "answers or assumed. Agreement does not show that the authors worked this way.",
}
_ROUNDED = re.compile(r"~([\d.]+)")


def _half_unit(printed: str) -> Decimal:
    return Decimal(5).scaleb(int(Decimal(printed).as_tuple().exponent) - 1)


@dataclass(frozen=True)
class Figure:
    """`printed` has the paper's digits: "5.86E4" is 58,600 to the nearest hundred.

    In `formula`, ~ marks an input that the paper has rounded. `allowance` is a formula for any other known cause
    of difference, such as sampling. A figure that differs needs a `note`. `evidence` is a key of `EVIDENCE`.
    """

    evidence: str
    place: str
    subject: str
    printed: str
    formula: str
    note: str = ""
    misprint: bool = False
    allowance: str = ""

    @property
    def computed(self) -> str:
        return self.formula.replace("~", "")

    @property
    def tolerance(self) -> str:
        """Half of the last printed digit, plus the effect of the same change to each rounded input."""

        def moved(rounded: str) -> str:
            nudged = str(Decimal(rounded) + _half_unit(rounded))
            return _ROUNDED.sub(lambda found: nudged if found[1] == rounded else found[1], self.formula)

        effects = [f"ABS({moved(each)}-@computed)" for each in dict.fromkeys(_ROUNDED.findall(self.formula))]
        return "+".join(filter(None, [f"{_half_unit(self.printed):f}", *effects, self.allowance]))


@dataclass(frozen=True)
class Paper:
    """`inputs` are named columns of the Inputs sheet. `remarks` tell what cannot be recomputed, and why.

    Each of the `networks` has a sheet and a name of its own, and a column for each station.
    """

    sheet: str
    citation: str
    figures: Sequence[Figure]
    remarks: Sequence[str]
    inputs: dict[str, Sequence[Content]] = field(default_factory=dict)
    networks: dict[str, Sequence[Sequence[float]]] = field(default_factory=dict)


def standard_gev(shape: str) -> tuple[str, str]:
    """The location and scale for mean 0 and SD 1. A mean depth is above 0, so the location is shifted."""
    return f"(INDEX(GEV_FROM_MOMENTS(10,1,{shape}),1,1)-10)", f"INDEX(GEV_FROM_MOMENTS(10,1,{shape}),1,2)"
