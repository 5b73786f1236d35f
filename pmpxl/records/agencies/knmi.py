"""The Netherlands' KNMI: its rain gauges, and its weather stations by the hour or the day."""

from pmpxl.records.agencies.agency import Agency, Weather

RAIN_GAUGE = Agency(("STN", "YYYYMMDD", "RD"), "RD", "0.1mm", trace="-1")
WEATHER_STATION = Agency(
    ("STN", "YYYYMMDD", "RH"),
    "RH",
    "0.1mm",
    trace="-1",
    weather={"dew_point": Weather("TD", 0.1), "wind": Weather("FH", 0.1), "direction": Weather("DD")},
    wind_unit="m/s",
)
