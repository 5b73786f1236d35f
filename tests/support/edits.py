"""Random edits that a reviewer might make to each kind of study. Each is a named input, a row, a column and a value."""


def _maybe(random, low, high, chance=0.3):
    return round(random.uniform(low, high), 3) if random.random() < chance else ""


def _cells(**values):
    return [(name, 0, 0, value) for name, value in values.items()]


def _column(name, values, room):
    return [(name, row, 0, values[row] if row < len(values) else "") for row in range(room)]


def _record(random, unit, room):
    """Of any length and skewness, with a gap, a missing mark and a year left out."""
    mean, spread = random.uniform(30, 120) / (25.4 if unit == "in" else 1), random.uniform(0.2, 0.45)
    depths = [round(mean * random.lognormvariate(0, spread), 2) for _ in range(random.randint(18, room))]
    depths[3], depths[7], depths[8] = "", "NA", str(depths[8])
    left_out = [("in_leave_out", row, 0, random.choice(["yes", "no", ""])) for row in (1, 12)]
    return [*_cells(in_units=unit), *_column("in_maxima", depths, room), *left_out]


def _statistical_pmp(random):
    return _cells(
        in_area_km2=_maybe(random, 5, 1000, 0.7),
        in_observation_units=random.choice([1, 2, 5, 24, 96]),
        in_km=random.uniform(8, 20),
        in_pmp_return_period=random.choice([10_000, 60_000, 1e6]),
        in_pmp_shape=_maybe(random, -0.1, 0.3),
        in_wmo_km=_maybe(random, 8, 18),
        in_interval_factor=_maybe(random, 1, 1.2),
        in_area_factor=_maybe(random, 0.7, 1),
        **{
            f"in_{each}_factor": _maybe(random, 0.9, 1.2) for each in ("mean_max", "mean_length", "sd_max", "sd_length")
        },
    )


def _storm(random):
    has_ratios, has_areas = random.random() < 0.3, random.random() < 0.3
    return [
        *_cells(
            in_storm_duration_h=random.choice(["", 2, 6, 12, 24]),
            in_storm_pattern=random.choice(["Nested", "Nested", "NOAA B"]),
            in_exponent=_maybe(random, 0.2, 0.6),
            in_hour_ratio=random.choice(["", "", 0.3, "CETESB", "One-third rule"]),
            in_given_extent=random.choice(["A point", "The catchment"]),
            in_given_periods=random.choice([50, "PMP"]),
            in_given_hours=0.5,
            in_given_depths=_maybe(random, 1, 3),
            in_warming_c=random.choice([0, 1.5, 3]),
            in_uplift_percent=random.uniform(4, 14),
            in_uplift_method=random.choice(["One rate", "ARR"]),
        ),
        *_column("in_ratio_hours", [24, 0.05, 6, 72] * has_ratios, 4),
        *_column("in_ratios", [1, 0.1, random.uniform(0.5, 0.9), 1.4] * has_ratios, 4),
        *_column("in_own_areas", [10, 2000, 300] * has_areas, 3),
        *_column("in_own_area_factors", [0.99, 0.7, random.uniform(0.75, 0.95)] * has_areas, 3),
    ]


def _longer(random, record):
    """Maxima of 2 and 3 days that belong to that record."""
    depths = [value for name, _, _, value in record if name == "in_maxima"]
    repeated = ["" if depth in ("", "NA") else float(depth) for depth in depths]
    two_days = [depth and round(depth * random.uniform(1.01, 1.4), 2) for depth in repeated]
    three_days = [depth and round(depth * random.uniform(1.01, 1.2), 2) for depth in two_days]
    columns = {"in_maxima_48h": two_days, "in_maxima_72h": three_days}
    return [
        *(entry for name, values in columns.items() for entry in _column(name, values, len(values))),
        *_cells(in_longer_intervals=_maybe(random, 1, 1.1), in_storm_duration_h=random.choice(["", 6, 36, 72, 72])),
    ]


def station(random):
    distribution = random.choice(["GEV", "GEV", "Gumbel"])
    record = _record(random, random.choice(["mm", "in"]), 160)
    return [
        *record,
        *_statistical_pmp(random),
        *_storm(random),
        *(_longer(random, record) if random.random() < 0.7 else ()),
        *_cells(
            in_distribution=distribution,
            in_method=random.choice(["L-moments", "Moments", "lmom"]),
            in_shape=random.choice(["", "", 0, round(random.uniform(-0.2, 0.3), 3)]),
            in_return_period=random.choice([2, 100, 1000, 10_000, 33.3]),
            in_duration_h=random.choice([1, 3, 6, 12, 24, 24]),
            in_gumbel_period=random.choice([100, 1000]),
            in_prior_sd=random.choice([0.122, 0.122, 0.05]),
            in_design_life=random.randint(10, 200),
            in_risk=random.uniform(0.001, 0.5),
            in_storm_basis=random.choice(["Design depth", "PMP WMO", "PMP Hershfield", "PMP GEV"]),
        ),
    ]


