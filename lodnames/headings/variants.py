"""Make the variants of a heading: the see-from references that a cataloguer would add."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.errors import RefusedNameError
from lodnames.headings.heading import Heading, join_segments, make_heading
from lodnames.headings.keys import naco_key
from lodnames.model import Row
from lodnames.names.context import ParseContext
from lodnames.names.name import Name, join_parts
from lodnames.names.particles import read_parts
from lodnames.names.pipeline import read_name
from lodnames.text import fold


def make_variants(
    row: Row, name: Name, heading: Heading, context: ParseContext, abroad: Sequence[Convention]
) -> list[str]:
    """Return the variants of the name and of its row. Some may repeat: see `drop_duplicates`."""
    forms = _other_entries(name, heading, context.convention)
    if name.titles:
        forms += _titled_forms(name, context.convention, abroad, heading.date_style)
    if name.fuller or name.nickname or row.real_name or row.variant_names:
        forms += _other_names(row, name, heading, context)
    return forms


def drop_duplicates(
    heading_key: str, forms: Iterable[str]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the NACO keys, and the forms, that differ from the heading and from each other."""
    found: dict[str, str] = {}
    for form in forms:
        key = naco_key(form)
        if key != heading_key and key not in found:
            found[key] = form
    return tuple(found), tuple(found.values())


def _other_entries(name: Name, heading: Heading, convention: Convention) -> list[str]:
    """Enter the name under each other word that a reader might try, with the same additions."""
    if name.titles and (heading.entry == "title" or name.title(terms.FAMILY)):
        return [] if name.direct_order else [name.titles[0].text]
    additions = heading.additions if name.titles or name.dates else ""
    forenames = f"{name.forenames} {name.numeral}" if name.numeral else name.forenames
    parts = (*read_parts(name.byname, convention), *name.surnames) if name.byname else name.surnames
    whole, entry, forms = join_parts(parts), heading.entry_element, []
    start = 0
    for part in parts:
        for offset in part.entry_offsets:
            at = start + offset
            other = whole[at:]
            if other == entry or (other := other[0].upper() + other[1:]) == entry:
                continue
            if forenames:
                forms.append(f"{other}, {forenames} {whole[:at]}".rstrip() + additions)
            elif not at:
                forms.append(other + additions)
        start += len(part.text) + 1
    return forms


def _titled_forms(
    name: Name, convention: Convention, abroad: Iterable[Convention], date_style: str
) -> Iterator[str]:
    """Enter a titled name under its title, under its surname, and as other countries do."""
    if name.title(terms.NOBILITY) and name.direct_order:
        untitled = replace(name, traits=name.traits - {terms.KNOWN_BY_TITLE})
        yield make_heading(replace(untitled, entry="surname"), convention, date_style).text
        by_title = replace(name, entry="title").having(terms.KNOWN_BY_TITLE)
        yield make_heading(by_title, convention, date_style).text
    if name.entry == "surname":  # each country chooses which element leads
        name = replace(name, entry="")
    for other in abroad:
        same_language = other.language == convention.language
        local = translate_titles(name, other) if same_language else name
        yield make_heading(local, other, date_style).text


def translate_titles(name: Name, convention: Convention) -> Name:
    """Give each title the form that it has in this convention, if it has one."""
    titles = [replace(t, form=convention.titles.get(t.spoken, t.form)) for t in name.titles]
    return replace(name, titles=tuple(titles))


def _other_names(row: Row, name: Name, heading: Heading, context: ParseContext) -> Iterator[str]:
    """Enter the fuller form, the real name, the nickname, and the row's own variants."""

    def enter(other: Name) -> str:
        dated = replace(other, dates=other.dates or name.dates)
        return make_heading(dated, context.convention, heading.date_style).text

    if fuller := name.fuller:
        # A fuller form may spell out the forenames alone.
        surnames, titles = fuller.surnames or name.surnames, fuller.titles or name.titles
        yield enter(replace(fuller, surnames=surnames, titles=titles))
    if row.real_name:
        yield enter(read_name(Row(row.real_name), context, screened=False))
    if name.nickname:
        yield name.nickname + join_segments(p for p in heading.parts if p.element == terms.DATES)
    for form in row.variant_names:
        yield form
        if other := _read_direct_name(form, context):
            yield enter(other)


def _read_direct_name(form: str, context: ParseContext) -> Name | None:
    """Read a form that is clearly forenames and surnames. Return None for a phrase or nickname."""
    try:
        name = read_name(Row(form), context)
    except RefusedNameError:
        return None
    if "," in form or not name.surnames or name.flags:
        return None
    return name if context.is_forename(fold(name.forenames).partition(" ")[0]) else None
