"""What a study does without, because importing it is slow."""

import subprocess
import sys

import pytest
from openpyxl.utils import get_column_letter

from pmpxl.xlsx.addresses import Area, column_letters, column_number
from tests.support.helpers import shared

STUDY = """
import sys
from pmpxl.cli import app
app(["study", sys.argv[1], "-o", sys.argv[2]], standalone_mode=False)
print("Loaded:", sorted({"matplotlib", "pandas", "scipy.stats"} & sys.modules.keys()))
"""


def test_a_daily_record_is_studied_without_the_slow_imports(tmp_path):
    command = [sys.executable, "-c", STUDY, shared("series/daily_central_park.csv"), tmp_path / "study.xlsx"]
    ran = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    assert ran.returncode == 0 and "Loaded: []" in ran.stdout, ran.stdout + ran.stderr


def test_columns_are_lettered_as_openpyxl_letters_them():
    for column in range(1, 16_385):
        letters = get_column_letter(column)
        assert (column_letters(column), column_number(letters.lower())) == (letters, column)


@pytest.mark.parametrize("text", ["", "A:B", "1:2", "A0", "A1:B", "ABCD1", "A1:B2:C3", "rain"])
def test_what_is_not_a_block_of_cells_is_no_area(text):
    assert Area.parse(text) is None
