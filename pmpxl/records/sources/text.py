"""Text files: their encoding, their separator, and their cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from pmpxl.errors import PmpxlError
from pmpxl.records.layouts import dates
from pmpxl.records.record import Note
from pmpxl.records.sources import long_text, other_kinds
from pmpxl.records.sources.grid import Grid, Integers, Texts, require_size

_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_FULL_WIDTH = {ord(each) + 0xFEE0: each for each in "0123456789.-/:"}  # as East Asian keyboards type them
_DIGIT = re.compile(r"\d")
_QUOTED = re.compile(r'(?:^|(?<=[;,|\t ]))"[^"]*"(?=[;,|\t ]|$)')
_UNITS_ALONE = re.compile(r"(?m)^ *(?:[(\[][^()\[\]\n]*[)\]] *){2,}$")
_SAMPLE, _HEAD_LINES = 200_000, 500
_FEW_CHARACTERS = 3_000_000  # so many are split in less time than pandas takes to import


def _encoding(content: bytes) -> str:
    """Tell the encoding by its mark. Unmarked UTF-16 shows in a zero in every other byte, and none between."""
    start = content[:400]
    if marked := next((name for mark, name in _MARKS.items() if start.startswith(mark)), None):
        return marked
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _without_nuls(text: str, place: str, notes: list[Note]) -> str:
    """Drop the NUL characters that loggers leave. Within a figure they stand for lost digits, so it is spoilt."""
    kept = re.sub(r"(?<=[\d.])\0+(?=[\d.])", "\ufffd", text).replace("\0", "")
    start = kept[:_SAMPLE]
    if not kept.strip() or len(re.findall(r"[\x01-\x08\x0e-\x19\x1c-\x1f]", start)) > len(start) / 100:
        raise PmpxlError(f"{place} is neither text nor a workbook. Export its table as CSV or .xlsx.")
    line = text.count("\n", 0, text.index("\0")) + 1
    notes.append(Note(f"NUL characters, the first on line {line}, were passed over."))
    return kept


def decode(content: bytes, place: str, encoding: str | None, notes: list[Note]) -> str:
    """Decode a file's bytes as text, with plain line ends."""
    other_kinds.refuse(content, place)
    name = encoding or _encoding(content)
    try:
        text = content.decode(name)
    except LookupError:
        raise PmpxlError(f'--encoding is "{name}", which is unknown. Use a name such as cp1250.') from None
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError) and name != "utf-8" and not encoding and error.end == len(content):
            raise PmpxlError(f"{place} is cut short, in the middle of a character. Copy it again.") from None
        if encoding or name != "utf-8":
            raise PmpxlError(f"{place} is not {name} text. Give its --encoding, or save it as UTF-8.") from None
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
        notes.append(Note("The text was read as Western European (cp1252). If a name looks wrong, give --encoding."))
    if encoding:  # some can spell half a character
        text = text.encode("utf-8", "replace").decode("utf-8")
    text = text.removeprefix("\ufeff").rstrip("\x1a")
    if not text.isascii() and re.search(r"[\uff10-\uff19]", text):
        text = text.translate(_FULL_WIDTH)
    if "\0" in text:
        text = _without_nuls(text, place, notes)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _frees_a_time(lines: list[str], separator: str) -> bool:
    """Tell whether a separator leaves a date or a year in a cell of its own, in most of the last lines."""
    rows = [line.split(separator) for line in lines[-5:]]
    return sum(any(dates.is_date(cell) or dates.year_of(cell) for cell in row) for row in rows) > len(rows) / 2


def _separator(lines: list[str]) -> str:
    """Choose the separator, which is the first that most lines of figures have outside quotation marks.

    A comma between digits alone may be a decimal one. A mark that only parts a name gives way to the comma.
    """
    figures = [line for line in lines if _DIGIT.search(line) and not line.startswith("#")] or lines
    figures = [
        _QUOTED.sub(lambda found: re.sub(r'[";,|\t]', "", found[0]), line) if '"' in line else line for line in figures
    ]
    if sum(bool(re.match(r" *\d+ +\d+ +\d+[ \d]*\t", line)) for line in figures) > len(figures) / 2:
        return " "  # the parts of the date have spaces between them, and the values tabs
    for separator in ";\t|":
        if sum(separator in line for line in figures) > len(figures) / 2 and (
            _frees_a_time(figures, separator) or not _frees_a_time(figures, ",")
        ):
            return separator
    with_comma = [line for line in figures if "," in line]
    spaced = sum(
        bool(re.fullmatch(r"[^,]*\d +-?\d+,\d+( +[^ ,]+(,\d+)?)* *", line)) for line in with_comma if " " in line
    )
    return "," if len(with_comma) > len(figures) / 2 and spaced <= len(with_comma) / 2 else " "


def _by_spaces(text: str) -> str:
    """Replace the spaces between cells with tabs, keeping "5 min" and "Rain (mm)" whole.

    In a line of units alone, such as "(yyyy) (mm) (C)", each bracket is a cell.
    """
    text = _UNITS_ALONE.sub(lambda line: re.sub(r"(?<=[)\]]) ", "\t", line[0]), text)
    text = re.sub(r"(?<=\d) (?=(?:min|h|hr|days?)\b)|(?<=\S) (?=[(\[])", "\xa0", text)
    return re.sub(r"[ \t]+", "\t", re.sub(r"(?m)^#?[ \t]+|[ \t]+$", "", text))


