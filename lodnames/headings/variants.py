"""Make the variants of a heading: the see-from references that a cataloguer would add."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from msgspec.structs import replace

from lodnames.conventions import Convention, Conventions, terms
from lodnames.errors import RefusedNameError
from lodnames.headings.entry_words import (
    other_entries,
    other_spellings,
    with_nickname,
    without_numeral,
)
from lodnames.headings.heading import Heading, make_heading
from lodnames.headings.keys import naco_key
from lodnames.headings.variant_kinds import Forms, Kind, kinds_made
from lodnames.model import Row
from lodnames.names.context import ParseContext
from lodnames.names.name import Name
from lodnames.names.pipeline import read_name
from lodnames.text import fold

Variants = tuple[tuple[str, ...], tuple[str, ...]]  # the NACO keys, and the forms


class VariantMaker:
    """This makes the variants of headings under one convention."""

    def __init__(self, conventions: Conventions, context: ParseContext) -> None:
        self._conventions, self._context = conventions, context
        self._made = kinds_made(conventions, context.convention)
        self._kinship = context.convention.words("KinshipWord")

    def make(self, row: Row, name: Name, heading: Heading, heading_key: str) -> Variants:
        """Return the variants of the kinds that the convention makes, without duplicates."""
        found: dict[str, str] = {}
        for form, kind in self.all_forms(row, name, heading).items():
            if kind in self._made and (key := naco_key(form)) != heading_key and key not in found:
                found[key] = form
        return tuple(found), tuple(found.values())

    def all_forms(self, row: Row, name: Name, heading: Heading) -> Forms:
        """Return the variants of every kind. Some may equal the heading, or each other."""
        forms = other_entries(name, heading, self._context, self._kinship)
        if name.titles:
            self._add(forms, self._titled_forms(name, heading, forms))
        if name.traits or (name.surnames and name.surnames[0].particles):
            self._add(forms, other_spellings(name, heading, self._context))
            self._add(forms, without_numeral(name, heading))
        if name.fuller or name.nickname or name.phrase or row.real_name or row.variant_names:
            self._add(forms, self._other_names(row, name, heading))
        return forms

    def _add(self, forms: Forms, found: Iterable[tuple[str, str]]) -> None:
        for form, kind in found:
            if forms.get(form) not in self._made:
                forms[form] = kind

    @cached_property
    def _abroad(self) -> list[Convention]:
        home, conventions = self._context.convention, self._conventions
        languages = {c.language for c in conventions if c.iri in home.lineage}
        return [c for c in conventions if c.country != home.country and c.language in languages]

    def _titled_forms(
        self, name: Name, heading: Heading, forms: Forms
    ) -> Iterator[tuple[str, str]]:
        """Enter a titled name under its title, under its surname, and as other countries do."""
        convention, style = self._context.convention, heading.date_style
        entered = [heading]
        if name.title(terms.NOBILITY) and name.direct_order:
            untitled = replace(name, traits=name.traits - {terms.KNOWN_BY_TITLE}, entry="surname")
            by_surname = make_heading(untitled, convention, style)
            yield by_surname.text, Kind.SURNAME
            if heading.entry == "title":
                yield from other_entries(untitled, by_surname, self._context, self._kinship).items()
            titled = replace(name, entry="title").having(terms.KNOWN_BY_TITLE)
            by_title = make_heading(titled, convention, style)
            yield by_title.text, Kind.TITLE
            entered += by_surname, by_title
        if name.entry == "surname":  # each country chooses which element leads
            name = replace(name, entry="")
        for other in self._abroad:
            local = translate_titles(name, other) if other.language == convention.language else name
            theirs = make_heading(local, other, style)
            proper = theirs.preferred_name
            is_there = any(proper == ours.preferred_name for ours in entered) or any(
                form == proper + heading.additions and kind in self._made
                for form, kind in forms.items()
            )
            yield theirs.text, Kind.OTHER_ADDITIONS if is_there else Kind.OTHER_COUNTRY
            entered.append(theirs)

    def _other_names(self, row: Row, name: Name, heading: Heading) -> Iterator[tuple[str, str]]:
        """Enter the fuller form, the real name, the nickname, and the row's own variants."""
        context = self._context

        def enter(other: Name) -> str:
            dated = replace(other, dates=other.dates or name.dates)
            return make_heading(dated, context.convention, heading.date_style).text

        if fuller := name.fuller:
            # A fuller form may spell out the forenames alone.
            surnames, titles = fuller.surnames or name.surnames, fuller.titles or name.titles
            yield enter(replace(fuller, surnames=surnames, titles=titles)), Kind.FULLER
        if row.real_name:
            yield enter(read_name(Row(row.real_name), context, screened=False)), Kind.REAL_NAME
        if name.nickname:
            yield from with_nickname(name, heading, row.typed_name, context)
        first, *rest = name.phrase.split() or [""]
        if len(rest) == 1 and "," not in first and rest[0][0].isupper() and not rest[0].isupper():
            yield f"{rest[0]}, {first}{heading.additions}", Kind.PHRASE
        for form in row.variant_names:
            yield form, Kind.GIVEN
            if other := _read_direct_name(form, context):
                yield enter(other), Kind.INVERTED


def drop_duplicates(heading_key: str, forms: Iterable[str]) -> Variants:
    """Return the NACO keys, and the forms, that differ from the heading and from each other."""
    found: dict[str, str] = {}
    for form in forms:
        key = naco_key(form)
        if key != heading_key and key not in found:
            found[key] = form
    return tuple(found), tuple(found.values())


def translate_titles(name: Name, convention: Convention) -> Name:
    """Give each title the form that it has in this convention, if it has one."""
    titles = [replace(t, form=convention.titles.get(t.spoken, t.form)) for t in name.titles]
    return replace(name, titles=tuple(titles))


def _read_direct_name(form: str, context: ParseContext) -> Name | None:
    """Read a form that is clearly forenames and surnames. Return None for a phrase or nickname."""
    try:
        name = read_name(Row(form), context)
    except RefusedNameError:
        return None
    if "," in form or not name.surnames or name.flags:
        return None
    return name if context.is_forename(fold(name.forenames).partition(" ")[0]) else None
