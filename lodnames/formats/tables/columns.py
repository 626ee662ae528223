"""Finds the header of a table, and which column holds each field of a Row."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lodnames.errors import InputError
from lodnames.formats.tables.dspace import is_dspace
from lodnames.formats.tables.vocabulary import fields, header_fields, known_value
from lodnames.text import letters

Cells = Sequence[str]
Places = dict[str, list[int]]  # the columns that hold each field, counted from 0

NAME_FIELDS = frozenset({"name", "forenames", "surnames", "surname1", "heading"})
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
_TITLE_LINES = 20  # the most lines that may stand above a header
_TITLE_LINES_OF_A_LIST = 2


class Header(NamedTuple):
    at: int  # among the lines that are not empty
    known: int  # how many of its cells are header words


class Layout(NamedTuple):
    header: tuple[str, ...]
    places: Places
    stale: tuple[str, ...] = ()  # fields that an earlier run filled in from the heading
    review: int | None = None  # the column of reasons, in a review sheet

    @property
    def unused(self) -> list[str]:
        used = {column for columns in self.places.values() for column in columns}
        return [text for at, text in enumerate(self.header) if at not in used and text.strip()]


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


def find_header(sample: Sequence[Cells], choices: Sequence[str]) -> Header | None:
    """Find the first line with header words, unless a fuller line shows that it is a title."""
    named = {letters(c) for _, c in parse_choices(choices) if not c.isdecimal()} - {""}
    best = None
    for at, cells in enumerate(sample[: _TITLE_LINES + 1]):
        if is_dspace(cells):
            return Header(at, len(cells))
        known = [cell for cell in cells if header_fields(cell) or letters(cell) in named]
        if not known or not _is_header(known, at, sample):
            continue
        if best is None or _outranks(Header(at, len(known)), best, sample):
            best = Header(at, len(known))
    return best


def count_filled(cells: Cells) -> int:
    return sum(1 for cell in cells if cell.strip())


def _is_header(known: Cells, at: int, sample: Sequence[Cells]) -> bool:
    """One or two header words are not enough, since they may be data: "Autor" is also a role."""
    width, above = count_filled(sample[at]), [count_filled(cells) for cells in sample[:at]]
    if width == 1:
        return at <= _TITLE_LINES_OF_A_LIST and max(above, default=1) == 1
    if len(known) >= min(width, 3):
        return True
    column = sample[at].index(known[0])
    below = [cells for cells in sample[at + 1 :] if cells != sample[at]]
    recurs = any(known[0] in cells[column : column + 1] for cells in below)
    return not recurs and max(above, default=0) < width


def _outranks(lower: Header, upper: Header, sample: Sequence[Cells]) -> bool:
    width = count_filled(sample[lower.at])
    if width > count_filled(sample[upper.at]):
        return lower.known >= upper.known
    return upper.known < lower.known == width


def find_layout(
    header: Cells, sample: Sequence[Cells], choices: Sequence[str], source: str
) -> Layout:
    """Assign columns to fields: by --column first, and then by the words in the header.

    The first rows decide where a header could mean two things.
    """
    is_sheet = SHEET_MARKS.issubset(header)
    ours = {text: [at] for at, text in enumerate(header) if is_sheet}
    chosen = _chosen_columns(header, choices, source) | {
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
    return Layout(tuple(header), results | settled, stale, review)


def quote_cells(cells: Cells, most: int = 12) -> str:
    shown = [f'"{" ".join(cell[:60].split())}"' for cell in cells[:most]]
    return ", ".join(shown) + (", ..." if len(cells) > most else "")


def _chosen_columns(header: Cells, choices: Sequence[str], source: str) -> Places:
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
