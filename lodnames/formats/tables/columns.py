"""Finds which column of a table holds each field of a Row."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lodnames.conventions import load_conventions
from lodnames.errors import InputError
from lodnames.formats.tables.vocabulary import (
    fields,
    header_fields,
    header_order,
    is_listed,
    known_value,
)
from lodnames.text import fold, letters

Cells = Sequence[str]
Places = dict[str, list[int]]  # the columns that hold each field, counted from 0

NAME_FIELDS = frozenset({"name", "forenames", "surnames", "surname1", "heading"})
NAME_PARTS = ("forenames", "forename2", "surnames", "surname1", "surname2")
JOINED_FIELDS = ("name", "forenames", "surnames")
DATE_FIELDS = ("dates", "birth", "death")
LIST_FIELDS = ("variant_names", "same_as", "identities", "replaces")
FACT_FIELDS = (
    "sources",
    "biography",
    "occupation",
    "birth_place",
    "death_place",
    "related",
    "note",
)

SHEET_MARKS = frozenset({"heading", "rule", "review"})
_SHEET_DECIDES = ("id", "convention", "heading")
_REFUSAL_COLUMNS = frozenset({"source", "row", "refusal"})
_PARTS_BESIDE = {"surnames": "surname2", "forenames": "forename2"}


class Layout(NamedTuple):
    header: tuple[str, ...]
    places: Places
    stale: tuple[str, ...] = ()  # fields that an earlier run filled in from the heading
    review: int | None = None  # the column of reasons, in a review sheet
    former: Places | None = None  # the columns that ids are derived from, if they are others

    def unused(self, sample: Sequence[Cells]) -> list[str]:
        """Return the headers of the columns that give no field. One without is given by number."""
        used = {column for columns in self.places.values() for column in columns}
        return [
            text if text.strip() else f"column {at + 1}"
            for at, text in enumerate(self.header)
            if at not in used and (text.strip() or _column(at, sample))
        ]


def is_our_output(header: Cells) -> bool:
    """Tell whether this is the header of a review sheet or of a file of refused rows."""
    return SHEET_MARKS.issubset(header) or _REFUSAL_COLUMNS.issubset(header)


def is_link_sheet(header: Cells) -> bool:
    """Tell whether this is the header of the sheet of candidates that `link` writes."""
    return "candidate" in header and "evidence" in header


def parse_choices(choices: Sequence[str]) -> list[tuple[str, str]]:
    """Return the field of each --column option, with the header or number given for it."""
    parsed = []
    for choice in choices:
        word, equals, column = choice.partition("=")
        meant = header_fields(word) if equals else set()
        if equals and not meant:
            raise InputError(
                f'--column {choice}: "{word}" is not a field. Choose one of {", ".join(fields())}'
            )
        parsed.append((max(meant), column.strip()) if equals else ("name", choice.strip()))
    return parsed


def find_layout(
    header: Cells, sample: Sequence[Cells], choices: Sequence[str], source: str
) -> Layout:
    """Assign columns to fields: by --column first, and then by the words in the header.

    The first rows decide where a header could mean two things.
    """
    is_sheet = SHEET_MARKS.issubset(header)
    ours = {text: [at] for at, text in enumerate(header) if is_sheet}
    chosen = chosen_columns(header, choices, source) | {
        f: ours[f] for f in _SHEET_DECIDES if f in ours
    }
    results = {field: ours[field] for field in ("forenames", "surnames") if field in ours}
    # We add our columns after uri. A column before it is the user's, even if we wrote in it.
    overwritten = {text: at for text, at in ours.items() if at < ours.get("uri", [])}
    taken = {at for columns in (*chosen.values(), *results.values()) for at in columns}
    if "variants" not in overwritten:
        taken.update(ours.get("variants", ()))
    places: Places = defaultdict(list)
    either = []
    for at, text in enumerate(header):
        meant = set() if at in taken else header_fields(text)
        if len(meant) > 1:
            either.append(at)
        elif meant and _values_fit(
            max(meant), text, [cells[at] for cells in sample if at < len(cells)]
        ):
            places[max(meant)].append(at)
    places |= chosen
    for at in either:
        field = _name_or_forenames(at, header, overwritten | places, sample)
        if field not in chosen:
            places[field].append(at)
    if not any(places.get(field) for field in NAME_FIELDS):  # "Apellidos y nombres del autor"
        places["name"] = [at for at, text in enumerate(header) if header_order(text)]
    if "surname1" in places:
        results.pop("surnames", None)
    merged = {
        f for f in JOINED_FIELDS if is_our_output(header) and _never_overlap(places[f], sample)
    }
    settled = {
        field: columns
        if field in {*chosen, *merged}
        else _choose_one(field, columns, header, source)
        for field, columns in places.items()
        if columns
    }
    if NAME_FIELDS.isdisjoint(results | settled):
        raise InputError(
            f"{source}: no column is headed as a name; the columns are {quote_cells(header)}. "
            "Choose one with --column, by its header or its number"
        )
    stale = tuple(field for field in results if field not in settled)
    review = header.index("review") if is_sheet else None
    plain = results | settled
    whole = _with_unheaded(plain, header, sample, set(chosen))
    if "place" not in chosen and _lists_publications(header):
        whole.pop("place", None)
    return Layout(tuple(header), whole, stale, review, None if whole == plain else plain)


def _column(at: int, sample: Sequence[Cells]) -> list[str]:
    return [text for cells in sample if at < len(cells) and (text := cells[at].strip())]


def _lists_publications(header: Cells) -> bool:
    """There, "Place" is where a work was published. "Title" alone may be a person's."""
    has_authors = any(is_listed("authorsHeader", text) for text in header)
    return any(
        is_listed("publicationHeader", text) or (has_authors and is_listed("titleHeader", text))
        for text in header
    )


