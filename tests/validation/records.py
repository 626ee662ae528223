"""Records to test with, as Turtle, and the means to check them."""

from pyoxigraph import RdfFormat, parse

from lodnames.conventions import load_conventions
from lodnames.rdf.namespaces import CONVENTIONS, PREFIXES
from lodnames.validation import validate_triples
from lodnames.validation.records import quoted

BASE = "https://example.org/a/"
HEADER = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
SCHEME = f"<{BASE}> a skos:ConceptScheme ; dct:license <{BASE}licence> .\n"


def ours(
    heading="Toro, Guillermo del",
    convention="es-ES",
    rule="es-ES#surname",
    forenames="Guillermo",
    surnames="del Toro",
    entry=None,
    without=(),
    more="",
):
    """A record in our format, less the lines that hold any of `without`. ID stands for its IRI."""
    label = f"{quoted(heading)}@{convention[:2]}"
    lines = [
        "<ID> a skos:Concept",
        f"<ID> skos:prefLabel {label}",
        f"<ID> skos:inScheme <{BASE}>",
        "<ID> skosxl:prefLabel <ID#heading>",
        "<ID> foaf:focus <ID#agent>",
        f"<ID> ln:convention <{CONVENTIONS}{convention}>",
        "<ID#heading> a skosxl:Label",
        f"<ID#heading> skosxl:literalForm {label}",
        f"<ID#heading> rdand:P80068 {label}",
        f"<ID#heading> ln:entryElement {quoted(entry or heading.partition(',')[0])}",
        f"<ID#heading> ln:rule <{CONVENTIONS}{rule}>",
        "<ID#agent> a rdac:C10004",
        f"<ID#agent> rdaad:P50411 {label}",
        forenames and f"<ID#agent> rdaad:P50292 {quoted(forenames)}",
        surnames and f"<ID#agent> rdaad:P50291 {quoted(surnames)}",
    ]
    kept = [line for line in lines if line and not any(part in line for part in without)]
    return "".join(f"{line} .\n" for line in (*kept, more) if line)


def skos(heading="Toro, Guillermo del", more=""):
    return f"<ID> a skos:Concept ; skos:prefLabel {quoted(heading)}@es ; {more} .\n"


def mads(heading="Toro, Guillermo del", more="", classes="madsrdf:PersonalName"):
    label = f"madsrdf:authoritativeLabel {quoted(heading)}"
    return f"<ID> a madsrdf:Authority, {classes} ; {label} ; {more} .\n"


def document(*records):
    """The records get the ids 0, 1, 2 and so on."""
    numbered = (record.replace("<ID", f"<{BASE}{n}") for n, record in enumerate(records))
    return HEADER + SCHEME + "".join(numbered)


def triples(*records):
    return list(parse(document(*records), RdfFormat.TURTLE))


def check(*records, **options):
    return validate_triples(triples(*records), load_conventions(), **options)


def kinds(report):
    return sorted(fault.kind for fault in report.faults)
