"""The equations of the areal factors. WMO's are curves, and have none."""

from math import log

from pmpxl.core.storms import areal_factors
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts.draft import Draft


def _feh(draft: Draft, area: float, symbols: dict[str, Symbol]) -> None:
    centre, peak = areal_factors.FEH_CENTRE_LN_KM2, areal_factors.FEH_A_PEAK
    spread = f"ln(A) - {centre}" if log(area) > centre else f"{centre} - ln(A)"
    smallest, largest = areal_factors.FEH_MIDDLE_KM2
    if smallest < area < largest:
        fall = f"{areal_factors.FEH_A_MIDDLE_FALL}*({spread})**2"
    else:
        fall = f"{areal_factors.FEH_A_OUTER_FALL}*ln({spread})"
    multiplier, power = areal_factors.feh_b_terms(area)
    draft.equation(
        "feh",
        "For an area of this size, FEH's areal factor is (Keers and Wescott 1977):",
        f"a = {peak} - {fall}",
        f"b = {multiplier}*A**{power}",
        "f_A = 1 - b*d**-a",
        a=Symbol("an exponent"),
        b=Symbol("a coefficient"),
        **symbols,
    )


def _continued(draft: Draft, area: float, hours: float, symbols: dict[str, Symbol]) -> None:
    charted_km2, charted_h = areal_factors.on_the_chart(area, hours)
    draft.equation(
        "continued",
        "Beyond WMO's curves, the areal factor is continued in proportion to FEH's (Keers and Wescott 1977):",
        "f_A = (1 - (1 - W)*(1 - F_d)/(1 - F_0))*F/F_d",
        f_A=symbols["f_A"]._replace(meaning=f"the areal factor for {hours:g} h"),
        W=Symbol(
            f"WMO's factor for {charted_km2:,.0f} km² and {charted_h:g} h",
            areal_factors.wmo_then_feh(charted_km2, charted_h),
        ),
        F_0=Symbol("FEH's factor there", areal_factors.feh(charted_km2, charted_h)),
        F_d=Symbol(f"FEH's for that area and {hours:g} h", areal_factors.feh(charted_km2, hours)),
        F=Symbol(f"FEH's for the catchment and {hours:g} h", areal_factors.feh(area, hours)),
    )


def _has_one_arr_equation(area: float, hours: float) -> bool:
    """Tell whether one equation gives ARR's factor. For small areas, and between 12 and 24 h, ARR interpolates."""
    return area >= areal_factors.ARR_SMALL_KM2 and not areal_factors.ARR_SHORT_H < hours < areal_factors.ARR_LONG_H


def _arr(draft: Draft, hours: float, symbols: dict[str, Symbol]) -> None:
    """Write ARR's equation for the areal factor, for short durations or for long."""
    symbols |= {
        "D": Symbol("the duration in minutes", 60 * hours, 0),
        "T": draft.factor("the return period in years", "in_return_period", 0),
        "r": Symbol("the storm's rarity"),
        **{name: Symbol(f"the {order} term") for name, order in (("u", "first"), ("v", "second"), ("w", "third"))},
    }
    if hours <= areal_factors.ARR_SHORT_H:
        which = f"up to {areal_factors.ARR_SHORT_H} h"
        a, b, c, d, e, f, g = areal_factors.ARR_SHORT
        h, i, j, k = areal_factors.ARR_SHORT_LAST_TERM
        u, v = f"{a}*(A**{b} - {c}*log_10(D))*D**-{d}", f"{e}*A**{f}*D**{g}*r"
        w = f"{h}*A**{i}*10**(-({j}*(D - {k})**2/1440))*r"
    else:
        which = f"from {areal_factors.ARR_LONG_H} h, with the coefficients a to i of the region {{in_arr_region}},"
        u, v, w = "a*(A**b - c*log_10(D))*D**-d", "e*A**f*D**g*r", "h*10**(i*A*D/1440)*r"
        coefficients = areal_factors.ARR_BY_WORD[draft.said("in_arr_region").casefold()]
        symbols |= {name: Symbol("", value, 10) for name, value in zip("abcdefghi", coefficients, strict=True)}
    rarity = f"r = {areal_factors.ARR_RARITY_OFFSET} - log_10(T)"
    lines = rarity, f"u = {u}", f"v = {v}", f"w = {w}", "f_A = min(1, 1 - u + v + w)"
    draft.equation(
        "arr", f"ARR's areal factor {which} is (Ball and others 2019, book 2, chapter 4):", *lines, **symbols
    )


def equations(draft: Draft) -> None:
    """Write the equation of each method that the catchment study uses, at the duration nearest to a day."""
    area, uses = draft.study.number("out_area_km2"), dict[str, tuple[float, float]]()
    for kind in ("out_pmp_areal", "out_areal"):
        rows = zip(*map(draft.study.column, ("out_durations_h", f"{kind}_methods", f"{kind}_factors")), strict=True)
        for hours, method, factor in rows:
            if isinstance(hours, float) and isinstance(factor, float):
                name, own = str(method).casefold(), (hours, factor)
                uses[name] = min(uses.get(name, own), own, key=lambda use: abs(use[0] - 24))
    for name, (hours, factor) in uses.items():
        symbols = {
            "f_A": Symbol("the areal factor", factor),
            "A": Symbol("the area in km²", area, 1),
            "d": Symbol("the duration in hours", hours, 0),
        }
        if name == "feh":
            _feh(draft, area, symbols)
        elif name == areal_factors.CONTINUED_TITLE.casefold():
            _continued(draft, area, hours, symbols)
        elif name.replace("-", "") == "tp29":
            symbols["A"] = Symbol("the area in square miles", area / areal_factors.KM2_PER_SQUARE_MILE, 1)
            says = "TP-29's areal factor is (Leclerc and Schaake 1972):"
            a, b, c = areal_factors.TP29
            draft.equation("tp29", says, f"f_A = 1 - exp(-({a}*d**{b}))*(1 - exp(-({c}*A)))", **symbols)
        elif name == "arr" and _has_one_arr_equation(area, hours):
            _arr(draft, hours, symbols)
