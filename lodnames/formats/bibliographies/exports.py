"""Reads the tables that citation indexes, Zotero and OJS export. The ontology describes each."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from lodnames.formats.bibliographies.authors import (
    Author,
    Publication,
    rows_of_authors,
    with_orcids,
)
from lodnames.formats.tables.cells import UNCLOSED, Line
from lodnames.formats.tables.coauthors import ends_with_initials, split_citation, split_people
from lodnames.formats.tables.columns import Cells, chosen_columns
from lodnames.formats.tables.vocabulary import (
    Export,
    header_fields,
    numbered_author_column,
    without_placeholder,
)
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row
from lodnames.text import letters

_WITH_KEY = re.compile(r"(.*\S) \((\d{5,})\)", re.S)


def rows_from_export(
    export: Export, header: Cells, lines: Iterable[Line], source: str, options: ReadOptions
) -> Iterator[Row]:
    chosen = chosen_columns(header, options.columns, source).get("name", [])
    table = _Columns(export, header, chosen)
    publications = (table.publication(line) for line in lines if line[1] != header)
    return rows_of_authors(publications, export.label, export.order, source, options)


class _Columns:
    def __init__(self, export: Export, header: Cells, chosen: Sequence[int]) -> None:
        keys = list(map(letters, header))
        self._header, self._chosen, self._system = header, chosen, export.name
        self._names, self._keys, self._orcids, self._titles, self._others = (
            [keys.index(word) for word in words if word in keys]
            for words in (export.authors, export.keys, export.orcids, export.titles, export.others)
        )
        # A table is read by these columns when it is not known as an export.
        self._plain = [at for at in self._names if "name" in header_fields(header[at])]
        self._places = [at for at, text in enumerate(header) if "place" in header_fields(text)]
        self._numbered: dict[int, dict[str, int]] = {}
        for at, text in enumerate(header):
            if found := numbered_author_column(text):
                word, author = found
                field = "orcid" if "orcid" in word.lower() else min(header_fields(word) or {""})
                self._numbered.setdefault(int(author), {}).setdefault(field, at)

    def publication(self, line: Line) -> Publication:
        number, cells, refusal = line
        width = len(self._header)
        if "".join(cells[width:]).strip():
            refusal = refusal or f"has {len(cells)} cells, but the header has {width}"
        elif refusal == UNCLOSED and len(cells) >= width - 1:
            refusal = ""  # Web of Science quotes no cell, so a title may open with a quotation mark

        def cell(columns: Iterable[int]) -> str:
            return next(filter(None, (cells[at].strip() for at in columns if at < len(cells))), "")

        if refusal:
            return Publication([Author(cell(self._chosen or self._names), number, refusal=refusal)])
        if self._chosen:
            authors = [a for at in self._chosen for a in self._listed(cell([at]), "", number)]
        elif self._numbered and not self._names:
            authors = list(self._in_columns(cell, number))
        else:
            authors = self._listed(cell(self._names), cell(self._keys), number)
            if len(authors) == 1:
                authors = [authors[0]._replace(former=(cell(self._plain), cell(self._places)))]
        unread = [self._header[at] for at in self._others if at not in self._chosen and cell([at])]
        return Publication(with_orcids(authors, cell(self._orcids)), cell(self._titles), unread)

    def _listed(self, cell: str, keys: str, number: int) -> list[Author]:
        """The keys are in the order of the names, which can be trusted only if none is missing."""
        names, listed = split_people(cell, [";"]), split_people(keys, [";"])
        if len(names) == 1 and len(listed) != 1:
            cited = split_citation(names[0])
            if len(cited) == len(listed) or sum(map(ends_with_initials, cited)) * 2 > len(cited):
                names = cited
        authors = []
        for name, key in zip(
            names, listed if len(listed) == len(names) else [""] * len(names), strict=True
        ):
            if found := _WITH_KEY.fullmatch(name):
                name, key = found.groups()
            authors.append(Author(name, number, key=f"({self._system}){key}" * key.isdecimal()))
        return authors

    def _in_columns(self, cell: Callable[[Iterable[int]], str], number: int) -> Iterator[Author]:
        for _, places in sorted(self._numbered.items()):
            surnames, first, middle, orcid = (
                without_placeholder(cell([places[f]] if f in places else []))
                for f in ("surnames", "forenames", "forename2", "orcid")
            )
            if name := ", ".join(filter(None, [surnames, f"{first} {middle}".strip()])):
                yield Author(name, number, orcid)
