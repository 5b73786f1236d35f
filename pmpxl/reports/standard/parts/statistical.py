"""The statistical PMP at one gauge, which the station and physical studies share."""

from collections.abc import Mapping

from pmpxl.core.sample import Summary
from pmpxl.core.statistical_pmp import hershfield, wmo
from pmpxl.core.statistical_pmp.wmo import STEP_LABELS
from pmpxl.core.units import MM_PER_UNIT
from pmpxl.errors import PmpxlError
from pmpxl.reports.equations import Symbol
from pmpxl.reports.pieces import Captioned
from pmpxl.reports.standard.parts import common, estimators, frequency, quantiles, tidying
from pmpxl.reports.standard.parts.draft import Draft

_TOPICS = {"wmo": "PMP: WMO procedure", "hershfield": "PMP: Hershfield, plain form", "gev": "PMP: GEV"}
_ESTIMATES = {"wmo": "PMP, WMO procedure", "hershfield": "PMP, Hershfield's plain form", "gev": "PMP, GEV quantile"}
INTERVAL, AREAL = "the fixed-interval factor", "the areal factor"


def summary_rows(draft: Draft) -> list[list[str]]:
    """Give the summary's row for each statistical PMP: quantity, depth, limits and basis."""
    details = {
        "wmo": "Km read from WMO's chart" if not draft.has("in_wmo_km") else "Km = {in_wmo_km}, set by the user",
        "hershfield": f"Km = {draft.number('in_km', hershfield.WORLD_KM):g}",
        "gev": f"The {draft.number('in_pmp_return_period', hershfield.PMP_RETURN_PERIOD):,.0f}-year depth",
    }
    return [
        [title, draft.fields.text(name), common.limits(draft, f"out_pmp_{key}"), draft.fill(details[key])]
        for key, title in _ESTIMATES.items()
        if draft.has(name := f"out_pmp_{key}_factored")
    ]


def cautions(draft: Draft) -> str:
    """Give the workbook's cautions about a PMP, and about its limits if it has any."""
    if draft.has("out_pmp_hershfield_lower"):
        return draft.said("doc_pmp_limits", "doc_pmp_caution")
    return draft.said("doc_pmp_caution")


def _wmo_equation(draft: Draft, steps: Mapping[str, float], pmp: Symbol, factors: Mapping[str, Symbol]) -> None:
    """Write the equation of the WMO procedure. `steps` are under the keys of STEP_LABELS."""
    draft.equation(
        "wmo",
        "By the WMO procedure (World Meteorological Organization 2009, chapter 4):",
        "xbar_a = a_1*a_2*xbar",
        "s_a = b_1*b_2*s",
        f"PMP = {'*'.join([*factors, '(xbar_a + K_m*s_a)'])}",
        xbar_a=draft.depth("the adjusted mean", steps["adjusted_mean"]),
        a_1=Symbol("its factor for the largest value", steps["mean_for_maximum"]),
        a_2=Symbol("its factor for the record's length", steps["mean_for_length"]),
        xbar=draft.depth("the mean of the annual maxima", steps["mean"]),
        s_a=draft.depth("the adjusted standard deviation", steps["adjusted_sd"]),
        b_1=Symbol("its factor for the largest value", steps["sd_for_maximum"]),
        b_2=Symbol("its factor for the record's length", steps["sd_for_length"]),
        s=draft.depth("the standard deviation of the maxima", steps["sd"]),
        PMP=pmp,
        K_m=Symbol("Hershfield's frequency factor", steps["km"], 2),
        **factors,
    )


def wmo_from(draft: Draft, record: Summary, hours: float, pmp: Symbol, **factors: Symbol) -> None:
    """Work out the steps of the WMO procedure and write its equation, for a workbook that shows only its result."""
    try:
        steps = wmo.steps(record, hours, 1, 0, MM_PER_UNIT[draft.study.unit], wmo.BY_THE_CHARTS)
    except PmpxlError as refusal:
        draft.study.caution(f"The workbook holds {pmp.meaning}, which the WMO procedure refuses: {refusal}")
    else:
        _wmo_equation(draft, {key: step.value for key, step in steps.items()}, pmp, factors)


def _factors(draft: Draft) -> dict[str, Symbol]:
    return {"f_I": draft.factor(INTERVAL, "out_interval_factor"), "f_A": draft.factor(AREAL, "out_area_factor")}


def _moments(draft: Draft, record: Summary) -> dict[str, Symbol]:
    return {
        "xbar": draft.depth("the mean of the annual maxima", record.mean),
        "s": draft.depth("their standard deviation", record.sd),
    }


def _record(draft: Draft) -> Summary:
    years, *others = (draft.study.number(f"out_{name}") for name in ("years", "mean", "sd", "largest"))
    return Summary(int(years), *others)


