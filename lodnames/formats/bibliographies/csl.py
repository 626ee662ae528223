"""Reads CSL-JSON, which Zotero, Mendeley and pandoc write."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from lodnames.formats.bibliographies.authors import (
    Author,
    Publication,
    chosen_fields,
    rows_of_authors,
)
from lodnames.formats.tables.cells import cell_text
from lodnames.formats.tables.json_stream import json_values
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row

_OTHERS = ("editor", "translator", "container-author", "collection-editor", "contributor")
_WRAPPERS = ("items", "references")


def rows_from_csl(text: IO[str], source: str, options: ReadOptions) -> Iterator[Row]:
    wanted = chosen_fields(options, source) or ["author"]
    values = json_values(text, source, lambda key, before, of_objects: key in _WRAPPERS)
    publications = (_publication(i, number, wanted) for number, v in values for i in _items(v))
    return rows_of_authors(publications, "CSL-JSON", "", source, options)


def _items(value: object) -> Iterable[object]:
    """Crossref puts one item, or a list of them, in a message."""
    if isinstance(value, dict) and isinstance(message := value.get("message"), dict):
        return message["items"] if isinstance(message.get("items"), list) else [message]
    return [value]


def _publication(item: object, number: int, wanted: Sequence[str]) -> Publication:
    if not isinstance(item, dict):
        cause = item.refusal if isinstance(item, Row) else "is not an object, as an item of CSL is"
        return Publication([Author("", number, refusal=cause)])
    lists = (item[role] for role in wanted if item.get(role))
    names = (name for value in lists for name in (value if isinstance(value, list) else [value]))
    title = item.get("title")
    return Publication(
        [_author(name, number) for name in names],
        _text(title[0] if title and isinstance(title, list) else title),
        [role for role in _OTHERS if item.get(role) and role not in wanted],
    )


def _author(parts: object, number: int) -> Author:
    def joined(*keys: str) -> str:
        assert isinstance(parts, dict)
        text = " ".join(filter(None, (_text(parts.get(key)) for key in keys)))
        return text.replace("' ", "'").replace("’ ", "’")  # the particle d' touches its surname

    if not isinstance(parts, dict):
        return Author(_text(parts), number, refusal="" if _text(parts) else "an author has no name")
    surnames = joined("non-dropping-particle", "family")
    inverted = ", ".join(
        filter(None, [surnames, joined("given", "dropping-particle"), joined("suffix")])
    )
    name = inverted or joined("literal") or joined("name")
    return Author(name, number, joined("ORCID"), refusal="" if name else "an author has no name")


def _text(value: object) -> str:
    return cell_text(value).strip() if isinstance(value, str) else ""
