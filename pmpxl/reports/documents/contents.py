"""What the default report says for each study. It states the workbook's values, and draws no conclusion of its own."""

import re
from collections.abc import Callable
from typing import NamedTuple

from pmpxl.core.fitting.models import FAMILIES, METHOD_TITLES
from pmpxl.functions.machinery.arguments import method_argument
from pmpxl.reports.study import Study

Condition = Callable[[Study], object]


class Values(NamedTuple):
    """A table of label and pattern. In a pattern, {name} is a named cell."""

    caption: str
    rows: tuple[tuple[str, str], ...]


class Only(NamedTuple):
    condition: Condition
    blocks: tuple["Block", ...]


Block = str | Values | Only  # a string is a pattern, or the name of a table or figure

CAPTIONS = {
    "table_record": "The annual maxima",
    "table_checks": "Checks of the data and the results",
    "table_fits": "Fits side by side, with the depth at the design return period",
    "table_gumbel": "The Gumbel distribution by five methods, at the design return period",
    "table_design": "Design depths and their confidence limits, by the adopted fit",
    "table_gumbel_depths": "Gumbel depths by five methods",
    "table_gumbel_errors": "The standard errors (SE) of those depths",
    "table_gumbel_pmp": "The Gumbel depth plus its standard error, against Hershfield's PMP before any factor",
    "table_bayes": "Depths and limits that allow for the shape, before any factor",
    "table_history": "The historical storms",
    "table_joined": "Depths on the curve that joins the adopted fit to a PMP",
    "table_trend": "The GEV with a trend",
    "table_pareto": "The Pareto distribution of the peaks, and the GEV that it implies",
    "table_peak_depths": "Depths from the peaks, beside those from the annual maxima",
    "table_pmp_limits": "The sampling limits of each statistical PMP",
    "table_methods_compared": "The stations' GEV parameters by three methods",
    "table_scatter": "The stations' statistics, beside those of simulated networks",
    "table_pmp_periods": "The return period of each PMP at the gauge, in years; none is beyond the fit's reach",
    "table_wmo_steps": "The steps of the WMO procedure",
    "table_pmp": "Statistical PMP",
    "table_stations": "The stations",
    "table_km_counts": "How often each Km occurs",
    "table_criteria": "The PMPs against the largest observations",
    "table_regression": "The PMPs against the 50-year depth",
    "table_pooled": "The GEV of the pooled Km values",
    "table_pooled_error": "The error of that fit, in simulated networks of the same record lengths",
    "table_simulation": "The largest Km that chance alone gives this network",
    "table_unified": "The unified record, fitted four ways",
    "table_shape_test": "The scatter of the stations' shapes",
    "table_heterogeneity": "Heterogeneity and goodness of fit",
    "table_growth": "Growth factors",
    "table_ratios": "L-moment ratios and discordancy",
    "table_storms": "The storms as observed",
    "table_maximised": "The storms maximised",
    "table_estimates": "The estimates side by side",
    "table_curves": "Maximised depth-area curves, before the interval factor",
    "table_envelope": "Their envelope",
    "table_idf_depths": "Depth by duration and return period, before any factor",
    "table_idf_intensities": "Intensity per hour",
    "table_own_fits": "Each duration fitted alone",
    "table_bursts": "The design storm's worst hours, beside the depths that they should match",
    "table_nested": "The study's own depths, which the design storm nests",
    "table_hyetograph": "The design storm, step by step",
}


def _has(name: str) -> Condition:
    """A study of an earlier format may lack the name."""
    return lambda study: name in study.book.names() and any(isinstance(cell, float) for cell in study.column(name))


def _when(name: str, *blocks: Block) -> Only:
    return Only(_has(name), blocks)


def _if_named(name: str) -> Only:
    """A table or sentence that a study of format 1 lacks."""
    return Only(lambda study: name in study.book.names(), (name if name.startswith("table_") else f"{{{name}}}",))


