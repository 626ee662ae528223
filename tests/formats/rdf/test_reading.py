import gzip
import json
import re

import pytest
from pyoxigraph import RdfFormat, parse, serialize

from lodnames.errors import InputError
from lodnames.formats.reading import read_file
from lodnames.rdf.namespaces import PREFIXES, RDF
from lodnames.rdf.parsing import read_triples
from tests.support import ROOT, shared

BASE = "https://example.org/authorities/"
HEAD = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
DOCUMENTED = re.search(r"```turtle(.*?)```", (ROOT / "docs/records.md").read_text(), re.S)[1]
SYNTAXES = ["TURTLE", "N_TRIPLES", "N_QUADS", "TRIG", "JSON_LD", "RDF_XML"]


@pytest.fixture
def triples(tmp_path):
    def triples(content, name):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_triples(tmp_path / name))

    return triples


def rdfxml(body, doctype=""):
    return f'{doctype}<rdf:RDF xmlns:rdf="{RDF}" xmlns:x="x:">\n{body}</rdf:RDF>'


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_the_documented_record_in_every_syntax(read, syntax):
    content = serialize(
        parse(HEAD + DOCUMENTED, RdfFormat.TURTLE), format=getattr(RdfFormat, syntax)
    )
    (row,) = read(gzip.compress(b"\xef\xbb\xbf" + content), "records")
    assert (row.id, row.convention, row.heading) == ("p1", "es-MX", "Toro, Guillermo del, 1964-")
    assert (row.forenames, row.surnames, row.dates) == ("Guillermo", "del Toro", "")
    assert row.variants == ("Del Toro, Guillermo, 1964-",)
    assert row.matches == ("http://id.loc.gov/authorities/names/no96048386",)
    assert row.identities == ("http://www.wikidata.org/entity/Q219124",)
    assert (row.iri, row.base, row.is_ours) == (BASE + "p1", BASE, True)
    assert row.rule == "https://w3id.org/lodnames/conventions/es-MX#preposition"


def test_what_our_heading_does_not_show(read):
    (row,) = read(f"""{HEAD} @base <{BASE}> .
        <a%2Fb> skos:prefLabel "Gil (Familia)"@es ; skos:notation "a/b" ; skos:inScheme <> ;
            ln:convention <x:c/es-ES> ; foaf:focus <#agent> ; skosxl:prefLabel <#heading> ;
            owl:deprecated true ; dct:isReplacedBy <p%205> .
        <#heading> ln:confidence 0.6 ; ln:reviewNote "unsure"@en .
        <#agent> a rdac:C10008 ; rdaad:P50121 "1200~" .""")
    assert (row.id, row.kind, row.dates) == ("a/b", "family", "ca. 1200-")
    assert (row.confidence, row.review) == (0.6, ("unsure",))
    assert (row.deprecated, [successor.id for successor in row.successors]) == (True, ["p 5"])


def test_the_scheme(read):
    (row,) = read(f'{HEAD}{DOCUMENTED} <{BASE}> dct:license <x:free> ; dct:description "Fons"@ca .')
    assert dict(row.scheme) == {
        "version": "1.0",
        "description": "Fons",
        "licence": "x:free",
        "language": "ca",
    }


def test_outside_skos(read):
    joan, ana, archive, bare = read(f"""{HEAD} @base <http://example.com/> .
        <s> a skos:ConceptScheme ; skos:prefLabel "Autores" .
        <a/1> skos:prefLabel "Sala, John"@en, "Sala, Juan"@es ; skos:exactMatch <x:m> ;
            skosxl:altLabel [ skosxl:literalForm "Sala, J." ] ; foaf:focus <x:joan> .
        <b/1> skosxl:prefLabel [ skosxl:literalForm "Gil, Ana" ] .
        <c#2> skos:prefLabel "Archivo" ; foaf:focus [ a foaf:Organization ] .
        <d/> a skos:Concept .""")
    assert [row.id for row in (joan, ana, archive, bare)] == ["a-1", "b-1", "2", "d"]
    assert (joan.heading, joan.variants) == ("Sala, Juan", ("Sala, John", "Sala, J."))
    assert (joan.identities, ana.heading) == (("x:joan",), "Gil, Ana")
    assert joan.matches == ("x:m", "http://example.com/a/1")
    assert (joan.iri, joan.base, joan.is_ours) == ("http://example.com/a/1", "", False)
    assert "not a personal" in archive.refusal
    assert "no preferred label" in bare.refusal


