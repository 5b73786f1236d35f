"""The PMP sheet, with a row for each station, and the Km sheet, which looks at them together."""

from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import is_kept, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, Content, F, between

STATISTICS = "out_record_years,out_means,out_sds,out_largests"
ENVELOPE = "out_means,out_station_kms,in_envelope"
_KM_CLASSES = 15


def _chosen(computed: str, typed: str) -> F:
    typed = f'IF(@[{typed}]="","",@[{typed}])'
    return F(f'IF({is_kept("@[in_leave_out]")},IF(ISNUMBER(@[calc_years]),@[{computed}],{typed}),"")')


def _depth(growth: str, frequency_factor: str) -> F:
    return quiet(f'IF(ISNUMBER(@own),IF(calc_by_growth,@mean*{growth},@mean+@sd*{frequency_factor}),"")')


def write_stations(book: Book, count: int) -> None:
    page = book.page("PMP", [22] + [9.5] * 13, landscape=True)
    page.title(
        "PMP at each station",
        F('"Point depths ("&calc_unit&"). Both PMPs include the interval factor; the other depths do not."'),
    )
    found = book.array('IFERROR(REGIONAL_STATISTICS(in_network),"")', count + 1, 5)._replace(top=2)
    for index, name in enumerate(("years", "means", "sds", "largests"), start=1):
        book.names[f"calc_{name}"] = found.column(index)
    basis = 'in_duration_h,in_observation_units,0,in_units,"","","","","",in_interval_factor'
    wmo = f'IFERROR(PMP_WMO_FROM_STATS({STATISTICS},{basis}),"")'
    page.keep_headings(page.row)
    page.sheet.freeze_panes(page.row, 1)
    page.table(
        [
            Column("Station", F("@[out_stations]"), "left"),
            Column("Years", _chosen("calc_years", "in_years"), "count", name="out_record_years"),
            Column("Mean", _chosen("calc_means", "in_mean"), "depth", "mean", "out_means"),
            Column("SD", _chosen("calc_sds", "in_sd"), "depth", "sd", "out_sds"),
            Column("Largest", _chosen("calc_largests", "in_largest"), "depth", "largest", "out_largests"),
            Column(
                "Own Km",
                Array(f'IFERROR(HERSHFIELD_KM_FROM_STATS({STATISTICS}),"")'),
                "ratio",
                "own",
                "out_station_kms",
            ),
            Column(
                "Envelope Km",
                F('IF(ISNUMBER(@own),IFERROR(out_envelope_a*EXP(-out_envelope_b*@mean),""),"")'),
                "ratio",
                "km",
                "out_envelope_kms",
            ),
            Column(
                "Modified PMP",
                quiet("out_interval_factor*(@mean+@km*@sd)"),
                "key depth",
                "modified",
                "out_pmps_modified",
            ),
            Column("Modified / largest", quiet("@modified/@largest"), "ratio", name="out_ratios_modified"),
            Column("Standard PMP", Array(wmo), "key depth", "standard", "out_pmps_standard"),
            Column("Standard / largest", quiet("@standard/@largest"), "ratio", name="out_ratios_standard"),
            Column(
                "50-year depth",
                _depth("calc_growth_50", "calc_factor_50"),
                "depth",
                name="out_depths_50",
            ),
            Column(
                "Design depth", _depth("out_growth_factor", "calc_design_factor"), "depth", name="out_design_depths"
            ),
        ],
        count,
        name="table_pmp",
        open_ended=True,
    )


def _comparison(page: Page) -> None:
    page.section("The PMPs against the observations (Afzali-Gorouh and others)")
    kinds = ("modified", "standard")
    criteria = [
        Column(kind.title(), Array(f'IFERROR(PMP_CRITERIA(out_largests,out_pmps_{kind}),"")', skip=1), "ratio")
        for kind in kinds
    ]
    page.table(
        [Column("Criterion", ("MAE", "MSE", "RMSE", "MAPE (%)", "r", "R2"), "left"), *criteria],
        6,
        name="table_criteria",
    )
    page.text("These measure closeness to the largest observation, not safety: the best score goes to the lowest PMP.")
    lines = [
        Column(
            kind.title(),
            [quiet(f"{each}(out_pmps_{kind},out_depths_50)") for each in ("SLOPE", "INTERCEPT", "RSQ")],
            "ratio",
        )
        for kind in kinds
    ]
    page.table(
        [Column("PMP against the 50-year depth", ("Slope", "Intercept", "R2"), "left"), *lines],
        3,
        name="table_regression",
    )


