"""Numbers, missing marks and traces in a column of text."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import PmpxlError, Question
from pmpxl.records.options import CHOICES, Options
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Coded, Texts, coded

_PLAIN = re.compile(r"[0-9]{1,2}(\.[0-9]{1,2})?|[1-8][0-9]{2}(\.[0-9]{1,2})?")  # most depths, and no code
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[-+]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[0-9]{1,3}(?:([., ])[0-9]{3})+(?!\1)[.,][0-9]+")
_MISSING = re.compile(
    r"na|n/a|n\.a\.?|nan|null|none|m|missing|n/?d|n\.d\.?|s/?d|s/i|x+|\*+|\?+|\.+|/+|-{2,}|#[a-z/0]+[!?]?"
)
_TRACE = re.compile(r"t|tr\.?|traces?|traza|traco|spur|ttu|ip|< ?0?[.,][0-9]+")
_DASHES = ("-", "–", "—")
_NEGATIVE_CODE = re.compile(r"-(9+(\.9+)?|1|8888|32768)")
_POSITIVE_CODES = (999.9, 999.99, 8888, 9999, 9999.9, 99999, 99999.9, 32767)

Where = Callable[[int], str]


def _tidy(text: str) -> str:
    return text.strip().lstrip("'").casefold().replace("−", "-").replace("\xa0", " ").replace("\u202f", " ")


def number(text: str) -> float | None:
    """With either decimal mark."""
    text = _tidy(text)
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def is_numeric(texts: Texts) -> bool:
    """Whether a column is mostly numbers, judged on a spread of its cells."""
    spread = texts[:: max(1, texts.size // 60)]
    if sum(bool(_PLAIN.fullmatch(text)) for text in spread) > spread.size / 2:
        return True
    filled = texts[texts != ""]
    sample = [_tidy(text) for text in filled[:: max(1, filled.size // 200)]]
    marks = sum(
        not text or text in _DASHES or bool(_MISSING.fullmatch(text) or _TRACE.fullmatch(text)) for text in sample
    )
    return sum(number(text.removesuffix("mm")) is not None for text in sample) > (len(sample) - marks) / 2


@dataclass(frozen=True)
class Marks:
    """An agency's own marks, as regular expressions. It has no positive missing codes unless it lists them."""

    trace: str = "(?!)"
    suspect: str = "(?!)"
    is_agency: bool = False


def require_one_decimal_mark(texts: list[str], where: Where) -> None:
    """Beside 12.5, is 1,234 more than a thousand or little more than one?"""
    for mark, other in ((",", "."), (".", ",")) if "," in "".join(texts) else ():
        grouped = [index for index, text in enumerate(texts) if re.fullmatch(rf"[1-9]\d?\{mark}\d{{3}}", text)]
        sure = (
            any(re.fullmatch(rf"0\{mark}\d+|\d*\{mark}(\d\d?|\d{{4,}})", text) for text in texts) if grouped else True
        )
        if not sure and (mark == "," or any(re.fullmatch(rf"\d+\{other}\d+", text) for text in texts)):
            raise PmpxlError(
                f'{where(grouped[0])}: in "{texts[grouped[0]]}", "{mark}" could mark decimals or thousands. Save '
                "the numbers without thousands separators."
            )


def _dash_value(dashes: int, values: Floats, place: str, options: Options, notes: list[Note]) -> float:
    """Dry where nothing else could be; missing where it is rare beside true zeros; otherwise the user must say."""
    share, has_zeros = dashes / values.size, bool((values == 0).any())
    reading = options.dash or (
        "dry" if share > 0.25 and not has_zeros else "missing" if share < 0.02 and has_zeros else ""
    )
    if not reading:
        raise Question(
            f'{place} has "-" in {dashes:,} cells, which could be dry or missing. Say which: --dash dry or --dash '
            "missing.",
            "dash",
            CHOICES["dash"],
        )
    other = "missing" if reading == "dry" else "dry"
    because = " because the table has no zeros" if reading == "dry" and not options.dash else ""
    notes.append(Note(f'"-" was read as {reading}{because}. If it means {other}, give --dash {other}.'))
    return 0.0 if reading == "dry" else np.nan


def read_depths(
    column: Coded, where: Where, options: Options, notes: list[Note], marks: Marks, *, is_series: bool
) -> Floats:
    """NaN is missing. `where` names the place of a cell from its index."""
    codes, distinct = column
    tidy = [text if _PLAIN.fullmatch(text) else _tidy(text).removesuffix("mm").strip() for text in distinct]

    def first(index: int) -> str:
        return where(int(np.argmax(codes == index)))

    require_one_decimal_mark(tidy, first)
    own = {_tidy(code) for code in options.missing} | {number(code) for code in options.missing} - {None}
    trace, suspect = re.compile(marks.trace), re.compile(marks.suspect)
    values, kinds = np.full(len(tidy), np.nan), dict[str, list[int]]()
    for index, text in enumerate(tidy):
        if not own and _PLAIN.fullmatch(text):
            values[index] = float(text)
            continue
        value, kind = number(text), ""
        if text in own or value in own:
            kind = "code"
        elif trace.fullmatch(text) or (value is None and _TRACE.fullmatch(text)):
            values[index], kind = 0, "trace"
        elif suspect.fullmatch(text):
            kind = "suspect"
        elif value is None and (not text or text in _DASHES or _MISSING.fullmatch(text)):
            kind = "dash" if text in _DASHES and is_series else "code" if text else "blank"
        elif value is None or (value < 0 and not _NEGATIVE_CODE.fullmatch(f"{value:g}")):
            raise PmpxlError(
                f'{first(index)}: "{distinct[index][:40]}" is not a depth. Mend it or, if it marks a missing '
                f'value, give --missing="{distinct[index].strip()[:40]}".'
            )
        elif value < 0 or (value in _POSITIVE_CODES and not marks.is_agency):
            kind = "code"
        else:
            values[index] = value
        kinds.setdefault(kind, []).append(index)
    counts = np.bincount(codes, minlength=len(tidy))
    total = {kind: int(counts[indices].sum()) for kind, indices in kinds.items()}
    if "code" in kinds:
        shown = listed(distinct[index].strip() for index in kinds["code"])
        could_be_real = any((number(tidy[index]) or 0) > 0 for index in kinds["code"]) and not options.missing
        notes.append(Note(f"Marked {shown}, and taken as missing: {total['code']:,} values.", could_be_real))
    if "trace" in kinds:
        notes.append(Note(f"Traces, taken as 0: {total['trace']:,} values."))
    if "suspect" in kinds:
        notes.append(Note(f"Marked as suspect, and taken as missing: {total['suspect']:,} values."))
    if "dash" in kinds:
        values[kinds["dash"]] = _dash_value(total["dash"], values[codes], where(0).rpartition(",")[0], options, notes)
    if "blank" in kinds and options.blank == "dry" and is_series:
        values[kinds["blank"]] = 0
    return values[codes]


def read_numbers(texts: Texts, where: Where, skipped: str = "(?!)") -> Floats:
    """For what is not a depth, and so may be negative. `skipped` matches further marks of no value."""
    codes, distinct = coded(texts)
    values = np.full(distinct.size, np.nan)
    for index, text in enumerate(map(_tidy, distinct)):
        if not text or text in _DASHES or _MISSING.fullmatch(text) or re.fullmatch(skipped, text):
            continue
        if (value := number(text)) is None:
            raise PmpxlError(
                f'{where(int(np.argmax(codes == index)))}: "{distinct[index][:40]}" is not a number. Mend it.'
            )
        values[index] = value
    return values[codes]