def regional(random):
    depths = [("in_network", random.randrange(30), random.randrange(64), random.uniform(10, 170)) for _ in range(25)]
    gaps = [("in_network", random.randrange(30), random.randrange(64), "") for _ in range(5)]
    left_out = [("in_leave_out", random.randrange(64), 0, random.choice(["yes", ""])) for _ in range(4)]
    typed = {"names": "Typed in", "years": 40, "mean": random.uniform(30, 70), "sd": 15, "largest": 125}
    return [
        *depths,
        *gaps,
        *left_out,
        *((f"in_{name}", 64, 0, value) for name, value in typed.items()),
        *_cells(
            in_own_km=_maybe(random, 8, 20),
            in_envelope=random.choice(["constant", "curve"]),
            in_duration_h=random.choice([6, 12, 24]),
            in_observation_units=random.choice([1, 3, 24]),
            in_interval_factor=_maybe(random, 1, 1.2),
            in_return_period=random.choice([50, 100, 1000]),
        ),
    ]


def physical(random):
    row = random.randrange(9)
    storm = {"months": random.randint(1, 12), "depths": random.uniform(3, 9), "dew_points": random.uniform(5, 23)}
    return [
        *_record(random, "in", 40),
        *_statistical_pmp(random),
        *_storm(random),
        *((f"in_storm_{name}", row, 0, value) for name, value in (storm | {"winds": random.uniform(4, 30)}).items()),
        ("in_max_dew_points", random.randrange(8), 0, _maybe(random, 20, 27, 0.7)),
        ("in_storms_left_out", random.randrange(8), 0, random.choice(["yes", ""])),
        ("in_monthly_dew_points", random.randrange(8), random.randrange(12), random.uniform(8, 24)),
        ("in_monthly_winds", random.randrange(8), random.randrange(12), random.uniform(15, 35)),
        *_cells(
            in_use_wind=random.choice(["yes", "no"]),
            in_cap=_maybe(random, 1.3, 3, 0.5),
            in_station_elevation_m=random.choice([0, random.uniform(-50, 1200)]),
            in_basin_elevation_m=_maybe(random, 0, 2500, 0.6),
            in_basin_dew_point=_maybe(random, 15, 27, 0.5),
            in_barrier_m=_maybe(random, 200, 3000, 0.6),
            in_season_months=random.choice(["", 0, 1, 2]),
            in_dew_point_period=random.choice([20, 50, 100]),
            in_weather_distribution=random.choice(["Gumbel", "GEV"]),
        ),
    ]


def idf(random):
    """Nothing that the stored parameters come from."""
    return [
        *_storm(random),
        ("in_return_periods", 0, random.randrange(6), random.choice([1.5, 20, 200, 1000])),
        ("in_table_minutes", random.randrange(14), 0, random.choice([8, 45, 100, 900, 4000])),
        *_cells(
            in_return_period=random.choice([10, 100, 500]),
            in_duration_h=random.choice([0.5, 2.5, 6, 24]),
            in_period_kind=random.choice(["Return period", "Recurrence interval"]),
            in_step_h=random.choice(["", 1, 0.25]),
            in_area_km2=_maybe(random, 5, 1000, 0.6),
        ),
    ]


def catchment(random):
    """Nothing that Thiessen's weights or the depth-area curves come from."""
    depths = [
        ("in_gauge_maxima", random.randrange(30), random.randrange(30), random.uniform(20, 150)) for _ in range(9)
    ]
    published = {
        "sources": "Atlas",
        "hours": 48,
        "depths": random.uniform(200, 700),
        "periods": random.choice(["", 100]),
    }
    storm = {"storm_dew_points": random.uniform(14, 20), "max_dew_points": 22, "storm_heights": _maybe(random, 0, 2000)}
    return [
        *depths,
        ("in_gauge_maxima", random.randrange(30), random.randrange(30), ""),
        *_column("in_weights", [_maybe(random, 0, 0.3, 0.2) for _ in range(3)], 3),
        *((f"in_published_{name}", 0, 0, value) for name, value in published.items()),
        *((f"in_{name}", 0, 0, value) for name, value in storm.items()),
        *_cells(
            in_areal_hours=72,
            in_areal_factors=_maybe(random, 0.8, 1),
            in_areal_method=random.choice(["WMO, then FEH", "ARR", "FEH"]),
            in_arr_region=random.choice(["Tasmania", "SE Coast"]),
            in_return_period=random.choice([20, 100, 1000]),
            in_distribution=random.choice(["GEV", "Gumbel"]),
            in_method=random.choice(["L-moments", "Moments"]),
            in_shape=random.choice(["", 0.1]),
            in_km=random.uniform(8, 20),
            in_basin_elevation_m=_maybe(random, 1500, 2500, 0.6),
            in_adopted_estimate=random.choice(["", "WMO", "Hershfield", "Physical"]),
            in_adopted_hours=24,
            in_adopted_depths=_maybe(random, 200, 400),
            in_storm_basis=random.choice(["PMP adopted", "Design depth"]),
            in_storm_duration_h=random.choice(["", 6, 36]),
        ),
    ]
