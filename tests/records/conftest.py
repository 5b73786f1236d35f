import pytest


@pytest.fixture
def saved(folder):
    def save(content, name="gauge.csv"):
        (folder / name).write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
        return folder / name

    return save
