"""A row's cells, tidied and checked before anything is made of them."""

from lodnames.errors import RefusedNameError
from lodnames.names.screening import clean
from lodnames.rows import Row

ENTRIES = ("forename", "surname", "title", "phrase")
KINDS = ("person", "religious", "family")

_TEXTS = Row._fields.index("variant_names")  # the fields before it hold one text each


def tidied(row: Row) -> Row:
    if row.refusal:
        raise RefusedNameError(row.refusal)
    texts = [
        cell and clean(cell, column)
        for column, cell in zip(Row._fields, row[:_TEXTS], strict=False)
    ]
    row = Row._make([*texts, *row[_TEXTS:]])
    if not (row.name or row.surnames or row.forenames or row.heading):
        raise RefusedNameError("no name: the name, forenames, surnames and heading are all empty")
    if row.id in (".", ".."):
        raise RefusedNameError(f'the id "{row.id}" cannot end an IRI')
    if row.entry or row.kind:
        row = row._replace(
            entry=_one_of(ENTRIES, row.entry, "entry"), kind=_one_of(KINDS, row.kind, "kind")
        )
    if row.variant_names or row.replaces:
        variants = (clean(form, "variant_names") for form in row.variant_names)
        replaced = (clean(id, "replaces") for id in row.replaces)
        row = row._replace(variant_names=tuple(filter(None, variants)), replaces=tuple(replaced))
    return row


def _one_of(values: tuple[str, ...], cell: str, column: str) -> str:
    if cell and cell.lower() not in values:
        raise RefusedNameError(f'{column} is "{cell}", and must be one of {", ".join(values)}')
    return cell.lower()
