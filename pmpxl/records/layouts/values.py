"""Numbers, missing marks and traces in a column of text."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import gcd

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import units
from pmpxl.records.options import Options
from pmpxl.records.record import BLANK, Mistyped, Note, listed
from pmpxl.records.sources.grid import Coded, Texts, coded

_PLAIN = re.compile(r"[0-9]{1,2}(\.[0-9]{1,2})?|[1-8][0-9]{2}(\.[0-9]{1,2})?")  # most depths, and no code
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[-+]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[0-9]{1,3}(?:([., ])[0-9]{3})+(?!\1)[.,][0-9]+")
_MISSING = re.compile(
    r"na|n/a|n\.a\.?|nan|null|none|m|missing|n/?d|n\.d\.?|s/?d|s/i|x+|\*+|\?+|\.+|/+|-{2,}|#[a-z/0]+[!?]?"
)
_TRACE = re.compile(r"t|tr\.?|traces?|traza|traco|spur|ttu|ip|< ?0?[.,][0-9]+")
_DRY = re.compile(r"nil|nill|nihil|dry|no rain|zero|nada|seco|sec|neant|néant|trocken|kein|droog")
_FOOTNOTED = re.compile(r"[(\[]?([0-9]+(?:[.,][0-9]+)?) ?(?:[*†‡#¹²³)\]]+|(\(\w\)|\[\w\]|[a-df-z]|e))")
_DASHES = ("-", "–", "—")
_NEGATIVE_CODE = re.compile(r"-(9+(\.9+)?|1|8888|32768)")
_POSITIVE_CODES = (999.9, 999.99, 8888, 9999, 9999.9, 99999, 99999.9, 32767)

_MOST_MARKS, _MOST_MISTAKES, _SAMPLE = 5, 0.05, 3000
ROUNDING = 1e-4  # of the largest depth: how far below zero a model's arithmetic may leave a dry reading

Where = Callable[[int], str]


class WhichRain(Question):
    """A question to which another column may be the answer. Every column that could be is added to its answers."""


class NotRain(WhichRain):
    """The question asked of values that do not look like rain. Among several sheets, such a one is passed over."""


def _tidy(text: str) -> str:
    return text.strip().lstrip("'").casefold().replace("−", "-").replace("\xa0", " ").replace("\u202f", " ")


def number(text: str) -> float | None:
    """Read a number with either decimal mark, or return None."""
    text = _tidy(text)
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def _with_unit(text: str) -> tuple[str, tuple[str, float | None]] | None:
    """Split a cell such as "0.5 in" into its number and its unit of rain. Return None for any other cell."""
    if text[-1:].isdigit() and "-1" not in text:
        return None
    parts = units.figure_and_unit(text)
    unit = units.rain_unit(parts[1]) if parts and parts[1] else None
    return (parts[0], unit) if parts and unit else None


def without_units(texts: Texts) -> tuple[Texts, dict[int, tuple[str, float | None]]]:
    """Take the units off texts such as "12.5 mm", and return the rest with the unit that was at each place.

    An "m" on a few of them is a flag's letter, and a rate among depths is no depth, so those are left as they are.
    """
    split = {place: found for place, text in enumerate(texts) if (found := _with_unit(text))}
    if sum(unit[0] == "m" for _, unit in split.values()) < len(texts) / 2:
        split = {place: found for place, found in split.items() if found[1][0] != "m"}
    if len({unit[1] for _, unit in split.values()}) > 1:
        split = {place: found for place, found in split.items() if not found[1][1]}
    figures = texts.copy()
    for place, (figure, _) in split.items():
        figures[place] = figure
    return figures, {place: unit for place, (_, unit) in split.items()}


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
    marks += sum(bool(_DRY.fullmatch(text)) for text in sample)
    return sum(number(text) is not None or bool(_with_unit(text)) for text in sample) > (len(sample) - marks) / 2


@dataclass(frozen=True)
class Marks:
    """An agency's own marks, as regular expressions. It has no positive missing codes unless it lists them."""

    trace: str = "(?!)"
    suspect: str = "(?!)"
    is_agency: bool = False


