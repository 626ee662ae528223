"""Splits a cell that names several people, and gives each of them a line of the table."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from lodnames.formats.tables.cells import Line
from lodnames.formats.tables.columns import (
    DATE_FIELDS,
    NAME_PARTS,
    Cells,
    Layout,
    is_link_sheet,
    parse_choices,
)
from lodnames.formats.tables.vocabulary import is_abbreviation, is_listed, is_no_author, words_of
from lodnames.inputs.mending import unescape
from lodnames.inputs.streams import ReadOptions

_MARKS = ("||", ";", "|", "\n", " & ", " / ")
_CITED = ", "  # stands for the commas of "Paz A., Rey L.", which only initials can tell from others
_ESCAPES = {"\\n": "\n", "\\t": "\t"}
_INITIALS = re.compile(r"(?:[^\W\d_]{1,2}\.[ -]?|[^\W\d_]-){1,5}(?:[^\W\d_]\.?)?|[A-ZÁÉÍÓÚÑ]{1,3}")
_NAMING = ("name", "heading", "surnames", "surname1", "forenames")
_SHARED = ("convention", "sources")  # what co-authors may have in common
_IN_TURN = (
    "id",
    "convention",
    "same_as",
    "identities",
    "name",
    "heading",
    *NAME_PARTS,
    *DATE_FIELDS,
)
_MANY = 0.2  # of the cells: with so many lists, the rows are not people
_LIFE = re.compile(r"\d{4} ?[-–] ?(\d{4})?")


def _is_initials(text: str) -> bool:
    return text[:1].isupper() and _INITIALS.fullmatch(text) is not None


def ends_with_initials(name: str) -> bool:
    """Tell whether the name is cited, as "Paz Soto A.M.", "Paz, A., Jr." or "Paz Soto AM" are."""
    *words, last = name.replace(",", " ").split() or [""]
    return bool(words) and _is_initials(last)


def split_citation(text: str) -> list[str]:
    """Split at commas, but not before initials or a suffix: "Paz, A., Jr., Rey L."."""
    names: list[list[str]] = []
    for piece in filter(None, map(str.strip, text.split(","))):
        is_suffix = piece.endswith(".") and is_abbreviation(piece[:-1])
        if names and (is_suffix or _is_initials(piece)):
            names[-1].append(piece)
        else:
            names.append([piece])
    return list(map(", ".join, names))


@lru_cache(maxsize=64)
def _pattern(separators: tuple[str, ...]) -> re.Pattern[str]:
    """A separator that is a word counts only between blanks, so "y" does not split "Rey"."""
    marks = (s.strip(" ") or s for s in separators if s not in (",", _CITED))
    return re.compile("|".join(map(_separator_pattern, marks)) or "(?!)", re.I)


def _separator_pattern(mark: str) -> str:
    if mark.isalpha():
        return rf"(?<!\S){re.escape(mark)}(?!\S)"
    return r"(?<!\d)/|/(?!\d)" if mark == "/" else re.escape(mark)  # 1510/11 is a year


def _split_at_conjunctions(text: str, conjunctions: tuple[str, ...]) -> list[str]:
    """One capitalised word beside a conjunction is a surname: José Ortega y Gasset."""
    pieces = _pattern(conjunctions).split(text)
    is_compound = any(len(piece.split()) == 1 and not piece.islower() for piece in pieces)
    return [text] if is_compound else pieces


def split_people(cell: str, separators: Sequence[str]) -> list[str]:
    conjunctions = tuple(s for s in separators if s.strip().isalpha() and len(s.strip()) == 1)
    pieces = _pattern(tuple(s for s in separators if s not in conjunctions)).split(unescape(cell))
    names = [name.strip() for p in pieces for name in _split_at_conjunctions(p, conjunctions)]
    if len(names) > 1:
        names = [name.strip(" ,") for name in names]
    *first, last = list(filter(None, names)) or [""]
    name, *rest = last.rsplit(None, 2) or [""]
    if len(rest) == 2 and is_no_author(" ".join(rest)):  # Paz Soto, A. et al.
        names = [*first, name.rstrip(" ,"), " ".join(rest)]
    if "," in separators:
        names = [name for text in names for name in split_citation(text)]
    elif _CITED in separators:
        names = [name for text in names for name in _cited(text)]
    return list(filter(None, names))


def _cited(text: str) -> list[str]:
    names = split_citation(text)
    is_plain = all(map(ends_with_initials, names))
    return names if is_plain else [text]


def _is_plain(names: Sequence[str]) -> bool:
    """Tell a list of people from one name with its dates or its role, as in "Paz, Ana; 1950-"."""
    whole = [n for n in names if n[0].isalpha() and (len(n.split()) > 1 or "," in n.strip(","))]
    return len(whole) > 1 and len(whole) * 2 > len(names)


def plain_list(text: str) -> list[str]:
    """Split a field that is meant for one name, if it plainly holds several."""
    names = split_people(text, [";"]) if ";" in text else []
    return names if _is_plain(names) else [text]


def _has_a_name_a_line(cell: str) -> bool:
    """A long name is often broken across lines, and two words may be half of one."""
    lines = cell.strip().splitlines()
    return len(lines) > 1 and all(
        "," in line.strip(", ") or len(line.split()) > 2 for line in lines
    )


def _find_separators(cells: Sequence[str]) -> list[str]:
    marks = (*_MARKS, *(f" {word} " for word in words_of("listWord")))
    found = [
        mark
        for mark in marks
        if any(mark in cell and _is_plain(split_people(cell, [mark])) for cell in cells)
    ]
    if "\n" in found and not any(map(_has_a_name_a_line, cells)):
        found.remove("\n")
    if "||" in found:
        found.remove("|")
    parts = (part for cell in cells if "," in cell for part in split_people(cell, found))
    return [*found, _CITED] if any(len(_cited(part)) > 1 for part in parts) else found


def plan_split(
    layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
) -> tuple[Layout, Callable[[Line], Iterator[Line]] | None]:
    """If the table has co-authors, return its new layout and a function that splits a line."""
    column = next(layout.places[field][0] for field in _NAMING if field in layout.places)
    title = layout.header[column]
    is_authors = is_listed("authorsHeader", title)
    if layout.review is not None or is_link_sheet(layout.header):
        return layout, None
    if not (options.split or is_authors):
        return layout, None
    cells = [row[column] for row in sample if column < len(row) and row[column].strip()]
    given = _ESCAPES.get(options.split, options.split)
    separators = ["," if given.strip() == "," else given] if given else _find_separators(cells)
    if not separators:
        return layout, None
    if not given:
        shown = " or ".join("line breaks" if s == "\n" else f'"{s.strip()}"' for s in separators)
        options.notify(
            f'{_place(source)}the column "{title}" holds lists of people, so it is split at '
            f"{shown}; --split names another separator"
        )
    is_titled = any(
        is_listed("titleHeader", h) or is_listed("publicationHeader", h) for h in layout.header
    )
    lists = sum(len(split_people(cell, separators)) > 1 for cell in cells)
    if is_titled or (is_authors and lists >= _MANY * len(cells) and not _has_lives(layout, sample)):
        layout = _of_publications(layout, source, options)
    return layout, _Splitter(layout, column, separators, source, options).lines


def _has_lives(layout: Layout, sample: Sequence[Cells]) -> bool:
    """A publication has a year, where a person has a span such as 1950- or 1896-1937."""
    dates = (row[at] for at in layout.places.get("dates", ()) for row in sample if at < len(row))
    return any(map(_LIFE.fullmatch, map(str.strip, dates)))


def _place(source: str) -> str:
    return f"{source}: " if source else ""


def _of_publications(layout: Layout, source: str, options: ReadOptions) -> Layout:
    """Leave out the id and the dates of each publication.

    Their headers are changed, so that the review sheet does not give them to the authors either.
    """
    chosen = {field for field, _ in parse_choices(options.columns)}
    header, places = list(layout.header), dict(layout.places)
    for field in ("id", "dates"):
        at = places.get(field, [-1])[0]
        if at >= 0 and field not in chosen and is_listed("vagueHeader", header[at]):
            options.notify(
                f'{_place(source)}the column "{header[at]}" is taken to be the publication\'s, '
                f"and is not used; if it is the author's, add --column {field}={at + 1}"
            )
            header[at] += " (publication)"
            del places[field]
    return layout._replace(header=tuple(header), places=places)


class _Splitter:
    """What a line says of one person is never given to several."""

    def __init__(
        self,
        layout: Layout,
        column: int,
        separators: Sequence[str],
        source: str,
        options: ReadOptions,
    ) -> None:
        self._header, self._column, self._separators = layout.header, column, tuple(separators)
        self._fields = {
            at: f for f, columns in layout.places.items() for at in columns if at != column
        }
        self._place, self._notify = f"{source}, row" if source else "row", options.notify
        self._noted: set[int] = set()

    def lines(self, line: Line) -> Iterator[Line]:
        number, cells, refusal = line
        listed = split_people("".join(cells[self._column : self._column + 1]), self._separators)
        names = [name for name in listed if not is_no_author(name)]
        if refusal or len(listed) < 2 or not names:
            yield line
            return
        if len(names) < len(listed):
            self._note(self._column, number, "does not name all its authors")
        shares = {self._column: names}
        for at, field in self._fields.items():
            if at >= len(cells) or not cells[at].strip():
                continue
            if values := self._in_turn(field, cells[at], len(names)):
                shares[at] = values
            elif field in (*_NAMING, *NAME_PARTS):
                cause = f'names {len(names)} people, but "{self._header[at]}" has no value for each'
                yield number, cells, cause
                return
            elif field not in _SHARED:
                shares[at] = [""] * len(names)
                self._note(at, number, "is not used where it has no value for each co-author")
        for index in range(len(names)):
            yield (
                number,
                [shares[at][index] if at in shares else c for at, c in enumerate(cells)],
                "",
            )

    def _in_turn(self, field: str, cell: str, count: int) -> list[str]:
        """Return one value for each person, if the cell lists them as the names are listed."""
        for separators in (self._separators, (";",)) if field in _IN_TURN else ():
            values = [value.strip() for value in _pattern(separators).split(cell)]
            filled = list(filter(None, values))
            is_repeated = field in ("id", "same_as", "identities") and len(set(filled)) < len(
                filled
            )
            if len(values) == count > 1 and not is_repeated:
                return values
        return []

    def _note(self, at: int, number: int, fact: str) -> None:
        if at not in self._noted:
            self._noted.add(at)
            self._notify(
                f'{self._place} {number}: the column "{self._header[at]}" {fact}. '
                "Later rows like it get no note"
            )
