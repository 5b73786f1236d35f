"""The files of ../shared/cases/files, whose expected.json gives each one's maxima, and the real series."""

import csv
import io
import json
import re
from datetime import date

import pytest

from pmpxl import actions
from pmpxl.errors import PmpxlError, Question
from pmpxl.records.options import Options
from tests.support.books import Stored
from tests.support.helpers import ROOT, shared, shared_table

# The answer that a user would give, for the files that do not say enough.
ANSWERS = {
    "code_999_month_rows.csv": "--missing 999",
    "hour_column_no_headings.txt": "--time-column 4",
    "intensities_by_duration.csv": "--values intensities",
    "row_per_variable_and_month.csv": "--where ParametroClima=70",
    "running_total.csv": "--values running-total",
    "thousands_dot.csv": "--values depths",
}


def cases():
    listed = json.loads(shared("../cases/files/expected.json").read_text(encoding="utf-8"))
    return {name: case for name, case in listed.items() if case["maxima"]}


def check(path, name, case):
    """The right maxima, at once or after the one question that the answer settles."""
    options = Options().answered(case.get("flags", "").split())
    try:
        found = actions.maxima([path], options)
    except Question as question:
        answer = next((each for each in question.answers if each.typed == ANSWERS.get(name)), None)
        assert answer, f"{path.name}: {question}"
        found = actions.maxima([path], options.answered(answer.flags))
    assert case["unit"] in found.headings[1], path.name
    depths = {str(row[0]): row[1] for row in found.rows if row[1] is not None}
    assert depths == pytest.approx(case["maxima"], abs=0.051 if name.startswith("intensities") else 1e-6), path.name


def test_every_case():
    for name, case in cases().items():
        check(shared(f"../cases/files/{name}"), name, case)


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("flag_of_another_variable.csv", None),
        ("max_temperature_taken_for_rain.csv", None),
        ("sheets_by_period_and_totals.xlsx", None),
        ("extra_tab_in_headings.txt", None),
        ("depths_in_metres.csv", "--units m"),
        ("tip_counter_with_service_rows.csv", "--tip 0.2 --units mm"),
    ],
)
def test_the_cells_decide(name, answer):
    """The right maxima with no flag that names a column, at once or by an answer that is offered."""
    case = json.loads(shared("../cases/49a8cfb/records/expected.json").read_text(encoding="utf-8"))[name]
    path, options = shared(f"../cases/49a8cfb/records/{name}"), Options(blank="dry" if "tip" in name else None)
    if answer:
        with pytest.raises(Question) as asked:
            actions.maxima([path], options)
        options = options.answered({each.typed: each.flags for each in asked.value.answers}[answer])
    assert {str(year): depth for year, depth in actions.maxima([path], options).rows} == pytest.approx(case["maxima"])


def test_a_rate_reads_alike_in_either_spelling():
    one, other = (actions.maxima([shared(f"../cases/49a8cfb/studies/rate_{each}.csv")]) for each in ("h-1", "slash"))
    assert one.rows == other.rows and one.rows[0][1] == pytest.approx(3 * 11.1)


def test_monthly_totals_are_said_to_hold_no_maxima():
    with pytest.raises(PmpxlError, match="monthly totals, from which no one-day maximum"):
        actions.maxima([shared("../cases/files/monthly_totals_mean_row.csv")])


def respelt(content):
    """The same table in other encodings, with other separators, and with its dates spelt otherwise."""
    yield "utf16", content.replace("\n", "\r\n").encode("utf-16")
    yield "marked", content.encode("utf-8-sig")
    separator = max(";,\t", key=content.count)
    for label, other in {"semicolons": ";", "tabs": "\t"}.items() if content.count(separator) > 20 else ():
        written = io.StringIO()
        csv.writer(written, delimiter=other).writerows(csv.reader(io.StringIO(content), delimiter=separator))
        yield label, written.getvalue().encode("utf-8")
    for label, spelling in {"dots": "%d.%m.%Y", "slashes": "%Y/%m/%d", "names": "%d-%b-%Y"}.items():
        changed = re.sub(r"\b\d{4}-\d\d-\d\d", lambda day, to=spelling: f"{date.fromisoformat(day[0]):{to}}", content)
        if changed != content:
            yield label, changed.encode("utf-8")


@pytest.mark.sweep
def test_every_case_in_other_encodings_separators_and_date_spellings(saved):
    for name, case in cases().items():
        if name.endswith(".xlsx") or "--encoding" in case.get("flags", ""):
            continue
        content = shared(f"../cases/files/{name}").read_bytes()
        text = content.decode("utf-8-sig" if content.decode(errors="ignore").encode() == content else "cp1252")
        for label, variant in respelt(text.replace("\r\n", "\n")):
            is_mixed = "unquoted" in name or "mnth" in name  # it has more than one kind of separator
            if not (is_mixed and label in ("semicolons", "tabs")):
                check(saved(variant, f"{label}_{name}"), name, case)


def test_a_column_of_days_for_each_gauge():
    """Against pandas' maxima of the same columns."""
    path = shared("series/daily_colorado_aproct_mm.csv")
    with pytest.raises(Question) as asked:
        actions.maxima([path])
    found = actions.maxima([path], Options().answered(asked.value.answers[0].flags))
    days = shared_table("series/daily_colorado_aproct_mm.csv")
    expected = days.groupby(days.pop("date").str[:4].astype(int)).max()
    assert found.headings[1:] == [f"{name} (mm)" for name in expected]
    pairs = [pair for year, *row in found.rows for pair in zip(row, expected.loc[year], strict=True) if pair[0]]
    assert len(pairs) > 1700 and all(ours == theirs for ours, theirs in pairs)


@pytest.mark.parametrize(("name", "largest"), [("ams_maiquetia.csv", 410.4), ("ams_sydney.csv", 327.6)])
def test_a_true_extreme_passes(name, largest):
    assert max(depth for _, depth in actions.maxima([shared(f"series/{name}")]).rows) == largest


def test_maxima_takes_the_shipped_network_and_its_positions():
    found = actions.maxima([ROOT / "workbooks" / "inputs" / f"colorado_{name}.csv" for name in ("maxima", "places")])
    assert len(found.headings) == 1 + 64
    assert "Passed over, as a table of positions: colorado_places.csv." in [note.text for note in found.notes]


def test_station_files_with_a_table_of_positions_make_a_regional_study(pmpxl, folder):
    files = [shared(f"../cases/studies/odd_names{part}.csv") for part in ("", "_places")]
    pmpxl("study", *files, "-o", folder / "region.xlsx")
    assert Stored(folder / "region.xlsx")["doc_template"] == "regional"


@pytest.mark.parametrize("respelling", ["ALDER", "Alder.", "Àlder"])
def test_a_station_spelt_in_two_ways_is_warned_of_and_each_can_be_chosen(saved, respelling):
    rows = [f"{'Alder' if year > 1992 else respelling},{year},{30 + year * 37 % 50}" for year in range(1990, 2010)]
    path = saved("\n".join(["station,year,maximum (mm)", *rows]))
    for options, years in ((Options(), 20), (Options(station="Alder"), 17), (Options(station=respelling), 3)):
        found = actions.maxima([path], options)
        assert len(found.rows) == years
        assert any(note.is_warning and f"{respelling}, Alder" in note.text for note in found.notes)
