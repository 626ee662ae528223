"""--to madsrdf follows id.loc.gov's model, and reads back."""

import pytest
from hypothesis import given, settings
from rdflib import RDF, RDFS, XSD, Graph, Literal, Namespace, URIRef
from rdflib.collection import Collection

from lodnames.authority.cataloguer import Cataloguer, Settings
from lodnames.authority.dataset import Dataset
from lodnames.authority.history import History
from lodnames.formats.reading import ReadOptions, read_file
from lodnames.model import Row
from lodnames.rdf.namespaces import LN, MADS, RI
from tests.formats.marc.records import iso2709, lines, parsed, record
from tests.formats.marc.test_round_trip import authority_files
from tests.formats.rdf.test_round_trip import statements
from tests.formats.rdf.test_vocabularies import BNE, GND, LOC, RDA, records, understood
from tests.formats.rdf.test_writing import DATASET, ROWS
from tests.formats.test_crosswalk import GODOY, MISTRAL, is_named
from tests.support import converted, run, shared

at = Namespace("https://example.org/authorities/")
mads, ln, ri = map(Namespace, (MADS, LN, RI))


@pytest.fixture
def items(tmp_path):
    """Read the data, which is in a file of that extension."""

    def items(data, extension="ttl"):
        (path := tmp_path / f"in.{extension}").write_bytes(data)
        return list(read_file(path, ReadOptions(all_kinds=True)))

    return items


def written(items, format="madsrdf", **job):
    return converted(items, format, engine=None, **job)[0]


def labels(graph, subject, property, label=RDFS.label):
    return [str(graph.value(node, label)) for node in graph.objects(subject, property)]


def test_the_model_is_that_of_the_library_of_congress(items):
    graph = Graph().parse(data=written(items(iso2709(record(*MISTRAL), record(*GODOY)), "mrc")))
    agent = at["n1#agent"]
    assert set(graph) >= {
        (URIRef(at), RDF.type, mads.MADSScheme),
        (at.n1, RDF.type, mads.Authority),
        (at.n1, RDF.type, mads.PersonalName),
        (at.n1, mads.authoritativeLabel, Literal("Mistral, Gabriela, 1889-1957", "es")),
        (at.n1, mads.isMemberOfMADSScheme, URIRef(at)),
        (at.n1, mads.identifiesRWO, agent),
        (at.n1, mads.see, at.n2),
        (at.n1, mads.hasExactExternalAuthority, URIRef("http://id.loc.gov/authorities/names/n1")),
        (at.n1, ln.privateNote, Literal("Revisar fechas")),
        (at.n1, ln.privateField, Literal("375  $aMujer")),
        (agent, RDF.type, mads.RWO),
        (agent, mads.birthDate, Literal("1889-04-07", datatype=XSD.date)),
    }
    elements = Collection(graph, graph.value(at.n1, mads.elementList))
    assert [
        (graph.value(e, RDF.type), str(graph.value(e, mads.elementValue))) for e in elements
    ] == [
        (mads.FullNameElement, "Mistral, Gabriela,"),
        (mads.DateNameElement, "1889-1957"),
    ]
    assert labels(graph, agent, mads.birthPlace) == ["Vicuña (Chile)"]
    assert labels(graph, agent, mads.occupation) == ["Poetas"]
    earlier = labels(graph, at.n1, mads.hasEarlierEstablishedForm, mads.variantLabel)
    assert earlier == ["Mistral, G. (Gabriela), 1889-1957"]
    assert {*earlier, "Мистраль, Габриэла"} == {
        *labels(graph, at.n1, mads.hasVariant, mads.variantLabel)
    }
    assert "Espasa" in labels(graph, at.n1, mads.hasSource, mads.citationSource)
    assert "2020-03-12T07:31:05" in labels(graph, at.n1, mads.adminMetadata, ri.recordChangeDate)
    assert not {mads.editorialNote, mads.gender} & set(graph.predicates())


