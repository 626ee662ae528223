import json

from hypothesis import given
from hypothesis import strategies as st

from lodnames.formats.tables.columns import find_layout
from lodnames.formats.tables.row_maker import row_maker
from lodnames.inputs.streams import ReadOptions
from lodnames.model import BATCH_SIZE

HEADERS = [
    ["id", "name"],
    ["forenames", "surnames", "dates"],
    ["name", "heading", "forenames", "surnames", "rule", "confidence", "alternatives", "review"],
]
cells = st.sampled_from(["", " ", " Ana ", "Paz, Ana", "MuÃ±oz", "Ã", "±", "1900-", "a|b"])
lines = st.tuples(
    st.integers(1, 9),
    st.lists(cells, max_size=9) | st.sampled_from(HEADERS),
    st.sampled_from(["", "", "is too long"]),
)


@given(st.sampled_from(HEADERS), st.lists(lines, min_size=2, max_size=5))
def test_a_row_does_not_depend_on_its_neighbours(header, lines):
    make_rows = row_maker(find_layout(tuple(header), [], {}, "f"), [], "f", ReadOptions())
    assert list(make_rows(lines)) == [row for line in lines for row in make_rows([line])]


def test_records_of_several_shapes_keep_their_order_and_numbers(read):
    records = [{"id": n, "name": "Ana Paz"} for n in range(BATCH_SIZE + 1)]
    records += ["Eva Roca", {"name": "Luis Gil", "dates": "1900-"}, {"id": "z", "name": "Joan"}]
    rows = read("\n".join(map(json.dumps, records)), "names.jsonl")
    assert [row.number for row in rows] == list(range(1, len(records) + 1))
    assert [(row.id, row.name, row.dates) for row in rows[-4:]] == [
        (str(BATCH_SIZE), "Ana Paz", ""),
        ("", "Eva Roca", ""),
        ("", "Luis Gil", "1900-"),
        ("z", "Joan", ""),
    ]
