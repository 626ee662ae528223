"""The cells of a row are normalised and checked before anything is made of them."""

import re
from collections.abc import Iterator
from typing import Any

from lodnames import limits
from lodnames.authority.identifiers import derived_id, is_iri
from lodnames.authority.kinds import kinds
from lodnames.errors import RefusedNameError
from lodnames.inputs.mending import mend
from lodnames.messages import ReviewFlag, review_flag
from lodnames.model import Input, Repair, Row, as_row
from lodnames.text import UNUSUAL, tidy

ENTRIES = ("forename", "surname", "title", "phrase")
NAME_KINDS = ("person", "religious", "family")

_TEXTS = Row._fields.index("variant_names")  # the fields before it hold one text each
_UNWRITABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufffd-\uffff]")
_NAMING = ("name", "forenames", "surnames", "fuller_form", "place", "real_name", "heading")
_AS_IT_IS = Repair()  # the text of an existing record is never mended
_WAS_REFUSED = re.compile(r";\s*\w")  # as several people, so no id was ever derived from it


def clean(text: str, column: str) -> str:
    """Normalise the text of a cell, and refuse what some format could not hold."""
    if len(text) > limits.NAME_LENGTH:
        raise RefusedNameError(f"{column} is longer than {limits.NAME_LENGTH:,} characters")
    if found := _UNWRITABLE.search(text):
        what = "the mark of a lost letter" if found[0] == "\ufffd" else "which is not a letter"
        raise RefusedNameError(f"{column} holds U+{ord(found[0]):04X}, {what}")
    return tidy(text)


def usable_row(item: Input) -> Row:
    """Return the item as a row. A faulty variant or link does not refuse an existing record.

    It is only left out of the analysis: it stays in the record's source.
    """
    if isinstance(item, Row):
        return item
    return as_row(item)._replace(
        variant_names=tuple(filter(_is_writable, item.variants)),
        fuller_form=item.fuller_form if _is_writable(item.fuller_form) else "",
        same_as=tuple(filter(is_iri, item.matches)),
        identities=tuple(filter(is_iri, item.identities)),
        repair=_AS_IT_IS,
    )


def _is_writable(text: str) -> bool:
    return len(text) <= limits.NAME_LENGTH and not _UNWRITABLE.search(text)


def normalize_row(row: Row) -> Row:
    if row.refusal:
        raise RefusedNameError(row.refusal)
    texts: tuple[str, ...] = row[:_TEXTS]  # type: ignore[assignment]
    joined = " ".join(filter(None, texts))  # a space at either end of a cell is then doubled
    if len(joined) > limits.NAME_LENGTH or "  " in f" {joined} " or UNUSUAL.search(joined):
        row = _clean_and_mend(row)
    if not (row.name or row.surnames or row.forenames or row.heading):
        raise RefusedNameError("no name: the name, forenames, surnames and heading are all empty")
    if row.id:
        if row.id in (".", ".."):
            raise RefusedNameError(f'the id "{row.id}" cannot end an IRI')
    elif row.repair:
        row = row._replace(id=row.repair.id)
    if row.entry or row.kind:
        # A sheet made from an authority file also has rows for its bodies, places and titles.
        is_carried = row.heading and row.kind in kinds() and kinds()[row.kind].record_class
        kind = row.kind if is_carried else _one_of(NAME_KINDS, row.kind, "kind")
        row = row._replace(entry=_one_of(ENTRIES, row.entry, "entry"), kind=kind)
    if row.variant_names or row.replaces:
        variants = (clean(form, "variant_names") for form in _mended_variants(row))
        replaced = (clean(id, "replaces") for id in row.replaces)
        row = row._replace(variant_names=tuple(filter(None, variants)), replaces=tuple(replaced))
    return row


def _clean_texts(row: Row) -> Row:
    cells = zip(Row._fields[:_TEXTS], row, strict=False)
    return Row._make([*(clean(str(cell), column) for column, cell in cells), *row[_TEXTS:]])


def _clean_and_mend(row: Row) -> Row:
    typed = _clean_texts(row)
    if row.repair == _AS_IT_IS:
        return typed
    damaged = {f: mend(text) for f in _NAMING if UNUSUAL.search(text := getattr(row, f))}
    texts: dict[str, Any] = {f: m.text for f, m in damaged.items() if m.text != getattr(row, f)}
    flags = [review_flag("MendedLetters", w) for m in damaged.values() for w in m.guessed]
    flags += [review_flag("MixedScripts", w) for m in damaged.values() for w in m.mixed]
    if not (texts or flags):
        return typed
    id, earlier_flags = row.repair or Repair()
    if not (id or _WAS_REFUSED.search(row.name)):
        id = derived_id(typed)
    repair = Repair(id, tuple(dict.fromkeys([*earlier_flags, *flags])))
    return _clean_texts(row._replace(**texts, repair=repair))


def _mended_variants(row: Row) -> Iterator[str]:
    for form in row.variant_names:
        is_mended = row.repair != _AS_IT_IS and len(form) <= limits.NAME_LENGTH
        yield mend(form).text if is_mended and UNUSUAL.search(form) else form


def id_of(row: Row) -> str:
    """Return the id that the row's record would have, or "" if its cells are refused."""
    try:
        row = normalize_row(row)
    except RefusedNameError:
        return ""
    return row.id or derived_id(row)


def corrected(row: Row, *flags: ReviewFlag, **cells: Any) -> Row:
    """Change some cells of a row, and keep the id that is derived from them as they were."""
    id, earlier_flags = row.repair or Repair()
    if cells and not (id or row.id):
        id = id_of(row)
    return row._replace(**cells, repair=Repair(id, (*earlier_flags, *flags)))


def _one_of(values: tuple[str, ...], cell: str, column: str) -> str:
    if cell and cell.lower() not in values:
        raise RefusedNameError(f'{column} is "{cell}", and must be one of {", ".join(values)}')
    return cell.lower()
