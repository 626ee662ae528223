"""Check existing headings against a convention."""

from typing import NamedTuple

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.existing import expected_heading
from lodnames.authority.normalization import NAME_KINDS, normalize_row, usable_row
from lodnames.conventions import Convention
from lodnames.headings.heading import Heading
from lodnames.model import Input, Row, SourceRecord
from lodnames.names.context import ParseContext
from lodnames.names.non_names import screen_text
from lodnames.names.pipeline import read_name
from lodnames.text import fold


class Finding(NamedTuple):
    row: Row
    convention: Convention
    heading: str
    proposed: Heading
    certain: bool  # else the heading may be right, for a person who is known by a forename


def audit(item: Input, cataloguer: Cataloguer) -> Finding | None:
    """Return None if the heading follows its convention. Raise RefusedNameError if it is no name.

    A list with no heading column is taken to hold headings in its name column.
    """
    row = normalize_row(usable_row(item))
    rule = item.rule if isinstance(item, SourceRecord) else ""
    if row.kind not in ("", *NAME_KINDS):
        return None
    context = cataloguer.context(row.convention)
    if not row.heading:
        text = row.name or ", ".join(filter(None, [row.surnames, row.forenames]))
        if not (row.entry or row.kind):
            screen_text(text, context)
        row = row._replace(heading=text)
    proposed = expected_heading(row, context, rule)
    if proposed.text not in (row.heading, row.heading.removesuffix(".")):
        return Finding(row, context.convention, row.heading, proposed, certain=True)
    vouched = row.entry or row.place or rule
    if proposed.entry != "surname" and not vouched:
        return _if_in_direct_order(row, cataloguer, context)
    return None


def _if_in_direct_order(row: Row, cataloguer: Cataloguer, context: ParseContext) -> Finding | None:
    """Luis de Granada is right as it stands, and Miguel de Cervantes is not."""
    name = read_name(Row(row.heading), context, screened=False)
    if name.titles or not (name.forenames and name.surnames):
        return None
    inverted = cataloguer.catalogue(row._replace(name=row.heading, heading="", entry="surname"))
    certain = not name.surnames[0].prefix and context.is_surely_forename(
        fold(name.forenames).split()[0]
    )
    return Finding(row, context.convention, row.heading, inverted.heading, certain)
