"""What the station study checks, in the order in which the summary warns."""

from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Gravity, pmp_checks, refusal
from pmpxl.studies.kit.formulas import numbers
from pmpxl.studies.kit.inputs import METHOD_NAMES
from pmpxl.studies.sheets.gauge import pmp, record
from pmpxl.studies.station import design, limits, peaks, trend
from pmpxl.studies.station.fits import ADOPTED

_FREE_GEV = 'calc_shape="",OR(in_distribution="",TRIM(in_distribution)="GEV")'


def _is_free_gev_by(code: str) -> str:
    return f'AND({_FREE_GEV},OR(TRIM(in_method)="{code}",TRIM(in_method)="{METHOD_NAMES[code]}"))'


CHECKS = [
    *record.ENTRY_CHECKS,
    refusal("Design depth", "out_design_depth", call("DESIGN_RAINFALL", "calc_entered", "in_return_period", **ADOPTED)),
    Check(
        "Design depth against the largest observation",
        "AND(in_return_period>=10*out_years,out_design_depth<out_largest)",
        "The {in_return_period:0}-year depth is below the largest observation, {out_largest:depth}. Try a heavier "
        "tail.",
        needs=numbers("out_design_depth"),
        gravity=Gravity.ASSUMPTION,
    ),
    *pmp_checks("out_point_pmps", "out_largest"),
    *pmp.CHECKS,
    *pmp.FACTOR_CHECKS,
    *limits.CHECKS,
    Check(
        "Limits of a fit by moments",
        _is_free_gev_by("mom"),
        "By moments with a free shape, the adopted fit's 95% limits hold only about 91% of the time. Use the limits "
        "that allow for the shape, or fit by L-moments.",
        gravity=Gravity.ADVICE,
    ),
    Check(
        "Limits of a fit by least squares",
        _is_free_gev_by("wls"),
        "Weighted least squares with a free shape is unstable: about one 30-year record in six gets no limits. Fix "
        "the shape, or fit by L-moments.",
        gravity=Gravity.ADVICE,
    ),
    *record.SCREENING,
    *trend.CHECKS,
    *peaks.CHECKS,
    limits.JOINING_CHECK,
    refusal("Confidence limits", "out_design_lower", design.limits("in_return_period"), numbers("out_design_depth")),
    refusal("Risk run", "out_risk", "DESIGN_RISK(in_return_period,in_design_life)"),
    refusal("Risk accepted", "out_risk_return_period", "RISK_RETURN_PERIOD(in_risk,in_design_life)"),
    Check(
        "Quality of the adopted fit",
        "calc_adopted_p<0.05",
        "The Kolmogorov-Smirnov test rejects the adopted fit (p = {calc_adopted_p:3}). Compare the others on the Fits "
        "sheet.",
        needs=numbers("calc_adopted_p"),
        otherwise="Not rejected by the Kolmogorov-Smirnov test (p = {calc_adopted_p:2}).",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Fixed shape",
        'AND(in_shape<>"",calc_shape="")',
        "The shape on the summary is not used: only the GEV takes one.",
        gravity=Gravity.ADVICE,
    ),
]