def require_one_decimal_mark(texts: list[str], where: Where) -> None:
    """Refuse numbers whose mark could be of decimals or of thousands.

    Beside 12.5, the text 1,234 could be more than a thousand or little more than one.
    """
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


def _maybe_thousands(texts: list[str], mark: str) -> list[int]:
    """List the places of the depths that have that mark, if it could part thousands in every one of them."""
    marked = [
        index for index, text in enumerate(texts) if mark in text and not _GROUPED.fullmatch(text) and _is_wet(text)
    ]
    return marked if all(re.fullmatch(rf"[1-9]\d?\{mark}\d{{3}}", texts[index]) for index in marked) else []


def _is_wet(text: str) -> bool:
    return (number(text) or 0) > 0


def _decimals_or_thousands(text: str, mark: str, place: str) -> Question:
    """Make the question of what the mark in a number such as "1,234" means."""
    answers = [
        Answer.of("Decimals" if each == mark else "Thousands", decimal=name)
        for each, name in ((",", "comma"), (".", "point"))
    ]
    return Question(f'{place}: in "{text}", "{mark}" could mark decimals or thousands. Which is it?', answers)


def _thousands_mark(texts: list[str], where: Where, options: Options, notes: list[Note]) -> str:
    """Find the mark in "1.154" or "4,642", if the column's other numbers show that it parts thousands.

    Otherwise return an empty text.
    """
    if options.decimal:
        return "," if options.decimal == "point" else "."
    for mark, other in (",", "."), (".", ","):
        if not (marked := _maybe_thousands(texts, mark)):
            continue
        rest = [text for text in texts if mark not in text and _is_wet(text)]
        has_other_mark = any(other in text for text in rest)
        if rest and not has_other_mark and np.median([number(text) or 0 for text in rest]) >= 100:
            notes.append(
                Note(f'"{texts[marked[0]]}" and its like were read as thousands. If not, give --decimal.', True)
            )
            return mark
        if rest and (mark == "," or has_other_mark):
            raise _decimals_or_thousands(texts[marked[0]], mark, where(marked[0]))
    return ""


def _unknown_marks(shown: list[str], place: str) -> Question:
    """Make the question about words and negative numbers, which may be someone's own marks."""
    negative = [text for text in shown if (number(text) or 0) < 0]
    if len(negative) > _MOST_MARKS:
        return NotRain(
            f"{place}: {negative[0]} is one of {len(negative):,} different values below zero, which rain never is.",
            [Answer.of("They are the rain, and those values are mistakes", mistyped="skip")],
        )
    mark = shown[0]
    answers = [Answer.of("A missing value", missing=mark), Answer.of("No rain", dry=mark)]
    others = f" Nor are: {listed(shown[1:])}." if shown[1:] else ""
    return Question(
        f'{place}: "{mark[:40]}" is not a depth.{others} What does it mark?',
        [*answers, Answer.of("A mistake: skip all that cannot be read", mistyped="skip")],
    )


def _dash_value(dashes: int, values: Floats, place: str, options: Options, notes: list[Note]) -> float:
    """Decide whether a dash is 0 or missing.

    It is dry where nothing else could be, and missing where it is rare beside true zeros. Otherwise the user must say.
    """
    share, has_zeros = dashes / values.size, bool((values == 0).any())
    reading = options.dash or (
        "dry" if share > 0.25 and not has_zeros else "missing" if share < 0.02 and has_zeros else ""
    )
    if not reading:
        raise Question(
            f'{place} has "-" in {dashes:,} cells, which could be dry or missing. Which is it?',
            [Answer.of("Dry", dash="dry"), Answer.of("Missing", dash="missing")],
        )
    other = "missing" if reading == "dry" else "dry"
    because = " because the table has no zeros" if reading == "dry" and not options.dash else ""
    notes.append(Note(f'"-" was read as {reading}{because}. If it means {other}, give --dash {other}.'))
    return 0.0 if reading == "dry" else np.nan


