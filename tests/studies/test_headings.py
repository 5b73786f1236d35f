"""Durations are read as people head them. Each study is compared with the same depths under bare hours."""

import pytest

from tests.support import varied
from tests.support.helpers import cells, refusal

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
        depth = study.given(in_durations_h=list(headings))["out_design_depth"]
        rows = study._read(study.book.locate("table_checks"))
        return depth, " ".join(
            str(each) for each in rows if "Durations on the Data sheet" in str(each) and " " in each[27:]
        )

    in_hours, _ = headed(*varied.IDF_HOURS)
    assert headed(60, 120, 180, 360, 720, 1440)[0] == pytest.approx(in_hours)
    depth, said = headed("60 min", "2h", 3, "6", "12-hour", "One day")
    assert depth == pytest.approx(in_hours) and "read as" not in said and "is no duration" not in said
    assert "are read as minutes" in headed(5, 10, 15, 30, 60, 120)[1]
    assert "look like minutes" in headed(15, 30, 2, 6, 12, 24)[1]
    assert '"Total" is no duration' in headed(1, 2, 3, 6, 12, "Total")[1]
