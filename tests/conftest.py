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
