"""The IDF study's checks and methods, in words."""

from pmpxl.studies import references
from pmpxl.studies.idf import curves, tables
from pmpxl.studies.kit.checks import Check, Gravity, refusal
from pmpxl.studies.kit.formulas import attempt, numbers
from pmpxl.studies.kit.page import Page
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.gauge import methods


def write_steps(workings: Page) -> None:
    """Write the steps that the CHECKS read."""
    workings.section("For the checks of the model")
    no_depths = f"AND({numbers('out_idf_location')},N(calc_return_period)>1,COUNT(out_model_depths)=0)"
    workings.field("It is fitted, but gives no depth", attempt(no_depths), name="calc_model_is_refused")
    below = "SUMPRODUCT(ISNUMBER(out_model_ratios)*(out_model_depths<out_own_largests))>0"
    workings.field("A depth is below the largest", attempt(below), name="calc_model_is_below")


_COMPARED = "COUNT(out_model_ratios)>0"
CHECKS = [
    refusal("The model", "out_idf_location", curves.FIT, applies="calc_durations<>1"),
    refusal("The fit", "out_idf_location", curves.SINGLE_FIT, applies="calc_durations=1"),
    Check(
        "Return periods",
        'OR(N(calc_return_period)<=1,COUNTIF(calc_periods,">1")<COUNTA(in_return_periods))',
        "Return periods: each must be a number above 1. For a storm of 1 year or less, choose Recurrence interval on "
        "the Summary.",
    ),
    refusal(
        "Design depth",
        "out_design_depth",
        curves.depth("calc_nearest_h", "calc_return_period"),
        applies="calc_model_is_refused",
    ),
    Check("Design duration", 'calc_design_minutes=""', "Design duration: it must be a number of hours above 0."),
    refusal(
        "Limits of the depths",
        "out_idf_lowers",
        tables.limits_alone("MAX(calc_table_columns)", "MAX(calc_periods)"),
        applies=f"AND({numbers('out_idf_location')},COUNT(calc_table_columns)>0)",
    ),
    Check(
        "Crossing fits",
        'COUNTIF(out_crossings,"crosses")>0',
        'The separate fits cross: alone, {INDEX(out_own_minutes,MATCH("crosses",out_crossings,0))} minutes gives '
        "less rain than a shorter duration. The model does not.",
        needs=_COMPARED,
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "The model against the separate fits",
        "OR(MAX(out_model_ratios)>1.15,MIN(out_model_ratios)<0.85)",
        "At some duration the model is over 15% from that duration's own fit: it gives {MIN(out_model_ratios):2} to "
        "{MAX(out_model_ratios):2} times as much.",
        needs=_COMPARED,
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Design depth against the largest observation",
        "AND(N(calc_return_period)>=10*out_years,calc_model_is_below)",
        "At some duration the {in_return_period:0}-year depth is below the largest observation. See the IDF sheet.",
        needs=_COMPARED,
        gravity=Gravity.ASSUMPTION,
    ),
]
METHODS = [
    (
        "The model",
        "Intensity is a(T) / (d + theta)^eta (Koutsoyiannis 1999, eq. 12). Theta and eta are fitted to the mean "
        "intensities by least squares in logarithms, with eta at most 1. Every maximum is then brought to one "
        "scale, and "
        "a(T) is the GEV or Gumbel of them all by L-moments. Koutsoyiannis (2004) advises a shape of 0.15. "
        "The model is not used outside the recorded durations.",
    ),
    (
        "Recurrence intervals",
        "An average recurrence interval (ARI) counts every storm, and a return period T only each year's largest. "
        "Langbein's relation joins them: T = 1 / (1 - exp(-1 / ARI)). So the 1-year storm is the 1.58-year maximum.",
    ),
    methods.INTERVAL_FACTOR,
    *storm.METHODS,
    (
        "Limits",
        "One shape and one variability serve every duration. The years are taken as independent, and the climate "
        "as unchanging.",
    ),
]
REFERENCES = [
    references.BELL,
    references.KOUTSOYIANNIS_1999,
    references.KOUTSOYIANNIS_2004,
    references.LANGBEIN,
    references.WMO,
]
