import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.formats.reading import read_mappings
from lodnames.formats.tables.columns import find_layout
from lodnames.formats.tables.rows import Placeholders, row_maker
from lodnames.inputs.streams import ReadOptions
from lodnames.model import BATCH_SIZE

HEADERS = [
    ["id", "name"],
    ["forenames", "surnames", "dates"],
    ["name", "heading", "forenames", "surnames", "rule", "confidence", "alternatives", "review"],
]
cells = st.sampled_from(["", " ", " Ana ", "Paz, Ana", "MuÃ±oz", "Ã", "±", "1900-", "a|b", "NULL"])
lines = st.tuples(
    st.integers(1, 9),
    st.lists(cells, max_size=9) | st.sampled_from(HEADERS),
    st.sampled_from(["", "", "is too long"]),
)


@given(st.sampled_from(HEADERS), st.lists(lines, min_size=2, max_size=5))
def test_a_row_does_not_depend_on_its_neighbours(header, lines):
    layout, options = find_layout(tuple(header), [], {}, "f"), ReadOptions()
    make_rows = row_maker(layout, [], "f", options, Placeholders("f", options))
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


@pytest.mark.parametrize(
    "word", ["NULL", " null ", "\\N", "N/A", "#n/a", "NaN", "None", "nil", "undefined", "S/N", "?"]
)
def test_a_placeholder_is_no_id(read, notes, word):
    rows = read(f"id;nombre\np1;Luz Paz\n{word};Ana Gil\n-;Eva Roca\n")
    assert [row.id for row in rows] == ["p1", "", ""]
    assert rows[1].cells == (word, "Ana Gil")
    (note,) = notes
    assert f'row 3: "{word.strip()}" is a placeholder' in note


@pytest.mark.parametrize("id", ["0", "_", "na1", "sd", "sn", "-1", "null-7", "N A"])
def test_an_id_that_resembles_a_placeholder_stays(read, notes, id):
    assert [row.id for row in read(f"id,name\n{id},Ana Gil\n")] == [id]
    assert notes == []


def test_a_placeholder_is_no_link(read, notes):
    (row,) = read("name,same_as,identities,replaces\nAna Gil,NULL|https://a.example/1,n/a,p1|-\n")
    assert (row.same_as, row.identities, row.replaces) == (("https://a.example/1",), (), ("p1",))
    assert len(notes) == 1


def test_placeholders_in_records_of_several_shapes_give_one_note(read, notes):
    records = [{"id": "NULL", "name": "Ana Paz"}] * (BATCH_SIZE + 1)
    records.append({"id": "s/d", "name": "Eva Roca", "same_as": ["None"]})
    for rows in (read(json.dumps(records), "names.json"), read_mappings(records)):
        assert {(row.id, row.same_as) for row in rows} == {("", ())}
    assert len(notes) == 1


def test_a_review_sheet_tells_which_rows_it_shows_as_one_record(read):
    one, same, joined, refused, added = read(
        "name,id,uri,heading,variants,rule,review\n"
        'Ana Gil,p1,u/p1,"Gil, Ana",Nita | Ana Gil,r,\n'
        'A. Gil,p1,u/p1,"Gil, Ana",Nita | Ana Gil,r,\n'
        'Ana Gil Paz,p1,u/p2,"Gil Paz, Ana",Nita | Ana Gil,r,\n'
        "Gil 2,p1,,,,,has a digit\n"
        "Anita Gil,p1,,,,,\n"
    )
    assert one.sheet_record == same.sheet_record
    assert len({"", *(row.sheet_record for row in (one, joined, refused, added))}) == 5


@pytest.mark.parametrize("header", ["name,uri,variants,rule", "name,heading,rule,review"])
def test_other_tables_show_no_records(read, header):
    assert read(f"{header}\nAna Gil,a,b,c\n")[0].sheet_record == ""
