"""The greatest point rainfalls on record: NOAA's list of May 2014. Some of them are estimates."""

import numpy as np

from pmpxl.errors import OutOfRange

# fmt: off
MM_BY_MINUTES = {
    1: 31, 3: 44, 5: 63, 8: 126, 15: 198, 20: 206, 30: 280, 42: 305, 60: 401, 72: 440, 120: 489,
    150: 550, 165: 559, 180: 724, 270: 782, 360: 840, 480: 1050, 540: 1087, 600: 1400,
    1080: 1589, 1110: 1689, 1200: 1697, 1320: 1780, 1440: 1825, 2880: 2493, 4320: 3929,
    5760: 4869, 7200: 4979, 8640: 5075, 10080: 5400, 11520: 5510, 12960: 5512, 14400: 5678,
    15840: 5949, 17280: 5949, 18720: 6072, 20160: 6082, 21600: 6083,
}
# fmt: on


def world_record_mm(hours: float) -> float:
    """Return the record for a duration; between listed durations, a straight line on log-log axes."""
    minutes, depths = list(MM_BY_MINUTES), list(MM_BY_MINUTES.values())
    if not minutes[0] <= round(hours * 60, 6) <= minutes[-1]:
        raise OutOfRange(
            f"The duration is {hours:g} h, and the records run from 1 minute to 15 days. Give it in hours."
        )
    return float(np.exp(np.interp(np.log(hours * 60), np.log(minutes), np.log(depths))))
