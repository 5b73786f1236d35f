"""The Km sheet, which looks at the stations together."""

from pmpxl.core.statistical_pmp.hershfield import WORLD_KM, WORLD_SHAPE
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.formulas import UNIT, attempt, given, own_or, provided
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, Content, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.regional import km_plots
from pmpxl.studies.regional.figures import FIGURES

ENVELOPE = "HERSHFIELD_ENVELOPE(out_means,out_station_kms,in_envelope)"
INTERVAL = "FIXED_INTERVAL_FACTOR(in_observation_units)"
POOLED = "HERSHFIELD_POOLED_FIT(out_record_years,out_pooling_kms)"
_KM_CLASSES = 15
_YEARS_FOR_KM = f"Years for Km = {WORLD_KM:g}"
_KINDS = ("modified", "standard")


def _envelope(page: Page) -> None:
    page.section("The envelope")
    km, position, level, decay = (attempt(f"INDEX({ENVELOPE},{row},2)") for row in range(1, 5))
    page.field("Controlling row of the PMP sheet", position, name="calc_control")
    station = given("calc_control", then="INDEX(out_stations,calc_control)")
    page.field("Controlling station", station, "wrap", "out_controlling_station")
    page.field("Its Km", km, "key ratio", "out_envelope_km")
    page.field("a", level, "factor", "out_envelope_a", note="Envelope Km = a x exp(-b x mean).")
    page.field("b", decay, "fine", "out_envelope_b", note="0 for a constant.")


def _factors(page: Page) -> None:
    page.section("For both PMPs")
    page.input("Your own interval factor", "in_interval_factor", style="factor", rule=between(1, 2))
    page.field("Interval factor", own_or("in_interval_factor", attempt(INTERVAL)), "factor", "out_interval_factor")
    ratio, note = attempt(f"out_interval_factor/{INTERVAL}"), "The limits are scaled by it."
    page.field("That factor over the chart's", ratio, "factor", "calc_interval_ratio", note=note)
    record, note = attempt("WORLD_RECORD_RAINFALL(in_duration_h,in_units)"), "A check, never a cap."
    page.field("World record for the duration", record, "depth", "out_world_record", unit=UNIT, note=note)


def _frequencies(page: Page) -> None:
    page.section("How often each Km occurs (Dhar and Kamte)")
    classes: list[Content] = [
        "Up to 1",
        *(f"From {low} to {low + 1}" for low in range(1, _KM_CLASSES)),
        f"Above {_KM_CLASSES}",
    ]
    above = [f'COUNTIF(out_station_kms,">{low}")' for low in range(_KM_CLASSES + 1)]
    counts = [*(F(f"{above[low]}-{above[low + 1]}") for low in range(_KM_CLASSES)), F(above[-1])]
    columns = [Column("Km", classes, "left"), Column("Stations", counts, "tally", name="out_km_counts")]
    page.table(columns, len(classes), name="table_km_counts")


def _comparison(page: Page) -> None:
    page.section("The PMPs against the observations (Afzali-Gorouh and others)")
    criteria = [Column("Criterion", ("MAE", "MSE", "RMSE", "MAPE (%)", "r", "R2"), "left")]
    lines = [Column("PMP against the 50-year depth", ("Slope", "Intercept", "R2"), "left")]
    for kind in _KINDS:
        scores = Array(attempt(f"INDEX(PMP_CRITERIA(out_largests,out_pmps_{kind}),0,2)"))
        criteria.append(Column(kind.title(), scores, "ratio"))
        line = [attempt(f"{each}(out_pmps_{kind},out_depths_50)") for each in ("SLOPE", "INTERCEPT", "RSQ")]
        lines.append(Column(kind.title(), line, "ratio"))
    page.table(criteria, 6, name="table_criteria")
    page.text("These measure closeness to the largest observation, not safety: the best score goes to the lowest PMP.")
    page.table(lines, 3, name="table_regression")


def _pooling(page: Page) -> None:
    page.section("Km pooled across record lengths (Koutsoyiannis 1999)", new_page=True)
    period = call("GEV_RETURN_PERIOD", f"{WORLD_KM:g}", location="@location", scale="@scale", shape="@shape")
    fit = [
        Column("GEV of the standardised maxima", ["By likelihood; needs 20 stations"], "left"),
        Column("Location", Array(attempt(POOLED), width=3), "factor", key="location", name="calc_pooled_location"),
        Column("Scale", style="factor", key="scale", name="calc_pooled_scale"),
        Column("Shape", style="factor", key="shape", name="out_pooled_shape"),
        Column(_YEARS_FOR_KM, attempt(period), "years"),
    ]
    page.table(fit, 1, name="table_pooled")
    measured = given("out_pooled_shape", then=attempt("HERSHFIELD_POOLED_ERROR(calc_lengths)"))
    error = [
        Column("Its error, in simulated networks", [f"These lengths; a true shape of {WORLD_SHAPE}"], "left"),
        Column("Bias of the shape", Array(measured, width=5), "factor", name="out_pooled_bias"),
        Column("SD of the shape", style="factor", name="out_pooled_sd"),
        *(Column(heading, style="years") for heading in (f"{_YEARS_FOR_KM}: 5%", "95%", "True")),
    ]
    page.table(error, 1, name="table_pooled_error")


def _simulation(page: Page) -> None:
    page.section("The largest Km that chance alone gives a network of these record lengths")
    note = f"Hershfield's stations gave {WORLD_SHAPE}."
    page.input("Mean shape", "in_simulated_shape", WORLD_SHAPE, style="factor", note=note, rule=between(-0.3, 0.4))
    note = "The paper tries up to 0.045."
    page.input("SD of the shapes", "in_simulated_shape_sd", 0, style="factor", note=note, rule=between(0, 0.2))
    simulated = call(
        "HERSHFIELD_SIMULATION",
        shape="in_simulated_shape",
        shape_sd="in_simulated_shape_sd",
        record_lengths="calc_lengths",
    )
    columns = [
        Column("Method", Array(provided("COUNT(calc_lengths)>0", attempt(simulated)), width=4, headed=True), "left"),
        Column("Largest Km", style="ratio", name="out_simulated_kms"),
        Column("Its SD", style="ratio"),
        Column("Return period of 15", style="years"),
    ]
    page.make_room(page.row, 2)
    page.table(columns, 3, name="table_simulation")
    page.text("A takes the true mean and SD, B the sample's with Hershfield's adjustments, and C the sample's alone.")


def write(book: StudyBook) -> None:
    page = book.page("Km", [34] + [14] * 5)
    page.title("Km across the region", "A station's own Km is (largest - mean of the others) / SD of the others.")
    _envelope(page)
    _factors(page)
    _frequencies(page)
    _comparison(page)
    _pooling(page)
    _simulation(page)
    book.chart(page, FIGURES["figure_pooled"], 18)
    page.section("PMP against the 50-year depth")
    book.chart(page, FIGURES["figure_pmp_50"], 16)
    km_plots.write(book, page)
