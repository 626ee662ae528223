"""Authority records in RDF: our own (docs/records.md), and others' in SKOS or MADS/RDF."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from urllib.parse import unquote

from pyoxigraph import Quad, Triple

from lodnames.dates import life_dates
from lodnames.errors import InputError
from lodnames.formats.rdf.leftovers import leftovers_note
from lodnames.inputs.streams import ReadOptions
from lodnames.model import DEFAULT_DESCRIPTION, DEFAULT_TITLE, Recorded, Row
from lodnames.rdf.namespaces import (
    CONVENTIONS,
    DCT,
    FOAF,
    LN,
    MADS,
    OWL,
    RDAAD,
    RDAC,
    RDF,
    SCHEMA,
    SKOS,
    SKOSXL,
)
from lodnames.rdf.nodes import Node, Nodes

_KEYS = {
    RDF + "type": "type",
    SKOS + "prefLabel": "heading",
    SKOS + "altLabel": "variant",
    SKOS + "notation": "id",
    SKOS + "inScheme": "scheme",
    SKOS + "exactMatch": "match",
    SKOSXL + "prefLabel": "heading node",
    SKOSXL + "altLabel": "variant node",
    SKOSXL + "literalForm": "form",
    FOAF + "focus": "agent",
    OWL + "sameAs": "same",
    OWL + "deprecated": "deprecated",
    DCT + "isReplacedBy": "successor",
    DCT + "title": "title",
    DCT + "description": "description",
    DCT + "license": "licence",
    DCT + "publisher": "publisher",
    MADS + "authoritativeLabel": "heading",
    MADS + "hasVariant": "variant node",
    MADS + "variantLabel": "form",
    MADS + "deprecatedLabel": "form",
    MADS + "isMemberOfMADSScheme": "scheme",
    MADS + "hasExactExternalAuthority": "match",
    MADS + "identifiesRWO": "agent",
    MADS + "useInstead": "successor",
    LN + "convention": "convention",
    LN + "conventionsVersion": "version",
    LN + "formerHeading": "former",
    LN + "rule": "rule",
    LN + "confidence": "confidence",
    LN + "reviewNote": "review",
    RDAAD + "P50292": "forenames",
    RDAAD + "P50291": "surnames",
    RDAAD + "P50115": "fuller form",
    RDAAD + "P50429": "real name",
    RDAAD + "P50110": "honour",
    RDAAD + "P50121": "birth",
    RDAAD + "P50120": "death",
    RDAAD + "P50098": "period",
    RDAAD + "P50432": "period",
}
_REPEATED = ("type", "scheme", "convention", "rule", "confidence", "forenames", "birth", "death")

# The keys that are carried over from each kind of subject, and those that hold one value.
_OF_SCHEME = {"title", "description", "licence", "publisher", "version"}
_OF_NOMEN = {"rule", "confidence", "review"}
_PARTICULARS = {"forenames", "surnames", "fuller form", "real name", "birth", "death", "period"}
_OF_AGENT = {*_PARTICULARS, "honour", "same"}
_OF_ANY_RECORD = {
    *("heading", "heading node", "variant", "scheme", "match", "agent", "deprecated", "successor")
}
_OF_OUR_RECORD = {*_OF_ANY_RECORD, "id", "convention", "former"}
_OF_OUTSIDE_RECORD = {*_OF_ANY_RECORD, "variant node", "form", "same"}
_SINGLE = {*_OF_SCHEME, *_PARTICULARS, "id", "convention", "form"} - {"version"}

_RECORDS = {SKOS + "Concept", MADS + "Authority", MADS + "DeprecatedAuthority"}
_GROUPS = {
    *(SKOS + name for name in ("ConceptScheme", "Collection", "OrderedCollection")),
    *(MADS + name for name in ("MADSScheme", "MADSCollection")),
}
_FAMILIES = {RDAC + "C10008", MADS + "FamilyName"}
_OTHER_THINGS = {
    *(MADS + name for name in ("CorporateName", "ConferenceName", "NameTitle", "Title", "Topic")),
    *(MADS + name for name in ("Geographic", "GenreForm", "Temporal", "ComplexSubject")),
    *(MADS + name for name in ("Occupation", "Language")),
    FOAF + "Organization",
    SCHEMA + "Organization",
    SCHEMA + "Place",
}
_SEGMENT = re.compile(r"[^/#:]+")
_Scheme = tuple[tuple[str, str], ...]
_DEFAULTS = ReadOptions()


def rows_from_triples(
    triples: Iterable[Quad | Triple], source: str, options: ReadOptions = _DEFAULTS
) -> Iterator[Row]:
    """One Row a record, in the order in which the file first speaks of each."""
    nodes = Nodes(triples, _KEYS, _REPEATED)
    iris = _records(nodes, source, options)
    ids: dict[str, str] = {}
    scheme = cache(lambda base: _scheme(nodes.use(base, _OF_SCHEME)))
    is_ours = False
    for number, iri in enumerate(iris, 1):
        record = nodes.use(iri, _OF_OUR_RECORD)
        if base := _our_base(iri, record, nodes):
            is_ours = True
            row = _our_row(iri, base, scheme(base), record, nodes)
        else:
            ids = ids or _distinct_ids(iris)
            row = _outside_row(iri, nodes.use(iri, _OF_OUTSIDE_RECORD), nodes, ids)
        refusal = row.refusal or ("" if row.heading else f"<{iri}> has no preferred label")
        yield row._replace(source=source, number=number, refusal=refusal)
    if note := leftovers_note(nodes.unused(_SINGLE), is_ours):
        options.notify(f"{source}: {note}")


def _records(nodes: Nodes, source: str, options: ReadOptions) -> list[str]:
    groups = set(nodes.having(*_GROUPS))
    found = [s for s in nodes.having("heading", "heading node", *_RECORDS) if s not in groups]
    if not found and not groups:
        raise InputError(f"{source}: holds no SKOS concept and no MADS/RDF authority")
    # A MADS/RDF record also labels what it refers to: occupations, places, other files' records.
    in_scheme, authorities = set(nodes.having("scheme")), set(nodes.having(MADS + "Authority"))
    names = set(nodes.having(MADS + "PersonalName", MADS + "FamilyName"))
    if authorities.isdisjoint(in_scheme):
        return found
    records = [s for s in found if s in in_scheme or (s in names and not s.startswith("_:"))]
    if mentioned := len(found) - len(records):
        options.notify(f"{source}: terms that its records only refer to, not read: {mentioned:,}")
    return records


def _our_base(iri: str, record: Node, nodes: Nodes) -> str:
    """The base of a record that lodnames wrote; nothing for any other."""
    base, id = record.one("scheme"), record.one("id")
    if "convention" not in record and "version" not in nodes[base]:
        return ""
    if base and iri.startswith(base) and unquote(iri[len(base) :]) == id:
        return base
    return iri[: max(iri.rfind("/"), iri.rfind("#"), iri.find(":")) + 1]


def _scheme(node: Node) -> _Scheme:
    said = {key: node.one(key) for key in ("title", "description", "licence", "publisher")}
    stated = {
        k: v
        for k, v in said.items()
        if v and v not in (DEFAULT_TITLE, DEFAULT_DESCRIPTION) and not v.startswith("_:")
    }
    languages = [node.language(key) for key in ("title", "description") if key in stated]
    return (*stated.items(), *[("language", tag) for tag in languages[:1] if tag])


def _our_row(iri: str, base: str, scheme: _Scheme, record: Node, nodes: Nodes) -> Row:
    nomen = nodes.use(record.one("heading node"), _OF_NOMEN)
    agent = nodes.use(record.one("agent"), _OF_AGENT)
    heading, period = record.one("heading"), agent.one("period")
    shows_dates = any(map(str.isdigit, heading)) or (period and period in heading)
    confidence = nomen.one("confidence")
    return Row(
        heading=heading,
        id=unquote(iri[len(base) :]),
        convention=record.one("convention").removeprefix(CONVENTIONS),
        forenames=agent.one("forenames"),
        surnames=agent.one("surnames"),
        dates="" if shows_dates else life_dates(agent.one("birth"), agent.one("death")) or period,
        fuller_form=agent.one("fuller form"),
        real_name=agent.one("real name"),
        kind="" if _FAMILIES.isdisjoint(agent.all("type")) else "family",
        variant_names=_without(heading, record.all("heading") + record.all("variant")),
        same_as=record.iris("match"),
        identities=agent.iris("same"),
        recorded=Recorded(
            uri=iri,
            base=base,
            scheme=scheme,
            rule=nomen.one("rule"),
            confidence=float(confidence) if re.fullmatch(r"0(\.\d+)?", confidence) else 1.0,
            review=nomen.all("review"),
            honours=agent.all("honour"),
            former_headings=record.all("former"),
            deprecated=_is_deprecated(record),
            replaced_by=tuple(unquote(s.removeprefix(base)) for s in record.iris("successor")),
        ),
    )


def _outside_row(iri: str, record: Node, nodes: Nodes, ids: dict[str, str]) -> Row:
    agents = [nodes.use(agent, ("same",)) for agent in record.all("agent")]
    types = {type for node in (record, *agents) for type in node.all("type")}
    preferred = sorted(_form(label, nodes) for label in record.all("heading node"))
    variants = [_form(label, nodes) for label in record.all("variant node")]
    heading = record.one("heading") or next(iter(preferred), record.one("form"))
    identities = (*record.iris("agent"), *(same for agent in agents for same in agent.iris("same")))
    other = min(types & _OTHER_THINGS, default="")
    return Row(
        heading=heading,
        id=ids.get(iri, ""),
        kind="family" if types & _FAMILIES else "",
        variant_names=_without(
            heading, (*record.all("heading"), *preferred, *record.all("variant"), *variants)
        ),
        same_as=_without(iri, record.iris("match") + record.iris("same")),
        identities=_without(iri, identities),
        refusal=other and f"is not a personal or family name: its type is <{other}>",
        recorded=Recorded(
            uri=iri if iri in ids else "",
            deprecated=_is_deprecated(record),
            replaced_by=tuple(ids[s] for s in record.iris("successor") if s in ids),
        ),
    )


def _form(label: str, nodes: Nodes) -> str:
    return nodes.use(label, ("form",)).one("form")


def _is_deprecated(record: Node) -> bool:
    withdrawn = MADS + "DeprecatedAuthority" in record.all("type")
    return withdrawn or record.one("deprecated") in ("true", "1")


def _without(value: str, values: Iterable[str]) -> tuple[str, ...]:
    return tuple(other for other in dict.fromkeys(values) if other and other != value)


def _distinct_ids(subjects: list[str]) -> dict[str, str]:
    """Each IRI's last segment; where those are alike its last two, or else the whole IRI."""
    ids = {iri: _tail(iri, 1) for iri in subjects if not iri.startswith("_:")}
    for longer in (lambda iri: _tail(iri, 2), str, str):
        uses = Counter(ids.values())
        ids = {iri: id if uses[id] == 1 else longer(iri) for iri, id in ids.items()}
    return ids


def _tail(iri: str, segments: int) -> str:
    return unquote("-".join(_SEGMENT.findall(iri)[-segments:]))
