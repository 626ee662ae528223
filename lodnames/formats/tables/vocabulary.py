"""The header words, value words and abbreviations of ontology/columns.ttl."""

from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from pyoxigraph import parse

from lodnames.files import ONTOLOGY
from lodnames.rdf.namespaces import LN, SKOS
from lodnames.rdf.nodes import Nodes
from lodnames.text import letters

_KEYS = {
    SKOS + "notation": "notation",
    LN + "headerWord": "word",
    LN + "valueWord": "word",
    LN + "valueOf": "column",
    LN + "keepsFullStop": "abbreviation",
}


class _Words(NamedTuple):
    fields: list[str]
    headers: dict[str, set[str]]  # word: the fields that it may mean
    values: dict[tuple[str, str], str]  # field and word: the value
    abbreviations: set[str]


def fields() -> list[str]:
    return _words().fields


def header_fields(header: str) -> set[str]:
    """The fields that a header may mean: none, one, or both name and forenames."""
    return _words().headers.get(letters(header[:100]), set())


@lru_cache(maxsize=4096)
def known_value(field: str, cell: str) -> str | None:
    """The value that a word stands for in this field: surname for Apellido as an entry."""
    return _words().values.get((field, letters(cell)))


def is_abbreviation(word: str) -> bool:
    return word.lower() in _words().abbreviations


@cache
def _words() -> _Words:
    nodes = Nodes(parse(path=ONTOLOGY / "columns.ttl"), _KEYS)
    found = _Words([], defaultdict(set), {}, set())
    for term in map(nodes.__getitem__, nodes.having("notation")):
        notation = term.one("notation")
        for key in map(letters, (notation, *term.all("word"))):
            for column in term.all("column"):
                found.values[nodes[column].one("notation"), key] = notation
            if "column" not in term:
                found.headers[key].add(notation)
        if "column" not in term:
            found.fields.append(notation)
        found.abbreviations.update(word.lower().rstrip(".") for word in term.all("abbreviation"))
    return found
