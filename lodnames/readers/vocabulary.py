"""The header words and value words of ontology/columns.ttl."""

from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from lodnames.files import ONTOLOGY
from lodnames.namespaces import LN, SKOS
from lodnames.text import fold


class _Words(NamedTuple):
    fields: tuple[str, ...]
    headers: dict[str, set[str]]  # word: the fields that it may mean
    values: dict[tuple[str, str], str]  # field and word: the value


def word_key(text: str) -> str:
    """What is left of a header without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, fold(text)))


def fields() -> tuple[str, ...]:
    return _words().fields


def header_fields(header: str) -> set[str]:
    """The fields that a header may mean: none, one, or both name and forenames."""
    return _words().headers.get(word_key(header[:100]), set())


@lru_cache(maxsize=4096)
def known_value(field: str, cell: str) -> str | None:
    """The value that a word stands for in this field: surname for Apellido as an entry."""
    return _words().values.get((field, word_key(cell)))


@cache
def _words() -> _Words:
    from pyoxigraph import Triple, parse

    said: defaultdict[object, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for quad in parse(path=ONTOLOGY / "columns.ttl"):
        if not isinstance(quad.subject, Triple) and not isinstance(quad.object, Triple):
            said[quad.subject.value][quad.predicate.value].append(quad.object.value)
    names, headers, values = [], defaultdict(set), {}
    for term in said.values():
        for notation in term[SKOS + "notation"]:
            for column in term[LN + "valueOf"]:
                field = said[column][SKOS + "notation"][0]
                for word in (notation, *term[LN + "valueWord"]):
                    values[field, word_key(word)] = notation
            if not term[LN + "valueOf"]:
                names.append(notation)
                for word in (notation, *term[LN + "headerWord"]):
                    headers[word_key(word)].add(notation)
    return _Words(tuple(names), dict(headers), values)