def test_a_list_reads_back_as_it_does_from_turtle(items):
    data = written(ROWS, dataset=DATASET)
    from_mads, from_turtle = items(data), items(written(ROWS, "ttl", dataset=DATASET))
    for ours, theirs in zip(from_mads, from_turtle, strict=True):
        assert ours.is_ours and not ours.is_enriched
        assert understood(ours) == understood(theirs)
        assert (ours.base, ours.scheme, ours.rule) == (theirs.base, theirs.scheme, theirs.rule)
    for format in ("marc", "jsonl"):
        again, outcome = converted(from_mads, format, engine=None)
        expected, baseline = converted(from_turtle, format, engine=None)
        assert again == expected
        assert bool(outcome.losses) <= bool(baseline.losses)
    assert statements(written(from_mads, dataset=DATASET), "ttl") == statements(data, "ttl")
    assert converted(from_mads, "ttl")[1].is_clean


def test_the_bytes_conform_to_the_shapes(tmp_path, items):
    marc = items(iso2709(record(*MISTRAL), record(*GODOY)), "mrc")
    (tmp_path / "out.ttl").write_bytes(written([*ROWS, *marc], dataset=DATASET))
    done = run("validate", tmp_path / "out.ttl")
    assert done.returncode == 0 and "0 violations" in done.stdout + done.stderr


def test_a_second_edition_withdraws_and_corrects(items):
    first = [Row("Ana Gil Paz", id="a"), Row("Luis Rey Soto", id="b")]
    history = History(items(written(first)), Cataloguer(Settings()))
    data = written([Row("Ana Gil Paz", id="a", dates="1950-", replaces=("b",))], history=history)
    graph = Graph().parse(data=data)
    assert set(graph.objects(at.b, RDF.type)) == {mads.DeprecatedAuthority, mads.PersonalName}
    assert graph.value(at.b, mads.useInstead) == at.a
    earlier = labels(graph, at.a, mads.hasEarlierEstablishedForm, mads.variantLabel)
    ana, luis = items(data)
    assert ana.heading == "Gil Paz, Ana, 1950-"
    assert set(earlier) == set(ana.former_headings) == {"Gil Paz, Ana", "Rey Soto, Luis"}
    assert (luis.heading, luis.deprecated, luis.successors[0].id) == ("Rey Soto, Luis", True, "a")


@settings(max_examples=200)
@given(authority_files())
def test_any_named_field_comes_back(items, marc):
    source = items(iso2709(*marc), "mrc")
    data, outcome = converted(source, "madsrdf", engine=None)
    assert not [name for name in outcome.losses if is_named(name)]
    read_back = items(data)
    assert [*map(understood, read_back)] == [*map(understood, items(written(source, "ttl")))]
    for before, after in zip(marc, parsed(written(read_back, "marc")), strict=True):
        assert set(filter(is_named, lines(before))) <= set(lines(after))
        assert after.leader[5] == before.leader[5]


def test_real_records_come_back_in_order(items):
    marc = shared("samples/lc-authorities-100-utf8.mrc").read_bytes()
    data, outcome = converted(items(marc, "mrc"), "madsrdf")
    assert outcome.is_clean
    back, outcome = converted(items(data), "marc", engine=None)
    assert not outcome.losses
    for before, after in zip(parsed(marc), parsed(back), strict=True):
        named = list(filter(is_named, lines(before)))
        assert [line for line in lines(after) if line in named] == named


@pytest.mark.parametrize("path", [BNE, GND, RDA])
def test_another_vocabulary_loses_what_marc_would_and_reads_back(items, path):
    data, outcome = converted(records(path), "madsrdf")
    marc, expected = converted(records(path), "marc")
    assert outcome.losses == expected.losses
    assert written(items(data), "marc") == marc


def test_a_record_in_mads_keeps_every_statement():
    data, outcome = converted(records(LOC), "madsrdf", dataset=Dataset(keep_iris=True))
    assert statements(data, "ttl") == statements(LOC.read_bytes(), "ttl")
    assert not outcome.losses


def test_a_link_is_added_to_a_record_in_mads():
    link = Row(id="n99000001", heading=records(LOC)[0].heading, same_as=("http://viaf.org/viaf/9",))
    data, outcome = converted([*records(LOC), link], "madsrdf", engine=None)
    graph = Graph().parse(data=data)
    assert (at.n99000001, mads.identifiesRWO, URIRef("http://viaf.org/viaf/9")) in graph
    assert (at.n99000001, mads.editorialNote, None) in graph and not outcome.losses


def test_a_record_in_mads_says_the_same_under_our_base(items):
    (before,), (after,) = records(LOC), items(written(records(LOC)))
    assert understood(after) == understood(before)
    assert (after.iri, after.base) == (str(at.n99000001), str(at))
    assert before.iri in after.matches
