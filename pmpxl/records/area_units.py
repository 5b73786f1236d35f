"""The unit of area that a heading or a cell names."""

import re

from pmpxl.core.storms.areal_factors import KM2_PER_SQUARE_MILE
from pmpxl.records import words

_KM2_PER_UNIT = {
    r"km 2|sq km|sqkm|km|square kilomet\w+": 1.0,
    r"mi 2|sq mi|sqmi|mi|miles?": KM2_PER_SQUARE_MILE,
    r"ha|hectares?": 0.01,
    r"ac|acres?": 0.0040468564224,
    r"m 2|sq m|sqm|square met\w+": 1e-6,
}


def km2_per_unit(text: str) -> float | None:
    plain = words.plain(text)
    return next((km2 for unit, km2 in _KM2_PER_UNIT.items() if re.search(rf"\b({unit})\b", plain)), None)
