"""What a file in RDF says that its rows do not hold, and so no output will."""

from collections import Counter

from lodnames.rdf.namespaces import prefixed

_MOST_NAMED = 12
# These are made anew from records of ours.
_DERIVED = {
    *("skos:hiddenLabel", "skosxl:literalForm", "schema:name", "rdand:P80068"),
    *("ln:entryElement", "ln:filingKey", "void:uriSpace", "vann:preferredNamespaceUri"),
    "skos:hasTopConcept",
    *(f"rdaad:P50{number}" for number in ("065", "117", "409", "410", "411", "412")),
}


def leftovers_note(unused: Counter[str], is_ours: bool) -> str:
    """From the number of statements with each property. Empty if nothing is lost."""
    counts = {prefixed(iri): count for iri, count in unused.items()}
    lost = counts.keys() - {"rdf:type"} - (_DERIVED if is_ours else set())
    if not lost:
        return ""
    names = sorted(lost, key=lambda name: (-counts[name], name))
    listed = ", ".join(names[:_MOST_NAMED])
    if others := names[_MOST_NAMED:]:
        listed += f" and {len(others):,} more"
    return f"statements not carried over: {sum(counts[name] for name in lost):,} ({listed})"