def _by_csv(lines: Iterable[str], separator: str, width: int) -> Texts | None:
    """Split lines with the csv module, or return None if a quotation mark is out of place or a row is too wide."""
    try:
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    if max(map(len, rows)) > width:
        return None
    return np.array([row if len(row) == width else row + [""] * (width - len(row)) for row in rows], dtype=object)


def _by_pandas(text: str, separator: str, width: int, place: str) -> Texts | None:
    """Split a text with pandas, or return None if a quotation mark is never closed.

    Every line is a row, and no text is taken for a missing value.
    """
    import pandas as pd

    def parse(columns: int) -> pd.DataFrame:
        require_size(place, text.count("\n"), columns)
        layout: dict[str, Any] = {"sep": separator, "header": None, "names": range(columns), "skip_blank_lines": False}
        content = io.BytesIO(text.encode("utf-8", "replace"))
        frame: pd.DataFrame = pd.read_csv(content, **layout, na_filter=False, dtype=object, skipinitialspace=True)
        return frame

    try:
        try:
            frame = parse(width)
        except pd.errors.ParserError:
            frame = parse(_width(io.StringIO(text), separator))
    except (ValueError, csv.Error):
        return None
    return frame.to_numpy() if isinstance(frame.index, pd.RangeIndex) and not frame.empty else None


def _width(lines: Iterable[str], separator: str) -> int:
    return max(line.count(separator) for line in lines) + 1


def _widths(lines: list[str], separator: str) -> list[int]:
    return [(_QUOTED.sub("", line) if '"' in line else line).count(separator) + 1 for line in lines]


def _unclosed(text: str, place: str) -> PmpxlError:
    odd = (number for number, line in enumerate(text.split("\n"), start=1) if line.count('"') % 2)
    where = f"{place}, line {line}" if (line := next(odd, 0)) else place
    return PmpxlError(f"{where} has a quotation mark that is never closed. Close it, or take it out.")


def _regular(text: str, content: bytes, head: list[str], separator: str, place: str) -> Grid | None:
    """Read a long, regular file by `long_text`, or return None if it is not of that kind."""
    last, width = head[-1].replace('"', "").split(separator), _width(head, separator)
    if len(text) < _SAMPLE or len(head) < _HEAD_LINES or not any(map(dates.iso_spelling, last)):
        return None
    top = _by_csv(head, separator, width)
    if top is None or len(top) != len(head):  # a quoted cell has a line break
        return None
    content = content or text.encode("utf-8", "replace")
    pieces = np.array_split(np.frombuffer(content, np.uint8), len(content) // _SAMPLE)
    require_size(place, sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces), width)
    start = len("\n".join(head).encode("utf-8", "replace")) + 1
    try:
        return long_text.read(place, top, content, start, separator)
    except ValueError:
        return None


def _line_numbers(cells: Texts, separator: str) -> Integers | None:
    """Find the line on which each row starts, where quoted cells run over several lines.

    Return None if such a cell has swallowed rows of the table.
    """
    breaks = np.zeros(len(cells), np.int64)
    for (row, _), cell in np.ndenumerate(cells):
        if "\n" in cell:
            if re.search(rf"\n\s*\d[^\n]*{re.escape(separator)}", cell):
                return None
            breaks[row] += cell.count("\n")
    return np.asarray(np.arange(1, len(cells) + 1) + breaks.cumsum() - breaks)


def split(text: str, place: str, content: bytes = b"") -> Grid:
    """Split a text into a grid of cells, by the separator that it uses.

    `content` is the text in UTF-8, if that is at hand.
    """
    if not text or text.isspace():
        raise PmpxlError(f"{place} is empty. Check that it was saved whole.")
    head = text[:_SAMPLE].split("\n", _HEAD_LINES)[:_HEAD_LINES]
    lines = [line for line in head if line.strip()] or [""]
    separator = _separator(lines[:200])
    if by_spaces := separator == " ":
        text, separator = _by_spaces(text), "\t"
        head = text[:_SAMPLE].split("\n", _HEAD_LINES)[:_HEAD_LINES]
    elif quick := _regular(text, content, head, separator, place):
        return replace(quick, widths=_widths(head, separator))
    width, line_ends = _width(head, separator), text.count("\n")
    require_size(place, line_ends, width)
    cells = _by_csv(io.StringIO(text), separator, width) if len(text) < _FEW_CHARACTERS else None
    if cells is None and (cells := _by_pandas(text, separator, width, place)) is None:
        raise _unclosed(text, place)
    grid = Grid(place, cells, by_spaces=by_spaces, separator=separator, widths=_widths(head, separator))
    if len(cells) < line_ends + (not text.endswith("\n")) and '"' in text:
        grid.lines = _line_numbers(grid.cells, separator)
        if grid.lines is None:
            raise _unclosed(text, place)
    return grid
