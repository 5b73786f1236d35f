"""Arguments that several topics share."""

from collections.abc import Collection
from typing import Annotated

from pmpxl.core.fitting.models import FAMILIES, LONGEST_RETURN_PERIOD, METHOD_TITLES
from pmpxl.core.numerics import Floats
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.functions.machinery.kinds import Number, Whole, Word, read_maxima

SIGN = "Positive is a heavy upper tail (kappa, xi), the opposite of SciPy's c and Hosking's k."


def positive(help: str, high: float = 1e15, cure: str = "") -> Number:
    return Number(help, 0, high, exclusive=True, cure=cure)


def shape_argument(help: str) -> Number:
    return Number(f"{help} {SIGN}", -1, 1, exclusive=True, cure="Rainfall is usually between 0 and 0.3.")


def method_argument(help: str, methods: Collection[str] = METHOD_TITLES) -> Word:
    synonyms = {"pwm": "lmom", "mlm": "ml", "mls": "ls"}
    synonyms |= {title.casefold(): method for method, title in METHOD_TITLES.items()}
    return Word(help, methods, {word: method for word, method in synonyms.items() if method in methods})


Data = Annotated[Floats, Whole("One row or column of annual maxima.", read_maxima)]
Depth = Annotated[float, Number("A rainfall depth.", low=0, cure="Give a depth, not a missing-value code.")]
ReturnPeriod = Annotated[
    float,
    Number(
        "Return period in years, above 1.",
        1,
        LONGEST_RETURN_PERIOD,
        exclusive=True,
        cure="It is in years, not a probability: for 0.99 or 1%, give 100.",
    ),
]
Location = Annotated[float, Number("Location, as a depth (lambda x psi in Koutsoyiannis's papers).")]
Scale = Annotated[float, positive("Scale, as a depth; above 0.", cure="Check the order of the arguments.")]
Shape = Annotated[float, shape_argument("Shape; 0 is Gumbel.")]
FixedShape = Annotated[float, shape_argument("A GEV shape to hold fixed; leave empty to estimate it.")]
Distribution = Annotated[str, Word('"gev", "gumbel", "frechet", "glo", "gno", "pe3" or "lp3".', FAMILIES)]
Method = Annotated[
    str,
    method_argument(
        '"lmom" (L-moments) for any distribution; "ml" (likelihood) or "mom" (moments) for gev, gumbel and '
        'frechet; "wls" for gev; "ls" or "osa" for gumbel.'
    ),
]
GevMethod = Annotated[
    str,
    method_argument(
        '"lmom" (L-moments), "ml" (likelihood), "mom" (moments) or "wls" (weighted least squares).',
        FAMILIES["gev"].estimators,
    ),
]
Confidence = Annotated[float, Number("Confidence, between 0 and 1.", 0, 1, exclusive=True, cure="For 95%, give 0.95.")]
Mean = Annotated[float, positive("Mean of the annual maxima.")]
Hours = Annotated[float, positive("Duration in hours.", cure="For 30 minutes, give 0.5.")]
Units = Annotated[str, Word('Unit of the depths given and returned: "mm" or "in".', MM_PER_UNIT)]
