import json
from datetime import date

import pytest

from lodnames.errors import InputError
from lodnames.formats.reading import read_mappings


@pytest.mark.parametrize(
    "text",
    [
        '[{"id": 1, "Autor": "Ana Gil"}, {"Autor": "Eva Roca", "id": null}]',
        '{"id": 1.0, "name": "Ana Gil"}\r\n\r\n{"name": "Eva Roca"}',
        '{\n"id": 1,\n"name": "Ana Gil"\n}\n{\n"name": "Eva Roca"\n}',
        '{"total": 2, "items": [{"id": "1", "name": "Ana Gil"}, {"name": "Eva Roca"}]}',
        '{"name": "Fondo", "autores": [{"id": 1, "name": "Ana Gil"}, {"name": "Eva Roca"}]}',
        '[["id", "name"], [1, "Ana Gil"], [null, "Eva Roca"]]',
    ],
)
@pytest.mark.parametrize("name", ["names.json", "names"])
def test_shapes_of_json(read, text, name):
    assert [(row.id, row.name) for row in read(text, name)] == [("1", "Ana Gil"), ("", "Eva Roca")]


def test_plain_names(read):
    for text in ('["Gil, Ana", "Eva Roca"]', '{"names": ["Gil, Ana", "Eva Roca"]}'):
        assert [row.name for row in read(text, "n.json")] == ["Gil, Ana", "Eva Roca"]


def test_one_record_with_nested_data_is_not_a_wrapper(read):
    (row,) = read('{"name": "Ana Gil", "works": [{"title": "Uno"}, {"title": "Dos"}]}', "n.json")
    assert row.name == "Ana Gil"


def test_an_array_larger_than_the_buffer(read):
    names = [f"Ana Gil {'x' * 500} {n}" for n in range(6000)]
    rows = read(json.dumps([{"name": name} for name in names], indent=1), "names.json")
    assert [row.name for row in rows] == names


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('{"name": "Eva', "not valid JSON"),
        ("17.5", "neither a name nor"),
        ('{"name": ["Eva", "Luz"]}', "one value"),
        ("[" * 100_000, "nested"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_line_costs_only_itself(read, line, cause):
    first, bad, last = read(f'{{"name": "Ana"}}\n{line}\n{{"name": "Luz"}}\n', "names.jsonl")
    assert (first.name, bad.number, last.name) == ("Ana", 2, "Luz")
    assert cause in bad.refusal


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[\n{"name": "Ana"},\n{"name" "Eva"}]', "line 3: is not valid JSON"),
        ('[{"name": "Ana"}', "not valid JSON"),
        ("[" * 100_000, "nested"),
        ('[{"title": "Uno"}]', "--column"),
    ],
    ids=lambda text: text[:20],
)
def test_json_that_cannot_be_read(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "names.json")


def test_our_own_json_lines(read):
    ours = {"id": "p1", "uri": "u", "name": "Ana Gil", "heading": "Gil, Ana", "variants": ["v"]}
    ours |= {"forenames": "Ana", "surnames": "Gil", "rule": "r", "review": ["unsure", "very"]}
    (row,) = read(json.dumps(ours), "names.jsonl")
    assert (row.heading, row.surnames, row.variant_names) == ("Gil, Ana", "", ())
    assert row.pending == "unsure|very"
    assert not row.refusal


def test_half_a_surrogate_pair_is_no_character(read):
    assert "\ufffd" in read(r'[{"name": "Ana \ud800"}]', "names.json")[0].name


def test_mappings_hold_typed_values():
    record = {"Nombre": "Ana", "Apellidos": "Gil", "id": 7, "birth": date(1950, 1, 2)}
    record |= {"death": float("nan"), "variant_names": ["Nita", "Anita"]}
    full, bare = read_mappings([record, {"Nombre": "Eva"}])
    assert (full.forenames, full.id, full.dates) == ("Ana", "7", "1950-")
    assert (full.variant_names, bare.forenames, bare.number) == (("Nita", "Anita"), "Eva", 2)


def test_a_mapping_without_a_name_is_refused():
    (row,) = read_mappings([{"title": "Uno"}])
    assert "no column is headed as a name" in row.refusal
