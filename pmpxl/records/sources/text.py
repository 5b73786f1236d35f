"""Text files: their encoding, their separator, and their cells."""

import codecs
import csv
import io
import re
from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.series.annual_maxima import DAY_MINUTES, Times
from pmpxl.errors import PmpxlError
from pmpxl.records.layouts import dates
from pmpxl.records.record import Note
from pmpxl.records.sources.grid import Coded, Grid, Integers, Texts, coded, require_size

if TYPE_CHECKING:
    import pandas as pd

_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_DIGIT = re.compile(r"\d")
_SAMPLE, _HEAD_LINES = 200_000, 500
_CHUNK = 12_000  # rows whose digits fit in the processor's cache
_MONTH_STARTS = (
    np.arange(f"{dates.FIRST_YEAR}-01", f"{dates.LAST_YEAR + 1}-02", dtype="datetime64[M]").astype("datetime64[D]")
).astype(np.int64)


def _encoding(content: bytes) -> str:
    start = content[:400]
    if marked := next((name for mark, name in _MARKS.items() if start.startswith(mark)), None):
        return marked
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8"


def decode(content: bytes, place: str, encoding: str | None, notes: list[Note]) -> str:
    """With plain line ends."""
    name = encoding or _encoding(content)
    try:
        text = content.decode(name)
    except LookupError:
        raise PmpxlError(f'--encoding is "{name}", which is unknown. Use a name such as cp1250.') from None
    except UnicodeError:
        if encoding or name != "utf-8":
            raise PmpxlError(f"{place} is cut short, or is not {name} text. Copy it again.") from None
        text = content.decode("cp1252", errors="replace")
        notes.append(Note("The text was read as Western European (cp1252). If a name looks wrong, give --encoding."))
    text = text.removeprefix("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise PmpxlError(f"{place} is damaged, or is neither text nor a workbook. Unpack it, or save it as CSV.")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _separator(lines: list[str]) -> str:
    """The first that most lines of figures have. A comma between digits alone may be a decimal one."""
    figures = [line for line in lines if _DIGIT.search(line) and not line.startswith("#")] or lines
    if sum(bool(re.match(r" *\d+ +\d+ +\d+[ \d]*\t", line)) for line in figures) > len(figures) / 2:
        return " "  # the parts of the date have spaces between them, and the values tabs
    for separator in ";\t|":
        if sum(separator in line for line in figures) > len(figures) / 2:
            return separator
    with_comma = [line for line in figures if "," in line]
    spaced = sum(
        bool(re.fullmatch(r"[^,]*\d +-?\d+,\d+( +[^ ,]+(,\d+)?)* *", line)) for line in with_comma if " " in line
    )
    return "," if len(with_comma) > len(figures) / 2 and spaced <= len(with_comma) / 2 else " "


def _by_spaces(text: str) -> str:
    """Separated by tabs instead, with "5 min" and "Rain (mm)" kept whole."""
    text = re.sub(r"(?<=\d) (?=(?:min|h|hr|days?)\b)|(?<=\S) (?=[(\[])", "\xa0", text)
    return re.sub(r"[ \t]+", "\t", re.sub(r"(?m)^#?[ \t]+|[ \t]+$", "", text))


def _options(separator: str, width: int) -> dict[str, Any]:
    """For pandas: every line is a row, and no text is taken for a missing value."""
    layout = {"sep": separator, "header": None, "names": range(width)}
    return layout | {"na_filter": False, "skip_blank_lines": False}


def _parse(text: str, separator: str, width: int, place: str) -> "pd.DataFrame":
    import pandas as pd

    require_size(place, text.count("\n"), width)
    frame: pd.DataFrame = pd.read_csv(
        io.BytesIO(text.encode("utf-8", "replace")), **_options(separator, width), dtype=object, skipinitialspace=True
    )
    return frame


def _short_texts(column: NDArray[np.bytes_]) -> Coded:
    """Texts of up to seven bytes, compared as numbers."""
    import pandas as pd

    codes, packed = pd.factorize(column.view(np.uint64), size_hint=1024)
    distinct = packed.view("S8").tolist()
    if max(map(len, distinct)) > 7:
        raise ValueError("a cell may have been cut short")
    return codes, np.array([each.decode("utf-8") for each in distinct], dtype=object)


def _iso_times(column: NDArray[np.bytes_], example: str) -> Times:
    """By arithmetic on the digits, because NumPy's own parser can crash on a bad date."""
    spelling = re.sub(r"[0-9]", "0", example).encode().ljust(column.itemsize, b"\0")
    pattern = np.frombuffer(spelling * _CHUNK, np.uint8)
    most = (pattern == ord("0")) * np.uint8(9)
    minutes = np.empty(column.size, np.int64)
    for start in range(0, column.size, _CHUNK):
        characters = column[start : start + _CHUNK].view(np.uint8)
        digits = (characters - pattern[: characters.size]).reshape(-1, column.itemsize)
        if (digits.ravel() > most[: characters.size]).any():
            raise ValueError("the dates are not all spelt alike")
        century, year, month, day, hour, minute, second = (
            (digits[:, place] * 10 + digits[:, place + 1]).astype(np.int32) if place < len(example) else np.int32(0)
            for place in (0, 2, 5, 8, 11, 14, 17)
        )
        months = (100 * century + year - dates.FIRST_YEAR) * 12 + month - 1
        if months.min() < 0 or months.max() >= _MONTH_STARTS.size - 1 or month.min() < 1 or month.max() > 12:
            raise ValueError("a year or a month is out of range")
        days, clock = _MONTH_STARTS[months] + day - 1, 60 * hour + minute
        if (
            day.min() < 1
            or (days >= _MONTH_STARTS[months + 1]).any()
            or minute.max() > 59
            or clock.max() > DAY_MINUTES
            or second.max() > 59
        ):
            raise ValueError("a day or a time is out of range")
        minutes[start : start + _CHUNK] = days * DAY_MINUTES + clock
    return minutes.view("datetime64[m]")


def _regular(text: str, content: bytes, head: list[str], separator: str, place: str) -> Grid | None:
    """A long file, several times quicker, if every line after its head has an ISO date in one column.

    It makes no Python object for each cell. At anything irregular it gives up, and the plain way takes over.
    """
    import pandas as pd

    last, width = head[-1].replace('"', "").split(separator), max(line.count(separator) for line in head) + 1
    column = next((index for index, cell in enumerate(last) if dates.iso_spelling(cell)), None)
    if len(text) < _SAMPLE or len(head) < _HEAD_LINES or column is None:
        return None
    content = content or text.encode("utf-8", "replace")
    spelt = f"S{len(last[column]) + 1}"  # a longer date fills the spare byte
    pieces = np.array_split(np.frombuffer(content, np.uint8), len(content) // _SAMPLE)
    lines = sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces)
    require_size(place, lines, width)
    try:
        rows = csv.reader(head, delimiter=separator, skipinitialspace=True, strict=True)
        top = np.array([cells + [""] * (width - len(cells)) for cells in rows], dtype=object)
        if len(top) != len(head):  # a quoted cell has a line break
            return None
        kinds = {index: "S8" if max(map(len, top[-50:, index])) < 7 else "object" for index in range(width)}
        rest = io.BytesIO(content)
        rest.seek(len("\n".join(head).encode("utf-8", "replace")) + 1)
        body = pd.read_csv(rest, **_options(separator, width), dtype=kinds | {column: spelt}, low_memory=False)
        if len(top) + len(body) < lines or not isinstance(body.index, pd.RangeIndex):
            return None
        times = _iso_times(np.ascontiguousarray(body[column], spelt), last[column])
        grid = Grid(
            place,
            np.empty((len(top) + len(body), width), dtype=object, order="F"),
            times={column: times},
            separator=separator,
        )
        grid.cells[: len(top)], grid.cells[len(top) :, column] = top, last[column]
        for index in set(kinds) - {column}:
            is_short = kinds[index] == "S8"
            codes, known = (
                _short_texts(np.ascontiguousarray(body[index], "S8")) if is_short else coded(body[index].to_numpy())
            )
            extra, distinct = coded(np.concatenate([known, top[:, index]]))
            codes = np.concatenate([extra[known.size :], codes])
            grid.coded[index], grid.cells[:, index] = (codes, distinct), distinct[codes]
    except (ValueError, csv.Error):
        return None
    return grid


def _line_numbers(cells: Texts, separator: str) -> Integers | None:
    """Where quoted cells run over several lines. None if such a cell has swallowed rows of the table."""
    breaks = np.zeros(len(cells), np.int64)
    for (row, _), cell in np.ndenumerate(cells):
        if "\n" in cell:
            if re.search(rf"\n\s*\d[^\n]*{re.escape(separator)}", cell):
                return None
            breaks[row] += cell.count("\n")
    return np.asarray(np.arange(1, len(cells) + 1) + breaks.cumsum() - breaks)


def split(text: str, place: str, content: bytes = b"") -> Grid:
    """`content` is the text in UTF-8, if that is at hand."""
    import pandas as pd

    if not text or text.isspace():
        raise PmpxlError(f"{place} is empty. Check that it was saved whole.")
    head = text[:_SAMPLE].split("\n", _HEAD_LINES)[:_HEAD_LINES]
    lines = [line for line in head if line.strip()] or [""]
    separator = _separator(lines[:200])
    if by_spaces := separator == " ":
        text, separator = _by_spaces(text), "\t"
        head = text[:_SAMPLE].split("\n", _HEAD_LINES)[:_HEAD_LINES]
    elif quick := _regular(text, content, head, separator, place):
        return quick
    counts = Counter(line.count(separator) for line in head)
    try:
        try:
            frame = _parse(text, separator, max(counts) + 1, place)
        except pd.errors.ParserError:
            frame = _parse(text, separator, max(line.count(separator) for line in io.StringIO(text)) + 1, place)
    except (ValueError, csv.Error):
        frame = pd.DataFrame()
    unclosed = PmpxlError(f"{place} has a quotation mark that is never closed, or is cut short. Mend it.")
    if not isinstance(frame.index, pd.RangeIndex) or frame.empty:
        raise unclosed
    grid = Grid(place, frame.to_numpy(), by_spaces=by_spaces, separator=separator)
    if len(frame) < text.count("\n") + (not text.endswith("\n")) and '"' in text:
        grid.lines = _line_numbers(grid.cells, separator)
        if grid.lines is None:
            raise unclosed
    return grid
