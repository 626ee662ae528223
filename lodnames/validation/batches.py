"""Triples in any order, regrouped on disk into batches of whole records."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from pyoxigraph import Quad, Triple

from lodnames.rdf.namespaces import LN, SKOS
from lodnames.validation.records import (
    BLANK,
    ONLY_OF_RECORDS,
    PARTS,
    RECORD_CLASSES,
    RECORD_PROPERTIES,
    TYPE,
)

BATCH_SIZE = 500  # records

# Every property that a shape follows, so that no shape looks beyond its batch.
_RELATIONS = ("broader", "narrower", "broadMatch", "narrowMatch", "relatedMatch")
_FOLLOWED = PARTS | {f"<{SKOS}{relation}>" for relation in _RELATIONS}
_NOTED = _FOLLOWED | RECORD_PROPERTIES
_OF_THE_ONTOLOGY = f"<{LN}"  # the classes of conventions, which may lie beside the records
_PART, _RECORD, _ONTOLOGY, _SURE_RECORD = range(4)  # each outweighs those before it
_ROLES = dict.fromkeys(RECORD_PROPERTIES, _RECORD) | dict.fromkeys(ONLY_OF_RECORDS, _SURE_RECORD)

_TABLES = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE runs (subject TEXT, role INTEGER, links TEXT, lines TEXT);
    CREATE TABLE reached (node TEXT PRIMARY KEY) WITHOUT ROWID;
"""
_STARTS = f"""
    SELECT subject FROM runs GROUP BY subject
    HAVING max(role) IN ({_RECORD}, {_SURE_RECORD})
        OR (max(role) = {_PART} AND subject NOT IN reached)
    ORDER BY min(rowid)
"""


class Batch(NamedTuple):
    starts: list[str]  # the nodes that it is there to check; no other batch has them as its own
    ntriples: str


class Batches(closing[sqlite3.Connection]):
    """`scope` keeps the blank nodes of one file apart from those of another."""

    def __init__(self, scope: str = "") -> None:
        self._scope = scope
        self._database = sqlite3.connect("")  # a temporary file, once it outgrows its cache
        self._database.executescript(_TABLES)
        super().__init__(self._database)

    def load(self, triples: Iterable[Quad | Triple]) -> None:
        self._database.executemany("INSERT INTO runs VALUES (?, ?, ?, ?)", self._runs(triples))
        self._database.execute("CREATE INDEX by_subject ON runs (subject, role)")
        links = self._database.execute("SELECT links FROM runs WHERE links != ''")
        nodes = ((node,) for (text,) in links for node in text.split())
        self._database.executemany("INSERT OR IGNORE INTO reached VALUES (?)", nodes)

    def __iter__(self) -> Iterator[Batch]:
        cursor = self._database.execute(_STARTS)
        while starts := [subject for (subject,) in cursor.fetchmany(BATCH_SIZE)]:
            yield Batch(starts, "".join(self._closure(starts)))

    def _closure(self, starts: list[str]) -> Iterator[str]:
        seen, pending = set(starts), list(starts)
        while pending:
            some, pending = pending[:BATCH_SIZE], pending[BATCH_SIZE:]
            query = f"SELECT links, lines FROM runs WHERE subject IN ({','.join('?' * len(some))})"
            for links, lines in self._database.execute(query, some):
                yield lines
                new = [node for node in dict.fromkeys(links.split()) if node not in seen]
                seen.update(new)
                pending += new

    def _runs(self, triples: Iterable[Quad | Triple]) -> Iterator[tuple[str, int, str, str]]:
        """Consecutive triples with one subject go into one row."""
        for subject, run in groupby(map(_split, triples), itemgetter(0)):
            subject, role, links, lines = self._named(subject), _PART, [], []
            for _, property, value in run:
                if value[0] == "_":
                    value = self._named(value)
                lines.append(f"{subject} {property} {value} .\n")
                if property == TYPE:
                    role = max(role, _role(value))
                elif property in _NOTED:
                    role = max(role, _ROLES.get(property, _PART))
                    if property in _FOLLOWED and " " not in value:
                        links.append(value)
            yield subject, role, " ".join(links), "".join(lines)

    def _named(self, term: str) -> str:
        return f"<{BLANK}{self._scope}{term[2:]}>" if term[0] == "_" else term


def _split(triple: Quad | Triple) -> list[str]:
    return str(triple.triple if isinstance(triple, Quad) else triple).split(" ", 2)


def _role(class_: str) -> int:
    if class_.startswith(_OF_THE_ONTOLOGY):
        return _ONTOLOGY
    return _RECORD if class_ in RECORD_CLASSES else _PART
