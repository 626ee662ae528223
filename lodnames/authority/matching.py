"""The keys by which names are compared, and whether two records could describe one person.

Every key is made from `words`, so all of them ignore case, accents and punctuation alike.

- `direct_order_key` needs only the text of a heading. Search and reconciliation use it.
- `exact_keys` keep the particles. `link` uses them, because it decides without a cataloguer.
- `name_key` and `short_forms` are looser. `duplicates` and merging use them.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from msgspec.structs import replace

from lodnames.authority.record import Record
from lodnames.conventions import Convention, terms
from lodnames.dates import dates_conflict
from lodnames.headings.keys import naco_key
from lodnames.names.name import Link, Name
from lodnames.text import fold, memoize

Words = tuple[str, ...]

_APOSTROPHES = re.compile("['’‘´`]")
_WORD = re.compile(r"[^\W_]+")
_WORD_AND_MARK = re.compile(r"\w+(?:'(?=\w)|\.)?")
_ADDITIONS = re.compile(r" ?\(.*|,[^,]*\d.*")
_FORENAMES_SHORTENED = 3  # Each one triples the number of short forms.


def words(text: str) -> list[str]:
    """Split a text into words without case, accents or punctuation, as search.js does too."""
    return _WORD.findall(naco_key(_APOSTROPHES.sub(" ", text).replace("·", "")).lower())


@memoize
def compact_key(text: str) -> str:
    """Join the words of a text, so that "De la Torre" and "Delatorre" have one key."""
    return "".join(words(text))


def words_without_particles(text: str, convention: Convention) -> Words:
    """Return the words of a name but its particles. The initial "Y." is not the particle "y"."""
    particles = convention.particle_words
    found = _WORD_AND_MARK.findall(fold(text).replace("·", ""))
    # The apostrophe stays, so that the O of O'Higgins is not taken for an initial.
    return tuple(
        key + "'" if word.endswith("'") else key
        for word in found
        if word not in particles and (key := compact_key(word))
    )


def without_additions(heading: str) -> str:
    """Cut a heading where its dates or its brackets begin."""
    return _ADDITIONS.sub("", heading)


def direct_order_key(heading: str) -> str:
    """Put the words in direct order, without dates: "Toro, Ana del, 1950-" is "ana del toro"."""
    segments = list(map(_segment_key, heading.replace("(", ",").split(",")))
    named = [key for key, is_name in segments if is_name] or [key for key, _ in segments]
    return " ".join(filter(None, [*named[1:2], named[0], *named[2:]]))


@lru_cache(maxsize=4096)  # the forms of one name repeat its segments
def _segment_key(segment: str) -> tuple[str, bool]:
    """Return the words of a segment, and whether they are a name and not dates."""
    found = words(segment)
    return " ".join(found), bool(found) and not any(word[0].isdigit() for word in found)


def exact_keys(name: Name) -> set[str]:
    """Return the compact keys of a name in direct order, with and without its conjunction.

    Files differ in this: Puig i Cadafalch, Puig y Cadafalch, Puig Cadafalch.
    """
    surnames = tuple(
        replace(surname, text=surname.key) if surname.link is Link.CONJUNCTION else surname
        for surname in name.surnames
    )
    forms = (name.direct_order, replace(name, surnames=surnames).direct_order)
    return set(map(compact_key, forms)) - {""}


def name_key(record: Record) -> Words:
    """Return a key that ignores accents, hyphens, particles and where the surnames begin."""
    name = record.name
    # Without a surname, only the title tells one Felipe II from another.
    titles = [] if name.surnames else name.honours
    titles += [title.text for title in name.titles if title.form.element == terms.QUALIFIER]
    key = words_without_particles(" ".join([name.direct_order, *titles]), record.convention)
    return (*key, "*") if record.is_family else key or (record.key,)


def short_forms(record: Record) -> Iterator[Words]:
    """Yield the keys of the name with initials, fewer forenames or fewer surnames."""
    if record.name.title(terms.QUALIFIER):
        return  # Without its "Jr.", it is the father's name.
    for name in filter(None, [record.name, record.name.fuller]):
        yield from _shorten(name, record.convention)


def _shorten(name: Name, convention: Convention) -> Iterator[Words]:
    forenames = words_without_particles(name.forenames, convention)
    surnames = words_without_particles(name.full_surname, convention)
    if not (forenames and surnames):
        if name.numeral or name.byname:
            yield words_without_particles(name.direct_order, convention)
        return
    choices: list[Words] = [(word, word[0], "") for word in forenames[:_FORENAMES_SHORTENED]]
    choices += [(word,) for word in forenames[_FORENAMES_SHORTENED:]]
    endings = [surnames[:end] for end in range(1, len(surnames) + 1)]
    if len(surnames) > 1:
        endings += [(*surnames[:-1], surnames[-1][0]), (surnames[0][0], *surnames[1:])]
    for chosen, ending in product(product(*choices), endings):
        kept = tuple(filter(None, chosen))
        # The first forename may be left out only if a later one is written in full.
        if chosen[0] or any(len(word) > 1 for word in kept):
            yield (*kept, *ending)


def could_be_one_person(one: Record, other: Record) -> bool:
    """Tell whether the dates do not conflict and one name is a form of the other."""
    if one.name.dates and other.name.dates and dates_conflict(one.name.dates, other.name.dates):
        return False
    return name_key(one) == name_key(other) or _is_form_of(one, other) or _is_form_of(other, one)


def _is_form_of(record: Record, fuller: Record) -> bool:
    if name_key(record) in short_forms(fuller):
        return True
    references = (*fuller.variants, *fuller.former_headings)
    return direct_order_key(record.heading.text) in map(direct_order_key, references)
