"""Finds the header of a table, which may stand below a title and may take two rows."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from lodnames.formats.tables.columns import Cells, parse_choices
from lodnames.formats.tables.vocabulary import export_of, header_fields, header_order, is_dspace
from lodnames.text import letters

_TITLE_LINES = 20  # the most lines that may stand above a header
_TITLE_LINES_OF_A_LIST = 2


class Header(NamedTuple):
    at: int  # among the lines that are not empty
    known: int  # how many of its cells are header words


def find_header(sample: Sequence[Cells], choices: Sequence[str]) -> Header | None:
    """Find the first line with header words, unless a fuller line shows that it is a title."""
    named = {letters(c) for _, c in parse_choices(choices) if not c.isdecimal()} - {""}
    best = None
    for at, cells in enumerate(sample[: _TITLE_LINES + 1]):
        if is_dspace(cells) or export_of(cells):
            return Header(at, len(cells))
        known = [
            cell
            for cell in cells
            if header_fields(cell) or header_order(cell) or letters(cell) in named
        ]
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


def join_header_rows(found: Header, sample: Sequence[Cells]) -> tuple[int, list[str]] | None:
    """If the header takes two rows, return the place of the upper one, and both as one row.

    In such a header, "Apellidos" spans "Paterno" and "Materno", and "Nombre" has nothing below it.
    """
    for at in (found.at, found.at - 1):
        if not 0 <= at < len(sample) - 1 or count_filled(sample[at]) < 2:
            continue
        joined, span, parts = [], "", 0
        pairs = [(u.strip(), d.strip()) for u, d in zip_longest(*sample[at : at + 2], fillvalue="")]
        for upper, lower in pairs:
            span = upper or span
            choices = (f"{span} {lower}", f"{lower} {span}", lower) if lower else ()
            known = next(filter(header_fields, choices), "")
            parts += bool(known)
            joined.append(known.strip() or (f"{span} {lower}".strip() if lower else upper))
        has_span = any(lower and not upper for upper, lower in pairs)
        if has_span and parts > 1 and sum(bool(header_fields(c)) for c in joined) > found.known:
            return at, joined
    return None
