"""The vocabularies that we read and write, under the prefixes that queries may use."""

LN = "https://w3id.org/lodnames/ontology#"
CONVENTIONS = "https://w3id.org/lodnames/conventions/"

BF = "http://id.loc.gov/ontologies/bibframe/"
BFLC = "http://id.loc.gov/ontologies/bflc/"
DC = "http://purl.org/dc/elements/1.1/"
DCT = "http://purl.org/dc/terms/"
FOAF = "http://xmlns.com/foaf/0.1/"
IDENTIFIERS = "http://id.loc.gov/vocabulary/identifiers/"
MADS = "http://www.loc.gov/mads/rdf/v1#"
OWL = "http://www.w3.org/2002/07/owl#"
RDAAD = "http://rdaregistry.info/Elements/a/datatype/"
RDAAO = "http://rdaregistry.info/Elements/a/object/"
RDAC = "http://rdaregistry.info/Elements/c/"
RDAND = "http://rdaregistry.info/Elements/n/datatype/"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
RI = "http://id.loc.gov/ontologies/RecordInfo#"
SCHEMA = "https://schema.org/"
SH = "http://www.w3.org/ns/shacl#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
SKOSXL = "http://www.w3.org/2008/05/skos-xl#"
VANN = "http://purl.org/vocab/vann/"
VOID = "http://rdfs.org/ns/void#"
XSD = "http://www.w3.org/2001/XMLSchema#"

PREFIXES = {
    "bf": BF,
    "bflc": BFLC,
    "dc": DC,
    "dct": DCT,
    "foaf": FOAF,
    "identifiers": IDENTIFIERS,
    "ln": LN,
    "madsrdf": MADS,
    "owl": OWL,
    "rdaad": RDAAD,
    "rdaao": RDAAO,
    "rdac": RDAC,
    "rdand": RDAND,
    "rdf": RDF,
    "rdfs": RDFS,
    "ri": RI,
    "schema": SCHEMA,
    "sh": SH,
    "skos": SKOS,
    "skosxl": SKOSXL,
    "vann": VANN,
    "void": VOID,
    "xsd": XSD,
}


def prefixed(iri: str) -> str:
    """Return the IRI as Turtle writes it under PREFIXES."""
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return f"<{iri}>"
