"""Sources, biographies and the like, from their columns and back to them."""

import json

import pytest

from lodnames.formats.reading import read_mappings
from lodnames.model import Fact, Relation, Row
from tests.support import converted

FACTS = (
    Fact("source", "Poemas, 1970"),
    Fact("source", "Cartas | diarios, 1980"),
    Fact("biography", "=Poeta, de Lima."),
    Fact("occupation", "Poeta"),
    Fact("birthPlace", "Lima"),
    Fact("deathPlace", "Quito"),
    Fact("related", "", target=Relation("p2")),
    Fact("note", "Ver"),
)
CELLS = r"Ana Paz;Poemas, 1970 | Cartas \| diarios, 1980;=Poeta, de Lima.;Poeta;Lima;Quito;p2;Ver"


@pytest.mark.parametrize(
    "header",
    [
        "name;sources;biography;occupation;birth_place;death_place;related;note",
        "Nombre;Fuentes;Biografía;Profesión;Lugar de nacimiento;Lugar de muerte;Relacionados;note",
        "Nom;Fonts;Biografia;Ocupació;Lloc de naixement;Lloc de defunció;Relacionats;Note",
    ],
)
def test_each_value_is_a_fact(read, notes, header):
    (row,) = read(f"{header}\n{CELLS}\n")
    assert row.facts == FACTS and not notes


@pytest.mark.parametrize("header", ["Nota", "notes", "Observaciones", "source"])
def test_a_vague_header_needs_the_option(read, notes, header):
    table = f"name,{header}\nAna Paz,Debe dinero\n"
    assert read(table)[0].facts == () and header in notes[0]
    assert read(table, columns=[f"note={header}"])[0].facts == (Fact("note", "Debe dinero"),)


def test_several_columns_may_give_one_kind_of_fact(read):
    (row,) = read("name,Ocupación,Profesión\nAna Paz,Poeta,Médica\n")
    assert [fact.value for fact in row.facts] == ["Poeta", "Médica"]


def test_a_placeholder_is_no_fact(read, notes):
    (row,) = read("name,birth_place,related,occupation\nAna Paz,NULL,-,Poeta|N/A\n")
    assert row.facts == (Fact("occupation", "Poeta"),)
    assert "placeholder" in notes[0]


def test_the_biography_of_a_family_is_its_history():
    (row,) = read_mappings([{"name": "Borja", "kind": "familia", "biography": "De Játiva."}])
    assert row.facts == (Fact("history", "De Játiva."),)


@pytest.mark.parametrize("format", ["jsonl", "csv", "xlsx"])
def test_facts_read_back_from_our_tables(read, format):
    written, _ = converted([Row("Ana Paz", facts=FACTS)], format)
    assert read(written, f"out.{format}")[0].facts == FACTS


def test_a_source_is_shown_with_what_was_found_but_without_its_private_note():
    details = (("found", "portada (Ana Paz)"), ("sourceNote", "por teléfono"))
    facts = (Fact("source", "Poemas, 1970:", details), Fact("affiliation", "UNAM"))
    written = json.loads(converted([Row("Ana Paz", facts=facts)])[0])
    assert written["sources"] == ["Poemas, 1970: portada (Ana Paz)"]


@pytest.mark.parametrize("format", ["jsonl", "csv"])
@pytest.mark.parametrize("stored", ["marc", "ttl"])
def test_a_sheet_of_an_authority_file_has_its_facts(read, stored, format):
    rows = [Row("Ana Paz", id="p1", facts=FACTS), Row("Eva Gil", id="p2")]
    records = read(converted(rows, stored)[0], f"file.{stored}")
    sheet = read(converted(records, format)[0], f"out.{format}")
    assert {*next(row for row in sheet if row.id == "p1").facts} == {*FACTS}
    assert converted([*records, *sheet], stored)[0] == converted(records, stored)[0]
