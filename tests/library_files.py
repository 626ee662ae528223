"""A made-up library's authority files in MARC and in SKOS, and ways to compare them whole."""

import io
from pathlib import Path

import pymarc
from pyoxigraph import CanonicalizationAlgorithm, Dataset, Quad, RdfFormat, parse

SECRET = "Reservado"  # This word is in every private field, and in no other.
PRIVATE_FIELDS = 8
THEIRS = "https://biblioteca.example/"

_MARC = f"""
001 n  001
003 XxBib
005 20200102030405.0
010 __$an  001
035 __$a(OCoLC)oca1
040 __$aXxBib$bspa$erda$cXxBib$dDLC
046 __$f1901-02-03$g1980$2edtf
100 1_$aQuiroga Lema, Inés,$d1901-1980
670 __$aHer Cantos, 1930:$bt.p. (Inés Quiroga)$x{SECRET} del catalogador$uhttps://example.org/c
371 __$aCalle {SECRET} 1$mines@example.org
374 __$aPoets$2lcsh
375 __$a{SECRET}
400 1_$wnnaa$aLema, Inés Quiroga,$d1901-1980
500 1_$wr$iAlternate identity:$aSolano, Inés
667 __$6880-01$a{SECRET}: no confundir
670 __$x{SECRET} del todo
678 0_$aPoeta & <editora>.
880 __$6667-01$a{SECRET} на русском
942 __$a{SECRET}

001 n  002
100 1_$aSolano, Inés
670 __$aHer Sombras, 1950
999 __$a{SECRET}

001 body
110 2_$aUniversidad de Lemos.$bBiblioteca
410 2_$aBUL
510 2_$wa$aColegio de Lemos

001 meeting
111 2_$aCongreso de Poesía$n(3o :$d1999 :$cLima, Perú)

001 place
034 __$dW0044600$fN0375300
151 __$aCórdoba (España)
451 __$aCorduba

001 title
130 _0$aCantar de Lemos

001 work
100 1_$aQuiroga Lema, Inés,$d1901-1980.$tCantos
"""

# Both persons cite one blank node, and so does the scheme.
TURTLE = f"""
@prefix : <{THEIRS}> .
@prefix dct: <http://purl.org/dc/terms/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix madsrdf: <http://www.loc.gov/mads/rdf/v1#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

:scheme a skos:ConceptScheme ; dct:title "Autores"@es ; dct:source _:book ;
    dct:license <https://creativecommons.org/publicdomain/zero/1.0/> ; skos:hasTopConcept :a1 .
:a1 a skos:Concept, :Author ; skos:inScheme :scheme ;
    skos:prefLabel "Quiroga Lema, Inés, 1901-1980"@es, "Кирога Лема, Инес"@ru ;
    skos:altLabel "Lema, Inés Quiroga"@gl ; skos:related :a2 ; dct:source _:book ;
    dct:modified "2020-01-02"^^xsd:date ; :shelves ("A" "B") ; foaf:focus :ines .
:ines a foaf:Person ; foaf:based_near [ foaf:name "Lemos" ] .
:a2 a skos:Concept ; skos:inScheme :scheme ; skos:prefLabel "Solano, Inés"@es ;
    skos:editorialNote "Línea 1\\nlínea \\"2\\""@es ; dct:source _:book .
_:book dct:title "Diccionario de autoras"@es ; dct:creator [ foaf:name "Ana Gil" ] .
:b1 a madsrdf:Authority, madsrdf:CorporateName ; skos:inScheme :scheme ;
    madsrdf:authoritativeLabel "Universidad de Lemos"@es ; dct:subject :poetry .
:poetry dct:title "Poesía"@es .
"""


def _field(line):
    tag, data = line.split(" ", 1)
    if tag < "010":
        return pymarc.Field(tag, data=data)
    indicators, *parts = data.split("$")
    subfields = [pymarc.Subfield(part[0], part[1:]) for part in parts]
    return pymarc.Field(tag, pymarc.Indicators(*indicators.replace("_", " ")), subfields)


def write_marc(path, text=_MARC):
    with Path(path).open("wb") as file:
        for paragraph in text.strip().split("\n\n"):
            record = pymarc.Record(leader="00000cz  a2200000n  4500", force_utf8=True)
            record.add_field(*map(_field, paragraph.splitlines()))
            file.write(record.as_marc())
    return path


def write_turtle(path, text=TURTLE):
    Path(path).write_text(text, encoding="utf-8")
    return path


def field_lists(content):
    """Return by 001 the leader's codes and every field, in order, as pymarc reads them."""
    is_xml = content.startswith(b"<")
    records = (pymarc.parse_xml_to_array if is_xml else pymarc.MARCReader)(io.BytesIO(content))
    return {r["001"].data: [str(r.leader)[5:10], *map(str, r.fields)] for r in records}


def without_added_024(after, before):
    return {
        id: [field for field in fields if field in before[id] or not field.startswith("=024")]
        for id, fields in after.items()
    }


def triples(content, syntax=RdfFormat.TURTLE):
    return {quad.triple for quad in parse(content, syntax)}


def canonical(statements):
    """Return the graph with blank nodes named so that equal graphs compare equal."""
    graph = Dataset(Quad(*triple) for triple in statements)
    graph.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, graph))
