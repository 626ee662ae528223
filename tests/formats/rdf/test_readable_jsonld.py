import json

from hypothesis import given
from rdflib import Graph

from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.dataset import Dataset
from lodnames.formats.rdf.readable_jsonld import context
from lodnames.formats.reading import ReadOptions, read_file
from lodnames.rdf.namespaces import PREFIXES
from tests.formats.marc.records import iso2709, record
from tests.formats.rdf.test_round_trip import graphs, statements, written
from tests.formats.rdf.test_writing import DATASET, ROWS
from tests.formats.test_crosswalk import GODOY, MISTRAL
from tests.support import converted

BASE = "https://example.org/authorities/"


def both(tmp_path):
    (tmp_path / "in.mrc").write_bytes(iso2709(record(*MISTRAL), record(*GODOY)))
    items = [*ROWS, *read_file(tmp_path / "in.mrc")]
    return [converted(items, to, dataset=DATASET)[0] for to in ("jsonld-readable", "ttl")]


def test_it_is_the_graph_of_the_turtle_and_reads_back(tmp_path, read):
    readable, turtle = both(tmp_path)
    assert statements(readable, "jsonld") == statements(turtle, "ttl")
    assert set(Graph().parse(data=readable, format="json-ld")) == set(Graph().parse(data=turtle))
    back = read(readable, "out.jsonld")
    assert statements(converted(back, "ttl", dataset=DATASET)[0], "ttl") == statements(
        turtle, "ttl"
    )


def test_keys_are_words_and_what_may_repeat_is_an_array(tmp_path):
    nodes = {node["id"]: node for node in json.loads(both(tmp_path)[0])["@graph"]}
    assert not {key for node in nodes.values() for key in node if not key.isalpha()}
    mistral = nodes[BASE + "n1"]
    assert mistral["prefLabel"] == "Mistral, Gabriela, 1889-1957"
    assert mistral["altLabel"] == [
        "Mistral, G. (Gabriela), 1889-1957",
        {"@value": "Мистраль, Габриэла", "@language": "ru"},
    ]
    assert mistral["exactMatch"] == ["http://id.loc.gov/authorities/names/n1"]
    assert nodes[mistral["focus"]]["occupation"] == ["Poetas"]
    assert [nodes[iri]["citation"] for iri in mistral["sources"]] == ["Desolación, 1922:", "Espasa"]


def test_each_property_of_the_crosswalk_has_a_key_of_its_own():
    defined = {term["@id"] for term in context().values() if isinstance(term, dict)}
    assert defined >= {mapping.property for mapping in crosswalk().values()}
    assert PREFIXES.items() <= context().items()


@given(graphs())
def test_any_graph_is_kept(tmp_path, quads):
    (tmp_path / "in.nt").write_bytes(data := written(quads, "nt"))
    items = read_file(tmp_path / "in.nt", ReadOptions(all_kinds=True))
    readable, _ = converted(items, "jsonld-readable", engine=None, dataset=Dataset(keep_iris=True))
    assert statements(readable, "jsonld") == statements(data, "nt")
