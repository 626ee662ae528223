"""Looks up the words for headers and cells that ontology/columns.ttl and exports.ttl list."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from pyoxigraph import parse

from lodnames.files import ONTOLOGY
from lodnames.model import FORENAMES_FIRST, SURNAMES_FIRST
from lodnames.rdf.namespaces import RDFS, SKOS
from lodnames.rdf.subjects import Description, SubjectMap, text_of
from lodnames.text import letters

CONTRIBUTOR = re.compile(r"(?:dc|dcterms)\.(?:contributor|creator)(?:\.(\w+))?(?:\[[^]]*\])?", re.I)

_FILES = ("columns.ttl", "exports.ttl")
_NUMBERED = re.compile(r"(.*\S) *\((\D+) (\d+)\)")
_ORDER_HEADERS = {SURNAMES_FIRST: "surnamesFirstHeader", FORENAMES_FIRST: "forenamesFirstHeader"}
_HEADERS = ("headerWord", "authorsHeader", *_ORDER_HEADERS.values())


def fields() -> list[str]:
    """Return the fields that a column can hold."""
    return [_notation(column) for column in _graph().instances("Column")]


def header_fields(header: str) -> set[str]:
    """Return the fields that a header may mean: none, one, or both name and forenames."""
    words = _header_words()
    if found := words.get(letters(header[:100])):
        return found
    one, slash, other = header[:100].partition("/")  # in two languages, as in "Izena / Nombre"
    return words.get(letters(one), set()) & words.get(letters(other), set()) if slash else set()


def header_order(header: str) -> str:
    """Return the order of names that a header such as "Apellidos y nombres del autor" states."""
    for language in (header[:100], *header[:100].split("/")[1:2]):
        key = letters(language)
        for order, property in _ORDER_HEADERS.items():
            if key.startswith(_folded_words(property)):
                return order
    return ""


@cache
def words_of(property: str) -> frozenset[str]:
    """Return the words that the ontology lists under a property, as they are written."""
    return frozenset(word for term in _graph() for word in term.values(property))


def is_listed(property: str, text: str) -> bool:
    """Tell whether the text is among those words, apart from case, accents and punctuation."""
    return letters(text[:100]) in _folded_words(property)


def is_no_author(text: str) -> bool:
    """Tell whether a text in a list of authors stands for the rest of them, or for none."""
    return not text.strip() or is_listed("noAuthor", text)


@lru_cache(maxsize=4096)
def known_value(field: str, cell: str) -> str | None:
    """Return the value that a word means in this field. As an entry, Apellido means surname."""
    return _value_words().get((field, letters(cell)))


def is_abbreviation(word: str) -> bool:
    return word.lower() in _abbreviations()


def is_dspace(header: Sequence[str]) -> bool:
    return any(CONTRIBUTOR.fullmatch(text.strip()) for text in header)


def is_other_qualifier(qualifier: str) -> bool:
    """Tell whether a qualifier of dc.contributor marks something other than a person's name."""
    has_stem = any(stem in qualifier.lower() for stem in words_of("otherQualifier"))
    return has_stem or is_listed("wholeQualifier", qualifier)


class Export(NamedTuple):
    """The table that another program exports. Its headers are folded, and in order of choice."""

    name: str
    label: str
    order: str
    marks: list[list[str]]  # a header has all of one of these
    authors: list[str]
    keys: list[str]
    orcids: list[str]
    titles: list[str]
    others: list[str]


def export_of(header: Sequence[str]) -> Export | None:
    if len(header) < 2:
        return None
    keys = {letters(text[:100]) for text in header}
    for export in _exports():
        if any(map(keys.issuperset, export.marks)):
            return export
    numbered = (found[0] for found in map(numbered_author_column, header) if found)
    if any("surnames" in header_fields(word) for word in numbered):
        return next(export for export in _exports() if not export.authors)
    return None


def numbered_author_column(header: str) -> tuple[str, str] | None:
    """Return "Given Name" and "2" for "Given Name (Author 2)"."""
    found = _NUMBERED.fullmatch(header[:100].strip())
    return (found[1], found[3]) if found and is_listed("authorsHeader", found[2]) else None


def without_placeholder(part: str) -> str:
    """Return a part of a name, or "" if it only says that there is none."""
    is_missing = part.lower() in name_placeholders() and part not in words_of("nameLikePlaceholder")
    return "" if is_missing else part


@cache
def name_placeholders() -> frozenset[str]:
    return placeholders() | {word.lower() for word in words_of("missingPart")}


@cache
def placeholders() -> frozenset[str]:
    """Return, in lower case, the words that programs and people write for a missing id or link."""
    return frozenset(map(str.lower, words_of("placeholder")))


@cache
def _folded_words(property: str) -> tuple[str, ...]:
    return tuple(map(letters, words_of(property)))


@cache
def _exports() -> list[Export]:
    def headers(rdf_list: str) -> list[str]:
        return [letters(text_of(member)) for member in _graph().members(rdf_list)]

    properties = ("authorColumns", "keyColumns", "orcidColumns", "titleColumns", "otherColumns")
    return [
        Export(
            _notation(term),
            term.by_language(RDFS + "label")["en"],
            SURNAMES_FIRST if term.flag("citesSurnamesFirst") else "",
            list(map(headers, term.values("knownByColumns"))),
            *(headers(term.value(property)) for property in properties),
        )
        for term in _graph().instances("Export")
    ]


@cache
def _graph() -> SubjectMap:
    files = (parse(path=ONTOLOGY / name, rename_blank_nodes=True) for name in _FILES)
    return SubjectMap(chain.from_iterable(files))


def _notation(term: Description) -> str:
    return term.value(SKOS + "notation")


@cache
def _header_words() -> dict[str, set[str]]:
    meanings = defaultdict(set)
    for column in _graph().instances("Column"):
        words = (word for property in _HEADERS for word in column.values(property))
        for word in (_notation(column), *words):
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
