"""The statements of a file, divided among its records. What remains belongs to the file."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import IntEnum
from functools import cached_property, lru_cache
from hashlib import blake2b
from urllib.parse import unquote

from pyoxigraph import Quad, RdfFormat, Triple, parse

from lodnames.authority.kinds import NAMES, RECORD_CLASSES, SCHEME_CLASSES, kinds
from lodnames.model import Node
from lodnames.rdf.grouping import Pair, StatementStore
from lodnames.rdf.namespaces import MADS
from lodnames.rdf.subjects import SubjectMap
from lodnames.rdf.terms import compact, expand, is_literal, node_term, text_of

# These lead from a record to the other nodes that make it up.
PARTS = frozenset(
    map(
        expand,
        (
            *("skosxl:prefLabel", "skosxl:altLabel", "skosxl:hiddenLabel", "foaf:focus"),
            *("madsrdf:hasVariant", "madsrdf:identifiesRWO", "madsrdf:hasSource", "bf:relation"),
        ),
    )
)

_OUR_BLANK_NODE = re.compile(r"_:ln[0-9a-f]{16}n\d+")
_BLANK_NODE = re.compile(r'"(?:[^"\\]|\\.)*"|<[^<>\s]*>|(_:\S+)')
_SEGMENT = re.compile(r"[^/#:]+")


class _Mark(IntEnum):
    RECORD = 1
    GROUP = 2
    IN_SCHEME = 4
    AUTHORITY = 8
    NAME = 16


def _marks() -> dict[str | Pair, int]:
    """Return the marks that a property gives to its subject, and those that a type gives."""
    by_class = Counter(dict.fromkeys(RECORD_CLASSES, _Mark.RECORD))
    by_class.update(dict.fromkeys(SCHEME_CLASSES, _Mark.GROUP))
    by_class.update({kinds()[name].record_class: _Mark.NAME for name in NAMES})
    by_class[MADS + "Authority"] += _Mark.AUTHORITY
    marks: dict[str | Pair, int] = {(expand("rdf:type"), f"<{c}>"): m for c, m in by_class.items()}
    for name in ("skos:prefLabel", "skosxl:prefLabel", "madsrdf:authoritativeLabel"):
        marks[expand(name)] = _Mark.RECORD
    for name in ("skos:inScheme", "madsrdf:isMemberOfMADSScheme"):
        marks[expand(name)] = _Mark.IN_SCHEME
    return marks


class Statements:
    """Subjects are IRIs, or the labels of blank nodes."""

    def __init__(self, store: StatementStore, triples: Iterable[Quad | Triple]) -> None:
        marks = _marks()
        store.load(triples, lambda p, value: marks.get(p) or marks.get((p, value), 0))
        self._store = store
        self._taken: set[str] = set()
        self._blank_names: dict[str, str] = {}
        self.about = lru_cache(maxsize=256)(self._about)
        found = {text_of(s): m for s, m in store.subjects() if m & (_Mark.RECORD | _Mark.GROUP)}
        labelled = {subject: m for subject, m in found.items() if not m & _Mark.GROUP}
        self.is_empty = not found
        self.records = dict.fromkeys(_own_records(labelled))  # in the order of the file
        self.mentioned = len(labelled) - len(self.records)

    def _about(self, subject: str) -> SubjectMap:
        """Return what is said of a subject and of its parts."""
        pairs = self._store.pairs(term := node_term(subject))
        nodes = {term: pairs} | {v: self._store.pairs(v) for p, v in pairs if p in PARTS}
        lines = "".join(f"{s} {p} {value} .\n" for s in nodes for p, value in nodes[s])
        return SubjectMap(parse(lines, RdfFormat.N_TRIPLES, lenient=True))

    def take(self, record: str) -> tuple[Node, ...]:
        """Return the record's statements, and those of its parts that no other has taken."""

        def follows(property: str, value: str) -> bool:
            is_part = property in PARTS or value.startswith(("_:", f"<{record}#"))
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


def _own_records(labelled: dict[str, int]) -> Iterator[str]:
    """A MADS/RDF record also labels what it refers to: occupations, places, others' records."""
    is_mads = any(m & _Mark.AUTHORITY and m & _Mark.IN_SCHEME for m in labelled.values())
    for subject, marks in labelled.items():
        is_name = marks & _Mark.NAME and not subject.startswith("_:")
        if not is_mads or marks & _Mark.IN_SCHEME or is_name:
            yield subject


def tail(iri: str, segments: int) -> str:
    return unquote("-".join(_SEGMENT.findall(iri)[-segments:]))
