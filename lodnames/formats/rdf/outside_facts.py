"""The facts that a record states in another vocabulary than that of the crosswalk."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from urllib.parse import unquote

from pyoxigraph import Literal

from lodnames.authority.crosswalk import Mapping, crosswalk
from lodnames.conventions import load_conventions
from lodnames.dates import life_dates, read_dates
from lodnames.dates.edtf import full_edtf
from lodnames.formats.rdf.facts import details_of, read_value
from lodnames.formats.rdf.resources import (
    Graph,
    assembled_heading,
    established_headings,
    kind_and_evidence,
    label_of,
    literals,
    preferred,
)
from lodnames.formats.rdf.vocabularies import Reading, vocabularies
from lodnames.model import Fact, Relation
from lodnames.rdf.subjects import Description, Term, is_blank, text_of
from lodnames.rdf.terms import expand
from lodnames.text import printable

Statement = tuple[str, str, Term]  # its subject, its property and its value


class Finding(NamedTuple):
    reading: Reading
    statements: tuple[Statement, ...]  # those that were followed; the last has the value
    fact: Fact | None  # None if the value cannot be read, as when a link has no label


def findings(graph: Graph, nodes: Sequence[Description], kind: str) -> list[Finding]:
    """`nodes` are the record and its agents. The result is in the order of the vocabularies."""
    by_property = vocabularies().by_property
    stated = [
        (*pair, node) for node in nodes for p in node.statements for pair in by_property.get(p, ())
    ]
    found: list[Finding] = []
    for _, reading, node in sorted(stated, key=lambda entry: entry[0]):
        first = reading.mappings[0]
        if first.form == "name" and node is not nodes[0]:
            continue  # an agent's other identities are those of its record
        new = [
            Finding(reading, path, _fact(graph, reading, path[-1][2], kind))
            for path in _paths(graph, node, reading.path, reading.only_where)
        ]
        if first.is_single:  # the latest or the most precise value comes first
            new.sort(key=lambda finding: finding.fact.value if finding.fact else "", reverse=True)
        found += new
    return found


def with_outside_facts(facts: Iterable[Fact], found: Iterable[Finding]) -> list[Fact]:
    """Add what was found to the facts of the crosswalk, unless it only says the same again."""
    united = list(facts)
    said = {(fact.mapping, fact.value) for fact in united}
    for reading, _, fact in found:
        if not fact:
            continue
        is_said = any((mapping.name, fact.value) in said for mapping in reading.mappings)
        if is_said and not fact.target:
            continue
        if fact.mapping == "related" and _joins_another(united, fact):
            continue
        if crosswalk()[fact.mapping].stated_of:
            united.append(fact)
            said.add((fact.mapping, fact.value))
        else:
            _add_detail(united, fact)
    return united


def _joins_another(facts: list[Fact], new: Fact) -> bool:
    """One related identity may be stated twice: by a link, and by its name without dates."""
    if new.target and any(fact.target == new.target for fact in facts):
        return True
    for at, fact in enumerate(facts):
        linked, named = (fact, new) if fact.target else (new, fact)
        if fact.mapping != "related" or not linked.target:
            continue
        if not named.target and f"{linked.value},".startswith(f"{named.value},"):
            details = dict(named.details) | dict(linked.details)
            facts[at] = linked._replace(details=tuple(details.items()))
            return True
    return False


def _add_detail(facts: list[Fact], detail: Fact) -> None:
    """A detail that is stated of the record is read only if one fact alone can own it."""
    mapping, pair = crosswalk()[detail.mapping], (detail.mapping, detail.value)
    owners = [at for at, fact in enumerate(facts) if mapping in crosswalk()[fact.mapping].details]
    if len(owners) == 1 and pair not in (owner := facts[owners[0]]).details:
        facts[owners[0]] = owner._replace(details=(*owner.details, pair))


def heading_of(graph: Graph, node: Description) -> str:
    """Return the heading of a resource, with the years of a life where they are stated apart."""
    if established := established_headings(graph, node):
        return established[0]
    years: dict[str, str] = {}
    for property, stated in node.statements.items():
        for _, reading in vocabularies().by_property.get(property, ()):
            if (mapping := reading.mappings[0]).name in ("birth", "death"):
                dates = (_value(graph, reading, mapping, term) for term in stated)
                years[mapping.name] = max(years.get(mapping.name, ""), *dates)
    return assembled_heading(
        graph, node, life_dates(years.get("birth", ""), years.get("death", ""))
    )


def _paths(
    graph: Graph, node: Description, path: Sequence[str], only_where: Sequence[str]
) -> Iterator[tuple[Statement, ...]]:
    property, *rest = path
    for term in node.terms(property):
        statement = (node.iri, property, term)
        if rest and isinstance(term, str):
            yield from ((statement, *more) for more in _paths(graph, graph[term], rest, only_where))
        elif not rest and not only_where:
            yield (statement,)
        elif not rest:
            met = (t for t in node.terms(only_where[0]) if text_of(t) in only_where[1:])
            yield from (((node.iri, only_where[0], t), statement) for t in met)


def _fact(graph: Graph, reading: Reading, term: Term, kind: str) -> Fact | None:
    for mapping in (mapping for mapping in reading.mappings if mapping.applies_to(kind)):
        if mapping.name == "variant":
            return _variant(graph, reading, term)
        if mapping.name == "related":
            return _related(graph, reading, term, kind)
        if value := _value(graph, reading, mapping, term):
            return Fact(mapping.name, value)
    return None


def _variant(graph: Graph, reading: Reading, term: Term) -> Fact | None:
    mapping, node = crosswalk()["variant"], graph[term if isinstance(term, str) else ""]
    text = read_value(mapping, printable(preferred(literals(node, "form"))))
    return Fact("variant", text, details_of(mapping, node) or reading.details) if text else None


def _related(graph: Graph, reading: Reading, term: Term, kind: str) -> Fact | None:
    text = _value(graph, reading, crosswalk()["related"], term)
    details = dict(reading.details)
    details.setdefault("relatedKind", kind)
    if isinstance(term, str):
        other, evidence = kind_and_evidence([graph[term]])
        details |= {"relatedKind": other.name} if evidence else {}
    is_link = isinstance(term, str) and not is_blank(term)
    target = Relation("", text_of(term)) if is_link else None
    return Fact("related", text, tuple(details.items()), target) if text else None


def _value(graph: Graph, reading: Reading, mapping: Mapping, term: Term) -> str:
    if isinstance(term, Literal):
        # A mapping with a prefix wants a code, and only its own property gives one as text.
        is_own = expand(mapping.property)[1:-1] == reading.path[0]
        text = "" if mapping.prefix and not is_own else term.value
    elif code := _code(term, (reading.prefix, mapping.prefix)):
        text = code if mapping is reading.mappings[0] else ""
    elif mapping.prefix or mapping.form in ("link", "field"):
        text = term if mapping.form == "link" and not is_blank(term) else ""
    else:
        node = graph[term]
        text = heading_of(graph, node) if mapping.form == "name" else label_of(graph, node)
        if not text and mapping.form == "edtf" and reading.date_in_iri:
            text = found[1] if (found := re.search(reading.date_in_iri, term)) else ""
    text = printable(re.sub(reading.ignored_text, "", text) if reading.ignored_text else text)
    return _date(text.strip()) if mapping.form == "edtf" else read_value(mapping, text)


def _code(iri: str, prefixes: Iterable[str]) -> str:
    return next((unquote(iri.removeprefix(p)) for p in prefixes if p and iri.startswith(p)), "")


def _date(text: str) -> str:
    """Read a date in EDTF, or a year as a heading shows it, such as "ca. 980"."""
    if len(text) < 3:  # two digits may be a year or a century
        return ""
    dates = read_dates(text + "-", load_conventions().get())
    return full_edtf(text) or (dates.birth if dates else "")