def gev_equation(
    draft: Draft, record: Summary, hours: float, shape: float, pmp: Symbol, factors: Mapping[str, Symbol]
) -> None:
    lines, symbols = [], _moments(draft, record) | {"kappa": Symbol("the shape that the user set", shape)}
    if not draft.has("in_pmp_shape"):
        lines.append(f"kappa = max(0, {hershfield.SHAPE_INTERCEPT} - {hershfield.SHAPE_SLOPE_PER_MM}*m*sqrt(24/d))")
        symbols["kappa"] = Symbol("the shape", shape)
        symbols["m"] = Symbol("the mean in mm", record.mean * MM_PER_UNIT[draft.study.unit], 1)
        symbols["d"] = Symbol("the duration in hours", hours, 0)
    spread = "sqrt(Gamma(1 - 2*kappa) - Gamma(1 - kappa)**2)"
    rise = "exp(kappa*y_T) - Gamma(1 - kappa)" if shape > 0 else "Gamma(1 - kappa) - exp(kappa*y_T)"
    draft.equation(
        "gev_pmp",
        "As a GEV quantile (Koutsoyiannis 1999, eq. 9 to 11 and 17):",
        *lines,
        quantiles.VARIATE,
        f"K = sqrt(6)/pi*(y_T - {estimators.EULER})" if quantiles.is_zero(shape) else f"K = ({rise})/{spread}",
        f"PMP = {'*'.join([*factors, '(xbar + K*s)'])}",
        y_T=Symbol("the Gumbel reduced variate"),
        T=frequency.period(draft, draft.number("in_pmp_return_period", hershfield.PMP_RETURN_PERIOD)),
        K=Symbol("the frequency factor", None, 2),
        Gamma=Symbol("the gamma function"),
        PMP=pmp,
        **factors,
        **symbols,
    )


def methods(draft: Draft) -> None:
    draft.heading("Statistical PMP")
    if draft.has("out_pmp_wmo_factored"):
        draft.method(_TOPICS["wmo"])
        values = (row[1] for row in draft.study.book.read("table_wmo_steps"))
        steps = {key: value for key, value in zip(STEP_LABELS, values, strict=False) if isinstance(value, float)}
        if len(steps) == len(STEP_LABELS):
            pmp = draft.depth("the PMP by the WMO procedure", "out_pmp_wmo")
            _wmo_equation(draft, steps, pmp, _factors(draft))
    if draft.has("out_pmp_hershfield_factored"):
        draft.method(_TOPICS["hershfield"])
        draft.equation(
            "hershfield",
            "With the interval and areal factors (Dhar and Kamte 1969, eq. 3):",
            "PMP = f_I*f_A*(xbar + K_m*s)",
            PMP=draft.depth("the PMP by the plain form", "out_pmp_hershfield_factored"),
            K_m=Symbol("Hershfield's frequency factor", draft.number("in_km", hershfield.WORLD_KM), 2),
            **_factors(draft),
            **_moments(draft, _record(draft)),
        )
    if draft.has("out_pmp_gev_factored"):
        draft.method(_TOPICS["gev"])
        shape = draft.study.number("in_pmp_shape" if draft.has("in_pmp_shape") else "out_pmp_shape")
        pmp = draft.depth("the PMP as a GEV quantile", "out_pmp_gev_factored")
        gev_equation(draft, _record(draft), draft.study.number("in_duration_h"), shape, pmp, _factors(draft))
    if draft.has("out_pmp_hershfield_lower"):
        draft.method("Sampling limits of a PMP")
    draft.omit(*_TOPICS.values(), "Sampling limits of a PMP")


def results(draft: Draft) -> None:
    says = "[] sets the statistical estimates side by side, with the fixed-interval and areal factors."
    draft.table("table_pmp", says)
    limits(draft)


def limits(draft: Draft) -> None:
    if draft.has("out_pmp_wmo"):
        draft.text("[wmo_steps] has each step of the WMO procedure.")
    if draft.has("out_pmp_hershfield_lower"):
        draft.table("table_pmp_limits", "[] gives the sampling limits of the statistical estimates.")
    draft.text("{why}", why=draft.said("doc_no_pmp_limits"))


def appendix(draft: Draft) -> None:
    if draft.has("out_pmp_wmo") and (table := draft.read("table_wmo_steps")):
        draft.appendix("wmo_steps", "The WMO procedure, step by step")
        rows = [[*map(tidying.typeset, row)] for row in table.rows]
        steps = Captioned("The steps of the WMO procedure", table._replace(rows=rows), key="table_wmo_steps")
        draft.place(steps, "[] has the readings and the sums behind [wmo].")
