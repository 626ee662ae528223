"""Finds a table's header among its first lines."""

from collections.abc import Sequence
from typing import NamedTuple

from lodnames.formats.tables.columns import Cells, parse_choices
from lodnames.formats.tables.dspace import is_dspace
from lodnames.formats.tables.vocabulary import header_fields
from lodnames.text import letters

_TITLE_LINES = 20
_TITLE_LINES_OF_A_LIST = 2


class Header(NamedTuple):
    at: int  # among the lines that are not empty
    known: int  # how many of its cells are header words


def find_header(sample: Sequence[Cells], choices: Sequence[str]) -> Header | None:
    """The first line with header words, unless a fuller one shows that it was only a title."""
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


def filled(cells: Cells) -> int:
    return sum(1 for cell in cells if cell.strip())


def _is_header(known: Cells, at: int, sample: Sequence[Cells]) -> bool:
    """A header word or two may be data: Autor is also a role."""
    width, above = filled(sample[at]), [filled(cells) for cells in sample[:at]]
    if width == 1:
        return at <= _TITLE_LINES_OF_A_LIST and max(above, default=1) == 1
    if len(known) >= min(width, 3):
        return True
    column = sample[at].index(known[0])
    below = [cells for cells in sample[at + 1 :] if cells != sample[at]]
    recurs = any(known[0] in cells[column : column + 1] for cells in below)
    return not recurs and max(above, default=0) < width


def _outranks(lower: Header, upper: Header, sample: Sequence[Cells]) -> bool:
    width = filled(sample[lower.at])
    if width > filled(sample[upper.at]):
        return lower.known >= upper.known
    return upper.known < lower.known == width
