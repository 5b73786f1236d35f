"""The factors that maximise a storm and move it. Each gives its part of the product, and adds to its symbols."""

from pmpxl.core.physical_pmp.moisture import precipitable_water
from pmpxl.reports.equations import Symbol
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.rows import Row


def _water(meaning: str, dew_point: float, height_m: float) -> Symbol:
    return Symbol(meaning, precipitable_water(dew_point, height_m), 1)


def factor(draft: Draft, storm: Row, name: str, height_m: float) -> tuple[str, dict[str, Symbol]]:
    dew_point, highest = storm["out_dew_points"], storm["out_max_dew_points"]
    symbol = Symbol("the moisture factor", storm["out_moisture_factors"])
    draft.equation(
        "moisture",
        "The moisture factor is (Afzali-Gorouh and others 2018, eq. 3):",
        "f_M = W_max/W_s",
        f_M=symbol._replace(meaning=f"the moisture factor, here of the controlling storm, {name}"),
        W_max=_water(f"the precipitable water in mm at the highest dew point, {highest:.1f} °C", highest, height_m),
        W_s=_water(f"that at the storm's dew point, {dew_point:.1f} °C", dew_point, height_m),
    )
    return "f_M" if highest >= dew_point else "max(1, f_M)", {"f_M": symbol}


def capped(draft: Draft, product: str, symbols: dict[str, Symbol]) -> str:
    if not draft.has("in_cap"):
        return product
    symbols["c"] = draft.factor("the cap", "in_cap", 2)
    return f"min({product}, c)"


def moved(draft: Draft, storm: Row, height_m: float, symbols: dict[str, Symbol]) -> str:
    moving, barrier, highest = (
        storm[f"out_{name}"] for name in ("transposition_factors", "barrier_factors", "max_dew_points")
    )
    if moving == barrier == 1:
        draft.omit("Transposition and barrier")
        return ""
    basin_m, at_basin = draft.number("in_basin_elevation_m", height_m), draft.number("in_basin_dew_point", highest)
    barrier_m = max(basin_m, draft.number("in_barrier_m", basin_m))
    symbols |= {"f_T": Symbol("the transposition factor", moving), "f_B": Symbol("the barrier factor", barrier)}
    draft.method("Transposition and barrier")
    draft.equation(
        "transposition",
        "The factors of transposition and barrier are ratios of precipitable water too:",
        "f_T = W_b/W_max",
        "f_B = W_h/W_b",
        W_b=_water(
            f"the most water in mm above the basin, at {at_basin:.1f} °C and {basin_m:,.0f} m", at_basin, basin_m
        ),
        W_max=_water(f"that above the storm's own place, at {highest:.1f} °C and {height_m:,.0f} m", highest, height_m),
        W_h=_water(f"that above the barrier, at {barrier_m:,.0f} m", at_basin, barrier_m),
        **symbols,
    )
    return "*f_T*f_B"
