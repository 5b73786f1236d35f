"""The roles that a user sets by hand with --role, each as FILE:COLUMN=ROLE or FILE:SHEET:COLUMN=ROLE."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from pmpxl.errors import PmpxlError
from pmpxl.records.companions.roles import ROLES, spelt
from pmpxl.records.options import Options
from pmpxl.records.record import listed
from pmpxl.records.sources.grid import Grid

WHOLE_SHEET = "*"
_FORM = 'Write it as FILE:COLUMN=ROLE, such as --role "storms.csv:3=depth (in)".'


@dataclass
class GivenRole:
    """One column's role, and what its brackets say.

    `decimal` is the mark of "decimal point" or "decimal comma". `heading` is a value such as "24 h" or "100 years",
    for which the column holds the depths.
    """

    role: str
    unit: str = ""
    decimal: str = ""
    heading: str = ""


@dataclass
class GivenRoles:
    """The roles given for one file or sheet, by column as it was typed. `prefix` starts a --role for it.

    A whole sheet can be ignored, with *=ignore, or be said to go with the study, with *=table.
    """

    prefix: str
    columns: list[tuple[str, GivenRole]] = field(default_factory=list)
    is_ignored: bool = False
    is_table: bool = False


def _role(text: str, flag: str) -> GivenRole:
    name, _, brackets = text.partition("(")
    role = re.sub(r"[\s-]+", "_", name.strip().casefold())
    if role not in (*ROLES, "ignore", "table"):
        known = ", ".join(map(spelt, (*ROLES, "ignore")))
        raise PmpxlError(f'--role "{flag}" names no known role. Use one of: {known}.')
    given = GivenRole("ignored" if role == "ignore" else role)
    for part in filter(None, (each.strip() for each in brackets.strip().removesuffix(")").split(", "))):
        if part in ("decimal point", "decimal comma"):
            given.decimal = "." if part.endswith("point") else ","
        elif role == "depth" and re.match(r"(?!0[.,]0?1 ?(mm|in)|1/10)\d|pmp$", part, re.I):
            given.heading = part
        else:
            given.unit = part
    return given


def _after_file(flag: str, path: Path) -> str | None:
    """Return what follows the file in a --role, or None if it names another file."""
    for colon in re.finditer(":", flag):
        named = flag[: colon.start()].strip()
        if named.casefold() == path.name.casefold() or (named and Path(named).absolute() == path.absolute()):
            return flag[colon.end() :]
    return None


def require_known_files(paths: Collection[Path], options: Options) -> None:
    """Refuse a --role that is badly formed, or that names none of the files or no known role."""
    for flag in options.role:
        if not re.fullmatch(r".+:.+=.+", flag, re.S):
            raise PmpxlError(f'--role is "{flag}". {_FORM}')
        _role(flag.rpartition("=")[2], flag)
        if all(_after_file(flag, path) is None for path in paths):
            raise PmpxlError(
                f'--role "{flag}" names none of the files given: {listed(path.name for path in paths)}. {_FORM}'
            )


def names(path: Path, options: Options) -> bool:
    """Whether any --role is for that file."""
    return any(_after_file(flag, path) is not None for flag in options.role)


def by_sheet(path: Path, grids: list[Grid], options: Options) -> list[GivenRoles]:
    """Sort out the roles given for each of a file's grids. One that names no sheet is for the only or chosen sheet."""
    found = [GivenRoles(f"{path.name}:{grid.sheet}:" if len(grids) > 1 else f"{path.name}:") for grid in grids]
    sheets = [grid.sheet.strip().casefold() for grid in grids]
    for flag in options.role:
        if (rest := _after_file(flag, path)) is None:
            continue
        column, _, role = rest.rpartition("=")
        sheet, colon, after = column.casefold().partition(":")
        if colon and sheet.strip() in sheets:
            place, column = sheets.index(sheet.strip()), after
        elif len(grids) == 1 or (options.sheet or "").casefold() in sheets:
            place = sheets.index((options.sheet or "").casefold()) if len(grids) > 1 else 0
        else:
            raise PmpxlError(
                f'--role "{flag}" names no sheet of {path.name}. Write it as FILE:SHEET:COLUMN=ROLE, with one of: '
                f"{listed(grid.sheet for grid in grids)}."
            )
        given = _role(role, flag)
        is_whole = column.strip() == WHOLE_SHEET
        if is_whole and given.role == "table":
            found[place].is_table = True
        elif is_whole and given.role == "ignored" and len(grids) > 1:
            found[place].is_ignored = True
        elif is_whole or given.role == "table":
            raise PmpxlError(
                f'--role "{flag}": only *=table, or *=ignore for one of several sheets, is for no one column.'
            )
        else:
            found[place].columns.append((column.strip(), given))
    return found
