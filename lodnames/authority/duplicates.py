"""Find the records that probably describe the same person.

Names are never compared in pairs. Each name is shortened in the usual ways, and its short forms
are looked up among the other names, so the work grows in proportion to the file.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lodnames.authority.matching import (
    Words,
    compact_key,
    name_key,
    short_forms,
    words_without_particles,
)
from lodnames.authority.record import Record
from lodnames.dates import dates_conflict, share_a_year

# A short form that fits more people than this is evidence for none of them.
MOST_CANDIDATES = 5
# Only this many people of one name are tried, or a very common name would take quadratic time.
_PEOPLE_TRIED = 100


class Group(NamedTuple):
    """Records of one person, with the fullest first, and the reasons why each other one is here."""

    records: list[Record]
    reasons: list[list[str]]


def find_duplicates(records: Iterable[Record]) -> list[Group]:
    namesakes: dict[Words, list[Record]] = defaultdict(list)
    for record in records:
        if not record.deprecated:
            namesakes[name_key(record)].append(record)
    people = [person for group in namesakes.values() for person in _split_by_dates(group)]
    _add_short_forms(people, namesakes)
    groups = [
        Group(person, [[], *(_reasons(person[0], other) for other in person[1:])])
        for person in _without_subsets([person for person in people if len(person) > 1])
    ]
    return sorted(groups, key=lambda group: (group.records[0].filing_key, group.records[0].id))


def _add_short_forms(people: list[list[Record]], namesakes: dict[Words, list[Record]]) -> None:
    """Add to each person the records whose names are short forms of that person's name."""
    fuller: dict[tuple[Words, str], list[list[Record]]] = defaultdict(list)
    for person in people:
        forms = {form for record in person for form in short_forms(record)}
        for form in sorted(forms - {name_key(person[0])}):
            for other in namesakes.get(form, ())[: MOST_CANDIDATES + 1]:
                if _may_join(other, person):
                    fuller[form, other.id].append(person)
    by_id = {record.id: record for group in namesakes.values() for record in group}
    for (_, id), candidates in fuller.items():
        if len(candidates) > MOST_CANDIDATES:
            continue
        for person in candidates:
            if _may_join(by_id[id], person):
                person.append(by_id[id])


def _split_by_dates(namesakes: Sequence[Record]) -> list[list[Record]]:
    """Return a list for each person that the dates show. An undated record joins them all."""
    ranked = sorted(namesakes, key=_fullest_first)
    by_dates: dict[str, list[Record]] = defaultdict(list)
    for record in ranked:
        by_dates[record.name.dates.text if record.name.dates else ""].append(record)
    undated = by_dates.pop("", [])
    people: list[list[Record]] = []
    for alike in by_dates.values():
        if person := next((p for p in people[-_PEOPLE_TRIED:] if _may_join(alike[0], p)), None):
            person += alike
        else:
            people.append(alike)
    if not 0 < len(people) <= MOST_CANDIDATES:
        return [*people, undated] if undated else people
    return [[*person, *undated] for person in people]


def _may_join(record: Record, person: Iterable[Record]) -> bool:
    dates = record.name.dates
    return not dates or not any(
        o.name.dates and dates_conflict(dates, o.name.dates) for o in person
    )


def _fullest_first(record: Record) -> tuple[int, int, float, str]:
    text = record.heading.text
    return -len(text), -sum(not letter.isascii() for letter in text), -record.confidence, record.id


def _without_subsets(people: list[list[Record]]) -> Iterator[list[Record]]:
    """Leave out a group if a larger one holds all its records."""
    larger: dict[str, list[set[str]]] = defaultdict(list)
    for person in sorted(people, key=len, reverse=True):
        ids = {record.id for record in person}
        if not any(ids <= group for group in larger[person[0].id]):
            yield person
            for id in ids:
                larger[id].append(ids)


def _reasons(fullest: Record, other: Record) -> list[str]:
    names = [record.name for record in (fullest, other)]
    texts = [name.direct_order for name in names]
    full, short = (words_without_particles(text, fullest.convention) for text in texts)
    forenames = [words_without_particles(name.forenames, fullest.convention) for name in names]
    surnames = [words_without_particles(name.full_surname, fullest.convention) for name in names]
    spellings = [
        {compact_key(word): word for word in re.findall(r"\w+", text.lower())} for text in texts
    ]
    particles = [
        set(spelled) - set(words) for spelled, words in zip(spellings, (full, short), strict=True)
    ]
    dates, other_dates = (name.dates for name in names)
    found = {
        "the same name": texts[0] == texts[1] and forenames[0] == forenames[1],
        "accents": any(spellings[0].get(key, word) != word for key, word in spellings[1].items()),
        "initials": any(len(word) == 1 and word not in full for word in short),
        "hyphens": texts[0].count("-") != texts[1].count("-"),
        "particles": full == short and particles[0] != particles[1],
        "another split": full == short and forenames[0] != forenames[1],
        "fewer forenames": full != short and len(forenames[1]) < len(forenames[0]),
        "one surname against two": full != short and len(surnames[1]) < len(surnames[0]),
        "its fuller form": len(short) > len(full),
        "no title": bool(names[0].titles) and not names[1].titles,
        "the dates agree": bool(dates and other_dates and share_a_year(dates, other_dates)),
    }
    return [reason for reason, holds in found.items() if holds] or ["punctuation"]