def adopted_fit(study: Study) -> str:
    words = [study.text(name).casefold() for name in ("in_distribution", "in_method") if name in study.book.names()]
    method = method_argument("").read([*words, ""][1] or "lmom", "in_method")
    shape = study.value("calc_shape") if "calc_shape" in study.book.names() else ""
    fixed = f", with the shape held at {shape:g}" if isinstance(shape, float) else ""
    return f"{FAMILIES[words[0] or 'gev'].title} distribution by {METHOD_TITLES[str(method)]}{fixed}"


def storm_basis(study: Study) -> str:
    return study.text("calc_storm_basis" if "calc_storm_basis" in study.book.names() else "in_storm_basis")


def _assumed_of_fit(study: Study) -> str:
    return "the shape is known" if _has("calc_shape")(study) else "it is the right distribution"


def _envelope(study: Study) -> str:
    if _has("in_own_km")(study):
        return f"a Km of {study.text('in_own_km')}, set by the user in place of the stations' envelope"
    return "the region's own envelope of Km"


def _highest_limits(study: Study) -> str:
    row = study.column("out_pmps_modified").index(study.value("out_pmp_modified_highest"))
    station, lower, upper = (
        study.shown(study.book.locate(name).row(row))
        for name in ("out_stations", "out_lowers_modified", "out_uppers_modified")
    )
    return f"The highest modified PMP is at {station}, where its limits are {lower} and {upper} {study.unit}."


