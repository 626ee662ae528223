"""From RDF to RDF, every statement comes back."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyoxigraph import (
    BlankNode,
    CanonicalizationAlgorithm,
    Literal,
    NamedNode,
    Quad,
    RdfFormat,
    parse,
    serialize,
)
from pyoxigraph import Dataset as Quads

from lodnames.authority.dataset import Dataset
from lodnames.formats.reading import ReadOptions, read_file
from lodnames.model import Row
from lodnames.rdf.namespaces import MADS, SKOS, XSD
from tests.strategies import names
from tests.support import converted, run, shared

THEIRS, OURS = "http://library.example/id/", "https://example.org/authorities/"
SYNTAXES = {
    "ttl": (RdfFormat.TURTLE, "ttl"),
    "nt": (RdfFormat.N_TRIPLES, "nt"),
    "jsonld": (RdfFormat.JSON_LD, "jsonld"),
    "rdfxml": (RdfFormat.RDF_XML, "rdf"),
}
TYPE = NamedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#type")

pick = st.sampled_from
syntaxes = pick(list(SYNTAXES))
_characters = st.characters(exclude_categories=["Cc", "Cs", "Cn"])
_texts = st.text(_characters, max_size=20) | pick(['"a"\\', "a\nb\r\tc", "_:b1", "<a> .", " a "])
_literals = st.one_of(
    st.builds(Literal, _texts),
    st.builds(Literal, _texts, language=pick(["es", "en-gb", "ca"])),
    st.builds(
        Literal,
        pick(["007", "1.50", "1945", "x"]),
        datatype=pick([XSD + "integer", XSD + "gYear", THEIRS + "edtf"]).map(NamedNode),
    ),
)
_properties = pick(
    [
        *(SKOS + name for name in ("altLabel", "hiddenLabel", "note", "notation", "exactMatch")),
        *(SKOS + name for name in ("related", "inScheme")),
        *(MADS + name for name in ("hasVariant", "identifiesRWO", "hasSource", "useInstead")),
        "http://xmlns.com/foaf/0.1/focus",
        "http://www.w3.org/2002/07/owl#sameAs",
        "http://local.example/terms#año",
    ]
).map(NamedNode)


@st.composite
def graphs(draw):
    """Others' records with any statements, among nodes that they may share or not mention."""
    records = [NamedNode(f"{THEIRS}r{n}") for n in range(draw(st.integers(1, 3)))]
    others = [*map(BlankNode, "abc"), NamedNode(THEIRS + "r0#person"), NamedNode(THEIRS)]
    label, type = SKOS + "prefLabel", draw(pick([SKOS + "Concept", MADS + "Authority"]))
    quads = []
    for record in records:
        heading = Literal(draw(names()), language=draw(pick([None, "es", "en"])))
        quads += Quad(record, TYPE, NamedNode(type)), Quad(record, NamedNode(label), heading)
        if draw(st.booleans()):
            quads.append(Quad(record, TYPE, NamedNode("http://local.example/terms#Author")))
        if type.startswith(MADS):
            quads.append(Quad(record, TYPE, NamedNode(MADS + "PersonalName")))
    nodes = pick(records + others)
    values = nodes | _literals | st.just(NamedNode("http://viaf.org/viaf/1"))
    quads += draw(st.lists(st.builds(Quad, nodes, _properties, values), max_size=14))
    return draw(st.permutations(list(dict.fromkeys(quads))))


def through(folder, data, source, target, **dataset):
    path = folder / f"in.{SYNTAXES[source][1]}"
    path.write_bytes(data)
    items = read_file(path, ReadOptions(all_kinds=True))
    data, outcome = converted(items, target, engine=None, dataset=Dataset(**dataset))
    assert not outcome.refusals and not outcome.losses
    return data


def statements(data, syntax):
    quads = Quads(parse(data, SYNTAXES[syntax][0]))
    quads.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, quads))


def written(quads, syntax):
    return serialize(quads, format=SYNTAXES[syntax][0])


def masked(quads, rename=lambda iri: iri):
    """Return the statements as text, with every blank node alike."""

    def text(term):
        if isinstance(term, NamedNode):
            return rename(term.value)
        return "_" if isinstance(term, BlankNode) else str(term)

    return {(text(q.subject), q.predicate.value, text(q.object)) for q in quads}


@settings(max_examples=250)
@given(graphs(), syntaxes, syntaxes)
def test_with_their_iris_kept_the_graph_is_the_same(tmp_path, quads, source, target):
    data = written(quads, source)
    after = through(tmp_path, data, source, target, keep_iris=True)
    assert statements(after, target) == statements(data, source)


@given(graphs(), syntaxes)
def test_under_our_base_no_statement_is_lost_in_one_pass_or_two(tmp_path, quads, target):
    def moved(iri):
        return iri.replace(THEIRS, OURS) if iri[-1].isdigit() else iri

    once = through(tmp_path, written(quads, "nt"), "nt", target)
    twice = through(tmp_path, once, target, target)
    first, second = (masked(parse(data, SYNTAXES[target][0])) for data in (once, twice))
    assert masked(quads, moved) <= first <= second


@given(st.lists(st.tuples(_properties, _literals), max_size=5), syntaxes)
def test_what_a_user_added_to_our_own_record_stays(tmp_path, pairs, target):
    ours, _ = converted([Row("Guillermo del Toro", id="p1")], "nt", engine=None)
    added = [Quad(NamedNode(OURS + "p1#agent"), *pair) for pair in pairs]
    added += [Quad(NamedNode(OURS + "p1"), *pair) for pair in pairs]
    data = ours + written(added, "nt")
    assert statements(through(tmp_path, data, "nt", target), target) == statements(data, "nt")


@pytest.mark.parametrize("target", SYNTAXES)
def test_a_real_record_comes_back_with_every_statement(tmp_path, target):
    source = shared("samples/loc-person-valim.madsrdf.rdf")
    done = run("convert", source, "--keep-iris", "--to", target)
    assert statements(done.stdout, target) == statements(source.read_bytes(), "rdfxml")


def test_another_family_counts_the_statements_that_it_cannot_carry(tmp_path):
    (tmp_path / "in.ttl").write_text(
        f"""@prefix skos: <{SKOS}> .
        <{THEIRS}r1> a skos:Concept ; skos:prefLabel "Gil, Ana"@es ; skos:altLabel "Gil, Nita"@es ;
            skos:related <{THEIRS}r2> ;
            skos:example "Poeta"@es, "Poet"@en ;
            <http://local.example/shelf> [ skos:example "A4" ] .
        <{THEIRS}r2> skos:prefLabel "Paz, Eva"@es ."""
    )
    _, outcome = converted(read_file(tmp_path / "in.ttl"), "marc")
    assert outcome.losses == {"skos:example": 3, "<http://local.example/shelf>": 1}
