"""Design storms as a table to paste into a precipitation gage of HEC-HMS."""

from itertools import zip_longest

from pmpxl.reports.model_files.storm import UNIT_NAMES, Delivery, Export

_MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec"


def write(delivery: Delivery) -> Export:
    """Write the storms as incremental depths, each at the end of its step, with a column for each storm."""
    storms, longest = delivery.storms, delivery.longest
    lines = [",".join(["time", *(f"{storm.name}_depth_{storm.unit}".removeprefix("_") for storm in storms)])]
    for number, depths in enumerate(zip_longest(*(storm.depths for storm in storms), fillvalue=0.0), start=1):
        end = longest.after(number)
        clock = f"{end:%H:%M:%S}" if longest.seconds % 60 else f"{end:%H:%M}"
        day = f"{end:%d}{_MONTHS[3 * end.month - 3 : 3 * end.month]}{end:%Y}"
        lines.append(",".join([f"{day} {clock}", *(f"{depth:.4f}" for depth in depths)]))
    advice = f"In HEC-HMS, give the gage incremental {UNIT_NAMES[longest.unit]}."
    if delivery.is_set:
        advice = (
            f"In HEC-HMS, give each column a gage of its own, in incremental {UNIT_NAMES[longest.unit]}. The storms "
            "start together, and zeros follow those that end early."
        )
    return Export.of_lines(lines, [advice])
