"""Existing headings checked against a convention."""

from typing import NamedTuple

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.existing import expected_heading
from lodnames.authority.tidying import normalize_row
from lodnames.conventions import Convention
from lodnames.headings.heading import Heading
from lodnames.model import Row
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


def audit(row: Row, cataloguer: Cataloguer) -> Finding | None:
    """None if the heading is as its convention wants. Raises RefusedNameError.

    A list with no heading column is taken to hold headings in its name column.
    """
    row = normalize_row(row)
    parser = cataloguer.parser(row.convention)
    if not row.heading:
        text = row.name or ", ".join(filter(None, [row.surnames, row.forenames]))
        if not (row.entry or row.kind):
            screen_text(text, parser)
        row = row._replace(heading=text)
    proposed = expected_heading(row, parser)
    if proposed.text not in (row.heading, row.heading.removesuffix(".")):
        return Finding(row, parser.convention, row.heading, proposed, certain=True)
    vouched = row.entry or row.place or (row.recorded and row.recorded.rule)
    if proposed.entry != "surname" and not vouched:
        return _if_in_direct_order(row, cataloguer, parser)
    return None


def _if_in_direct_order(row: Row, cataloguer: Cataloguer, parser: ParseContext) -> Finding | None:
    """Luis de Granada is right as it stands, and Miguel de Cervantes is not."""
    name = read_name(Row(row.heading), parser, screened=False)
    if name.titles or not (name.forenames and name.surnames):
        return None
    inverted = cataloguer.catalogue(row._replace(name=row.heading, heading="", entry="surname"))
    certain = not name.surnames[0].prefix and parser.is_surely_forename(
        fold(name.forenames).split()[0]
    )
    return Finding(row, parser.convention, row.heading, inverted.heading, certain)