# What a pattern can quote besides the named cells.
_DERIVED = {
    "fit": adopted_fit,
    "storm_basis": storm_basis,
    "assumed_of_fit": _assumed_of_fit,
    "envelope": _envelope,
    "highest_limits": _highest_limits,
}
_STORM: tuple[Block, ...] = (
    Values(
        "The depth of the design storm",
        (
            ("Based on", "{storm_basis}"),
            ("At the gauge", "{out_storm_base} {unit}"),
            ("For {calc_storm_h} h", "{out_storm_scaled} {unit}"),
            ("Fixed-interval factor", "{out_storm_interval}"),
            ("Areal factor", "{out_storm_areal}"),
            ("Climate factor", "{out_storm_uplift}"),
            ("Design storm depth", "{out_storm_depth} {unit}"),
        ),
    ),
    "{doc_storm_shape}",
    _if_named("table_bursts"),
    "figure_hyetograph",
    Only(lambda study: study.number("calc_steps") <= 48, ("table_hyetograph",)),
)
_BASIS = "with a fixed-interval factor of {out_interval_factor} and an areal factor of {out_area_factor}"
_STATION: dict[str, tuple[Block, ...]] = {
    "Adopted values": (
        "The design depth is that of the {fit}, fitted to {out_years} annual maxima of {in_duration_h} h. Each "
        f"probable maximum precipitation (PMP) is given {_BASIS}.",
        Values(
            "Adopted values",
            (
                ("{in_return_period}-year design depth, before any factor", "{out_design_depth} {unit}"),
                ("With the fixed-interval factor", "{out_design_depth_factored} {unit}"),
                ("Largest observation", "{out_largest} {unit}"),
                ("PMP by the WMO procedure", "{out_pmp_wmo} {unit}"),
                ("PMP by Hershfield's plain form", "{out_pmp_hershfield_factored} {unit}"),
                ("PMP as a GEV quantile", "{out_pmp_gev_factored} {unit}"),
            ),
        ),
        _when(
            "out_bayes_lower",
            "Allowing for the shape, the design depth's limits at {in_confidence} are {out_bayes_lower} and "
            "{out_bayes_upper} {unit}, before any factor. {doc_prior} {doc_history}",
        ),
        _when(
            "out_design_lower",
            "By the adopted fit alone, the limits at {in_confidence} are {out_design_lower} and {out_design_upper} "
            "{unit}, before any factor. They assume that {assumed_of_fit}.",
        ),
        _when("out_pmp_hershfield_lower", "table_pmp_limits", "{doc_pmp_limits}"),
        _if_named("doc_pmp_caution"),
        "figure_probability",
    ),
    "The data": (
        "The maxima have a mean of {out_mean} {unit} and a standard deviation of {out_sd} {unit}.",
        "figure_record",
    ),
    "Frequency analysis": (
        _when("out_bayes_lowers", "table_bayes", "{doc_predictive}", _when("in_history_lower", "table_history")),
        _when("in_history_threshold", "The threshold of the ungauged years is {in_history_threshold} {unit}."),
        "table_design",
        "{doc_fixed_shape}",
        _when(
            "out_risk_depth",
            "Over {in_design_life} years, the chance that the design depth is exceeded is {out_risk}. A risk of "
            "{in_risk} needs a return period of {out_risk_return_period} years, and a depth of {out_risk_depth} "
            "{unit} before any factor.",
        ),
        "table_fits",
        "KS is the Kolmogorov-Smirnov distance; a p below 0.05 rejects the fit. AD is the Anderson-Darling "
        "distance. A positive shape is a heavy upper tail. The Methods section explains the other abbreviations.",
        "figure_fits",
        "table_gumbel",
        _if_named("table_gumbel_depths"),
        _if_named("table_gumbel_errors"),
        _when("out_peak_depths", "table_peak_depths", "figure_peaks"),
    ),
    "Probable maximum precipitation": (
        "table_wmo_steps",
        "table_pmp",
        "table_pmp_periods",
        _when("out_joined_depths", "{doc_joined}"),
        "figure_to_pmp",
        _when("out_joined_depths", "table_joined"),
    ),
    "Design storm": (_when("out_storm_sum", *_STORM),),
}
_REGIONAL: dict[str, tuple[Block, ...]] = {
    "Adopted values": (
        "The study covers {in_duration_h} h rainfall at {out_station_count} stations. The modified probable maximum "
        "precipitation (PMP) uses {envelope}, with a fixed-interval factor of "
        "{out_interval_factor}. "
        "The standard PMP uses the WMO procedure. Both are at a point.",
        Values(
            "Adopted values",
            (
                ("Form of the stations' envelope", "{in_envelope}"),
                ("Controlling station", "{out_controlling_station}"),
                ("Its Km", "{out_envelope_km}"),
                ("Highest modified PMP", "{out_pmp_modified_highest} {unit}"),
                ("Largest observation", "{out_largest_observed} {unit}"),
            ),
        ),
        _when("out_lowers_modified", "{highest_limits} {doc_pmp_limits}"),
        _when("out_growth_factor", "The {in_return_period}-year growth factor, by the {fit}, is {out_growth_factor}."),
        _if_named("doc_pmp_caution"),
        "figure_envelope",
    ),
    "The data": (),
    "PMP at each station": (
        "Unit of depth: {unit}. The design depth is for {in_return_period} years, before any factor.",
        _if_named("doc_depth_model"),
        "table_pmp",
        "figure_map",
        "table_km_counts",
        "table_criteria",
        "These criteria measure closeness to the largest observation, not safety: the best score goes to the "
        "lowest PMP.",
        "figure_pmp_50",
        "figure_nomograph",
        _when("out_pooled_shape", "table_pooled", _if_named("table_pooled_error"), "figure_pooled"),
        _when(
            "out_simulated_kms",
            "table_simulation",
            "A takes the true mean and SD, B the sample's with Hershfield's adjustments, and C the sample's alone.",
        ),
    ),
    "The region's distribution": (
        _when(
            "out_growth_factor",
            "table_growth",
            "table_heterogeneity",
            "H1 below 1 is acceptably homogeneous, and 2 or more is heterogeneous. A distribution fits if Z is "
            "within 1.64 of 0.",
            "figure_ratios",
            "table_unified",
            "figure_unified",
            "table_shape_test",
            _if_named("table_methods_compared"),
            _when("out_peak_shapes", "figure_pareto"),
        ),
    ),
}
_PHYSICAL: dict[str, tuple[Block, ...]] = {
    "Adopted values": (
        "The controlling storm is {out_controlling_storm}, with {out_controlling_depth} {unit} in {in_duration_h} h. "
        "Maximised, it gives a probable maximum precipitation (PMP) of {out_pmp_physical} {unit} at a point, "
        "before the fixed-interval factor of {out_interval_factor}. That factor is included below.",
        "table_estimates",
        _if_named("doc_pmp_caution"),
        "figure_storms",
    ),
    "The data": ("{doc_extraction}", "table_storms"),
    "Storm maximisation": (
        Values(
            "The settings",
            (
                ("Return period of the highest dew point", "{in_dew_point_period} years"),
                ("Return period of the highest wind", "{in_wind_period} years"),
                ("Fitted to", "{in_weather_distribution}"),
                ("Months either side of the storm's (none: the whole year)", "{in_season_months}"),
                ("Maximised for wind too", "{in_use_wind}"),
                ("Cap on the factors", "{in_cap}"),
                ("Height of the station (m)", "{in_station_elevation_m}"),
                ("Height of the basin (m), if different", "{in_basin_elevation_m}"),
                ("Height of the inflow barrier (m)", "{in_barrier_m}"),
                ("Area of the basin (km2)", "{in_area_km2}"),
            ),
        ),
        "table_maximised",
        _when("out_envelope", "table_curves", "table_envelope", "figure_depth_area"),
    ),
    "Statistical PMP": (
        _when("out_pmp_wmo", "table_wmo_steps"),
        _when("out_point_pmps", "table_pmp"),
        _when("out_pmp_hershfield_lower", "table_pmp_limits", "{doc_pmp_limits}"),
    ),
    "Design storm": (_when("out_storm_sum", *_STORM),),
}
_IDF: dict[str, tuple[Block, ...]] = {
    "Adopted values": (
        "Intensity is modelled as a(T) / (d + theta)^eta, for a duration of d hours and a return period of T years, "
        "where a(T) follows the {fit}. The record has {out_years} years.",
        Values(
            "Adopted values",
            (
                ("{in_return_period}-year depth in {in_duration_h} h, before any factor", "{out_design_depth} {unit}"),
                ("Its intensity", "{out_design_intensity} {unit}/h"),
                ("Fixed-interval factor", "{out_interval_factor}"),
                ("Location, scale and shape of a", "{out_idf_location}, {out_idf_scale} and {out_idf_shape}"),
                ("Theta (hours) and eta", "{out_idf_theta} and {out_idf_eta}"),
            ),
        ),
        "figure_idf",
    ),
    "The data": (),
    "Depths and intensities": (
        "Unit of depth: {unit}.",
        "table_idf_depths",
        "table_idf_intensities",
        "table_own_fits",
        "figure_idf_fits",
    ),
    "Design storm": (_when("out_storm_sum", *_STORM),),
}
CONTENTS = {"station": _STATION, "regional": _REGIONAL, "physical": _PHYSICAL, "idf": _IDF}
APPENDIX = {"station": "table_record", "regional": "table_ratios", "physical": "table_record"}
# What must be a number, beyond all that the text quotes.
NEEDED = {"physical": ("out_pmp_basin",)}