def _pooling(page: Page) -> None:
    page.section("Km pooled across record lengths (Koutsoyiannis 1999)", new_page=True)
    fit = 'IFERROR(HERSHFIELD_POOLED_FIT(out_record_years,out_pooling_kms),"")'
    rarity = quiet("GEV_RETURN_PERIOD(15,@location,@scale,@shape)")
    page.table(
        [
            Column("GEV of the standardised maxima", ["By likelihood; needs 20 stations"], "left"),
            Column("Location", Array(fit, 3), "factor", "location"),
            Column("Scale", (), "factor", "scale"),
            Column("Shape", (), "factor", "shape", "out_pooled_shape"),
            Column("Years for Km = 15", rarity, "years"),
        ],
        1,
        name="table_pooled",
    )
    error = Array('IF(ISNUMBER(out_pooled_shape),IFERROR(HERSHFIELD_POOLED_ERROR(calc_lengths),""),"")', 5)
    page.table(
        [
            Column("Its error, in simulated networks", ["These lengths; a true shape of 0.13"], "left"),
            Column("Bias of the shape", error, "factor", name="out_pooled_bias"),
            Column("SD of the shape", (), "factor", name="out_pooled_sd"),
            Column("Years for Km = 15: 5%", (), "years"),
            Column("95%", (), "years"),
            Column("True", (), "years"),
        ],
        1,
        name="table_pooled_error",
    )
    page.section("The largest Km that chance alone gives a network of these record lengths")
    page.field(
        "Mean shape",
        0.13,
        "input factor",
        "in_simulated_shape",
        note="Hershfield's stations gave 0.13.",
        rule=between(-0.3, 0.4),
    )
    page.field(
        "SD of the shapes",
        0,
        "input factor",
        "in_simulated_shape_sd",
        note="The paper tries up to 0.045.",
        rule=between(0, 0.2),
    )
    simulation = (
        'IF(COUNT(calc_lengths)=0,"",IFERROR(HERSHFIELD_SIMULATION(in_simulated_shape,in_simulated_shape_sd,"",'
        'calc_lengths),""))'
    )
    methods = "A: true mean and SD", "B: sample's, adjusted", "C: sample's"
    page.table(
        [
            Column("Method", methods, "left"),
            Column("Largest Km", Array(simulation, 3, headed=True, skip=1), "ratio", name="out_simulated_kms"),
            Column("Its SD", (), "ratio"),
            Column("Years for Km = 15", (), "years"),
        ],
        3,
        name="table_simulation",
    )


def write_km(book: Book) -> None:
    page = book.page("Km", [34] + [14] * 5)
    page.title("Km across the region", "A station's own Km is (largest - mean of the others) / SD of the others.")
    page.section("The envelope")
    envelope = book.array(f'IFERROR(HERSHFIELD_ENVELOPE({ENVELOPE}),"")', 4, 2).column(1)
    km, position, level, decay = (F(str(envelope.row(index))) for index in range(4))
    page.field(
        "Controlling station",
        F(f'IF({position.text}="","",INDEX(out_stations,{position.text}))'),
        "wrap",
        "out_controlling_station",
    )
    page.field("Its Km", km, "key ratio", "out_envelope_km")
    page.field("a", level, "factor", "out_envelope_a", note="Envelope Km = a x exp(-b x mean).")
    page.field("b", decay, "fine", "out_envelope_b", note="0 for a constant.")
    interval = quiet('IF(in_interval_factor="",FIXED_INTERVAL_FACTOR(in_observation_units),in_interval_factor)')
    page.field(
        "Your own interval factor",
        None,
        "input factor",
        "in_interval_factor",
        note="For both PMPs.",
        rule=between(1, 2),
    )
    page.field("Interval factor", interval, "factor", "out_interval_factor")
    for label, period, name in (
        ("50 years", "50", "calc_factor_50"),
        ("the design", "in_return_period", "calc_design_factor"),
    ):
        page.field(
            f"GEV frequency factor for {label}", quiet(f"FREQUENCY_FACTOR({period},calc_own_shape)"), "factor", name
        )
    page.section("How often each Km occurs (Dhar and Kamte)")
    classes: list[Content] = [
        "Up to 1",
        *(f"{low} to {low + 1}" for low in range(1, _KM_CLASSES)),
        f"Above {_KM_CLASSES}",
    ]
    counts = [
        F(
            f'COUNTIF(out_station_kms,">{low}")'
            + (f'-COUNTIF(out_station_kms,">{low + 1}")' if low < _KM_CLASSES else "")
        )
        for low in range(_KM_CLASSES + 1)
    ]
    page.table(
        [Column("Km", classes, "left"), Column("Stations", counts, "tally", name="out_km_counts")],
        len(classes),
        name="table_km_counts",
    )
    _comparison(page)
    _pooling(page)
    page.row += 1
    page.place(FIGURES["figure_pooled"], 18)
    page.section("PMP against the 50-year depth")
    page.place(FIGURES["figure_pmp_50"], 16)
