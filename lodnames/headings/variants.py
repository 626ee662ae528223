"""The see-from references that a cataloguer would make."""

import re
from collections.abc import Iterable, Iterator, Sequence

from lodnames.conventions import Convention, terms
from lodnames.headings.heading import Heading, make_heading, written_out
from lodnames.headings.keys import naco_key
from lodnames.names.name import Name
from lodnames.names.units import Link, Unit
from lodnames.names.words import read_units

_HYPHEN = re.compile(r"(?<=\w)-(?=\w\w)")


def distinct(heading_key: str, forms: Iterable[str]) -> dict[str, str]:
    """The forms that differ under NACO comparison from the heading and each other, by their key."""
    found: dict[str, str] = {}
    for form in forms:
        found.setdefault(naco_key(form), form)
    found.pop(heading_key, None)
    return found


def other_entries(name: Name, heading: Heading, convention: Convention) -> Iterator[str]:
    """The name under each other word that it could be sought under, with the same additions."""
    if terms.FAMILY in (part.element for part in heading.parts) and name.titles:
        return
    additions = ""
    if len(heading.parts) > 2 or name.titles or name.dates:
        kept = (part for part in heading.additions if part.element != terms.FULLER_FORM)
        additions = written_out(kept)
    if heading.entry == "title":
        style = next(part.text for part in heading.parts if part.element == terms.NOBILITY)
        if not name.direct_order:
            yield f"{name.titles[0].text}{additions.replace(', ' + style, '', 1)}"
        return
    forenames = f"{name.forenames} {name.numeral}" if name.numeral else name.forenames
    units = [*read_units(name.byname, convention), *name.surnames] if name.byname else name.surnames
    for entry, skipped in _entry_words(units):
        if forenames:
            yield f"{entry}, {forenames} {skipped}".rstrip() + additions
        elif not skipped:
            yield entry + additions


def _entry_words(units: Sequence[Unit]) -> Iterator[tuple[str, str]]:
    """The surnames from each possible entry word on, and the words that it skips."""
    whole = " ".join([unit.text for unit in units])
    start = 0
    for unit in units:
        offsets = [0] if not unit.is_initial else []
        if unit.particles:
            offsets = _particle_offsets(unit)
        if "-" in unit.text:
            offsets += [hyphen.end() for hyphen in _HYPHEN.finditer(unit.text)]
        for offset in offsets:
            at = start + offset
            yield whole[at].upper() + whole[at + 1 :], whole[:at].rstrip()
        start += len(unit.text) + 1


def _particle_offsets(unit: Unit) -> list[int]:
    """Each particle counts as an entry word, and so does the word; a conjunction never does."""
    offsets, at = [], 0
    for particle in unit.particles:
        offsets.append(at)
        at += len(particle) + (unit.text[at + len(particle)] == " ")
    return [*offsets[unit.link is Link.CONJUNCTION :], at]


def titled_forms(
    name: Name, convention: Convention, abroad: Iterable[Convention], date_style: str
) -> Iterator[str]:
    """A titled name under its title and under its surname, and as other countries enter it."""
    if name.title(terms.NOBILITY) and name.direct_order:
        untitled = name._replace(traits=name.traits - {terms.KNOWN_BY_TITLE})
        yield make_heading(untitled._replace(entry="surname"), convention, date_style).text
        by_title = name._replace(entry="title").having(terms.KNOWN_BY_TITLE)
        yield make_heading(by_title, convention, date_style).text
    for other in abroad:
        same_language = other.language == convention.language
        yield make_heading(
            translated(name, other) if same_language else name, other, date_style
        ).text


def translated(name: Name, convention: Convention) -> Name:
    """With each title in the form that this convention gives it, if it has one."""
    titles = (t._replace(form=convention.titles.get(t.spoken, t.form)) for t in name.titles)
    return name._replace(titles=tuple(titles))
