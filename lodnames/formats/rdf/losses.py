"""The statements of a source that a new description of its record does not carry."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from pyoxigraph import RdfFormat, parse

from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.dataset import Dataset
from lodnames.authority.kinds import RECORD_CLASSES, kinds
from lodnames.authority.record import Record
from lodnames.formats.rdf.description import describe, describe_dataset
from lodnames.formats.rdf.outside_facts import Finding, findings
from lodnames.formats.rdf.resources import terms
from lodnames.formats.rdf.syntaxes import ntriples
from lodnames.formats.rdf.vocabularies import vocabularies
from lodnames.model import RdfSource
from lodnames.rdf.namespaces import MADS, RDF
from lodnames.rdf.subjects import SubjectMap
from lodnames.rdf.subjects import text_of as plain
from lodnames.rdf.terms import compact, is_literal, language_of, text_of
from lodnames.text import letters, tidy

Statement = tuple[str, str, str]  # its subject, its prefixed property, and the text of its value

# These give a piece of a heading or of a variant.
_PIECES = ("name", "addition", "subdivision", "dates", "label")
_NIL = RDF + "nil"


@cache
def _properties(*parts: str) -> frozenset[str]:
    """Return the properties that give these parts of a record, or any part if none is named."""
    known = vocabularies()
    return frozenset(compact(f"<{iri}>") for iri in known.properties(*(parts or known.parts)))


def lost_statements(source: RdfSource, record: Record, dataset: Dataset) -> Iterator[str]:
    """Yield the property of each statement that is lost. `record` has only what is carried."""
    nodes = describe(record, dataset)
    written = [(p, tidy(text_of(v)), language_of(v)) for _, pairs in nodes for p, v in pairs]
    made = {(property, text) for property, text, _ in written}
    made.update((crosswalk()[name].property, v) for f in record.facts for name, v in f.details)
    made.update(("skos:related", fact.target.iri) for fact in record.facts if fact.target)
    carried, elements = _carried(source, record, made), _properties("element")
    tagged = {(text, tag) for _, text, tag in written}
    for subject, pairs in source.nodes:
        for property, value in pairs:
            text, tag = tidy(text_of(value)), language_of(value)
            if (subject, property, text) not in carried:
                yield property
            elif tag in ("", record.convention.language) or property in elements:
                continue  # the language of an element is that of its name
            elif (text, tag) not in tagged:
                yield f"{property} (its language tag)"


def _carried(source: RdfSource, record: Record, made: set[tuple[str, str]]) -> set[Statement]:
    """`made` has each property of the new description with the text of its value."""
    texts = {text for property, text in made if property in _properties()}
    texts.update([source.subject, *(successor.iri for successor in record.successors)])
    names = [letters(name) for name in (record.heading.text, *record.variants)]
    statements = {(s, p, tidy(text_of(v))) for s, pairs in source.nodes for p, v in pairs}
    if all(statement[1:] in made for statement in statements):
        return statements
    agents = {text for _, property, text in statements if property in _properties("agent")}
    main, pieces = {source.subject, *agents}, _properties(*_PIECES)
    carried = {
        (subject, property, text)
        for subject, property, text in statements
        if (property, text) in made
        or (property in _properties() and text in texts)
        or (
            (property in _properties("element") or (property in pieces and subject in main))
            and any(letters(text) in name for name in names)
        )
    }
    carried = {statement for statement in carried if statement[1] != "rdf:type"}
    carried.update(_of_outside_facts(source, record))
    links, useful = _links_to_carried(source, carried, agents)
    classes = {text for property, text in made if property == "rdf:type"} | _classes(record.kind)
    for subject, property, text in statements:
        # The class of a place or of a variant adds nothing to the text that is carried.
        is_implied = property == "rdf:type" and (subject not in main or text in classes)
        if subject in useful and (is_implied or text == _NIL):
            carried.add((subject, property, text))
    return carried | links


@cache
def _classes(kind: str) -> set[str]:
    signs = (iri for iri, sign in vocabularies().signs.items() if sign.kind == kind)
    return {*RECORD_CLASSES, *kinds()[kind].classes, *signs, MADS + "RWO", MADS + "Variant"}


def _links_to_carried(
    source: RdfSource, carried: set[Statement], agents: set[str]
) -> tuple[set[Statement], set[str]]:
    """Return the statements that lead to a node with something carried, and all such nodes."""
    incoming: dict[str, list[Statement]] = {}
    for subject, pairs in source.nodes:
        for property, value in pairs:
            if not is_literal(value) and (node := text_of(value)) != source.subject:
                incoming.setdefault(node, []).append((subject, property, tidy(node)))
    useful = {source.subject, *(subject for subject, _, _ in carried)}
    useful.update(subject for subject, _ in source.nodes if subject in agents)
    links, pending = set[Statement](), list(useful)
    while pending:
        for link in incoming.get(pending.pop(), ()):
            links.add(link)
            pending += [] if link[0] in useful else [link[0]]
            useful.add(link[0])
    return links, useful


def _of_outside_facts(source: RdfSource, record: Record) -> Iterator[Statement]:
    """Yield the statements that gave the record a fact in another vocabulary than ours."""
    graph = SubjectMap(parse(ntriples(source.nodes), RdfFormat.N_TRIPLES, lenient=True))
    node = graph[source.subject]
    agents = [graph[agent] for agent in terms(node, "agent") if isinstance(agent, str)]
    found = findings(graph, [node, *agents], record.kind)
    held = {pair for f in (*record.facts, *record.name_facts) for pair in (f[:2], *f.details)}
    held.update(("variant", text) for text in record.former_headings)
    # A link whose label is elsewhere in the file gave one of the facts that nothing here gives.
    unexplained = Counter(name for name, _ in held - {f.fact[:2] for f in found if f.fact})
    for finding in found:
        value, mappings = finding.statements[-1][2], [m.name for m in finding.reading.mappings]
        if finding.fact or "related" in mappings:
            is_held = _is_held(finding, record, held)
        elif is_held := isinstance(value, str) and any(unexplained[name] for name in mappings):
            unexplained[max(mappings, key=unexplained.__getitem__)] -= 1
        if is_held:
            yield from ((s, compact(f"<{p}>"), tidy(plain(v))) for s, p, v in finding.statements)
            yield from _of_label(graph, value) if isinstance(value, str) else ()


def _is_held(finding: Finding, record: Record, held: set[tuple[str, str]]) -> bool:
    fact, mappings = finding.fact, finding.reading.mappings
    if fact and any((mapping.name, fact.value) in held for mapping in mappings):
        return True
    if mappings[0].name == "related":  # by its link, or by its name without dates
        return any(
            other.target.iri == finding.statements[-1][2]
            or (fact and other.value.startswith(fact.value + ","))
            for other in record.facts
            if other.target
        )
    # A record was once new, whatever its status is now. Our own MADS/RDF only repeats such facts.
    is_repeated = mappings[0].name == "status" or bool(record.source and record.source.base)
    return mappings[0].group == "record" and is_repeated and mappings[0].name in dict(held)


def _of_label(graph: SubjectMap, subject: str) -> Iterator[Statement]:
    for property, stated in graph[subject].statements.items():
        name = compact(f"<{property}>")
        if name in _properties("heading", "label", "form") and len(stated) == 1:
            yield subject, name, tidy(plain(stated[0]))


def lost_of_file(source: RdfSource) -> Iterator[str]:
    """Yield the property of each statement about no record, unless any file of ours has it."""
    base, defaults = describe_dataset(Dataset(source.subject))
    defaults.append(("rdf:type", f"<{MADS}MADSScheme>"))
    for subject, pairs in source.nodes:
        yield from (p for p, value in pairs if subject != base or (p, value) not in defaults)
