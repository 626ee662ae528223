"""The statements of a file, divided among its records. What remains belongs to the file."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import IntEnum
from functools import cache, cached_property, lru_cache
from hashlib import blake2b
from urllib.parse import unquote

from pyoxigraph import Quad, RdfFormat, Triple, parse

from lodnames.authority.kinds import NAMES, RECORD_CLASSES, SCHEME_CLASSES, kinds
from lodnames.formats.rdf.vocabularies import vocabularies
from lodnames.model import Node
from lodnames.rdf.grouping import Pair, StatementStore
from lodnames.rdf.namespaces import MADS
from lodnames.rdf.subjects import Description, SubjectMap
from lodnames.rdf.terms import compact, expand, is_literal, node_term, text_of

_OUR_BLANK_NODE = re.compile(r"_:ln[0-9a-f]{16}n\d+")
_BLANK_NODE = re.compile(r'"(?:[^"\\]|\\.)*"|<[^<>\s]*>|(_:\S+)')
_SEGMENT = re.compile(r"[^/#:]+")


class _Mark(IntEnum):
    RECORD = 1
    GROUP = 2
    IN_SCHEME = 4
    AUTHORITY = 8
    NAME = 16
    ENTITY = 32  # it is both a record and what the record is about
    SERVING = 64  # the same, in a vocabulary that other records use for their agents


@cache
def _part_properties() -> frozenset[str]:
    """Return the properties that lead from a record to the other nodes that make it up."""
    known = vocabularies()
    of_names = known.properties("heading node", "access point", "name", "variant", "agent")
    on_the_way = (step for reading in known.readings for step in reading.path[:-1])
    of_facts = map(expand, ("skosxl:hiddenLabel", "madsrdf:hasSource", "bf:relation"))
    linking = (f"<{iri}>" for iri in (*of_names, *on_the_way))
    return frozenset([*linking, *of_facts, *_term_properties()])


def _term_properties() -> set[str]:
    """Return the properties whose values may be described, and yet are no records of the file."""
    return {
        f"<{reading.path[-1]}>"
        for reading in vocabularies().readings
        if reading.vocabulary == "mads"
        or (reading.vocabulary == "rda" and reading.mappings[0].form != "name")
    }


def _marks() -> dict[str | Pair, int]:
    """Return the marks that a property gives to its subject, and those that a type gives."""
    by_class = Counter(dict.fromkeys(RECORD_CLASSES, _Mark.RECORD))
    by_class.update(dict.fromkeys(SCHEME_CLASSES, _Mark.GROUP))
    by_class.update({kinds()[name].record_class: _Mark.NAME for name in NAMES})
    by_class[MADS + "Authority"] += _Mark.AUTHORITY
    marks: dict[str | Pair, int] = {(expand("rdf:type"), f"<{c}>"): m for c, m in by_class.items()}
    known = vocabularies()
    for iri, sign in known.signs.items():
        mark = _Mark.SERVING if sign.serves_other_records else _Mark.ENTITY
        marks[f"<{iri}>"] = marks[expand("rdf:type"), f"<{iri}>"] = mark
    marks |= {f"<{iri}>": _Mark.RECORD for iri in known.properties("heading", "heading node")}
    return marks | {f"<{iri}>": _Mark.IN_SCHEME for iri in known.properties("scheme")}


class Statements:
    """Subjects are IRIs, or the labels of blank nodes."""

    def __init__(self, store: StatementStore, triples: Iterable[Quad | Triple]) -> None:
        self._store = store
        self._taken: set[str] = set()
        self._blank_names: dict[str, str] = {}
        self._described = lru_cache(maxsize=2048)(self._describe)
        agents, terms = self._load(triples)
        wanted = _Mark.RECORD | _Mark.GROUP | _Mark.ENTITY | _Mark.SERVING
        found = {subject: m for subject, m in store.subjects() if m & wanted}
        labelled = {s: m for s, m in found.items() if m & _Mark.RECORD and not m & _Mark.GROUP}
        own = set(_own_records(labelled, terms))
        self.mentioned = len(labelled.keys() - own - terms)
        for subject, marks in found.items():
            serves = marks & _Mark.SERVING and not labelled and subject not in terms
            if (marks & _Mark.ENTITY or serves) and subject not in agents:
                own.add(subject)
        self.records = dict.fromkeys(text_of(s) for s in found if s in own)  # in the file's order
        self.is_empty = not (own or any(m & (_Mark.RECORD | _Mark.GROUP) for m in found.values()))

    def _load(self, triples: Iterable[Quad | Triple]) -> tuple[set[str], set[str]]:
        """Store the triples. Return the agents of records, and the terms that facts refer to."""
        marks, agents, terms = _marks(), set[str](), set[str]()
        targets = dict.fromkeys(_term_properties(), terms)
        targets |= {f"<{iri}>": agents for iri in vocabularies().properties("agent")}

        def mark(property: str, value: str) -> int:
            if property in targets and not is_literal(value):
                targets[property].add(value)
            return marks.get(property) or marks.get((property, value), 0)

        self._store.load(triples, mark)
        return agents, terms

    def __getitem__(self, subject: str) -> Description:
        return self._described(subject)

    def _describe(self, subject: str) -> Description:
        term = node_term(subject)
        lines = "".join(f"{term} {p} {value} .\n" for p, value in self._store.pairs(term))
        return SubjectMap(parse(lines, RdfFormat.N_TRIPLES, lenient=True))[subject]

    def take(self, record: str) -> tuple[Node, ...]:
        """Return the record's statements, and those of its parts that no other has taken."""

        def follows(property: str, value: str) -> bool:
            is_part = property in _part_properties() or value.startswith(("_:", f"<{record}#"))
            return is_part and not is_literal(value) and text_of(value) not in self.records

        return self._take(self._store.closure(node_term(record), follows, self._taken))

    def take_rest(self) -> tuple[Node, ...]:
        subjects = (subject for subject, _ in self._store.subjects() if subject not in self._taken)
        return self._take({subject: self._store.pairs(subject) for subject in subjects})

    def _take(self, found: dict[str, list[Pair]]) -> tuple[Node, ...]:
        self._taken.update(found)
        self._name_blank_nodes(found)
        return tuple(
            (text_of(self._named(s)), [(compact(p), self._named(value)) for p, value in pairs])
            for s, pairs in found.items()
            if pairs
        )

    def _name_blank_nodes(self, found: dict[str, list[Pair]]) -> None:
        """A parser's labels are random, or clash between files. Ours come from the statements."""
        text = "".join(f"{s} {p} {value} \n" for s in found for p, value in found[s])
        if "_:" not in text:
            return
        labels = dict.fromkeys(filter(None, _BLANK_NODE.findall(text)))
        numbers = {label: f"_:{number}" for number, label in enumerate(labels)}
        masked = _BLANK_NODE.sub(lambda term: numbers.get(term[0], term[0]), text)
        # Two records that are both blank nodes may say the same, and yet they are two.
        position = str(len(self._taken)) if text.startswith("_:") else ""
        digest = blake2b((position + masked).encode(), digest_size=8).hexdigest()
        for number, label in enumerate(labels):
            is_final = label in self.records or _OUR_BLANK_NODE.fullmatch(label)
            self._blank_names.setdefault(label, label if is_final else f"_:ln{digest}n{number}")

    def _named(self, term: str) -> str:
        if term.startswith("<<"):
            return _BLANK_NODE.sub(lambda inner: self._blank_names.get(inner[0], inner[0]), term)
        return self._blank_names.get(term, term)

    @cached_property
    def outside_ids(self) -> dict[str, str]:
        """Map each IRI to its last segment; where those are alike, to two or to the whole IRI."""
        ids = {iri: tail(iri, 1) for iri in self.records if not iri.startswith("_:")}
        for longer in (lambda iri: tail(iri, 2), str, str):
            uses = Counter(ids.values())
            ids = {iri: id if uses[id] == 1 else longer(iri) for iri, id in ids.items()}
        return ids


def _own_records(labelled: dict[str, int], terms: set[str]) -> Iterator[str]:
    """A MADS/RDF record also labels what it refers to: occupations, places, others' records."""
    is_mads = any(m & _Mark.AUTHORITY and m & _Mark.IN_SCHEME for m in labelled.values())
    for subject, marks in labelled.items():
        is_blank, is_term = subject.startswith("_:"), subject in terms
        is_name = marks & _Mark.NAME and not (is_blank or is_term)
        if marks & _Mark.IN_SCHEME or is_name or not (is_mads or (is_blank and is_term)):
            yield subject


def tail(iri: str, segments: int) -> str:
    return unquote("-".join(_SEGMENT.findall(iri)[-segments:]))