def _meaning_of_words(text: str, options: Options) -> tuple[float, str]:
    """Read the depth and the kind of a cell that is no number."""
    if not text or text in _DASHES or _MISSING.fullmatch(text):
        return np.nan, "dash" if text in _DASHES else "code" if text else "blank"
    if _DRY.fullmatch(text):
        return 0, "dry"
    if found := _FOOTNOTED.fullmatch(text):
        depth = np.nan if options.footnoted == "drop" else number(found[1]) or 0
        return depth, "lettered" if found[2] and not options.footnoted else "footnoted"
    return np.nan, "mistyped" if re.search(r"\d", text) else "unknown"


def _meaning(text: str, own: dict[str | float, str], options: Options, marks: Marks) -> tuple[float, str]:
    """Read a cell's depth, and its kind if it is not a plain number."""
    value = number(text)
    if kind := own.get(text) or (value is not None and own.get(value)):
        return (0 if kind == "dry" else np.nan), kind
    if re.fullmatch(marks.trace, text) or (value is None and _TRACE.fullmatch(text)):
        return 0, "trace"
    if re.fullmatch(marks.suspect, text):
        return np.nan, "suspect"
    if value is not None:
        if _NEGATIVE_CODE.fullmatch(f"{value:g}") or (value in _POSITIVE_CODES and not marks.is_agency):
            return np.nan, "code"
        return (np.nan, "unknown") if value < 0 else (value, "")
    return _meaning_of_words(text, options)


def _say(kinds: dict[str, list[str]], counts: dict[str, int], options: Options) -> Iterator[Note]:
    """Give the notes on how each kind of mark was read.

    `kinds` has the distinct texts of each kind, and `counts` its cells.
    """
    if "code" in kinds:
        could_be_real = any(map(_is_wet, kinds["code"])) and not options.missing
        yield Note(f"Marked {listed(kinds['code'])}, and taken as missing: {counts['code']:,} values.", could_be_real)
    if "dry" in kinds:
        yield Note(f"Marked {listed(kinds['dry'])}, and taken as 0: {counts['dry']:,} values.")
    if "trace" in kinds:
        yield Note(f"Traces, taken as 0: {counts['trace']:,} values.")
    if "rounded" in kinds:
        yield Note(
            f"Below zero by rounding, as in {kinds['rounded'][0]}, and taken as 0: {counts['rounded']:,} values."
        )
    if "suspect" in kinds:
        yield Note(f"Marked as suspect, and taken as missing: {counts['suspect']:,} values.")
    if "footnoted" in kinds:
        fate = "taken as missing" if options.footnoted == "drop" else "used as they stand"
        yield Note(f"Numbers with a footnote's mark, {fate}: {listed(kinds['footnoted'])}. Read the footnote.", True)


def _without_thousands_marks(texts: list[str], where: Where, options: Options, notes: list[Note]) -> list[str]:
    """Remove the separators from numbers such as "1.154", if the column shows that they part thousands."""
    has_groups = any(re.search(r"[.,]\d{3}$", text) for text in texts if len(text) > 4)
    if not has_groups or not (mark := _thousands_mark(texts, where, options, notes)):
        return texts
    return [text.replace(mark, "") if re.fullmatch(rf"\d{{1,3}}(\{mark}\d{{3}})+", text) else text for text in texts]


def _own_marks(options: Options) -> dict[str | float, str]:
    """Map each mark given by --missing or --dry to its kind, both as a text and as a number."""
    given = [(each, "code") for each in options.missing] + [(each, "dry") for each in options.dry]
    return {key: kind for text, kind in given for key in (_tidy(text), number(text)) if key is not None}


def _depths_and_kinds(
    texts: list[str], options: Options, marks: Marks, *, is_series: bool
) -> tuple[Floats, dict[str, list[int]]]:
    """Read each distinct text as a depth, and list the places of the texts of each kind, such as "trace"."""
    own, depths, places = _own_marks(options), np.full(len(texts), np.nan), dict[str, list[int]]()
    for index, text in enumerate(texts):
        if not own and _PLAIN.fullmatch(text):
            depths[index] = float(text)
        else:
            depths[index], kind = _meaning(text, own, options, marks)
            places.setdefault("code" if kind == "dash" and not is_series else kind, []).append(index)
    least = -ROUNDING * np.nanmax(depths, initial=0)
    if rounded := [index for index in places.get("unknown", ()) if least < (number(texts[index]) or least)]:
        depths[rounded], places["rounded"] = 0, rounded
        places["unknown"] = sorted(set(places["unknown"]) - set(rounded))
        places = {kind: indices for kind, indices in places.items() if indices}
    return depths, places


