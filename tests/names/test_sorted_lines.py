import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.names import sorted_lines
from lodnames.names.sorted_lines import SortedLines


@pytest.mark.parametrize("stride", [1, 7, 512])
@given(st.lists(st.text("ab \t", max_size=5)).map(sorted), st.text("ab \t", min_size=1, max_size=3))
def test_it_finds_what_reading_every_line_would(monkeypatch, stride, lines, opening):
    monkeypatch.setattr(sorted_lines, "_STRIDE", stride)
    table = SortedLines("".join(f"{line}\n" for line in lines))
    rests = [line.removeprefix(opening) for line in lines if line.startswith(opening)]
    assert table.following(opening) == rests
    assert table.first_following(opening) == "".join(rests[:1])
