"""Water in a saturated pseudo-adiabatic column whose 1000 mb level is at height 0."""

from functools import lru_cache
from math import exp, log
from typing import NamedTuple

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import OutOfRange

COLDEST_DEW_POINT, WARMEST_DEW_POINT = -40.0, 35.0
LOWEST_M, HIGHEST_M = -450.0, 6000.0

_GRAVITY = 9.80665  # m/s2
_GAS_CONSTANT = 287.047  # dry air, J/(kg K)
_HEAT_CAPACITY = 1004.67  # dry air at constant pressure, J/(kg K)
_LATENT_HEAT = 2.50084e6  # of vaporisation at 0 C, J/kg
_MOLAR_RATIO = 0.62196  # water to dry air
_FREEZING = 273.15

# WMO-No. 1045, table A.1.1, as transcribed in PMP.jl: mm from 1000 to 200 mb, for 0, 1, ... 30 C.
# fmt: off
_WMO_TABLE_MM = (
    8, 9, 10, 11, 12, 13, 15, 16, 18, 19, 21, 23, 25, 28, 30, 33,
    36, 40, 44, 48, 52, 57, 62, 68, 74, 81, 88, 96, 105, 114, 123,
)
# fmt: on


class _Column(NamedTuple):
    height_m: Floats
    temperature_c: Floats
    water_above_mm: Floats


def _gradients(log_mb: float, kelvin: float) -> tuple[float, float, float]:
    """Return the change of temperature, height and water per unit of ln(pressure), along the pseudo-adiabat."""
    pressure, celsius = exp(log_mb), kelvin - _FREEZING
    vapour = 6.112 * exp(17.67 * celsius / (celsius + 243.5))  # over water: Bolton (1980), eq. 10
    mixing = _MOLAR_RATIO * vapour / (pressure - vapour)
    warming = (_GAS_CONSTANT * kelvin + _LATENT_HEAT * mixing) / (
        _HEAT_CAPACITY + _LATENT_HEAT**2 * mixing * _MOLAR_RATIO / (_GAS_CONSTANT * kelvin**2)
    )
    virtual = kelvin * (1 + mixing / _MOLAR_RATIO) / (1 + mixing)
    specific_humidity = mixing / (1 + mixing)
    return warming, -_GAS_CONSTANT * virtual / _GRAVITY, specific_humidity * pressure * 100 / _GRAVITY


def _follow(dew_point: float, to_mb: float, steps: int) -> list[tuple[float, float, float]]:
    """Follow the pseudo-adiabat from 1000 mb by the midpoint rule, and return (kelvin, height, water) at each step."""
    step = log(to_mb / 1000) / steps
    levels = [(dew_point + _FREEZING, 0.0, 0.0)]
    for index in range(steps):
        kelvin, height, water = levels[-1]
        start = log(1000) + index * step
        warming, rise, wetting = _gradients(start + step / 2, kelvin + _gradients(start, kelvin)[0] * step / 2)
        levels.append((kelvin + warming * step, height + rise * step, water + wetting * step))
    return levels


@lru_cache(maxsize=256)
def _column(dew_point: float) -> _Column:
    kelvin, height, water = np.array(_follow(dew_point, 1080, 12)[:0:-1] + _follow(dew_point, 200, 240)).T
    return _Column(height, kelvin - _FREEZING, water - water[-1])


def precipitable_water(dew_point: float, elevation_m: float = 0.0) -> float:
    """Return the millimetres of water between a height and 200 mb, for a 1000 mb dew point."""
    column = _column(dew_point)
    return float(np.interp(elevation_m, column.height_m, column.water_above_mm))


def temperature(dew_point: float, elevation_m: float) -> float:
    """Return the temperature at a height, in degrees Celsius, for a 1000 mb dew point."""
    column = _column(dew_point)
    return float(np.interp(elevation_m, column.height_m, column.temperature_c))


def dew_point_1000mb(dew_point: float, elevation_m: float) -> float:
    """Return the 1000 mb dew point of the pseudo-adiabat that has this dew point at this height."""
    found = dew_point
    for _ in range(40):
        shortfall = dew_point - temperature(min(found, WARMEST_DEW_POINT + 5), elevation_m)
        found += shortfall * (0.8 if elevation_m > 1500 else 1)
        if abs(shortfall) < 1e-7:
            break
    if not COLDEST_DEW_POINT <= found <= WARMEST_DEW_POINT:
        raise OutOfRange(
            f"{dew_point:g} C at {elevation_m:g} m is a 1000 mb dew point that no air has. Check that they are in "
            "degrees Celsius and metres."
        )
    return found


def tabled_precipitable_water(dew_point: float, elevation_m: float = 0.0) -> float:
    """Return WMO's value for the whole column, times the computed share of it that is above the height."""
    if not 0 <= dew_point <= 30:
        raise OutOfRange(f'The WMO table runs from 0 to 30 C, not {dew_point:g}. Use the source "computed".')
    whole = float(np.interp(dew_point, range(len(_WMO_TABLE_MM)), _WMO_TABLE_MM))
    return whole * precipitable_water(dew_point, elevation_m) / precipitable_water(dew_point)


WATER_SOURCES = {"computed": precipitable_water, "wmo": tabled_precipitable_water}
