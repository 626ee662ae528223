"""A record in RDF: its source with the edits, or a new description if it has no RDF source."""

from collections.abc import Iterable, Mapping, Sequence

from msgspec.structs import replace

from lodnames.authority.dataset import DEFAULT_DESCRIPTION, DEFAULT_TITLE, Dataset
from lodnames.authority.record import Record
from lodnames.formats.marc.writing import with_marc_keys
from lodnames.formats.rdf.description import agent_iri, describe, describe_dataset
from lodnames.model import Node, RdfSource, SourceRecord
from lodnames.rdf.terms import is_literal, language_of, node_term, quoted, text_of
from lodnames.text import tidy

Pair = tuple[str, str]
Graph = dict[str, dict[Pair, None]]  # by subject, its pairs in their order

_HEADINGS = ("skos:prefLabel", "madsrdf:authoritativeLabel", "skosxl:literalForm")
# An edit adds only these to a record that is not in our format.
_EDITABLE = (
    *("skos:altLabel", "skos:exactMatch", "owl:sameAs"),
    *("owl:deprecated", "dct:isReplacedBy", "ln:formerHeading", "dct:modified", "skos:related"),
)
# Our format says which labels a record has, so it is not given to a record with other ones.
_LABELS = (
    *("skos:prefLabel", "skos:altLabel", "skos:hiddenLabel"),
    *("skosxl:prefLabel", "skosxl:altLabel", "skosxl:hiddenLabel"),
)
_OF_OUR_FORMAT = (*_LABELS[1:], "ln:convention")
_CUMULATIVE = (
    *("rdf:type", "skos:inScheme", "skos:exactMatch", "owl:sameAs"),
    *("skos:altLabel", "skos:hiddenLabel", "rdaad:P50412", "rdaad:P50410"),
)


def record_nodes(record: Record, dataset: Dataset) -> list[Node]:
    versions = [(r, s, s.content) for r, s in record.as_read if isinstance(s.content, RdfSource)]
    if not versions:
        return describe(with_marc_keys(record, dataset) if record.as_read else record, dataset)
    iri = dataset.iri_of(record)
    graph: Graph = {}
    for _, source, content in versions:
        _add(graph, moved_nodes(source, content, iri, dataset))
    is_kept = dataset.keep_iris and bool(record.iri)
    if record.originals or record.previous:
        as_read = [replace(original, previous=None) for original, _, _ in versions]
        _apply_edits(graph, as_read, record, dataset, is_kept)
    if not is_kept and not _values(graph, iri, "ln:convention"):
        _adopt(graph, iri, record, dataset)
    return _nodes(graph)


def moved_nodes(source: SourceRecord, content: RdfSource, iri: str, dataset: Dataset) -> list[Node]:
    """Return the source's statements, with the new IRIs of this record and of those it names."""
    names = _moved_records(content, dataset) | {content.subject: iri}
    if source.base and not dataset.keep_iris:
        names[source.base] = dataset.base
        parts = (subject for subject, _ in content.nodes if subject.startswith(source.iri + "#"))
        names |= {part: iri + part.removeprefix(source.iri) for part in parts}
    return _renamed(content.nodes, names)


def _moved_records(content: RdfSource, dataset: Dataset) -> dict[str, str]:
    names = {}
    for mention in content.mentions:
        if mention.iri.startswith("_:"):
            names[mention.iri] = dataset.iri_of(mention._replace(iri=""))
        elif not dataset.keep_iris:
            names[mention.iri] = dataset.iri_of(mention)
            names |= {mention.iri + part: names[mention.iri] + part for part in mention.parts}
    return names


def _renamed(nodes: Iterable[Node], names: Mapping[str, str]) -> list[Node]:
    terms = {node_term(old): node_term(new) for old, new in names.items()}
    return [
        (names.get(subject, subject), [(p, terms.get(value, value)) for p, value in pairs])
        for subject, pairs in nodes
    ]


def _apply_edits(
    graph: Graph, originals: Sequence[Record], record: Record, dataset: Dataset, is_kept: bool
) -> None:
    """Change the statements as our description of the record has changed."""
    iri = dataset.iri_of(record)
    agent = _agent(graph, iri, "madsrdf:identifiesRWO") if is_kept else _agent(graph, iri)
    after = _described(record, dataset, agent)
    before = _statements(node for r in originals for node in _described(r, dataset, agent))
    gone = before - _statements(after)
    old_headings = {original.heading.text for original in originals} - {record.heading.text}
    for subject, pairs in graph.items():
        graph[subject] = {}
        for property, value in pairs:
            if property in _HEADINGS and tidy(text_of(value)) in old_headings:
                graph[subject][property, _with_text(value, record.heading.text)] = None
            elif _statement(subject, property, value) not in gone:
                graph[subject][property, value] = None
    is_ours = bool(_values(graph, iri, "ln:convention"))
    known = before | _statements(_nodes(graph))
    for subject, described in after:
        new = [
            (property, value)
            for property, value in described
            if (is_ours or property in _EDITABLE)
            and _statement(subject, property, value) not in known
        ]
        if new and subject == agent and agent not in graph:
            graph[iri]["foaf:focus", node_term(agent)] = None
        _add(graph, [(subject, new)])


