"""Authority records in RDF as our inputs, in any vocabulary of ontology/vocabularies.ttl."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from urllib.parse import unquote

from msgspec.structs import replace
from pyoxigraph import DefaultGraph, Quad, Triple

from lodnames.authority.crosswalk import crosswalk, distinct
from lodnames.authority.dataset import DEFAULT_DESCRIPTION, DEFAULT_TITLE
from lodnames.authority.identifiers import derived_id
from lodnames.authority.kinds import RECORD_CLASSES, refusal_of
from lodnames.dates import life_dates
from lodnames.errors import InputError
from lodnames.formats.rdf.description import agent_iri, is_our_statement
from lodnames.formats.rdf.facts import read_facts
from lodnames.formats.rdf.mads import is_our_mads
from lodnames.formats.rdf.outside_facts import findings, heading_of, with_outside_facts
from lodnames.formats.rdf.resources import (
    Graph,
    established_headings,
    forms,
    iris,
    kind_and_evidence,
    language,
    literals,
    names,
    one,
    preference,
    preferred,
    terms,
    values,
)
from lodnames.formats.rdf.sources import Statements, tail
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Fact, Input, Node, RdfSource, Relation, Row, SourceRecord, as_row
from lodnames.rdf.grouping import open_store
from lodnames.rdf.namespaces import CONVENTIONS, MADS
from lodnames.rdf.subjects import Description, is_blank
from lodnames.rdf.subjects import text_of as plain
from lodnames.rdf.terms import is_literal, text_of
from lodnames.text import tidy

_DEFAULTS = ReadOptions()


def read_graph(
    triples: Iterable[Quad | Triple], file: str, options: ReadOptions = _DEFAULTS
) -> Iterator[Input]:
    """Yield the records in the order in which the file first speaks of each."""
    with open_store() as store:
        statements = Statements(store, _noting_graphs(triples, file, options))
        if statements.is_empty:
            raise InputError(
                f"{file}: holds no SKOS concept, no MADS/RDF authority, "
                "and no entity in the vocabulary of the BNE, the GND or RDA"
            )
        if count := statements.mentioned:
            options.notify(f"{file}: terms that its records only refer to, not read: {count:,}")
        yield from _Reader(statements, file, options).inputs()


def _noting_graphs(
    triples: Iterable[Quad | Triple], file: str, options: ReadOptions
) -> Iterator[Quad | Triple]:
    named = 0
    for triple in triples:
        named += isinstance(triple, Quad) and not isinstance(triple.graph_name, DefaultGraph)
        yield triple
    if named:
        options.notify(f"{file}: statements whose graph's name is not carried over: {named:,}")


class _Reader:
    def __init__(self, statements: Statements, file: str, options: ReadOptions) -> None:
        self._statements, self._file, self._options = statements, file, options
        self._read = lru_cache(maxsize=1024)(self._read_record)
        self._scheme = cache(self._read_scheme)

    def inputs(self) -> Iterator[Input]:
        """The last record is held back, to be given the statements that no record has taken."""
        last: SourceRecord | None = None
        refused, waiting, base = [], list[Input](), ""
        for number, subject in enumerate(self._statements.records, 1):
            item = self._read(subject)
            if isinstance(item, Row):
                refused.append(subject)
                waiting.append(item._replace(number=number))
                continue
            yield from [last, *waiting] if last else waiting
            last, waiting = self._with_source(item, number), []
            base = base or item.base
        for subject in refused:
            self._statements.take(subject)
        rest = self._source(base, self._statements.take_rest())
        if last:
            yield replace(last, file_statements=rest if rest.nodes else None)
        yield from waiting

    def _with_source(self, record: SourceRecord, number: int) -> SourceRecord:
        assert isinstance(record.content, RdfSource)
        subject = record.content.subject
        source = self._source(subject, self._statements.take(subject))
        pairs = (pair for _, pairs in source.nodes for pair in pairs)
        node = self._statements[subject]
        in_mads = not terms(node, "convention")
        is_plain = record.is_ours and all(
            is_our_statement(*pair) or (in_mads and is_our_mads(*pair)) for pair in pairs
        )
        successors = iris(node, "successor")
        return replace(
            record,
            content=source,
            number=number,
            is_enriched=not is_plain,
            successors=tuple(self._relation(iri) or _outside(iri, record) for iri in successors),
            facts=distinct(self._with_targets(record, iris(node, "related"))),
        )

    def _with_targets(self, record: SourceRecord, related: Iterable[str]) -> Iterator[Fact]:
        """Yield the facts, with a related identity for each link to a record of this file."""
        described = {fact.target.iri for fact in record.facts if fact.target}
        links = (
            Fact("related", "", (), Relation("", iri)) for iri in related if iri not in described
        )
        for fact in (*record.facts, *links):
            if not fact.target:
                yield fact
            elif target := self._relation(fact.target.iri):
                other = self._read(target.iri)
                details = fact.details or (("relatedKind", other.kind),)
                yield Fact("related", fact.value or tidy(other.heading), details, target)
            elif fact.value:
                yield fact._replace(target=_outside(fact.target.iri, record))

    def _source(self, subject: str, nodes: tuple[Node, ...]) -> RdfSource:
        objects = (value for _, pairs in nodes for _, value in pairs if not is_literal(value))
        mentions: dict[str, Relation] = {}
        for name in dict.fromkeys([*(s for s, _ in nodes), *map(text_of, objects)]):
            record = name if name in self._statements.records else name.partition("#")[0]
            if record != subject and (relation := mentions.get(record) or self._relation(record)):
                item = self._read(record)
                is_part = record != name and isinstance(item, SourceRecord) and item.base
                parts = (*relation.parts, name.removeprefix(record)) if is_part else relation.parts
                mentions[record] = relation._replace(parts=parts)
        return RdfSource(subject, nodes, tuple(mentions.values()))

    def _relation(self, subject: str) -> Relation | None:
        """Return None unless the subject is a record of this file that is carried."""
        item = self._read(subject) if subject in self._statements.records else None
        if not isinstance(item, SourceRecord):
            return None
        return Relation(item.id or derived_id(as_row(item)), subject)

    def _read_record(self, subject: str) -> Input:
        graph = self._statements
        node = graph[subject]
        agents = [graph[agent] for agent in terms(node, "agent") if isinstance(agent, str)]
        kind, evidence = kind_and_evidence([node, *agents])
        iri, base = "" if is_blank(subject) else subject, self._base(node)
        id = unquote(iri.removeprefix(base)) if base else graph.outside_ids.get(iri, "")
        id = id or preferred(literals(node, "number"))
        facts = _facts(graph, node, agents, kind.name, bool(base) and id in values(node, "id"))
        heading, *variants = _heading_and_variants(graph, node, facts)
        refusal = refusal_of(kind, self._options.all_kinds, f"<{evidence}>")
        if refusal or not heading:
            refusal = refusal or f"<{subject}> has no preferred label"
            return Row(id=id, heading=heading, refusal=refusal, source=self._file)
        identities = (*iris(node, "agent"), *(same for a in agents for same in iris(a, "same")))
        repeated = Fact("identifier", id) if terms(node, "number") else None
        record = SourceRecord(
            content=RdfSource(subject, ()),
            file=self._file,
            id=id,
            spare_ids=_without([tail(iri, 2), iri], id) if iri else (),
            iri=iri,
            base=base,
            kind=kind.name,
            heading=heading,
            variants=_without(variants, heading),
            former_headings=_without(map(plain, literals(node, "former"))),
            matches=_without([*iris(node, "match"), *iris(node, "same"), "" if base else iri]),
            identities=_without(identities, iri, agent_iri(iri) if base else ""),
            deprecated=_is_deprecated(node),
            facts=tuple(fact for fact in facts if fact != repeated),
            scheme=self._scheme(base) if base else (),
        )
        return _as_ours(record, graph, node) if base else record

    def _base(self, node: Description) -> str:
        """Return the base of a record in a file that lodnames wrote, and "" for any other."""
        iri, schemes = node.iri, iris(node, "scheme")
        is_ours = terms(node, "convention") or any(self._has_version(s) for s in schemes)
        if is_blank(iri) or not is_ours:
            return ""
        bases = [base for base in schemes if iri.startswith(base) and iri != base]
        for base in bases:
            if unquote(iri.removeprefix(base)) in values(node, "id") or self._has_version(base):
                return base
        return iri[: max(iri.rfind("/"), iri.rfind("#"), iri.find(":")) + 1]

    def _has_version(self, scheme: str) -> bool:
        return "version" in dict(self._scheme(scheme))

    def _read_scheme(self, base: str) -> tuple[tuple[str, str], ...]:
        node = self._statements[base]
        keys = ("title", "description", "licence", "publisher", "version")
        defaults = ("", DEFAULT_TITLE, DEFAULT_DESCRIPTION)
        given = {key: [t for t in terms(node, key) if plain(t) not in defaults] for key in keys}
        stated = {key: min(found, key=preference) for key, found in given.items() if found}
        texts = {key: plain(term) for key, term in stated.items() if not is_blank(plain(term))}
        tags = [language(stated[key]) for key in ("title", "description") if key in stated]
        return tuple((texts | {"language": tags[0]} if tags and tags[0] else texts).items())


def _facts(
    graph: Graph, node: Description, agents: list[Description], kind: str, is_our_model: bool
) -> list[Fact]:
    headings = [node, *map(graph.__getitem__, values(node, "heading node"))]
    own = read_facts(graph, {"record": [node], "heading": headings, "agent": agents}, kind)
    found = findings(graph, [node, *agents], kind)
    if is_our_model:  # our MADS/RDF repeats these in a form that says less
        former = {("variant", tidy(text)) for text in values(node, "former")}
        found = [
            finding
            for finding in found
            if (fact := finding.fact)
            and crosswalk()[fact.mapping].group != "record"
            and not (finding.reading.details and fact[:2] in former)
        ]
    facts = with_outside_facts(own, (f for f in found if not _is_plain_variant(f.fact)))
    # A variant in another language than the heading's keeps its tag.
    tag = language(min(literals(node, "heading"), key=preference, default=""))
    described = {fact.value for fact in facts if fact.mapping == "variant" and fact.details}
    for term in forms(graph, terms(node, "variant")) if tag else ():
        if language(term) not in ("", tag) and (text := tidy(plain(term))) not in described:
            facts.append(Fact("variant", text, (("variantLanguage", language(term)),)))
    return [fact for fact in facts if not _is_plain_variant(fact)]


def _is_plain_variant(fact: Fact | None) -> bool:
    return fact is not None and fact.mapping == "variant" and not fact.details


def _heading_and_variants(graph: Graph, node: Description, facts: Sequence[Fact]) -> list[str]:
    headings = established_headings(graph, node) or [
        preferred(literals(node, "form")) or _entity_heading(graph, node)
    ]
    others = [name for name in names(graph, node) if name.strip(" ,") not in headings[0]]
    variants = [*map(plain, forms(graph, terms(node, "variant")))]
    stated = {*map(tidy, (*headings, *variants))}
    earlier = (f.value for f in facts if f.mapping == "variant" and f.value not in stated)
    return [*headings, *others, *variants, *earlier]


def _entity_heading(graph: Graph, node: Description) -> str:
    """A label serves as the heading of a person or a body, but not as that of a concept."""
    is_entity = names(graph, node) or RECORD_CLASSES.isdisjoint(values(node, "type"))
    return heading_of(graph, node) if is_entity else ""


def _value(facts: Iterable[Fact], mapping: str) -> str:
    return next((fact.value for fact in facts if fact.mapping == mapping), "")


def _as_ours(record: SourceRecord, graph: Graph, node: Description) -> SourceRecord:
    """Add what a record that lodnames made says of its name, and of how its heading was made."""
    convention, nomen = one(node, "convention"), graph[one(node, "heading node")]
    own = agent_iri(node.iri)
    agent = graph[own if own in values(node, "agent") else one(node, "agent")]
    for notes in () if convention else map(graph.__getitem__, values(node, "administration")):
        if terms(notes, "rule"):  # this is where our MADS/RDF has them
            convention, nomen = one(notes, "standard"), notes
    if not convention:
        return record
    facts, heading = record.facts, record.heading
    period, confidence = one(agent, "period"), one(nomen, "confidence")
    shows_dates = any(map(str.isdigit, heading)) or (period and period in heading)
    birth, death = (one(agent, event) or _value(facts, event) for event in ("birth", "death"))
    return replace(
        record,
        is_ours=True,
        convention=convention.removeprefix(CONVENTIONS),
        forenames=one(agent, "forenames"),
        surnames=one(agent, "surnames"),
        dates="" if shows_dates else life_dates(birth, death) or period,
        fuller_form=one(agent, "fuller form") or _value(facts, "fullerForm"),
        real_name=one(agent, "real name"),
        honours=values(agent, "honour") or tuple(f.value for f in facts if f.mapping == "title"),
        rule=one(nomen, "rule"),
        confidence=float(confidence) if re.fullmatch(r"0(\.\d+)?", confidence) else 1.0,
        review=values(nomen, "review"),
    )


def _outside(iri: str, record: SourceRecord) -> Relation:
    is_under_base = record.base and iri.startswith(record.base)
    return Relation(unquote(iri.removeprefix(record.base)) if is_under_base else "", iri)


def _is_deprecated(node: Description) -> bool:
    withdrawn = MADS + "DeprecatedAuthority" in values(node, "type")
    return withdrawn or one(node, "deprecated") in ("true", "1")


def _without(values: Iterable[str], *unwanted: str) -> tuple[str, ...]:
    return tuple(value for value in dict.fromkeys(values) if value and value not in unwanted)
