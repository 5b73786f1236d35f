"""Depths between stations, and over areas."""

from typing import Annotated

import numpy as np

from pmpxl.core.numerics import Floats, floats
from pmpxl.core.physical_pmp import depth_area as areas
from pmpxl.core.regions.interpolation import Surface
from pmpxl.errors import OutOfRange
from pmpxl.functions.machinery.cells import Value
from pmpxl.functions.machinery.example_data import AREAS, ISOHYETS, LATITUDES, LONGITUDES, PMPS
from pmpxl.functions.machinery.kinds import Number, Whole, aligned, read_depths, read_signed
from pmpxl.functions.machinery.registry import Example, declarer

declare = declarer("Regions")

Latitudes = Annotated[Floats, Whole("The stations' latitudes, in decimal degrees; south is negative.", read_signed)]
Longitudes = Annotated[Floats, Whole("Their longitudes; west is negative.", read_signed)]
Depths = Annotated[Floats, Whole("Their depths; a blank leaves the station out.", read_depths)]
Area = Annotated[float, Number("The area in km2.", low=0)]


@declare(Example((36.8, 54.35, LATITUDES, LONGITUDES, PMPS), 173.7607, "the haversine formula"))
def spatial_interpolate(
    latitude: Annotated[float, Number("The place's latitude, in decimal degrees.", -90, 90)],
    longitude: Annotated[float, Number("Its longitude.", -360, 360)],
    latitudes: Latitudes,
    longitudes: Longitudes,
    depths: Depths,
) -> float:
    """The depth at a place, by inverse-distance weighting of the nearest stations. A place outside the network
    is an error.

    It is the surface that `pmpxl map` draws. It knows nothing of mountains.
    """
    surface = Surface(*aligned(3, latitudes=latitudes, longitudes=longitudes, depths=depths))
    point = surface.plane.points(floats(latitude), floats(longitude))
    if not surface.covers(point):
        raise OutOfRange(
            "That place is outside the network, or far from any station. Check the signs of its coordinates."
        )
    return float(surface.at(point))


@declare(Example((LATITUDES, LONGITUDES, PMPS), 51.30585, "the haversine formula", cell=(1, 2)))
def spatial_error(latitudes: Latitudes, longitudes: Longitudes, depths: Depths) -> list[tuple[Value, Value]]:
    """The error of SPATIAL_INTERPOLATE when each station in turn is left out. Returns rows of label and value:
    RMSE, MAE, bias, and the RMSE of the others' plain mean, for comparison."""
    surface = Surface(*aligned(3, latitudes=latitudes, longitudes=longitudes, depths=depths))
    return list(surface.left_out_summary().items())


@declare(Example((ISOHYETS, AREAS, 500), 135, "(100 x 175 + 400 x 125) / 500"))
def depth_area(
    isohyets: Annotated[Floats, Whole("The depth of each isohyet.", read_depths)],
    enclosed_km2: Annotated[Floats, Whole("The whole area inside each; 0 marks the storm's peak.", read_depths)],
    area_km2: Area,
) -> float:
    """A storm's mean depth over its wettest area, from its isohyets. A range of areas gives the depth-area curve.

    Without a peak, the depth inside the innermost isohyet is taken as that isohyet's own.
    """
    enclosed_km2, isohyets = aligned(2, enclosed_km2=enclosed_km2, isohyets=isohyets)
    return areas.from_isohyets(isohyets, enclosed_km2, area_km2)


@declare(Example((LATITUDES, LONGITUDES, PMPS, 0), 212.6, "the wettest gauge"))
def depth_area_gauges(latitudes: Latitudes, longitudes: Longitudes, depths: Depths, area_km2: Area) -> float:
    """A storm's mean depth over its wettest area, from the depths at gauges.

    It uses the surface of `SPATIAL_INTERPOLATE`, which is never wetter than the wettest gauge.
    """
    return areas.from_gauges(np.array(aligned(3, latitudes=latitudes, longitudes=longitudes, depths=depths)), area_km2)
