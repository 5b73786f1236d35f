"""Telling a daily or hourly series from annual maxima, by signs that need no unit.

The L-CV (l2 / l1) of annual maxima is near 0.2, and stays under 0.4 when very different climates are pooled. That
of wet days or wet hours is 0.5 to 0.65, because most are drizzle. A desert's maxima are as uneven, so they are told
apart by their number, and by dry years that are neither the majority nor in spells.
"""

from functools import lru_cache

import numpy as np

from pmpxl.core.numerics import Floats, floats
from pmpxl.core.sample import lmoments

MOST_UNJUDGED = 100  # so few values could be one desert station's maxima, whatever they look like
LONGEST_DESERT_RECORD = 150
UNEVEN, VERY_UNEVEN = 0.42, 0.5  # L-CV
FEW_DRY = 0.05
IN_SPELLS = 0.2  # the lag-1 correlation of wet and dry


@lru_cache(maxsize=2)  # a study gives one record to some fifty functions
def _sign(content: bytes) -> str:
    depths = np.frombuffer(content)
    is_dry = depths == 0
    dry_share = float(is_dry.mean())
    if dry_share > 0.5:
        return f"{dry_share:.0%} of them 0"
    wet = lmoments(depths[~is_dry])
    l_cv = float(wet.l2 / wet.l1)
    is_long = depths.size > LONGEST_DESERT_RECORD
    if dry_share < FEW_DRY:
        is_drizzle = l_cv > UNEVEN if is_long else l_cv > VERY_UNEVEN and not dry_share
        return f"most of them small beside the rest (L-CV {l_cv:.2f})" if is_drizzle else ""
    in_spells = is_long and l_cv > UNEVEN and np.corrcoef(is_dry[1:], is_dry[:-1])[0, 1] > IN_SPELLS
    return f"{dry_share:.0%} of them 0, in dry spells" if in_spells else ""


def series_doubt(depths: Floats) -> str:
    """Return the cause and the cure if the depths, in their own order, are plainly a series. Otherwise return ""."""
    sign = _sign(floats(depths).tobytes()) if depths.size > MOST_UNJUDGED else ""
    return sign and (
        f"{depths.size:,} values, {sign}: a daily or hourly series, not annual maxima. Take each year's largest "
        "first, with ANNUAL_MAXIMA or pmpxl maxima."
    )
