"""The points of the regional study's charts, on the Workings sheet."""

from pmpxl.core.distributions.gev import USUAL_SHAPE
from pmpxl.core.regions.index_flood import CANDIDATES
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.charts import BELOW_THE_CHART, OFF_THE_CHART, curve_columns
from pmpxl.studies.kit.formulas import attempt, either, numbers, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.regional.growth import unified_fit

_POINTS, _KM_POINTS = 25, 27
_UNDER_THE_AXIS = 0.01  # of a logarithmic one that starts at 0.1
# The first column of a cloud says which stations are drawn.
_CLOUDS: list[dict[str, str]] = [
    {"km_y": "out_station_kms", "km_x": "out_means", "largest": "out_largests"},
    {"pmp_x": "out_depths_50", "pmp_y": "out_pmps_modified"},
    {"ratios_y": "out_l_kurtosis", "ratios_x": "out_l_skewness", "cv": "out_l_cvs", "ratio_means": "out_means"},
]


def _stations(page: Page, count: int) -> None:
    """Write each station's points.

    A station with no value is drawn on top of the highest. With no station, 1 suits a logarithmic axis too.
    """
    page.section("Each station's points")
    page.field("Legend", with_unit("Stations"), name="plot_stations")
    columns = []
    for cloud in _CLOUDS:
        first = next(iter(cloud.values()))
        for key, name in cloud.items():
            empty = int(key in ("km_x", "largest"))
            stand_in = F(f"IF(COUNT({first})=0,{empty},N(INDEX({name},MATCH(MAX({first}),{first},0))))")
            page.field("For a station with no value", stand_in, name=f"calc_spare_{key}")
            known = numbers(*(f"@[{each}]" for each in dict.fromkeys((first, name))))
            columns.append(Column(key, F(f"IF({known},@[{name}],calc_spare_{key})"), name=f"plot_{key}"))
    page.table(columns, count, open_ended=True)


def _parameters(row: int) -> list[str]:
    """Return the location, scale and shape in a row of the unified record's fits."""
    return [f"INDEX(out_unified_fits,{row},{column})" for column in (1, 2, 3)]


def _observed(**choices: str) -> F:
    return call("REGIONAL_OBSERVED", "calc_network", "@@period", leave_out="calc_unfit", **choices)


def _curves(page: Page) -> None:
    """Write the envelope, the unified record and the L-moment curves. A point with no value is drawn on the axis."""
    share = f"(@#-1)/{_POINTS - 1}"
    observed = Array(f"IFERROR({_observed(scaling='in_scaling')},0)")
    fits = {row: call("GEV_QUANTILE", "@@period", *_parameters(row)) for row in (1, 4)}
    page.section("Curves")
    columns = [
        Column(
            "Mean", F(f"MIN(out_means)+{share}*(MAX(out_means)-MIN(out_means))"), key="mean", name="plot_envelope_x"
        ),
        Column(
            "Envelope",
            F('IF(in_own_km="",IF(ISNUMBER(out_envelope_a),out_envelope_a*EXP(-out_envelope_b*@mean),0),N(in_own_km))'),
            name="plot_envelope_y",
        ),
        Column(
            "Return period", F(f"1.1*(MAX(20,SUM(calc_fit_years))/1.1)^({share})"), key="period", name="plot_unified_x"
        ),
        Column("Observed", observed, name="plot_unified_observed"),
        *(Column("Fitted", Array(f"IFERROR({fit},0)"), name=f"plot_unified_{row}") for row, fit in fits.items()),
        Column("L-skewness", F(f"-0.1+0.7*{share}"), key="t3", name="plot_t3"),
        *(
            Column(code.upper(), Array(f'IFERROR(LMOMENT_KURTOSIS(@@t3,"{code}"),0)'), name=f"plot_t4_{code}")
            for code in CANDIDATES
        ),
    ]
    page.table(columns, _POINTS)


def _peaks(page: Page) -> None:
    """Write the unified peaks and their curves. At one peak a year, a Pareto has the parameters of the GEV."""
    page.section("The unified peaks")
    page.field("Any peaks", F("COUNTA(in_peaks)>0"), name="calc_has_peaks")
    legend = either("COUNT(calc_observed_peaks)>0", "Unified peaks", "Peaks: none to use")
    page.field("Legend", legend, name="plot_region_peaks")
    gumbel = Array(attempt(unified_fit(method=text("lmom"), shape=0)), width=3)
    fit = [Column("Gumbel location", gumbel, key="first"), Column("Scale"), Column("Shape")]
    first = page.table(fit, 1)["first"]
    parameters = {"lmom": _parameters(1), "wls": _parameters(4), "gumbel": [first.column(at).cells for at in range(3)]}
    curves = {key: call("GPD_QUANTILE", "@@period", *each) for key, each in parameters.items()}
    observed = when(
        "calc_has_peaks", attempt(_observed(scaling=text("mean"), peaks="in_peaks", peak_columns="calc_peak_headings"))
    )
    top = "MATCH(MAX(@@observed),@@observed,0)"
    columns = [
        Column("Mean years", F("@[plot_unified_x]"), key="period", name="plot_region_period"),
        Column("Variate", F(f"(@period^{USUAL_SHAPE}-1)/{USUAL_SHAPE}"), key="variate", name="plot_region_variate"),
        *(
            Column(key, Array(f"IFERROR({curve},{_UNDER_THE_AXIS})"), name=f"plot_region_{key}")
            for key, curve in curves.items()
        ),
        Column("Observed", Array(observed), key="observed", name="calc_observed_peaks"),
        Column("Row", F(f"IF(ISNUMBER(@observed),@#,IF(COUNT(@@observed)=0,0,{top}))"), key="row"),
        Column("x", F(f"IF(@row=0,{OFF_THE_CHART},INDEX(@@period,@row))"), name="plot_region_peaks_period"),
        Column("x", F(f"IF(@row=0,{BELOW_THE_CHART},INDEX(@@variate,@row))"), name="plot_region_peaks_variate"),
        Column("y", F(f"IF(@row=0,{_UNDER_THE_AXIS},INDEX(@@observed,@row))"), name="plot_region_peaks_y"),
    ]
    page.table(columns, _POINTS)


def _pooled(page: Page) -> None:
    curves = Array(attempt("HERSHFIELD_POOLED_CURVE(out_record_years,out_pooling_kms,@@km)"), width=4)
    columns = [Column("Km", F("2+(@#-1)/2"), key="km")]
    for index, heading in enumerate(("Observed", "Fitted", "Lower", "Upper")):
        columns.append(Column(heading, () if index else curves, key=f"c{index}"))
    for index in range(4):
        columns += curve_columns(f"c{index}", f"@@c{index}", "@@km", (OFF_THE_CHART, 0), f"plot_pooled_{{axis}}{index}")
    page.section("Pooled Km")
    page.table(columns, _KM_POINTS)


def write(page: Page, count: int) -> None:
    _curves(page)
    _peaks(page)
    _pooled(page)
    _stations(page, count)
