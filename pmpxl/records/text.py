"""Text files: their encoding, their separator, and their cells."""

import codecs
import csv
import io
import re
from collections import Counter

import pandas as pd

from pmpxl.errors import PmpxlError
from pmpxl.records.grid import Grid, require_size
from pmpxl.records.record import Note

_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_SAMPLE = 200_000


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
    figures = [line for line in lines if re.search(r"\d", line) and not line.startswith("#")] or lines
    for separator in ";\t|":
        if sum(separator in line for line in figures) > len(figures) / 2:
            return separator
    with_comma = [line for line in figures if "," in line]
    spaced = sum(bool(re.fullmatch(r"[^,]*\d +-?\d+,\d+( +[^ ,]+(,\d+)?)* *", line)) for line in with_comma)
    timed = sum(bool(re.match(r"[^,]*\d:\d\d[^, ]*,", line)) for line in with_comma)
    return "," if len(with_comma) > len(figures) / 2 and spaced - timed <= len(with_comma) / 2 else " "


def _by_spaces(text: str) -> str:
    """Separated by tabs instead, with "5 min" and "Rain (mm)" kept whole."""
    text = re.sub(r"(?<=\d) (?=(?:min|h|hr|days?)\b)|(?<=\S) (?=[(\[])", "\xa0", text)
    return re.sub(r"[ \t]+", "\t", re.sub(r"(?m)^#?[ \t]+|[ \t]+$", "", text))


def _parse(text: str, separator: str, width: int, place: str) -> pd.DataFrame:
    require_size(place, text.count("\n"), width)
    return pd.read_csv(
        io.BytesIO(text.encode("utf-8", "replace")),
        sep=separator,
        header=None,
        names=range(width),
        dtype=object,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
    )


def split(text: str, place: str) -> Grid:
    if not text.strip():
        raise PmpxlError(f"{place} is empty. Check that it was saved whole.")
    lines = [line for line in text[:_SAMPLE].split("\n")[:400] if line.strip()] or [""]
    separator = _separator(lines)
    if by_spaces := separator == " ":
        text, separator = _by_spaces(text), "\t"
    counts = Counter(line.count(separator) for line in text[:_SAMPLE].split("\n")[:400])
    try:
        try:
            frame = _parse(text, separator, max(counts) + 1, place)
        except pd.errors.ParserError:
            frame = _parse(text, separator, max(line.count(separator) for line in io.StringIO(text)) + 1, place)
    except (ValueError, csv.Error):
        frame = pd.DataFrame()
    if not isinstance(frame.index, pd.RangeIndex) or len(frame) < max(1, text.count("\n") - 20):
        raise PmpxlError(f"{place} has a quotation mark that is never closed, or is cut short. Mend it.")
    return Grid(place, frame.to_numpy(), by_spaces=by_spaces)
