import tempfile

import pytest

from pmpxl.menu import results


@pytest.fixture(autouse=True)
def opened_outside(monkeypatch, tmp_path):
    """No program is started, and the manual and the self-test are left in the test's own folder."""
    opened = []
    monkeypatch.setattr(results, "open_outside", lambda path: not opened.append(path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return opened
