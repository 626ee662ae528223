import pytest

from lodnames.readers import ReadOptions, read_rows


@pytest.fixture
def notes():
    return []


@pytest.fixture
def read(tmp_path, notes):
    """Save the content under a name, and read its rows."""

    def read(content, name="names.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_rows(path, ReadOptions(notify=notes.append, **options)))

    return read
