"""Authority records in RDF as our inputs: our own, and others' in SKOS or MADS/RDF."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from urllib.parse import unquote

from msgspec.structs import replace
from pyoxigraph import DefaultGraph, Literal, Quad, Triple

from lodnames.authority.crosswalk import distinct
from lodnames.authority.dataset import DEFAULT_DESCRIPTION, DEFAULT_TITLE
from lodnames.authority.identifiers import derived_id
from lodnames.authority.kinds import kind_of, refusal_of
from lodnames.conventions import load_conventions
from lodnames.dates import life_dates
from lodnames.errors import InputError
from lodnames.formats.rdf.description import agent_iri, is_our_statement
from lodnames.formats.rdf.facts import read_facts
from lodnames.formats.rdf.sources import Statements, tail
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Fact, Input, Node, RdfSource, Relation, Row, SourceRecord, as_row
from lodnames.rdf.grouping import open_store
from lodnames.rdf.namespaces import CONVENTIONS, LN, MADS
from lodnames.rdf.subjects import Description, SubjectMap, Term, is_blank
from lodnames.rdf.subjects import text_of as plain
from lodnames.rdf.terms import expand, is_literal, text_of
from lodnames.text import tidy

# For each thing that is read, the properties that may give it.
PROPERTIES = {
    "type": ["rdf:type"],
    "heading": ["skos:prefLabel", "madsrdf:authoritativeLabel"],
    "heading node": ["skosxl:prefLabel"],
    "variant": ["skos:altLabel"],
    "variant node": ["skosxl:altLabel", "madsrdf:hasVariant"],
    "form": ["skosxl:literalForm", "madsrdf:variantLabel", "madsrdf:deprecatedLabel"],
    "former": ["ln:formerHeading"],
    "id": ["skos:notation"],
    "scheme": ["skos:inScheme", "madsrdf:isMemberOfMADSScheme"],
    "match": ["skos:exactMatch", "madsrdf:hasExactExternalAuthority"],
    "same": ["owl:sameAs"],
    "agent": ["foaf:focus", "madsrdf:identifiesRWO"],
    "deprecated": ["owl:deprecated"],
    "successor": ["dct:isReplacedBy", "madsrdf:useInstead"],
    "convention": ["ln:convention"],
    "version": ["ln:conventionsVersion"],
    "rule": ["ln:rule"],
    "confidence": ["ln:confidence"],
    "review": ["ln:reviewNote"],
    "forenames": ["rdaad:P50292"],
    "surnames": ["rdaad:P50291"],
    "fuller form": ["rdaad:P50115"],
    "real name": ["rdaad:P50429"],
    "honour": ["rdaad:P50110"],
    "birth": ["rdaad:P50121"],
    "death": ["rdaad:P50120"],
    "related": ["skos:related"],
    "period": ["rdaad:P50098", "rdaad:P50432"],
    "title": ["dct:title"],
    "description": ["dct:description"],
    "licence": ["dct:license"],
    "publisher": ["dct:publisher"],
}
_IRIS = {key: [expand(name)[1:-1] for name in names] for key, names in PROPERTIES.items()}
_LABELS = ("heading", "variant", "form", "former")  # an IRI in their place is no name
_DEFAULTS = ReadOptions()


def read_graph(
    triples: Iterable[Quad | Triple], file: str, options: ReadOptions = _DEFAULTS
) -> Iterator[Input]:
    """Yield the records in the order in which the file first speaks of each."""
    with open_store() as store:
        statements = Statements(store, _noting_graphs(triples, file, options))
        if statements.is_empty:
            raise InputError(f"{file}: holds no SKOS concept and no MADS/RDF authority")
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
        is_plain = record.is_ours and all(is_our_statement(*pair) for pair in pairs)
        node = self._statements.about(subject)[subject]
        successors = _iris(node, "successor")
        return replace(
            record,
            content=source,
            number=number,
            is_enriched=not is_plain,
            successors=tuple(self._relation(iri) or _outside(iri, record) for iri in successors),
            facts=distinct(self._with_targets(record, _iris(node, "related"))),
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
        values = (value for _, pairs in nodes for _, value in pairs if not is_literal(value))
        mentions: dict[str, Relation] = {}
        for name in dict.fromkeys([*(s for s, _ in nodes), *map(text_of, values)]):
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
        graph = self._statements.about(subject)
        node = graph[subject]
        agents = [graph[agent] for agent in _all(node, "agent")]
        classes = {type for part in (node, *agents) for type in _all(part, "type")}
        kind = kind_of(classes)
        preferred = sorted(_one(graph[label], "form") for label in _all(node, "heading node"))
        others = [_one(graph[label], "form") for label in _all(node, "variant node")]
        heading = _one(node, "heading") or next(iter(preferred), _one(node, "form"))
        iri, base = "" if is_blank(subject) else subject, self._base(node)
        id = unquote(iri.removeprefix(base)) if base else self._statements.outside_ids.get(iri, "")
        evidence = f"<{min(classes & kind.classes, default='')}>"
        refusal = refusal_of(kind, self._options.all_kinds, evidence)
        if refusal or not heading:
            refusal = refusal or f"<{subject}> has no preferred label"
            return Row(id=id, heading=heading, refusal=refusal, source=self._file)
        forms = (*_all(node, "heading"), *preferred, *_all(node, "variant"), *others)
        identities = (*_iris(node, "agent"), *(same for a in agents for same in _iris(a, "same")))
        record = SourceRecord(
            content=RdfSource(subject, ()),
            file=self._file,
            id=id,
            spare_ids=_without([tail(iri, 2), iri], id) if iri else (),
            iri=iri,
            base=base,
            kind=kind.name,
            heading=heading,
            variants=_without(forms, heading),
            former_headings=_all(node, "former"),
            matches=_without([*_iris(node, "match"), *_iris(node, "same"), "" if base else iri]),
            identities=_without(identities, iri, agent_iri(iri) if base else ""),
            deprecated=_is_deprecated(node),
            facts=_facts(graph, node, agents, kind.name),
            scheme=self._scheme(base) if base else (),
        )
        if not (base and _terms(node, "convention")):
            return record
        return _as_ours(record, node, graph[_one(node, "heading node")], graph[_one(node, "agent")])

    def _base(self, node: Description) -> str:
        """Return the base of a record in a file that lodnames wrote, and "" for any other."""
        iri, schemes = node.iri, _iris(node, "scheme")
        is_ours = _terms(node, "convention") or any(self._has_version(s) for s in schemes)
        if is_blank(iri) or not is_ours:
            return ""
        bases = [base for base in schemes if iri.startswith(base) and iri != base]
        for base in bases:
            if unquote(iri.removeprefix(base)) in _all(node, "id") or self._has_version(base):
                return base
        return iri[: max(iri.rfind("/"), iri.rfind("#"), iri.find(":")) + 1]

    def _has_version(self, scheme: str) -> bool:
        return "version" in dict(self._scheme(scheme))

    def _read_scheme(self, base: str) -> tuple[tuple[str, str], ...]:
        node = self._statements.about(base)[base]
        keys = ("title", "description", "licence", "publisher", "version")
        defaults = ("", DEFAULT_TITLE, DEFAULT_DESCRIPTION)
        terms = {key: [t for t in _terms(node, key) if plain(t) not in defaults] for key in keys}
        stated = {key: min(found, key=_preference) for key, found in terms.items() if found}
        texts = {key: plain(term) for key, term in stated.items() if not is_blank(plain(term))}
        tags = [_language(stated[key]) for key in ("title", "description") if key in stated]
        return tuple((texts | {"language": tags[0]} if tags and tags[0] else texts).items())


def _facts(
    graph: SubjectMap, node: Description, agents: list[Description], kind: str
) -> tuple[Fact, ...]:
    headings = [node, *map(graph.__getitem__, _all(node, "heading node"))]
    facts = list(read_facts(graph, {"record": [node], "heading": headings, "agent": agents}, kind))
    # A variant in another language than the heading's keeps its tag.
    own = _language(min(_terms(node, "heading"), key=_preference, default=""))
    described = {fact.value for fact in facts if fact.mapping == "variant" and fact.details}
    for term in _terms(node, "variant") if own else ():
        if _language(term) not in ("", own) and (text := tidy(plain(term))) not in described:
            facts.append(Fact("variant", text, (("variantLanguage", _language(term)),)))
    return tuple(fact for fact in facts if fact.mapping != "variant" or fact.details)


def _as_ours(
    record: SourceRecord, node: Description, nomen: Description, agent: Description
) -> SourceRecord:
    """Add what a record in our format says of its name, and of how its heading was made."""
    heading, period, confidence = record.heading, _one(agent, "period"), _one(nomen, "confidence")
    shows_dates = any(map(str.isdigit, heading)) or (period and period in heading)
    dates = life_dates(_one(agent, "birth"), _one(agent, "death")) or period
    return replace(
        record,
        is_ours=True,
        convention=_one(node, "convention").removeprefix(CONVENTIONS),
        forenames=_one(agent, "forenames"),
        surnames=_one(agent, "surnames"),
        dates="" if shows_dates else dates,
        fuller_form=_one(agent, "fuller form"),
        real_name=_one(agent, "real name"),
        honours=_all(agent, "honour"),
        rule=_one(nomen, "rule"),
        confidence=float(confidence) if re.fullmatch(r"0(\.\d+)?", confidence) else 1.0,
        review=_all(nomen, "review"),
    )


def _outside(iri: str, record: SourceRecord) -> Relation:
    is_under_base = record.base and iri.startswith(record.base)
    return Relation(unquote(iri.removeprefix(record.base)) if is_under_base else "", iri)


def _is_deprecated(node: Description) -> bool:
    withdrawn = MADS + "DeprecatedAuthority" in _all(node, "type")
    return withdrawn or _one(node, "deprecated") in ("true", "1")


def _terms(node: Description, key: str) -> list[Term]:
    terms = [term for iri in _IRIS[key] for term in node.statements.get(iri, ())]
    return [term for term in terms if isinstance(term, Literal)] if key in _LABELS else terms


def _all(node: Description, key: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(plain, _terms(node, key))))


def _iris(node: Description, key: str) -> tuple[str, ...]:
    return tuple(value for value in _all(node, key) if not is_blank(value))


def _one(node: Description, key: str) -> str:
    """Return the value in the language that we prefer, whatever the order of the file."""
    return plain(min(_terms(node, key), key=_preference, default=""))


def _language(term: Term) -> str:
    return (term.language or "") if isinstance(term, Literal) else ""


def _preference(term: Term) -> tuple[int, str, str]:
    tag = _language(term)
    order = (*_preferred_languages(), language := tag.partition("-")[0] or "none")
    return order.index(language), tag, plain(term)


@cache
def _preferred_languages() -> Sequence[str]:
    return load_conventions().graph[LN.rstrip("#")].value("labelLanguages").split()


def _without(values: Iterable[str], *unwanted: str) -> tuple[str, ...]:
    return tuple(value for value in dict.fromkeys(values) if value and value not in unwanted)
