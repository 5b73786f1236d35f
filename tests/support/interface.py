"""What users' workbooks and scripts rely on, as one fact a line. A released line must stay true."""

from collections.abc import Iterator
from pathlib import Path

import typer

import pmpxl
from pmpxl.cli import app
from pmpxl.functions import FUNCTIONS
from pmpxl.reports.fields import Fields
from pmpxl.reports.study import Study
from pmpxl.xlsx.workbook import Workbook

ROOT = Path(__file__).parents[2]
SNAPSHOT = ROOT / "tests" / "fixtures" / "interface.txt"
EXAMPLES = {
    "station": "central_park",
    "regional": "colorado",
    "physical": "jfk_physical",
    "idf": "jfk_idf",
    "catchment": "boulder_creek",
}


def _functions() -> Iterator[str]:
    for name, function in FUNCTIONS.items():
        yield f"function {name} requires {sum(not each.optional for each in function.arguments)}"
        for place, argument in enumerate(function.arguments, start=1):
            default = "" if argument.default is None else f" = {argument.default}"
            yield f"function {name} argument {place:02}: {argument.name}{default}"


def _commands() -> Iterator[str]:
    for name, command in typer.main.get_group(app).commands.items():
        for parameter in command.params:
            default = " (required)" if parameter.required else f" = {parameter.default}" * bool(parameter.default)
            yield f"command {name} {' '.join(parameter.opts)}{default}"


def _names() -> Iterator[str]:
    for template, example in EXAMPLES.items():
        path = ROOT / "workbooks" / f"{example}.xlsx"
        yield from (
            f"cell {template} {name}" for name in Workbook.open(path).names() if name.startswith(("in_", "out_"))
        )
        placed = Fields(Study(path)).kinds.items()
        yield from (
            f"field {template} {name} ({kind})" for name, kind in placed if not name.startswith(("in_", "out_"))
        )


def current() -> set[str]:
    return {*_functions(), *_commands(), *_names(), *(f"python pmpxl.{name}" for name in pmpxl.__all__)}


def recorded() -> set[str]:
    return set(SNAPSHOT.read_text(encoding="utf-8").splitlines())


def record() -> None:
    """Adds what is new, and never removes a line."""
    SNAPSHOT.write_text("\n".join(sorted(recorded() | current())) + "\n", encoding="utf-8", newline="\n")
