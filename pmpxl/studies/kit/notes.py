"""The notes from reading a study's files, as its Checks sheet gives them: each kind of warning once."""

import re
from collections.abc import Sequence

from pmpxl.records.record import Foremost, Note, listed

_MOST_NOTES, _MOST_PLACES = 60, 20
_ALSO = " The same holds for "
# A note may start with its gauge and its duration, as in "Boulder: In 48 h: 2009 was dropped".
_PLACE = re.compile(r"(?:(?!In [\d.]+ h: )(?P<gauge>[^:]{1,60}): (?=[A-Z\d]))?(?:In (?P<hours>[\d.]+ h): )?")
_YEAR = re.compile(r"\b(?:1[6-9]|2[0-3])\d\d\b(?![.,]\d| (?:mm|km|values))")


def _parts(text: str) -> tuple[str, str, str]:
    """Split a note into its gauge, its duration and the rest. Either of the first two may be empty."""
    found = _PLACE.match(text)
    assert found
    return found["gauge"] or "", found["hours"] or "", text[found.end() :]


def kind(text: str) -> str:
    """Return what a note says, without its gauge, its numbers and what it lists. Notes of one kind share that."""
    said = _parts(text.partition(_ALSO)[0])[2]
    return re.sub(r"#(?:(?:[\s,;:.()-]|mm\b|in\b|on\b|and\b|more\b)*#)+", "#", re.sub(r"\d+", "#", said))


def _as_one(texts: Sequence[str]) -> str:
    """Join the warnings of one kind: the first in full, and then the gauges and years of the others."""
    years: dict[str, list[str]] = {}
    for text in texts[1:]:
        gauge, hours, said = _parts(text)
        place = " ".join(filter(None, (gauge, hours and f"in {hours}")))
        years.setdefault(place, []).extend(_YEAR.findall(said))
    places = [
        f"{place} ({found})" if (found := listed(dict.fromkeys(own))) and place else place or found
        for place, own in years.items()
    ]
    others = listed(filter(None, places), _MOST_PLACES) or f"{len(texts) - 1} more"
    return f"{texts[0]}{_ALSO}{others}." if texts[1:] else texts[0]


def gathered(notes: Sequence[Note]) -> list[Note]:
    """Put the warnings first, each kind once. Those that were joined follow in full, as far as there is room."""
    kinds: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        if note.is_warning:
            kinds.setdefault(kind(note.text), []).append(note.text)
    foremost = {kind(note.text) for note in notes if isinstance(note, Foremost)}
    warnings = [(Foremost if key in foremost else Note)(_as_one(texts), True) for key, texts in kinds.items()]
    warnings.sort(key=lambda note: not isinstance(note, Foremost))
    others = [note for note in dict.fromkeys(notes) if not note.is_warning]
    others += [Note(text) for texts in kinds.values() for text in texts[1:]]
    if len(others) > _MOST_NOTES + 1:
        others[_MOST_NOTES:] = [Note(f"And {len(others) - _MOST_NOTES:,} more, which pmpxl maxima prints in full.")]
    return [*warnings, *others]