def test_terms_that_a_mads_record_refers_to_are_not_records(read, notes):
    (row,) = read(f"""{HEAD}
        <x:n1> a madsrdf:Authority, madsrdf:FamilyName ; madsrdf:authoritativeLabel "Gil family" ;
            madsrdf:isMemberOfMADSScheme <x:names> ; madsrdf:hasCloseExternalAuthority <x:f> ;
            madsrdf:hasVariant [ a madsrdf:FamilyName ; madsrdf:variantLabel "Xil family" ] .
        <x:f> a madsrdf:Authority ; madsrdf:authoritativeLabel "Gil" .""")
    assert (row.kind, row.variants) == ("family", ("Xil family",))
    assert notes[0].endswith(": 1")


def test_a_real_mads_record():
    (row,) = read_file(shared("samples/loc-person-valim.madsrdf.rdf"))
    assert (row.id, row.heading) == ("no2011087251", "Valim, Jose")
    assert "https://isni.org/isni/0000000120491044" in row.identities


def test_rdf_without_records(read):
    with pytest.raises(InputError, match="no SKOS concept"):
        read("<x:a> <x:b> <x:c> .")


@pytest.mark.parametrize("encoding", ["utf-8", "iso-8859-1", "utf-16"])
def test_rdfxml_with_ordinary_entities(triples, encoding):
    doctype = f'<?xml version="1.0" encoding="{encoding}"?><!DOCTYPE r [<!ENTITY b "{BASE}">]>'
    document = rdfxml('<rdf:Description rdf:about="&b;1" x:name="Muñoz"/>', doctype)
    (triple,) = triples(document.encode(encoding), "a.rdf")
    assert (triple.subject.value, triple.object.value) == (BASE + "1", "Muñoz")


def test_brackets_in_strings_are_not_nesting(triples):
    text = '\\\\\\"' + "[{<<" * 200
    assert len(triples(f'{{"@id": "x:a", "x:b": "{text}"}}', "a.jsonld")) == 1
    assert len(triples(f'<x:a> <x:b> "{text}", """a"{text}""" . # {text}', "a.ttl")) == 2


@pytest.mark.parametrize(
    "document",
    [
        '{{"@context": {{"b": "x:b"}}, "@graph": [{}]}}',
        '{{"@graph": [{}], "@context": {{"b": "x:b"}}}}',
    ],
)
def test_large_json_ld_in_any_order_of_keys(triples, document):
    nodes = ",".join(f'{{"@id": "x:{n}", "b": "{"a" * 1000}"}}' for n in range(3000))
    assert len(triples(document.format(nodes), "a.jsonld")) == 3000


def test_deep_blank_nodes_need_no_stack(triples):
    assert len(triples(f"<x:a> <x:b> {'[<x:b> ' * 50_000}1{']' * 50_000} .", "a.ttl")) == 50_001


LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
DEEP = 50_000
CHAIN = {f"t{n}": f"t{n + 1}:a" for n in range(30_000)}
FAULTY = {
    "syntax.ttl": ("<x:a> <x:b> 1 .\n<x:a> <x:b> .", "line 2: is not valid Turtle"),
    "cut.rdf": (rdfxml("<rdf:Description/>")[:-10], "line 2: is not well-formed"),
    "list.csv": ("name\nAna Gil\n", "is not RDF"),
    "remote.jsonld": ('{"@context": "http://127.0.0.1:9/c", "@id": "x:a"}', "never fetched"),
    "import.jsonld": ('{"@context": {"@import": "c.json"}, "@id": "x:a"}', "never fetched"),
    "outside.rdf": (rdfxml("", '<!DOCTYPE r [<!ENTITY e SYSTEM "a.txt">]>'), "never read"),
    "laughs.rdf": (rdfxml("", f"<!DOCTYPE r [{LAUGHS}]>"), "expands"),
    "comment.rdf": (rdfxml("", f"<!DOCTYPE r [<!-- {LAUGHS} -->]>"), "expands"),
    "deep.rdf": (rdfxml("<x:a>" * DEEP + "</x:a>" * DEEP), "nested"),
    "deep.jsonld": ('{"x:a":' * DEEP + "1" + "}" * DEEP, "nested"),
    "chain.jsonld": (json.dumps({"@context": CHAIN}), "nested"),
    "deep.ttl": (f"<x:a> <x:b> {'<<( <x:a> <x:b> ' * DEEP}1{' )>>' * DEEP} .", "nested"),
}


@pytest.mark.parametrize("name", FAULTY)
def test_rdf_that_is_refused(triples, name):
    content, message = FAULTY[name]
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        triples(content, name)
