"""What an update changed, in a few lines, and the question that it asks where the study and the files disagree."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from pmpxl.errors import Answer, Question
from pmpxl.records.record import listed
from pmpxl.saved import changes
from pmpxl.saved.update.merging import Account
from pmpxl.studies.kit.saved_values import Rows

_MOST_VALUES, _MOST_RESULTS = 20, 8


def _runs(titles: Sequence[str]) -> str:
    """List titles, with a run of years as its first and its last."""
    years = sorted({int(title) for title in titles if re.fullmatch(r"[12]\d{3}", title)})
    runs = [[year for _, year in run] for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0])]
    spans = [f"{run[0]} to {run[-1]}" if run[2:] else listed(run) for run in runs]
    return listed([*spans, *dict.fromkeys(title for title in titles if title not in map(str, years))])


def _indented(lines: Sequence[str]) -> list[str]:
    more = [f"And {len(lines) - _MOST_VALUES:,} more"] if len(lines) > _MOST_VALUES else []
    return [f"  {line}." for line in (*lines[:_MOST_VALUES], *more)]


def question(doubts: Sequence[str], disputed: Sequence[str]) -> Question:
    """Ask whose values stand. `doubts` are the signs that the files do not belong to the study at all."""
    if doubts:
        cause = (
            "The files may be of another gauge, unit, duration or season. If so, stop, and give the right files or "
            "--units. If they do belong to this study, whose values stand where the two differ?"
        )
    else:
        cause = "The study's values may be corrections, since it is not known to be as it was read. Which stand?"
    lines = [*doubts[:5], *(["The study and the files disagree:"] if disputed else []), *_indented(disputed), cause]
    answers = [
        Answer.of("Keep the study's values, and add only what it lacks", keep="study"),
        Answer.of("Take the files' values", keep="files"),
    ]
    return Question("\n".join(lines), answers)


def data_lines(account: Account) -> Iterator[str]:
    for done, tables in (("added", account.added), ("renewed", account.renewed), ("dropped", account.dropped)):
        for what, titles in tables.items():
            yield f"{what} {done}: {_runs(titles)}." if any(titles) else f"{what} {done}."
    if account.completed:
        yield f"Incomplete years that are now complete, and taken back: {_runs(account.completed)}."
    if account.filled:
        more = f"; and {len(account.filled) - 5:,} more" if account.filled[5:] else ""
        yield f"Empty cells filled: {'; '.join(account.filled[:5])}{more}."
    for heading, values in (("Values revised", account.revised), ("Values kept against the files", account.kept)):
        if values:
            yield from (f"{heading}: {len(values):,}.", *_indented(values))


def headlines(before: Sequence[tuple[str, str]], after: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """Follow each headline that changed by what it was."""
    old, lines = dict(before), []
    for label, text in after:
        lines += [(label, text), ("  was", old[label])] if old.get(label, text) != text else [(label, text)]
    return lines


def result_lines(before: Mapping[str, Rows], after: Mapping[str, Rows]) -> list[str]:
    """Count the results that changed, and list the single design depths and PMPs among them that moved the most."""
    changed, moved = changes.between(before, after), {}
    for name in filter(re.compile(r"pmp|depth").search, changed):
        match before[name], after[name]:
            case [[float(old)]], [[float(new)]] if old:
                moved[name] = new / old - 1
    most = sorted(moved, key=lambda name: -abs(moved[name]))[:_MOST_RESULTS]
    if not changed:
        return ["No result changed."]
    heading = f"Results that changed: {len(changed)}." + (" The depths that moved the most:" if most else "")
    return [heading, *(f"  {name}: {changed[name]} ({moved[name]:+.1%})" for name in most)]
