"""The public Python names."""

import numpy as np
import pandas as pd
import pytest

from pmpxl import PmpxlError, evaluate

# These have mean 20 and SD 10, so their Hershfield PMP is 20 + 10 Km.
RECORD = [10, 20, 30]


@pytest.mark.parametrize("kind", [list, tuple, np.array, pd.Series])
def test_any_sequence_is_data(kind):
    assert evaluate("pmp_hershfield", kind(RECORD)) == 170


def test_named_arguments_and_ranges():
    assert evaluate("PMP_HERSHFIELD", RECORD, interval_factor=2) == 340
    assert evaluate("PMP_HERSHFIELD", km=[1, 2], data=RECORD) == [30, 40]
    assert evaluate("PMP_HERSHFIELD", RECORD, [[1], [2]]) == [[30], [40]]


@pytest.mark.parametrize(
    ("arguments", "named", "message"),
    [
        (("PMP_HERSHFELD", RECORD), {}, "The nearest name is PMP_HERSHFIELD"),
        (("PMP_HERSHFIELD", RECORD), {"k": 1}, '"k" is not an argument'),
        (("PMP_HERSHFIELD", RECORD, 1), {"km": 1}, "given twice"),
        (("PMP_HERSHFIELD", RECORD, [1, -1]), {}, "PMP_HERSHFIELD: km"),
        (("PMP_HERSHFIELD", [10, np.nan, 20, 30]), {}, "Cell 2 of data"),
    ],
)
def test_a_refusal_is_raised(arguments, named, message):
    with pytest.raises(PmpxlError, match=message):
        evaluate(*arguments, **named)
