"""Our records' triples from columns that are already split: as an RML mapping, and as a bare loop.

Run as `ready_split.py FILE.csv OUT.nt`, it is the loop: the least that Python could do.
"""

import csv
import sys
from pathlib import Path

BASE = "https://example.org/authorities/"
SKOS, XL = "http://www.w3.org/2004/02/skos/core#", "http://www.w3.org/2008/05/skos-xl#"
RDA, LN = "http://rdaregistry.info/Elements/", "https://w3id.org/lodnames/ontology#"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"

COLUMNS = (
    "id",
    "convention",
    "heading",
    "variant",
    "direct",
    "plain",
    "forenames",
    "surnames",
    "rule",
    "confidence",
)

# For each node, its properties and their values: <an IRI>, "a column" or "a column"@es.
NODES = {
    "": [
        (TYPE, f"<{SKOS}Concept>"),
        (SKOS + "prefLabel", '"{heading}"@es'),
        (SKOS + "altLabel", '"{variant}"@es'),
        (SKOS + "hiddenLabel", '"{direct}"@es'),
        (SKOS + "hiddenLabel", '"{plain}"@es'),
        (SKOS + "notation", '"{id}"'),
        (SKOS + "inScheme", f"<{BASE}>"),
        (XL + "prefLabel", f"<{BASE}{{id}}#heading>"),
        ("http://xmlns.com/foaf/0.1/focus", f"<{BASE}{{id}}#agent>"),
        (LN + "convention", "<https://w3id.org/lodnames/conventions/{convention}>"),
    ],
    "#heading": [
        (TYPE, f"<{XL}Label>"),
        (TYPE, f"<{RDA}c/C10012>"),
        (XL + "literalForm", '"{heading}"@es'),
        (RDA + "n/datatype/P80068", '"{heading}"@es'),
        (LN + "entryElement", '"{surnames}"'),
        (LN + "rule", "<https://w3id.org/lodnames/conventions/{convention}#{rule}>"),
        (LN + "filingKey", '"{plain}"'),
        (LN + "confidence", '"{confidence}"'),
    ],
    "#agent": [
        (TYPE, f"<{RDA}c/C10004>"),
        (TYPE, "<https://schema.org/Person>"),
        (RDA + "a/datatype/P50411", '"{heading}"@es'),
        (RDA + "a/datatype/P50412", '"{variant}"@es'),
        (RDA + "a/datatype/P50117", '"{heading}"@es'),
        (RDA + "a/datatype/P50292", '"{forenames}"'),
        (RDA + "a/datatype/P50291", '"{surnames}"'),
        (RDA + "a/datatype/P50115", '"{direct}"'),
        ("https://schema.org/name", '"{direct}"'),
    ],
}


def rml(source):
    def object_map(value):
        if value.startswith("<"):
            return f'rr:template "{value[1:-1]}"' if "{" in value else f"rr:constant {value}"
        column = value.partition("{")[2].partition("}")[0]
        return f'rml:reference "{column}"' + ' ; rr:language "es"' * value.endswith("@es")

    text = "@prefix rr: <http://www.w3.org/ns/r2rml#> .\n"
    text += "@prefix rml: <http://semweb.mmlab.be/ns/rml#> .\n"
    text += "@prefix ql: <http://semweb.mmlab.be/ns/ql#> .\n"
    for number, (fragment, pairs) in enumerate(NODES.items()):
        text += f"<urn:map:{number}> a rr:TriplesMap ;\n"
        text += (
            f'  rml:logicalSource [ rml:source "{source}" ; rml:referenceFormulation ql:CSV ] ;\n'
        )
        for property, value in pairs:
            text += f"  rr:predicateObjectMap [ rr:predicate <{property}> ; "
            text += f"rr:objectMap [ {object_map(value)} ] ] ;\n"
        text += f'  rr:subjectMap [ rr:template "{BASE}{{id}}{fragment}" ] .\n'
    return text


def write_bare(source, output):
    template = "".join(
        f"<{BASE}{{id}}{fragment}> <{property}> {value} .\n"
        for fragment, pairs in NODES.items()
        for property, value in pairs
    )
    with (
        source.open(encoding="utf-8", newline="") as file,
        output.open("w", encoding="utf-8") as out,
    ):
        out.writelines(map(template.format_map, csv.DictReader(file)))


if __name__ == "__main__":
    write_bare(Path(sys.argv[1]), Path(sys.argv[2]))
