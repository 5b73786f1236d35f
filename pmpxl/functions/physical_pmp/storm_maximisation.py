"""Physical PMP: precipitable water and storm maximisation."""

from dataclasses import replace
from typing import Annotated

from pmpxl.core.physical_pmp import moisture, storm_maximisation
from pmpxl.errors import WrongKind
from pmpxl.functions.machinery.arguments import positive
from pmpxl.functions.machinery.kinds import Number, Word
from pmpxl.functions.machinery.registry import Example, declarer
from pmpxl.functions.plain.declaring import Step, plain, require

declare = declarer("Physical PMP")

_BY_TABLE = 5e-4  # the relative error of a plain form that reads the pseudo-adiabat from a table

DEW_POINT = Number(
    "Dew point in degrees Celsius, reduced to 1000 mb.",
    moisture.COLDEST_DEW_POINT,
    moisture.WARMEST_DEW_POINT,
    cure="Is it in Fahrenheit? Give degrees Celsius: (F - 32) / 1.8.",
)
HEIGHT = Number(
    "Height of the ground or the inflow barrier, in metres.",
    moisture.LOWEST_M,
    moisture.HIGHEST_M,
    cure="Is it in feet? Give metres.",
)
StormDewPoint = Annotated[
    float, replace(DEW_POINT, help="The storm's persisting dew point, in degrees Celsius at 1000 mb.")
]
MaxDewPoint = Annotated[
    float, replace(DEW_POINT, help="The highest persisting dew point, in degrees Celsius at 1000 mb.")
]
Elevation = Annotated[float, HEIGHT]
StormWind = Annotated[float, Number("The storm's persisting wind speed, in any unit.", low=0)]
MaxWind = Annotated[float, positive("The highest persisting wind speed, in the same unit.")]


@declare(Example((20,), 53.1, "MetPy", tolerance=0.015))
@plain(formula="WATER(dew_point,elevation_m)", only={"source": ("computed",)}, tolerance=_BY_TABLE)
def precipitable_water(
    dew_point: Annotated[float, DEW_POINT],
    elevation_m: Elevation = 0,
    source: Annotated[
        str, Word('"computed" (a saturated pseudo-adiabat) or "wmo" (the table).', moisture.WATER_SOURCES)
    ] = "computed",
) -> float:
    """Millimetres of water in a saturated column, from a height up to 200 mb.

    With "wmo" and a height, the table's whole column is scaled by the computed share above that height.
    """
    return moisture.WATER_SOURCES[source](dew_point, elevation_m)


@declare(Example((100, 20, 24, 10, 12), 171.1, "MetPy's precipitable water", tolerance=0.005))
@plain(
    Step("wind", "Wind factor", 'IF(AND(storm_wind="",max_wind=""),1,WIND_FACTOR(storm_wind,max_wind))'),
    Step("water", "Moisture factor", "MOISTURE_FACTOR(storm_dew_point,max_dew_point,elevation_m)"),
    require("Neither is below 1", "AND(wind>=1,water>=1)"),
    Step("depth", "Maximised depth", 'rainfall*IF(cap="",water*wind,MIN(water*wind,cap))'),
    tolerance=_BY_TABLE,
)
def pmp_physical(
    rainfall: Annotated[float, positive("The storm's observed depth, in any unit.")],
    storm_dew_point: StormDewPoint,
    max_dew_point: MaxDewPoint,
    storm_wind: StormWind | None = None,
    max_wind: MaxWind | None = None,
    elevation_m: Elevation = 0,
    cap: Annotated[float, Number("An upper limit on the product of the factors.", low=1)] | None = None,
) -> float:
    """A storm maximised: rainfall x moisture factor x wind factor. With no winds, the wind factor is 1.

    Afzali-Gorouh and others (2018), eq. 3 to 5. A maximum below the storm's own value is an error.
    """
    if storm_wind is None and max_wind is None:
        wind = 1.0
    elif storm_wind is None or max_wind is None:
        raise WrongKind("Only one of storm_wind and max_wind is given. Give both, or neither.")
    else:
        wind = storm_maximisation.wind_factor(storm_wind, max_wind)
    water = storm_maximisation.moisture_factor(storm_dew_point, max_dew_point, elevation_m)
    return storm_maximisation.maximise(rainfall, water, wind, cap)


