"""The formats in which a design storm is written for a flood model."""

from collections.abc import Callable
from typing import NamedTuple

from pmpxl.errors import PmpxlError
from pmpxl.reports.model_files import dss, hec_hms, swmm
from pmpxl.reports.model_files.storm import Delivery, Export


class Format(NamedTuple):
    suffix: str
    write: Callable[[Delivery], Export]


FORMATS = {
    "hec-hms": Format(".csv", hec_hms.write),
    "swmm": Format(".dat", swmm.time_series),
    "swmm-gage": Format(".dat", swmm.rain_gage),
    "dss": Format(".dss", dss.write),
}
# The format that a suffix means when none is named.
USUAL = {".csv": "hec-hms", ".dat": "swmm", ".dss": "dss"}


def choose(name: str | None, suffix: str) -> Format:
    """Choose the format that is named, or else the usual one for the file's suffix."""
    if name is None:
        return FORMATS[USUAL.get(suffix.lower(), "swmm")]
    if (word := name.strip().casefold()) not in FORMATS:
        raise PmpxlError(f'--format is "{name}". Use one of: {", ".join(FORMATS)}.')
    return FORMATS[word]
