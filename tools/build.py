"""Rebuilds every generated file: templates/, workbooks/ and the function reference."""

import sys
from pathlib import Path

from pmpxl.cli import app
from pmpxl.studies.templates import NAMES
from tools import reference

ROOT = Path(__file__).parent.parent
INPUTS = ROOT / "workbooks" / "inputs"

# File: the command that makes it.
WORKBOOKS: dict[str, list[str]] = {
    **{f"templates/{name}.xlsx": ["new", name] for name in NAMES},
    "workbooks/self_test.xlsx": ["new", "self-test"],
    "workbooks/central_park.xlsx": [
        *("study", str(INPUTS / "central_park.csv")),
        *("--set", "in_project=Worked example", "--set", "in_client=Data: NOAA GHCN-Daily, USW00094728"),
    ],
}


def build_workbook(name: str, folder: Path) -> Path:
    target = folder / name
    target.parent.mkdir(parents=True, exist_ok=True)
    app([*WORKBOOKS[name], "-o", str(target), "--force"], standalone_mode=False)
    return target


def main() -> None:
    for name in sys.argv[1:] or WORKBOOKS:
        build_workbook(name, ROOT)
    (ROOT / "docs" / "functions.md").write_text(reference.page(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
