"""The conventions for other languages, and foreign names under a Hispanic convention."""

import pytest

import lodnames
from lodnames.conventions import load_conventions
from tests.support import ROOT, catalogue, heading_of, read_tsv

FOREIGN = read_tsv(ROOT / "tests/conventions/foreign.tsv")  # the headings are model-labelled
OWN = ROOT / "examples/pt-PT.ttl"


@pytest.mark.parametrize("row", FOREIGN, ids=lambda row: row["name"])
def test_a_name_follows_its_own_language(row):
    assert heading_of(row["name"], row["convention"]) == row["expected"]
    assert heading_of(row["expected"], row["convention"]) == row["expected"]


def test_their_records_keep_to_the_shapes():
    rows = [{"name": row["name"], "convention": row["convention"]} for row in FOREIGN]
    graph = lodnames.convert(rows, licence="https://licence.example/", validate=False)
    assert lodnames.validate(graph).faults == ()


def test_each_illustration_is_what_its_rule_gives():
    conventions = load_conventions()
    for convention in (c for c in conventions if c.is_editorial):
        headings = conventions.graph[convention.iri + "#surname"].values("illustration")
        assert headings == [heading_of(heading, convention.tag) for heading in headings] != []


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("Richard Phillips Feynman", "Feynman, Richard Phillips"),
        ("Harriet Beecher Stowe", "Stowe, Harriet Beecher"),
        ("João Guimarães Rosa", "Rosa, João Guimarães"),
        ("Alexandre Barbosa Lima Sobrinho", "Lima Sobrinho, Alexandre Barbosa"),
        ("Thomas De Quincey", "De Quincey, Thomas"),
        ("Jean de la Bruyère", "La Bruyère, Jean de"),
    ],
)
@pytest.mark.parametrize("tag", ["es-ES", "es-MX", "es-AR"])
def test_a_foreign_name_gets_its_own_reading_or_is_flagged_with_it(name, heading, tag):
    record = catalogue(name, tag)
    assert record.heading.text == heading or (record.flags and heading in record.alternatives)


@pytest.mark.parametrize(
    ("name", "tag", "heading"),
    [
        ("Pablo De Santis", "es-AR", "Santis, Pablo de"),
        ("Kevin García Pérez", "es-ES", "García Pérez, Kevin"),
        ("José Luis Neto", "es-ES", "Neto, José Luis"),
    ],
)
def test_a_hispanic_name_of_foreign_origin_keeps_to_its_country(name, tag, heading):
    record = catalogue(name, tag)
    assert (record.heading.text, record.flags) == (heading, ())


@pytest.mark.parametrize("name", ["pt", "Portugal", "portugués", "pt-PT"])
def test_a_users_own_portuguese_wins(name):
    assert load_conventions().get(name).tag == "pt"
    assert load_conventions([OWN]).get(name).tag == "pt-PT"


def test_a_users_convention_may_have_the_tag_of_an_editorial_one(tmp_path):
    own = tmp_path / "pt.ttl"
    own.write_text(OWN.read_text("utf-8").replace('"pt-PT"', '"pt"'), "utf-8")
    assert not load_conventions([own]).get("pt").is_editorial


def test_a_users_convention_can_build_on_an_editorial_one(tmp_path):
    own = tmp_path / "en-IE.ttl"
    own.write_text(
        "@prefix ln: <https://w3id.org/lodnames/ontology#> .\n"
        '<urn:ie> a ln:Convention ; ln:tag "en-IE" ;\n'
        "    ln:extends <https://w3id.org/lodnames/conventions/en> ;\n"
        '    <http://www.w3.org/2000/01/rdf-schema#label> "Ireland"@en .\n'
    )
    assert load_conventions([own]).get("en").tag == "en"
    assert lodnames.heading("Mary García López", "en-IE", conventions=[own]).surnames == "López"
