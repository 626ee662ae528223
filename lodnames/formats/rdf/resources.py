"""What a resource says of itself in any of the vocabularies: its names, its links and its kind."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Protocol

from pyoxigraph import Literal

from lodnames.authority.kinds import PERSON, Kind, kind_of, kinds
from lodnames.conventions import load_conventions
from lodnames.formats.rdf.vocabularies import vocabularies
from lodnames.rdf.namespaces import LN
from lodnames.rdf.subjects import Description, Term, is_blank, local_name, text_of

_YEAR = re.compile("[0-9]{3}")


class Graph(Protocol):
    def __getitem__(self, subject: str, /) -> Description: ...


def terms(node: Description, part: str) -> list[Term]:
    """`part` is a value of ln:givesPart in ontology/vocabularies.ttl."""
    stated = node.statements
    return [term for iri in vocabularies().parts[part] if iri in stated for term in stated[iri]]


def values(node: Description, part: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(text_of, terms(node, part))))


def iris(node: Description, part: str) -> tuple[str, ...]:
    return tuple(value for value in values(node, part) if not is_blank(value))


def literals(node: Description, part: str) -> list[Term]:
    return [term for term in terms(node, part) if isinstance(term, Literal)]


def one(node: Description, part: str) -> str:
    return preferred(terms(node, part))


def preferred(found: Iterable[Term]) -> str:
    """Return the value in the language that we prefer, whatever the order of the file."""
    return text_of(min(found, key=preference, default=""))


def language(term: Term) -> str:
    return (term.language or "") if isinstance(term, Literal) else ""


def preference(term: Term) -> tuple[int, str, str]:
    tag = language(term)
    order = (*_preferred_languages(), primary := tag.partition("-")[0] or "none")
    return order.index(primary), tag, text_of(term)


@cache
def _preferred_languages() -> Sequence[str]:
    return load_conventions().graph[LN.rstrip("#")].value("labelLanguages").split()


def forms(graph: Graph, names: Iterable[Term]) -> list[Term]:
    """Return the text of each name. A name is a literal, or a node that has one as its form."""
    found = ([n] if isinstance(n, Literal) else literals(graph[n], "form") for n in names)
    return [min(texts, key=preference) for texts in found if texts]


def established_headings(graph: Graph, node: Description) -> list[str]:
    """Return the headings that the resource states whole, with the one to use first."""
    direct = literals(node, "heading")
    of_nodes = sorted(map(text_of, forms(graph, terms(node, "heading node"))))
    access_points = sorted(forms(graph, terms(node, "access point")), key=preference)
    found = [preferred(direct), *map(text_of, direct), *of_nodes, *map(text_of, access_points)]
    return [text for text in found if text]


def names(graph: Graph, node: Description) -> list[str]:
    """Return the names that lack their dates, with the one to use first."""
    properties = (node.statements.get(iri, ()) for iri in vocabularies().parts["name"])
    ranked = (sorted(forms(graph, found), key=preference) for found in properties if found)
    return [text_of(name) for found in ranked for name in found if text_of(name).strip()]


def assembled_heading(graph: Graph, node: Description, life_dates: str = "") -> str:
    """Join the name, its additions and its dates, where a vocabulary keeps them apart."""
    name = next(iter(names(graph, node)), "").strip(" ,")
    label = preferred(t for t in literals(node, "label") if text_of(t).startswith(name))
    heading = label.strip(" ,") or name
    if not heading:
        return ""
    for part, mark in (("subdivision", ". "), ("addition", ", ")):
        for text in sorted(text_of(term).strip(" ,") for term in literals(node, part)):
            if text not in heading:
                heading = heading.removesuffix(mark[0]) + mark + text
    dates = preferred(literals(node, "dates")).strip("() ,") or life_dates
    return heading if dates in heading or _YEAR.search(heading) else f"{heading}, {dates}"


def label_of(graph: Graph, node: Description) -> str:
    """Return the text that stands for a node that a record refers to."""
    stated = established_headings(graph, node) or [assembled_heading(graph, node)]
    return stated[0] or preferred(literals(node, "form"))


def kind_and_evidence(nodes: Sequence[Description]) -> tuple[Kind, str]:
    """Tell the kind from a record and its agents. The evidence is the IRI that shows it, if any."""
    classes = {type for node in nodes for type in values(node, "type")}
    kind, signs = kind_of(classes), vocabularies().signs
    if kind.name != PERSON:
        return kind, min(classes & kind.classes)
    stated = classes.union(*(node.statements for node in nodes))
    shown = {signs[iri].kind: iri for iri in sorted(stated & signs.keys())}
    for scheme in () if shown else values(nodes[0], "scheme"):
        if sign := signs.get(scheme) or signs.get(scheme.removesuffix(local_name(scheme))):
            shown[sign.kind] = scheme
    signed = ((kinds()[name], shown[name]) for name in kinds() if name in shown)
    return next(signed, (kind, min(classes & kind.classes, default="")))
