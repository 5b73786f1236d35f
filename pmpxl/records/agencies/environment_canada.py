"""Environment and Climate Change Canada: the text files of its IDF curves."""

import re


def is_idf_file(start: str) -> bool:
    return bool(re.search(r"(?m)^\s*Year +5 min +10 min(?s:.*)# Yrs\.", start))


def as_table(text: str) -> str:
    """Extract an IDF file's first table, of annual maxima in mm. Tables of fitted values follow it."""
    table = re.split(r"(?m)^\s*(?:-{20,}\s*\n\s*)?# Yrs\.", text)[0]
    name = re.search(r"(?m)^ (\S.*?) {2,}[A-Z]{2} {2,}\w{7}\s*$", table)
    start = re.search(r"(?m)^\s*Year +5 min", table)
    position = re.search(r"Latitude:.*?Longitude:[^A-Z\n]*[EW]", table)
    assert start
    return (
        f"Station: {name[1] if name else ''}\n{position[0] if position else ''}\nMaxima (mm)"
        + "\n" * max(1, table.count("\n", 0, start.start()) - 2)
        + table[start.start() :]
    )
