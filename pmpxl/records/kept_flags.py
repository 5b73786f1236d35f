"""The reading flags that a study keeps, as the text of a cell, so that newer files are read in the same way."""

import shlex
from dataclasses import asdict, fields, replace
from typing import Any

from pmpxl.errors import PmpxlError
from pmpxl.records.options import Options

_COMMAND = "pmpxl study"
# These are true of one file alone, or are no reading flags. A later file must never take an earlier one's dates.
_NOT_KEPT = ("year", "start", "step", "role", "basin", "nearby", "weights", "many_stations", "weather", "keep")


def _given(options: Options) -> dict[str, Any]:
    """Return the options that are not at their defaults, by name."""
    usual = Options()
    names = (each.name for each in fields(Options))
    return {name: getattr(options, name) for name in names if getattr(options, name) != getattr(usual, name)}


def flags(options: Options) -> str:
    """Write the options that are worth keeping as flags."""
    given = {name: value for name, value in _given(options).items() if name not in _NOT_KEPT}
    if given.pop("rule", None):
        given |= dict(asdict(options.rule).items() - asdict(Options().rule).items())
    if options.sector:
        given["sector"] = "{:g}-{:g}".format(*options.sector)
    words = []
    for name, values in sorted(given.items()):
        for value in values if isinstance(values, tuple) else [values]:
            flag = "--" + name.removesuffix("_h").replace("_", "-")
            words += [flag, f"{value:.10g}" if isinstance(value, float) else str(value)]
    return shlex.join(words)


def as_text(options: Options) -> str:
    return f"{_COMMAND} {flags(options)}".strip()


def _with_flag(options: Options, flag: str, text: str) -> Options:
    if flag == "--gap-days":
        return replace(options, rule=replace(options.rule, gap_days=float(text)))
    if flag == "--storms":
        return replace(options, storms=int(text))
    if flag == "--persisting":
        return replace(options, persisting_h=float(text))
    if flag == "--sector":
        first, last = text.split("-")
        return replace(options, sector=(float(first), float(last)))
    return options.answered([flag, text])


def from_text(text: str) -> Options:
    """Read the options back from a study's cell."""
    options = Options()
    try:
        words = shlex.split(text.removeprefix(_COMMAND))
        for flag, value in zip(words[::2], words[1::2], strict=True):
            options = _with_flag(options, flag, value)
    except (ValueError, AttributeError, TypeError):
        raise PmpxlError(
            f'The reading options on the study\'s Checks sheet, "{text}", cannot be read. Correct or clear that cell.'
        ) from None
    return options


def overridden(kept: Options, given: Options) -> Options:
    """Return the kept options, with those in their place that the user gives."""
    rule = dict(asdict(given.rule).items() - asdict(Options().rule).items())
    return replace(replace(kept, **_given(given)), rule=replace(kept.rule, **rule))


def without_layout(kept: Options) -> Options:
    """Return only the options that say what is taken from a record, and none on how its file is laid out."""
    return Options(
        duration_h=kept.duration_h,
        rule=kept.rule,
        storms=kept.storms,
        persisting_h=kept.persisting_h,
        sector=kept.sector,
    )