def _lettered(shown: list[str], place: str) -> Question:
    """Make the question about numbers that have a letter after them."""
    return Question(
        f"{place}: numbers such as {listed(shown, 4)} have a letter after them. Are they depths for that one reading?",
        [Answer.of("Yes: use them", footnoted="keep"), Answer.of("No: leave them out", footnoted="drop")],
    )


def _require_known_marks(kinds: dict[str, list[str]], cells_share: float, place: str, options: Options) -> None:
    """Ask about unknown marks, unless they are to be taken with the mistyped cells.

    Values below zero in a large share of the cells are no mistakes, but another variable.
    """
    question = _unknown_marks(kinds["unknown"], place)
    if isinstance(question, NotRain):
        if cells_share > _MOST_MISTAKES:
            raise type(question)(question.doubt, [])
        if not options.mistyped:
            raise question
    elif not (options.mistyped or "mistyped" in kinds):
        raise question


def _mistyped(column: Coded, unread: list[int], where: Where) -> Iterator[Mistyped]:
    """Give a note for each cell whose text is one of those `unread`."""
    codes, distinct = column
    for index in np.flatnonzero(np.isin(codes, unread)).tolist():
        yield Mistyped(f'{where(index)}: "{distinct[codes[index]].strip()[:40]}" is not a depth')


def _cell_counts(column: Coded, places: dict[str, list[int]]) -> dict[str, int]:
    """Count the cells of each kind."""
    if not places:
        return {}
    codes, distinct = column
    counts = np.bincount(codes, minlength=len(distinct))
    return {kind: int(counts[indices].sum()) for kind, indices in places.items()}


def read_depths(
    column: Coded, where: Where, options: Options, notes: list[Note], marks: Marks, *, is_series: bool
) -> Floats:
    """Read a column of text as depths, with NaN for a missing value.

    `where` names the place of a cell from its index. A mistyped cell is missing, and noted.
    """
    codes, distinct = column

    def first_cell(code: int) -> str:
        return where(int(np.argmax(codes == code)))

    texts = [text if _PLAIN.fullmatch(text) else _tidy(text) for text in distinct]
    texts = _without_thousands_marks(texts, first_cell, options, notes)
    depths, places = _depths_and_kinds(texts, options, marks, is_series=is_series)
    kinds = {kind: [distinct[index].strip() for index in indices] for kind, indices in places.items()}
    if "lettered" in kinds:
        raise _lettered(kinds["lettered"], first_cell(places["lettered"][0]))
    counts = _cell_counts(column, places)
    if "unknown" in kinds:
        _require_known_marks(kinds, counts["unknown"] / codes.size, first_cell(places["unknown"][0]), options)
    if unread := places.get("mistyped", []) + places.get("unknown", []):
        notes += _mistyped(column, unread, where)
    notes += _say(kinds, counts, options)
    if "dash" in kinds:
        depths[places["dash"]] = _dash_value(counts["dash"], depths[codes], where(0).rpartition(",")[0], options, notes)
    if "blank" in kinds and options.blank == "dry" and is_series and options.values != "running-total":
        depths[places["blank"]] = BLANK
    return depths[codes]


def sample(texts: Texts) -> Floats:
    """Read the numbers in a spread of a column's cells, without the usual codes: enough to tell what it holds."""
    stride = texts.size // _SAMPLE + 1
    while stride > 1 and gcd(stride, 30) > 1:  # so that it does not meet the same hour of every day
        stride += 1
    codes, distinct = coded(texts[::stride])
    distinct = without_units(distinct)[0]
    options, marks = Options(), Marks()
    found = [_meaning(_tidy(text), {}, options, marks) for text in distinct]
    signed = [number(text) if kind == "unknown" else value for text, (value, kind) in zip(distinct, found, strict=True)]
    return np.array(signed, dtype=float)[codes]


def read_numbers(texts: Texts, where: Where, skipped: str = "(?!)") -> Floats:
    """Read a column of numbers that are not depths, and so may be negative.

    `skipped` matches further marks of no value.
    """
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
