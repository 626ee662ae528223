"""The see-from references that a cataloguer would make."""

import re
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.headings.heading import Heading, make_heading
from lodnames.headings.keys import naco_key
from lodnames.names.grouping import read_units
from lodnames.names.name import Name
from lodnames.names.units import Link, Unit, text_of

_HYPHEN = re.compile(r"(?<=\w)-(?=\w\w)")


def distinct(heading_key: str, forms: Sequence[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The NACO keys and the forms of those that differ from the heading and from each other."""
    if len(forms) == 1:
        key = naco_key(forms[0])
        return ((), ()) if key == heading_key else ((key,), (forms[0],))
    found: dict[str, str] = {}
    for form in dict.fromkeys(forms):
        found.setdefault(naco_key(form), form)
    found.pop(heading_key, None)
    return tuple(found), tuple(found.values())


def other_entries(name: Name, heading: Heading, convention: Convention) -> list[str]:
    """The name under each other word that it could be sought under, with the same additions."""
    additions = ""
    if name.titles or name.dates:
        additions = heading.additions
        if name.titles and (heading.entry == "title" or name.title(terms.FAMILY)):
            return [] if name.direct_order else [name.titles[0].text]
    forenames = f"{name.forenames} {name.numeral}" if name.numeral else name.forenames
    units = [*read_units(name.byname, convention), *name.surnames] if name.byname else name.surnames
    whole, entry, forms = text_of(units), heading.texts[0], []
    for at in _entry_words(units, convention):
        other = whole[at:]
        if other == entry or (other := other[0].upper() + other[1:]) == entry:
            continue
        if forenames:
            forms.append(f"{other}, {forenames} {whole[:at]}".rstrip() + additions)
        elif not at:
            forms.append(other + additions)
    return forms


def _entry_words(units: Sequence[Unit], convention: Convention) -> list[int]:
    """Where each word that a heading could begin with stands in the surnames."""
    starts, start = [], 0
    for unit in units:
        if unit.particles:
            starts += [start + offset for offset in _particle_offsets(unit, convention)]
        elif unit.word[-1] != ".":
            starts.append(start)
        if "-" in unit.text:
            starts += [start + hyphen.end() for hyphen in _HYPHEN.finditer(unit.text)]
        start += len(unit.text) + 1
    return starts


def _particle_offsets(unit: Unit, convention: Convention) -> list[int]:
    """Each particle counts as an entry word, and so does the word; a conjunction never does."""
    offsets, at = [], 0
    for particle in unit.particles:
        offsets.append(at)
        at += len(particle) + (unit.text[at + len(particle)] == " ")
    last = convention.particles.get(unit.particles[-1].lower())
    bound = last is not None and last.kind == terms.BOUND_PREFIX  # nobody seeks San Martín under M
    return offsets[unit.link is Link.CONJUNCTION :] + ([] if bound else [at])


def titled_forms(
    name: Name, convention: Convention, abroad: Iterable[Convention], date_style: str
) -> Iterator[str]:
    """A titled name under its title and under its surname, and as other countries enter it."""
    if name.title(terms.NOBILITY) and name.direct_order:
        untitled = replace(name, traits=name.traits - {terms.KNOWN_BY_TITLE})
        yield make_heading(replace(untitled, entry="surname"), convention, date_style).text
        by_title = replace(name, entry="title").having(terms.KNOWN_BY_TITLE)
        yield make_heading(by_title, convention, date_style).text
    if name.entry == "surname":  # which element leads is each country's own choice
        name = replace(name, entry="")
    for other in abroad:
        same_language = other.language == convention.language
        yield make_heading(
            translated(name, other) if same_language else name, other, date_style
        ).text


def translated(name: Name, convention: Convention) -> Name:
    """With each title in the form that this convention gives it, if it has one."""
    titles = (replace(t, form=convention.titles.get(t.spoken, t.form)) for t in name.titles)
    return replace(name, titles=tuple(titles))
