"""Koutsoyiannis (2004): the GEV with a shape of 0.15."""

from collections.abc import Iterator

from pmpxl.core.distributions import gev
from pmpxl.core.numerics import Parameters, uniforms
from pmpxl.studies import references
from pmpxl.studies.kit.parts import F
from workbooks.published.paper import ARITHMETIC, INDEPENDENT, INFERRED, RECOVERED, Figure, Paper, standard_gev

_ZONE_STATIONS = (104, 19, 15, 3, 24, 4)
# Table 3: each statistic's mean in the six zones, and over all stations.
_ZONE_MEANS = {
    "Mean, mm": ("65.7 91.0 36.5 39.4 36.1 68.9", "61.4"),
    "Largest, mm": ("175.8 265.7 83.9 125.2 89.7 225.4", "165.8"),
    "CV": ("0.38 0.42 0.36 0.41 0.34 0.42", "0.38"),
    "Skewness": ("1.69 1.81 1.19 1.93 1.70 1.92", "1.67"),
    "L-CV": ("0.19 0.21 0.19 0.21 0.17 0.22", "0.19"),
    "L-skewness": ("0.24 0.26 0.21 0.23 0.24 0.26", "0.24"),
}
# Table 2: the first and last years, the years missing, and the length.
_RECORDS = {
    "Florence": (1822, 1979, 4, 154),
    "Genoa": (1833, 1980, 0, 148),
    "Athens": (1860, 2002, 0, 143),
    "Charleston City": (1871, 2001, 0, 131),
    "Oxford": (1853, 1993, 11, 130),
    "Cheyenne": (1871, 2001, 1, 130),
    "Marseille": (1864, 1991, 0, 128),
    "Armagh": (1866, 1993, 0, 128),
    "Savannah": (1871, 2001, 3, 128),
    "Albany": (1874, 2001, 0, 128),
}
# The shapes at which eq. 11 and 12 are tried. The exact skewness is 0 / 0 at a shape of 0.
_SHAPES = [round(step / 25 - 0.99, 2) for step in range(50)]
_G1, _G2, _G3 = (f"EXP(GAMMALN(1-{order}*@shapes))" for order in (1, 2, 3))
_SKEWNESS = f"@shapes/ABS(@shapes)*({_G3}-3*{_G2}*{_G1}+2*{_G1}^3)/({_G2}-{_G1}^2)^1.5"
_L_SKEWNESS = "2*(3^@shapes-1)/(2^@shapes-1)-3"


def _c1(shape: str) -> str:
    return standard_gev(shape)[1]


def _c2(shape: str) -> str:
    """The ratio is the same for any record."""
    return f'(INDEX(GEV_FIT(wmo_24h,"lmom",{shape}),1,2)/INDEX(LMOMENTS(wmo_24h),1,2))'


def _c3(shape: str) -> str:
    return "(-{}/{})".format(*standard_gev(shape))


def _tables() -> Iterator[Figure]:
    yield Figure(ARITHMETIC, "Table 1", "Stations", "169", "+".join(map(str, _ZONE_STATIONS)))
    yield Figure(ARITHMETIC, "Table 1", "Station-years", "18065", "10942+2012+1610+304+2624+573")
    yield Figure(ARITHMETIC, "Fig. 10", "Station-years without Athens", "17922", "18065-143")
    for station, (first, last, missing, length) in _RECORDS.items():
        yield Figure(ARITHMETIC, "Table 2", f"{station}: years", str(length), f"{last}-{first}+1-{missing}")
    for subject, (zones, total) in _ZONE_MEANS.items():
        weighted = "+".join(f"{count}*~{mean}" for count, mean in zip(_ZONE_STATIONS, zones.split(), strict=True))
        yield Figure(ARITHMETIC, "Table 3", f"{subject}, over all stations", total, f"({weighted})/169")


# The paper's synthetic network: one GEV, with the mean shape and psi by L-moments. All have the mean length here.
_STATIONS, _YEARS = 169, 107
_SYNTHETIC = gev.quantile(uniforms(_STATIONS, _YEARS), Parameters(3.34 * 15.52, 15.52, 0.103)).round(1).tolist()
_ON_SYNTHETIC = "On a synthetic network, which the paper finds to be much like its real one (figure 8)."
# Table 4: the row of REGIONAL_METHODS; the figures by likelihood, moments and L-moments; and their standard error.
_TABLE_4 = {
    "Mean shape": (2, "0.103 0.052 0.103", f"0.08/SQRT({_STATIONS})"),
    "SD of the shapes": (3, "0.080 0.079 0.085", f"@printed/SQRT(2*{_STATIONS})"),
    "Mean psi": (10, "3.36 3.14 3.34", f"0.43/SQRT({_STATIONS})"),
    "Shapes above 0, %": (14, "91 74 92", f"SQRT(@printed*(100-@printed)/{_STATIONS})"),
}


