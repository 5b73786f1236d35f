import gc
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from pmpxl.cli import main
from tests.support.studies import Studies

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# For xdist's workers and the programs that tests start, whose threads would only compete for the same cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

LONGEST = ("test_libreoffice_menu.py", "test_portable.py", "test_likelihood.py", "test_docs.py")


def pytest_collection_modifyitems(items):
    """Start with the longest tests, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: item.path.name not in LONGEST)


def pytest_collection_finish():
    """The garbage collector need not search the imported modules again and again."""
    gc.freeze()
    gc.set_threshold(100_000)


def pytest_assertrepr_compare(op, left, right):
    """List where two workbooks' cells differ. pytest's own comparison of so many takes hours."""
    if op == "==" and isinstance(left, dict) and isinstance(right, dict) and len(left) > 100:
        keys = [key for key in left | right if left.get(key) != right.get(key)]
        return [f"{len(keys)} differ", *(f"{key}: {left.get(key)!r} != {right.get(key)!r}" for key in keys[:20])]
    return None


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def pmpxl(capsys):
    """The command line. Unless `fails`, the command must succeed; if so, it must refuse plainly."""

    def run(*arguments, fails=False):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        result = Run(ending.value.code, *capsys.readouterr())
        assert bool(result.status) == fails, result.err
        assert "Traceback" not in result.err
        return result

    return run


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "Étude de crue (final)"
    path.mkdir()
    return path


@pytest.fixture
def studies(pmpxl, folder):
    return Studies(pmpxl, folder)