def _statement(subject: str, property: str, value: str) -> tuple[str, str, str]:
    """The source may have the statement in another language, or spelled otherwise."""
    return subject, property, tidy(text_of(value))


def _statements(nodes: Iterable[Node]) -> set[tuple[str, str, str]]:
    return {_statement(subject, *pair) for subject, pairs in nodes for pair in pairs}


def _with_text(literal: str, text: str) -> str:
    return quoted(text) + literal.rpartition('"')[2] if is_literal(literal) else literal


def _agent(graph: Graph, iri: str, *properties: str) -> str:
    """Return the record's focus, or a node that it describes under another property, or ours."""
    foci = [value for value in _values(graph, iri, "foaf:focus") if not is_literal(value)]
    others = [v for p in properties for v in _values(graph, iri, p) if text_of(v) in graph]
    return next(map(text_of, foci + others), agent_iri(iri))


def _described(record: Record, dataset: Dataset, agent: str) -> list[Node]:
    nodes = _renamed(describe(record, dataset), {agent_iri(dataset.iri_of(record)): agent})
    to_itself = ("owl:sameAs", node_term(agent))
    return [(subject, [pair for pair in pairs if pair != to_itself]) for subject, pairs in nodes]


def _adopt(graph: Graph, iri: str, record: Record, dataset: Dataset) -> None:
    """Add as much of our description to another library's record as does not contradict it."""
    focus = _agent(graph, iri)
    nodes = dict(_described(record, dataset, focus))
    concept, agent = nodes.pop(iri, []), nodes.pop(focus, [])
    # An agent that this record does not describe may be another record's too.
    is_elsewhere = focus not in graph and bool(_values(graph, iri, "foaf:focus"))
    if is_elsewhere or any(pair[0] in _LABELS and pair not in concept for pair in graph[iri]):
        concept = [pair for pair in concept if pair[0] not in _OF_OUR_FORMAT]
    for subject, pairs in [(iri, concept), (focus, [] if is_elsewhere else agent)]:
        stated = {property for property, _ in graph.get(subject, ())}.difference(_CUMULATIVE)
        new = [pair for pair in pairs if pair[0] not in stated]
        parts = (text_of(value) for _, value in new if not is_literal(value))
        _add(graph, [(subject, new), *((part, nodes[part]) for part in parts if part in nodes)])


def dataset_nodes(dataset: Dataset) -> list[Node]:
    """Return what the file says of itself, and the input's statements that are about no record."""
    graph: Graph = {}
    for source in dataset.sources:
        scheme = {source.subject: dataset.base} if source.subject and not dataset.keep_iris else {}
        _add(graph, _renamed(source.nodes, _moved_records(source, dataset) | scheme))
    if not dataset.is_described:
        return _nodes(graph)
    base, ours = describe_dataset(dataset)
    stated = graph.pop(base, {})
    texts = {(property, text_of(value)) for property, value in stated}
    new = [(p, value) for p, value in ours if (p, text_of(value)) not in texts]
    if stated and all(property != "dct:title" for property, _ in new):
        new = [pair for pair in new if pair[0] != "rdfs:label"]  # it follows the title
    kept = [pair for pair in stated if not _is_replaced(pair, new)]
    return _nodes(
        {base: dict.fromkeys([*(p for p in ours if p in new or p in kept), *kept])} | graph
    )


def _is_replaced(pair: Pair, new: Iterable[Pair]) -> bool:
    """A new title or licence takes the place of the old one in its language, or of the default."""
    property, value = pair
    is_default = text_of(value) in (DEFAULT_TITLE, DEFAULT_DESCRIPTION)
    languages = [language_of(other) for p, other in new if p == property != "rdf:type"]
    return bool(languages) and (is_default or language_of(value) in ("", *languages))


def _add(graph: Graph, nodes: Iterable[Node]) -> None:
    for subject, pairs in nodes:
        if pairs:
            graph.setdefault(subject, {}).update(dict.fromkeys(pairs))


def _values(graph: Graph, subject: str, property: str) -> list[str]:
    return [value for p, value in graph.get(subject, ()) if p == property]


def _nodes(graph: Graph) -> list[Node]:
    return [(subject, list(pairs)) for subject, pairs in graph.items() if pairs]
