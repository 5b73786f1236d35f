"""The design storm, for a flood model."""

from datetime import datetime, timedelta

from pmpxl.reports.study import Study

_MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec"


def _steps(study: Study) -> tuple[timedelta, list[float]]:
    """The depths are rounded so that they still sum to the storm's."""
    total = study.number("out_storm_depth")
    if abs(study.number("out_storm_sum") - total) > 1e-6 * total:
        raise study.refusal("out_hyetograph", "is cut short")
    depths, written, so_far = [], 0.0, 0.0
    for depth in study.column("out_hyetograph"):
        if isinstance(depth, float):
            so_far += depth
            depths.append(round(so_far, 4) - written)
            written = round(so_far, 4)
    return timedelta(seconds=round(study.number("calc_storm_h") * 3600 / len(depths))), depths


def hec_hms(study: Study, start: datetime) -> str:
    """Incremental depths, each at the end of its step, as a precipitation gage's table has them."""
    step, depths = _steps(study)
    lines = [f"time,depth_{study.unit}"]
    for number, depth in enumerate(depths, start=1):
        end = start + number * step
        clock = f"{end:%H:%M:%S}" if step.seconds % 60 else f"{end:%H:%M}"
        lines.append(f"{end:%d}{_MONTHS[3 * end.month - 3 : 3 * end.month]}{end:%Y} {clock},{depth:.4f}")
    return "\n".join(lines) + "\n"


def swmm(study: Study, start: datetime) -> str:
    """A time-series file of volumes, each at the start of its step."""
    step, depths = _steps(study)
    lines = [f";Design storm from pmpxl. Rain format VOLUME, in {study.unit}; time interval {step}."]
    lines += [f"{start + number * step:%m/%d/%Y %H:%M:%S} {depth:.4f}" for number, depth in enumerate([*depths, 0])]
    return "\n".join(lines) + "\n"
