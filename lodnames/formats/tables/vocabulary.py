"""Looks up the words for headers and cells that ontology/columns.ttl lists."""

from collections import defaultdict
from functools import cache, lru_cache

from pyoxigraph import parse

from lodnames.files import ONTOLOGY
from lodnames.rdf.namespaces import SKOS
from lodnames.rdf.subjects import Description, SubjectMap
from lodnames.text import letters


def fields() -> list[str]:
    """Return the fields that a column can hold."""
    return [_notation(column) for column in _graph().instances("Column")]


def header_fields(header: str) -> set[str]:
    """Return the fields that a header may mean: none, one, or both name and forenames."""
    return _header_words().get(letters(header[:100]), set())


@lru_cache(maxsize=4096)
def known_value(field: str, cell: str) -> str | None:
    """Return the value that a word means in this field. As an entry, Apellido means surname."""
    return _value_words().get((field, letters(cell)))


def is_abbreviation(word: str) -> bool:
    return word.lower() in _abbreviations()


def is_other_qualifier(qualifier: str) -> bool:
    """Tell whether a qualifier of dc.contributor marks something other than a person's name."""
    stems = (stem for term in _graph() for stem in term.values("otherQualifier"))
    return any(stem in qualifier.lower() for stem in stems)


@cache
def placeholders() -> frozenset[str]:
    """Return, in lower case, the words that programs and people write for a missing id or link."""
    return frozenset(word.lower() for term in _graph() for word in term.values("placeholder"))


@cache
def _graph() -> SubjectMap:
    return SubjectMap(parse(path=ONTOLOGY / "columns.ttl"))


def _notation(term: Description) -> str:
    return term.value(SKOS + "notation")


@cache
def _header_words() -> dict[str, set[str]]:
    meanings = defaultdict(set)
    for column in _graph().instances("Column"):
        for word in (_notation(column), *column.values("headerWord")):
            meanings[letters(word)].add(_notation(column))
    return meanings


@cache
def _value_words() -> dict[tuple[str, str], str]:
    return {
        (_notation(_graph()[column]), letters(word)): _notation(value)
        for value in _graph().instances("ColumnValue")
        for column in value.values("valueOf")
        for word in (_notation(value), *value.values("valueWord"))
    }


@cache
def _abbreviations() -> set[str]:
    return {word.lower().rstrip(".") for term in _graph() for word in term.values("keepsFullStop")}
