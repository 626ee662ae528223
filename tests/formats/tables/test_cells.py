import csv
import io

from hypothesis import given
from hypothesis import strategies as st

from lodnames.formats.tables.cells import guard, split_lines, unguard


@given(st.text("'=+-@\t\ra"))
def test_guarding_is_undone_exactly(text):
    assert unguard(guard(text)) == text
    assert not guard(text).startswith(tuple("=+-@\t\r"))


@given(
    st.lists(st.lists(st.text('añ ,;"\n\r\t'), min_size=1, max_size=4), max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_is_split_back(table, separator, quoting):
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(table)
    text.seek(0)
    filled = [(n, cells, "") for n, cells in enumerate(table, 1) if "".join(cells).strip()]
    assert list(split_lines(text, separator)) == filled