@declare(Example((15, 1000), 19.35, "MetPy's moist adiabat", tolerance=0.005))
@plain(
    Step("reduced", "At 1000 mb", "IF(elevation_m=0,dew_point,READ_REDUCED(dew_point,elevation_m))"),
    require("Air has it", f"AND(reduced>={moisture.COLDEST_DEW_POINT:g},reduced<={moisture.WARMEST_DEW_POINT:g})"),
    tolerance=_BY_TABLE,
)
def dew_point_1000mb(
    dew_point: Annotated[float, replace(DEW_POINT, help="The dew point at the station, in degrees Celsius.")],
    elevation_m: Annotated[float, replace(HEIGHT, help="The station's height in metres.")],
) -> float:
    """A station's dew point brought down the pseudo-adiabat to 1000 mb, which is taken to be at height 0."""
    return moisture.dew_point_1000mb(dew_point, elevation_m)


@declare(Example((20, 24), 1.426, "MetPy's precipitable water", tolerance=0.005))
@plain(formula="WATER(max_dew_point,elevation_m)/WATER(storm_dew_point,elevation_m)", tolerance=_BY_TABLE)
def moisture_factor(storm_dew_point: StormDewPoint, max_dew_point: MaxDewPoint, elevation_m: Elevation = 0) -> float:
    """The most water that the air could hold over the water that it held in the storm.

    Afzali-Gorouh and others (2018), eq. 3. Below 1, the storm was moister than the supposed maximum.
    """
    return storm_maximisation.moisture_factor(storm_dew_point, max_dew_point, elevation_m)


@declare(Example((10, 12), 1.2, "12 / 10"))
@plain(formula="max_wind/storm_wind")
def wind_factor(storm_wind: StormWind, max_wind: MaxWind) -> float:
    """The highest persisting wind over the storm's. A calm is an error.

    Afzali-Gorouh and others (2018), eq. 4. It is meant for storms driven against mountains.
    """
    return storm_maximisation.wind_factor(storm_wind, max_wind)


@declare(Example((24, 20), 0.7013, "MetPy's precipitable water", tolerance=0.005))
@plain(
    formula="WATER(target_dew_point,target_elevation_m)/WATER(source_dew_point,source_elevation_m)", tolerance=_BY_TABLE
)
def transposition_factor(
    source_dew_point: Annotated[
        float, replace(DEW_POINT, help="The highest dew point where the storm fell (C, 1000 mb).")
    ],
    target_dew_point: Annotated[float, replace(DEW_POINT, help="The highest dew point at the basin (C, 1000 mb).")],
    source_elevation_m: Annotated[float, replace(HEIGHT, help="The height where the storm fell, in metres.")] = 0,
    target_elevation_m: Annotated[float, replace(HEIGHT, help="The height of the basin, in metres.")] = 0,
) -> float:
    """The factor on a maximised storm that is moved to another place: the ratio of their precipitable waters."""
    return storm_maximisation.transposition_factor(
        source_dew_point, source_elevation_m, target_dew_point, target_elevation_m
    )


@declare(Example((20, 1000), 0.7126, "MetPy's precipitable water", tolerance=0.005))
@plain(formula="WATER(max_dew_point,MAX(barrier_m,elevation_m))/WATER(max_dew_point,elevation_m)", tolerance=_BY_TABLE)
def barrier_factor(
    max_dew_point: MaxDewPoint,
    barrier_m: Annotated[float, replace(HEIGHT, help="The height of the barrier to the inflow, in metres.")],
    elevation_m: Annotated[float, replace(HEIGHT, help="The height of the basin, in metres.")] = 0,
) -> float:
    """The share of the water above a basin that passes over a barrier; 1 if the barrier is the lower."""
    return storm_maximisation.transposition_factor(
        max_dew_point, elevation_m, max_dew_point, max(barrier_m, elevation_m)
    )
