"""Rebuilds every generated file: templates/, workbooks/, the function reference, the interface and the outlines."""

import csv
import sys
from collections.abc import Callable
from pathlib import Path

from docs import reference
from pmpxl.actions.workbooks import compute
from pmpxl.cli import app
from pmpxl.records.options import Options
from pmpxl.reports.word import default_template
from pmpxl.saved import outline
from pmpxl.studies import NAMES, regional
from pmpxl.studies.templates import is_study
from pmpxl.xlsx.workbook import Workbook
from tests.support import interface
from workbooks import published

ROOT = Path(__file__).parent.parent
INPUTS = ROOT / "workbooks" / "inputs"


def _credited(credit: str, *settings: str) -> list[str]:
    return ["in_project=Worked example", f"in_client=Data: NOAA, {credit}", *settings]


def _columns(name: str) -> dict[str, list[str]]:
    lines = (INPUTS / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {heading: list(filter(None, cells)) for heading, *cells in zip(*rows, strict=True)}


def _central_park_peaks() -> list[str]:
    """As if pasted into the Peaks sheet. The threshold is the next largest peak of the daily record."""
    dates, depths = map(",".join, _columns("central_park_peaks").values())
    return [f"in_peak_dates={dates}", f"in_peak_depths={depths}", "in_peak_threshold=64.5", "in_peak_years=151"]


def _colorado() -> bytes:
    """pmpxl study finds peaks only in daily records, which do not ship, so they are added here."""
    region = regional.inputs.read([INPUTS / "colorado_maxima.csv", INPUTS / "colorado_places.csv"], Options())
    peaks = _columns("colorado_peaks")
    for station in region.stations:
        station.peaks = [float(depth) for depth in peaks[station.name]]
    book = Workbook(regional.build(region))
    compute(book, _credited("GHCN-Daily", "in_region=Colorado Front Range, April to October"))
    return book.to_bytes()


def _study(template: str, inputs: str, credit: str, *settings: str) -> list[str]:
    flags = [part for setting in _credited(credit, *settings) for part in ("--set", setting)]
    return [
        "study",
        *(str((INPUTS / name).with_suffix(Path(name).suffix or ".csv")) for name in inputs.split()),
        "--template",
        template,
        *flags,
    ]


# File: the command or the function that makes it.
WORKBOOKS: dict[str, list[str] | Callable[[], bytes]] = {
    **{f"templates/{name}.xlsx": ["new", name] for name in NAMES},
    "templates/firm_example.xlsx": ["new", "firm"],
    "workbooks/self_test.xlsx": ["new", "self-test"],
    "workbooks/central_park.xlsx": _study(
        "station", "central_park central_park_longer", "GHCN-Daily USW00094728", *_central_park_peaks()
    ),
    "workbooks/colorado.xlsx": _colorado,
    "workbooks/jfk_physical.xlsx": _study(
        "physical", "jfk_maxima jfk_storms jfk_persisting", "hourly observations", "in_observation_units=24", "in_cap=2"
    ),
    "workbooks/jfk_idf.xlsx": _study("idf", "jfk_durations", "hourly observations"),
    "workbooks/boulder_creek.xlsx": _study(
        "catchment",
        "boulder_maxima boulder_storms colorado_places boulder_outline.geojson",
        "GHCN-Daily, April to October",
    ),
    "workbooks/published_results.xlsx": published.build,
}


def build_workbook(name: str, folder: Path) -> Path:
    target = folder / name
    target.parent.mkdir(parents=True, exist_ok=True)
    if callable(maker := WORKBOOKS[name]):
        target.write_bytes(maker())
    else:
        app([*maker, "-o", str(target), "--force"], standalone_mode=False)
    return target


def main() -> None:
    for name in sys.argv[1:] or WORKBOOKS:
        build_workbook(name, ROOT)
    (ROOT / "templates" / "report.docx").write_bytes(default_template.build())
    (ROOT / "docs" / "functions.md").write_text(reference.page(), encoding="utf-8", newline="\n")
    outline.record(filter(is_study, (Workbook.open(ROOT / name) for name in WORKBOOKS)))
    interface.record()


if __name__ == "__main__":
    main()
