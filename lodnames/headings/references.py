"""Every variant of a record: those that its name gives, and those that its row adds."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.errors import RefusedNameError
from lodnames.headings.heading import Heading, make_heading, written_out
from lodnames.headings.variants import other_entries, titled_forms
from lodnames.model import Row
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.text import fold


def references(
    row: Row, name: Name, heading: Heading, parser: Parser, abroad: Sequence[Convention]
) -> list[str]:
    """Some may be equal to the heading, or to each other."""
    forms = other_entries(name, heading, parser.convention)
    if name.titles:
        forms += titled_forms(name, parser.convention, abroad, heading.date_style)
    if name.fuller or name.nickname or row.real_name or row.variant_names:
        forms += _other_names(row, name, heading, parser)
    return forms


def _other_names(row: Row, name: Name, heading: Heading, parser: Parser) -> Iterator[str]:
    def entered(other: Name) -> str:
        dated = replace(other, dates=other.dates or name.dates)
        return make_heading(dated, parser.convention, heading.date_style).text

    if fuller := name.fuller:
        # A fuller form may spell out the forenames alone.
        surnames, titles = fuller.surnames or name.surnames, fuller.titles or name.titles
        yield entered(replace(fuller, surnames=surnames, titles=titles))
    if row.real_name:
        yield entered(parser.parse(row.real_name, Row(), screened=False))
    if name.nickname:
        yield name.nickname + written_out(p for p in heading.parts if p.element == terms.DATES)
    for form in row.variant_names:
        yield form
        if other := _as_direct_name(form, parser):
            yield entered(other)


def _as_direct_name(form: str, parser: Parser) -> Name | None:
    """If it is plainly forenames and surnames, and no phrase or nickname."""
    try:
        name = parser.parse(form, Row())
    except RefusedNameError:
        return None
    is_plain = "," not in form and name.surnames and not name.flags
    return name if is_plain and parser.is_forename(fold(name.forenames).partition(" ")[0]) else None