def _table_4() -> Iterator[Figure]:
    for subject, (row, printed, error) in _TABLE_4.items():
        note = _ON_SYNTHETIC + " The real stations' shapes scatter a little more." * subject.startswith("SD")
        for column, method in enumerate(("likelihood", "moments", "L-moments")):
            formula = f"INDEX(REGIONAL_METHODS(synthetic),{row},{column + 2})"
            figure = printed.split()[column]
            yield Figure(INFERRED, "Table 4", f"{subject}, by {method}", figure, formula, note, allowance=f"2*{error}")


_GUMBEL_SCALE = f"(~0.255*{_c2('0')}/{_c2('~0.104')})"
_SAME_L_MOMENTS = "From the L-moment column of table 5: both fits share the record's L-moments."

PAPER = Paper(
    "Koutsoyiannis 2004",
    references.KOUTSOYIANNIS_2004,
    [
        *(
            Figure(INDEPENDENT, place, f"{name} for shape {shape}", printed, coefficient(shape))
            for place, name, coefficient, values in (
                ("Eq. 8", "c1", _c1, ("0.61", "0.78")),
                ("Eq. 9", "c2", _c2, ("1.23", "1.443")),
                ("Eq. 10", "c3", _c3, ("0.75", "0.577")),
            )
            for shape, printed in zip(("0.15", "0"), values, strict=True)
        ),
        Figure(INDEPENDENT, "Eq. 11", "Largest error of the shape", "0.010", "MAX(eq11_error)"),
        Figure(INDEPENDENT, "Eq. 12", "Largest error of the shape", "0.008", "MAX(eq12_error)"),
        Figure(
            INDEPENDENT, "Fitting", "Return period for a 1% risk in 100 years", "1.00E4", "RISK_RETURN_PERIOD(0.01,100)"
        ),
        Figure(
            INDEPENDENT,
            "Fitting",
            "The same, with the exponent 1/5 as printed",
            "1.00E4",
            "RISK_RETURN_PERIOD(0.01,5)",
            "The exponent is 1/s, for a design life of s years.",
            misprint=True,
        ),
        *_tables(),
        Figure(
            INDEPENDENT, "Table 4", "Mean shape, from the mean L-skewness", "0.103", 'GEV_SHAPE_APPROX(~0.24,"lmom")'
        ),
        *_table_4(),
        Figure(ARITHMETIC, "Variation", "SD of the means by sampling alone, mm", "2.3", "~0.38*~61.4/SQRT(18065/169)"),
        Figure(RECOVERED, "Fig. 9", "Gumbel lambda of the unified record", "0.283", _GUMBEL_SCALE, _SAME_L_MOMENTS),
        Figure(
            RECOVERED,
            "Fig. 9",
            "Gumbel psi of the unified record",
            "2.99",
            f"~0.255*(~3.28+{_c3('~0.104')})/{_GUMBEL_SCALE}-{_c3('0')}",
            _SAME_L_MOMENTS,
        ),
        Figure(ARITHMETIC, "Conclusion 3", "CV of psi, from table 4", "0.13", "~0.43/~3.34"),
    ],
    [
        "The 169 records are not printed, so the rest of tables 3 to 5, the correlations and the stations' fits cannot "
        "be recomputed. The regional study does the same analysis for your own network.",
        "Table 4 is set beside a synthetic network of 169 records of 107 years, drawn with a fixed seed from the GEV "
        "of figure 8: a shape of 0.103 and a psi of 3.34. That tests the differences between the methods.",
        "The GEV reduced variate in conclusion 6 lacks the minus in its exponent. REDUCED_VARIATE has it, as the "
        "paper does before figure 12.",
    ],
    {
        "shapes": _SHAPES,
        "eq11_error": [F(f'ABS(GEV_SHAPE_APPROX({_SKEWNESS},"mom")-@shapes)') for each in _SHAPES if each < 1 / 3],
        "eq12_error": [F(f'ABS(GEV_SHAPE_APPROX({_L_SKEWNESS},"lmom")-@shapes)')] * len(_SHAPES),
    },
    {"synthetic": _SYNTHETIC},
)
