"""Australia's Bureau of Meteorology: daily rainfall."""

from pmpxl.records.agencies.agency import Agency

_RAIN = "Rainfall amount (millimetres)"

DAILY = Agency(
    (_RAIN, "Quality"),
    _RAIN,
    "mm",
    unchecked=("Quality", "n"),
    accumulated=(_RAIN, "Period over which rainfall was measured (days)"),
)