def _with_unheaded(
    places: Places, header: Cells, sample: Sequence[Cells], fixed: set[str]
) -> Places:
    """Add the columns that a merged header spans: "Apellidos" may stand above two surnames."""
    whole = dict(places)
    used = {at for columns in places.values() for at in columns}
    for field in ("name", *_PARTS_BESIDE):
        if len(places.get(field, ())) != 1 or not {field, _PARTS_BESIDE.get(field)}.isdisjoint(
            fixed
        ):
            continue
        first = at = places[field][0]
        while (at := at + 1) < len(header) and not header[at].strip() and at not in used:
            if not _continues(_column(first, sample), _column(at, sample), field):
                break
            if field == "name":
                whole[field] = [*whole[field], at]
            elif _PARTS_BESIDE[field] not in whole:
                whole[_PARTS_BESIDE[field]] = [at]
    return whole


def _continues(first: Cells, second: Cells, field: str) -> bool:
    """Tell whether a column holds more of a name, and not remarks, figures or towns."""
    short = [
        cell
        for cell in first
        if sum(word[0].isupper() for word in cell.split()) < 2 + (field == "name")
    ]
    names = [c for c in second if len(c) < 40 and not re.search(r"[\d@:/(]", c) and not c.islower()]
    places = load_conventions().get().words("PlaceName")
    if sum(fold(cell) in places for cell in second) * 2 > len(second):
        return False
    is_filled = len(second) * (5 if field == "forenames" else 2) >= len(first)
    is_varied = len(set(second)) * 2 > min(len(second), 20)
    return (
        is_filled and is_varied and len(short) * 2 > len(first) and len(names) >= 0.8 * len(second)
    )


def quote_cells(cells: Cells, most: int = 12) -> str:
    shown = [f'"{" ".join(cell[:60].split())}"' for cell in cells[:most]]
    return ", ".join(shown) + (", ..." if len(cells) > most else "")


def chosen_columns(header: Cells, choices: Sequence[str], source: str) -> Places:
    places: Places = {}
    keys = [letters(text) for text in header]
    for field, column in parse_choices(choices):
        columns = places.setdefault(field, [])
        if not column:
            continue
        if column in header:
            columns.append(header.index(column))
        elif column.isdecimal() and len(column) < 9 and 1 <= int(column) <= len(header):
            columns.append(int(column) - 1)
        elif letters(column) in filter(None, keys):
            columns.append(keys.index(letters(column)))
        else:
            raise InputError(
                f'{source}: has no column "{column}" (--column); '
                f"its columns are {quote_cells(header)}"
            )
    return places


def _values_fit(field: str, header: str, cells: Cells) -> bool:
    """Check the values under a vague header. A column "Tipo" may hold types of document."""
    if field not in ("entry", "kind") or letters(header) == field:
        return True
    filled = [cell for cell in cells if cell.strip()]
    return not filled or any(known_value(field, cell) for cell in filled)


def _name_or_forenames(at: int, header: Cells, places: Places, sample: Sequence[Cells]) -> str:
    """Beside a column of surnames, "Nombre" means forenames, unless it holds the surnames too."""
    surnames = places.get("surnames") or places.get("surname1")
    if not surnames or places.get("forenames"):
        return "name"
    if header[at] == "name" and header[surnames[0]] in ("surnames", "surname1"):
        return "name"
    pairs = [(row[at], row[surnames[0]]) for row in sample if len(row) > max(at, surnames[0])]
    holds = [
        " " in name.strip() and letters(surname) in letters(name)
        for name, surname in pairs
        if name.strip() and surname.strip()
    ]
    return "name" if sum(holds) * 2 > len(holds) and not places.get("name") else "forenames"


def _never_overlap(columns: list[int], sample: Sequence[Cells]) -> bool:
    """Tell whether no row fills two of the columns, as in a sheet made from several files."""
    return all(sum(any(cells[at : at + 1]) for at in columns) < 2 for cells in sample)


def _choose_one(field: str, columns: list[int], header: Cells, source: str) -> list[int]:
    """If several columns could hold one field, keep the one that has the field's own name."""
    if len(columns) == 1 or field in LIST_FIELDS + FACT_FIELDS:
        return columns
    exact = [at for at in columns if letters(header[at]) == letters(field)]
    if len(exact) == 1:
        return exact
    candidates = quote_cells([header[at] for at in columns])
    raise InputError(
        f"{source}: the columns {candidates} could each be {field}. "
        f"Choose one, as in --column {field}={columns[0] + 1}"
    )
