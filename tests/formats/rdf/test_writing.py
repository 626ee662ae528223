from collections import defaultdict

import pytest
from rdflib import RDF, SKOS, BNode, Graph, Namespace, URIRef

from lodnames.authority.dataset import Dataset
from lodnames.model import Row
from lodnames.rdf.namespaces import RDAC
from tests.support import converted, ifla_examples, read_tsv, shared

SYNTAXES = {"ttl": "turtle", "nt": "nt", "jsonld": "json-ld", "rdfxml": "xml"}
ROWS = [
    *(row for row, *_ in ifla_examples()),
    Row(
        'Ana <b>"Paz"</b> \\ &amp; Gil',
        id="a/b c#ñ",
        kind="person",
        same_as=("http://viaf.org/viaf/1",),
    ),
    Row("Familia Gil", dates="1700-1900"),
    Row("Marco Cicerón", dates="106-43 a.C.", variant_names=("Tulio\u2028'\"",)),
]
DATASET = Dataset(title='Los "nuestros"', licence="https://example.org/l", publisher="A & B")


def graph_of(format):
    return Graph().parse(data=converted(ROWS, format, dataset=DATASET)[0], format=SYNTAXES[format])


def test_the_four_syntaxes_hold_one_graph_with_no_blank_node():
    first, *others = (set(graph_of(format)) for format in SYNTAXES)
    assert all(other == first for other in others)
    assert not any(isinstance(term, BNode) for triple in first for term in triple)
    assert sum(1 for _, p, o in first if (p, o) == (RDF.type, SKOS.Concept)) == len(ROWS)


def test_every_rda_term_is_published_and_used_within_its_domain():
    registry = {term["iri"]: term for term in read_tsv(shared("standards/rda-terms.tsv"))}
    graph, used = graph_of("nt"), defaultdict(set)
    for subject, property, value in graph:
        if "rdaregistry" in property:
            used[str(property)].add(subject)
        elif property == RDF.type and "rdaregistry" in value:
            assert registry[str(value)]["status"] == "Published"
    assert len(used) >= 15
    for property, subjects in used.items():
        assert registry[property]["status"] == "Published"
        domain = URIRef(registry[property]["domain"].replace("rdac:", RDAC))
        assert all((subject, RDF.type, domain) in graph for subject in subjects), property


def test_direct_and_unaccented_forms_are_hidden_labels():
    graph = Graph().parse(data=converted([Row("Iria Álvarez", id="p")], "ttl")[0])
    hidden = graph.objects(Namespace(Dataset().base).p, SKOS.hiddenLabel)
    assert set(map(str, hidden)) == {"Iria Álvarez", "Iria Alvarez", "Alvarez, Iria"}


@pytest.mark.parametrize("format", ["ttl", "marc"])
def test_the_examples_break_no_shape(format):
    _, outcome = converted(ROWS, format)
    assert [fault.sentence() for fault in outcome.faults if fault.is_violation] == []
