"""Durations are read as people head them. Each study is compared with the same depths under bare hours."""

import pytest

from tests.support import varied
from tests.support.helpers import cells, refusal, shared_table, table

RECORD = varied.record("idf", 1)


@pytest.mark.parametrize(
    ("heading", "hours"),
    [("5 min", 1 / 12), ("1h", 1), ("24 hr", 24), ("Two-day", 48), (".5 h", 0.5), ("1,440 min", 24), ("0,5 h", 0.5)],
)
def test_a_heading_gives_its_hours(heading, hours):
    assert cells("DURATION_HOURS", heading) == pytest.approx(hours)


@pytest.mark.parametrize("heading", ["Year", "1/2 hr", "1h30", "5 min (mm/h)", "60"])
def test_a_heading_that_could_be_misread_is_refused(heading):
    assert f'"{heading}"' in refusal("DURATION_HOURS", heading)


def test_minutes_and_words_give_what_hours_give_and_a_doubt_is_a_warning():
    study = varied.OpenStudy("idf", **RECORD)

    def headed(*headings):
        results = study.given(in_durations_h=list(headings))
        findings = results._cells["out_findings"]
        return results["out_design_depth"], " ".join(each for each in findings if "on the Data sheet" in each)

    in_hours, _ = headed(*varied.IDF_HOURS)
    assert headed(60, 120, 180, 360, 720, 1440)[0] == pytest.approx(in_hours)
    depth, said = headed("60 min", "2h", 3, "6", "12-hour", "One day")
    assert depth == pytest.approx(in_hours) and "read as" not in said and "is no duration" not in said
    assert "are read as minutes" in headed(5, 10, 15, 30, 60, 120)[1]
    assert "look like minutes" in headed(15, 30, 2, 6, 12, 24)[1]
    assert '"Total" is no duration' in headed(1, 2, 3, 6, 12, "Total")[1]


def test_montreal_s_table_under_minutes_gives_the_depth_of_its_hours():
    """Taken as hours, those headings would give 39 mm."""
    minutes = [5, 10, 15, 30, 60, 120, 360, 720, 1440]
    columns = [list(own.dropna()) for _, own in shared_table("series/multiduration_montreal.csv").items()][1:]
    fit = cells("IDF_FIT", table(columns), [each / 60 for each in minutes], "gev", 0.15)
    depth = varied.Computed("idf", in_durations_h=minutes, in_duration_maxima=columns)["out_design_depth"]
    assert depth == pytest.approx(cells("IDF_DEPTH", 24, 100, *fit)) == pytest.approx(118.5, abs=0.05)
