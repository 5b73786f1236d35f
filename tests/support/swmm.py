"""Running SWMM's own engine on rain, with a paved basin under each rain gage."""

import re
from datetime import timedelta

from swmm.toolkit import shared_enum, solver

_OPTIONS = """[OPTIONS]
FLOW_UNITS {flow}
START_DATE {start:%m/%d/%Y}
START_TIME {start:%H:%M}
END_DATE {end:%m/%d/%Y}
END_TIME {end:%H:%M}
WET_STEP 0:00:30
DRY_STEP 0:00:30
ROUTING_STEP 30
[OUTFALLS]
outlet 0 FREE
"""
_BASIN = """[RAINGAGES]
gage{number} VOLUME {interval} 1.0 {source}
[SUBCATCHMENTS]
basin{number} gage{number} outlet 10 100 500 1 0
[SUBAREAS]
basin{number} 0.01 0.1 0 0 100 OUTLET
[INFILTRATION]
basin{number} 3 0.5 4 7 0
"""


def rain_in_swmm(path, advice, flow, start, steps, minutes, names=()):
    """With the gages set up as advised, for the file's one storm or for those named.

    For each, the depth that falls in every step, in the project's unit, and the total that SWMM reports.
    """
    told = dict(re.findall(r"(Data Source|Station ID|Rain Units|Time Interval) ([\w:]+)", advice))
    if told["Data Source"] == "FILE":
        sources, pasted = [f'FILE "{path}" {name} {told["Rain Units"]}' for name in names or [told["Station ID"]]], ""
    elif names:
        sources, pasted = [f"TIMESERIES {name}" for name in names], path.read_text(encoding="utf-8")
    else:
        sources, pasted = ["TIMESERIES storm"], f'[TIMESERIES]\nstorm FILE "{path}"\n'
    project = _OPTIONS.format(flow=flow, start=start, end=start + timedelta(minutes=steps * minutes + 120))
    for number, source in enumerate(sources):
        project += _BASIN.format(number=number, interval=told["Time Interval"], source=source)
    path.with_name("model.inp").write_text(project + pasted, encoding="utf-8")
    rates = {}
    try:
        solver.swmm_open(*(str(path.with_name(f"model.{suffix}")) for suffix in ("inp", "rpt", "out")))
        solver.swmm_start(True)
        while days := solver.swmm_step():
            now = [solver.subcatch_get_result(each, shared_enum.SubcatchResult.RAIN) for each in range(len(sources))]
            rates.setdefault(int((days * 1440 - 0.25) // minutes), []).append(now)
        totals = [solver.subcatch_get_stats(each).precip for each in range(len(sources))]
        solver.swmm_end()
    finally:
        solver.swmm_close()
    midway = [rates[step][len(rates[step]) // 2] for step in range(steps)]
    return [([row[each] * minutes / 60 for row in midway], total) for each, total in enumerate(totals)]
