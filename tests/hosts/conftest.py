import pytest

from tests.support.calc import Home


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("home"))
    assert "Installed" in home.pmpxl("install", "--libreoffice").stdout
    return home


@pytest.fixture(scope="session")
def calc(home):
    """LibreOffice with the extension. Give its tests the xdist group "libreoffice", so that it starts once."""
    with home.calc() as calc:
        yield calc
