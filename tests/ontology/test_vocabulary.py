"""The ontology keeps to its own shapes, and says what it means in both languages."""

import re

import pytest
from rdflib import OWL, RDF, RDFS, SKOS, Namespace, URIRef

import lodnames
from lodnames.conventions import load_conventions, terms
from lodnames.conventions.checks import violations
from lodnames.messages import ReviewFlag, flag_from_note
from lodnames.rdf.namespaces import LN
from tests.support import ROOT

ln = Namespace(LN)


@pytest.fixture(scope="module")
def graph():
    return lodnames.convention_graph()


def languages(graph, subject, *properties):
    return {text.language for p in properties for text in graph.objects(subject, p)}


def test_the_conventions_conform_to_their_shapes(graph):
    assert list(violations(graph)) == []


def test_every_term_that_is_used_is_defined(graph):
    used = {
        t for triple in graph for t in triple if isinstance(t, URIRef) and str(t).startswith(LN)
    }
    assert used - set(graph.subjects(RDF.type)) == {URIRef(LN)} & used


def test_every_term_has_a_label_and_a_definition_in_both_languages(graph):
    kinds = [OWL.Class, OWL.ObjectProperty, OWL.DatatypeProperty, ln.Element, ln.Addition, ln.Trait]
    kinds += [ln.NameType, ln.EntryElement, ln.Position, ln.WordRole, ln.Placement, ln.Status]
    defined = {subject for kind in kinds for subject in graph.subjects(RDF.type, kind)}
    assert len(defined) > 150
    for term in defined:
        assert languages(graph, term, RDFS.label, SKOS.prefLabel) == {"en", "es"}, term
        assert languages(graph, term, SKOS.definition) == {"en", "es"}, term


def test_rules_and_contradictions_are_written_in_both_languages(graph):
    for kind, property in ((ln.Rule, RDFS.label), (ln.Contradiction, ln.reading)):
        for subject in graph.subjects(RDF.type, kind):
            assert languages(graph, subject, property) == {"en", "es"}, subject


def test_each_convention_is_described_whole(graph):
    conventions = list(graph.subjects(RDF.type, ln.Convention))
    editorial = set(graph.subjects(ln.status, ln.Editorial)).intersection(conventions)
    assert (len(conventions), len(editorial)) == (14, 5)
    for convention in conventions:
        facts = "country language cataloguingCode marcLanguage"
        facts += "" if convention in editorial else " agency authorityFile referenceSource"
        assert [f for f in facts.split() if (convention, ln[f], None) not in graph] == []


def test_the_terms_that_the_code_names_are_in_the_vocabulary(graph):
    named = {value for name, value in vars(terms).items() if name.isupper()}
    assert {name for name in named if (ln[name], RDF.type, None) not in graph} == set()


@pytest.mark.parametrize(
    ("function", "kind"),
    [("review_flag", ln.Doubt), ("words", ln.WordRole), ("lists", ln.WordRole)],
)
def test_the_code_asks_only_for_reasons_and_word_lists_that_are_defined(graph, function, kind):
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("lodnames/**/*.py"))
    named = set(re.findall(rf'\b{function}\(\s*"(\w+)"', source))
    assert len(named) > 5, f"{function} has been renamed, so this test would check nothing"
    assert {name for name in named if (ln[name], RDF.type, kind) not in graph} == set()


def test_each_doubt_has_the_same_details_in_both_languages():
    for doubt in load_conventions().graph.instances("Doubt"):
        said = [ReviewFlag(doubt.iri.removeprefix(LN), ("§", "¶")).say(tag) for tag in ("en", "es")]
        assert flag_from_note(said[0]).say("es") == said[1]
        assert len({("§" in text, "¶" in text) for text in said}) == 1