# A method is described only where the study used it.
USED: dict[str, Condition] = {
    "Wind factor": lambda study: study.value("calc_with_wind"),
    "Transposition and barrier": lambda study: any(
        isinstance(cell, float) and cell != 1
        for name in ("out_transposition_factors", "out_barrier_factors")
        for cell in study.column(name)
    ),
    "PMP: WMO procedure": _has("out_pmp_wmo"),
    "PMP: Hershfield, plain form": _has("out_pmp_hershfield"),
    "PMP: GEV": _has("out_pmp_gev"),
    "Peaks over a threshold": _has("out_peak_depths"),
    "Trend": _has("out_trend_p"),
    "From the fit to a PMP": _has("out_joined_depths"),
    "Design storm": _has("out_storm_sum"),
    "Pooled Km": _has("out_simulated_kms"),
    "The unified record": _has("out_growth_factor"),
    "Growth curve": _has("out_growth_factor"),
    "Durations not recorded": lambda study: (
        "Assumed" in study.column("out_idf_basis") or study.value("calc_storm_assumed")
    ),
}


def fill(pattern: str, study: Study, text: Callable[[str], str]) -> str:
    return re.sub(
        r"\{(\w+)\}", lambda at: _DERIVED[at[1]](study) if at[1] in _DERIVED else text(at[1]), pattern
    ).strip()
