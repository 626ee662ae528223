"""Corrects cells that cannot mean what they say, and keeps the ids that were derived from them."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from lodnames.authority.normalization import id_of
from lodnames.formats.tables.cells import Line
from lodnames.formats.tables.columns import NAME_PARTS, Cells, Layout
from lodnames.formats.tables.vocabulary import (
    is_abbreviation,
    name_placeholders,
    without_placeholder,
    words_of,
)
from lodnames.messages import ReviewFlag, review_flag
from lodnames.model import Repair, Row

MakeRows = Callable[[Sequence[Line]], Iterator[Row]]
Mended = tuple[str, ReviewFlag | None]

_CLOSING = " ,;:/"
_ENTITY_END = re.compile(r"&#?\w+;$")


class CellRepair(NamedTuple):
    column: int
    is_needed: Callable[[Cells], object]  # a quick test of the column's cells in a whole batch
    mend: Callable[[str, int], Mended]  # given a cell and the number of its row


def without_closing_marks(heading: str, keeps_initial: bool = True) -> str:
    """Remove the punctuation that closes a MARC field, but not the stop of an abbreviation."""
    heading = heading.rstrip(_CLOSING)
    word = re.split(r"[ ,.(-]", heading[:-1])[-1]
    is_initial = keeps_initial and word[:1].isalpha() and not any(map(str.isalnum, word[1:]))
    if heading.endswith(".") and not (
        is_initial or is_abbreviation(word) or heading.endswith("...")
    ):
        return heading[:-1].rstrip(" ,")
    return heading


def name_repairs(
    layout: Layout, sample: Sequence[Cells], note: Callable[[str, int], None]
) -> Iterator[CellRepair]:
    """A column of whole names is repaired only if its first rows show the need, to save time.

    `note` is told of each placeholder that is removed, with the number of its row.
    """
    for field, at in ((field, at) for field, columns in layout.places.items() for at in columns):
        first = [cells[at] for cells in sample if at < len(cells)]
        if field in NAME_PARTS or (field == "name" and _has_missing_word(first)):
            yield CellRepair(at, _may_have_placeholder, _placeholder_remover(field, note))
        if field == "heading" and layout.review is None:
            yield CellRepair(at, lambda cells: _ends_with(cells, ".,;:/"), _close_heading)
        elif field == "name" and _ends_with(first, ",;:/"):
            yield CellRepair(at, any, _close_name)


def _ends_with(cells: Cells, marks: str) -> bool:
    return any(cell.rstrip().endswith(tuple(marks)) for cell in cells)


def _close_name(cell: str, number: int) -> Mended:
    return cell if _ENTITY_END.search(cell.rstrip()[-12:]) else cell.rstrip().rstrip(
        _CLOSING
    ) or cell, None


def _close_heading(cell: str, number: int) -> Mended:
    is_entity = _ENTITY_END.search(cell.rstrip()[-12:])
    return cell if is_entity else without_closing_marks(cell.rstrip()) or cell, None


def _has_missing_word(cells: Cells) -> bool:
    return not words_of("missingWord").isdisjoint(" ".join(cells).replace(",", " ").split())


def _may_have_placeholder(cells: Cells) -> bool:
    if _has_missing_word(cells) or not words_of("possibleInitial").isdisjoint(
        map(str.strip, cells)
    ):
        return True
    return not name_placeholders().isdisjoint(map(str.lower, map(str.strip, cells)))


def _placeholder_remover(
    field: str, note: Callable[[str, int], None]
) -> Callable[[str, int], Mended]:
    def mend(cell: str, number: int) -> Mended:
        text = cell.strip()
        if field != "name":
            if text in words_of("possibleInitial") and field != "forenames":
                return cell, review_flag("MayBePlaceholder", text)
            if text and not without_placeholder(text):
                note(text, number)
                return "", None
        # A program that joins the parts of a name leaves its own word for the missing one.
        words = re.split(r"([\s,]+)", text)
        missing = words_of("missingWord").intersection(words)
        kept = "".join(word for word in words if word not in missing).strip(" ,")
        if not (missing and kept) or text.islower():
            return cell, None
        note(min(missing), number)
        return re.sub(r" ,", ",", " ".join(kept.split())), None

    return mend


def with_repairs(
    make_rows: MakeRows, make_former: MakeRows | None, repairs: Sequence[CellRepair]
) -> MakeRows:
    """`make_former` reads the columns that ids are derived from, if those are not today's."""

    def make_repaired(lines: Sequence[Line]) -> Iterator[Row]:
        needed = [
            repair
            for repair in repairs
            if repair.is_needed([c[repair.column] for _, c, _ in lines if repair.column < len(c)])
        ]
        if not (needed or make_former):
            return make_rows(lines)
        mended, flags = zip(*(_mend_line(line, needed) for line in lines), strict=True)
        return map(_repaired, make_rows(mended), (make_former or make_rows)(lines), flags)

    return make_repaired if repairs or make_former else make_rows


def _mend_line(line: Line, repairs: Sequence[CellRepair]) -> tuple[Line, tuple[ReviewFlag, ...]]:
    number, typed, refusal = line
    cells, flags = list(typed), []
    for at, _, mend in repairs:
        if at < len(cells):
            cells[at], flag = mend(cells[at], number)
            flags += [flag] if flag else []
    return (number, cells, refusal), tuple(flags)


def _repaired(row: Row, typed: Row, flags: tuple[ReviewFlag, ...]) -> Row:
    if row == typed and not flags:
        return row
    former = "" if row.id or typed.id else id_of(typed)
    id = former if former and former != id_of(row) else ""
    return row._replace(cells=typed.cells, repair=Repair(id, flags) if id or flags else None)
