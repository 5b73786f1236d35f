"""Storm maximisation: Afzali-Gorouh and others (2018), eq. 3 to 5."""

from pmpxl.core.physical_pmp.moisture import precipitable_water
from pmpxl.errors import OutOfRange


def moisture_factor(storm_dew_point: float, max_dew_point: float, elevation_m: float = 0.0) -> float:
    """Return the most water that the air could hold over the water that it held: eq. 3."""
    return precipitable_water(max_dew_point, elevation_m) / precipitable_water(storm_dew_point, elevation_m)


def wind_factor(storm_wind: float, max_wind: float) -> float:
    """Return the highest persisting wind over the storm's: eq. 4."""
    if storm_wind <= 0:
        raise OutOfRange(
            "The storm's wind is a calm, so there is no wind factor. Leave out both winds to maximise moisture alone."
        )
    return max_wind / storm_wind


def transposition_factor(source_dew_point: float, source_m: float, target_dew_point: float, target_m: float) -> float:
    """Return the most water above the place that a storm is moved to, over the most above the place where it fell."""
    return precipitable_water(target_dew_point, target_m) / precipitable_water(source_dew_point, source_m)


def maximise(rainfall: float, moisture: float, wind: float, cap: float | None) -> float:
    """Multiply a storm's rainfall by its moisture and wind factors, up to a cap: eq. 5.

    A factor below 1 would give a PMP under the storm's own rainfall, and is refused.
    """
    for factor, what in ((moisture, "dew point"), (wind, "wind")):
        if factor < 1:
            raise OutOfRange(
                f"The maximum {what} is below the storm's own, which would shrink the storm. Check the "
                "order of the arguments, or raise the maximum to the storm's value."
            )
    return rainfall * (moisture * wind if cap is None else min(moisture * wind, cap))
