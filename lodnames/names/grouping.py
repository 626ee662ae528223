"""Words grouped into units: each with the particles that lead to it."""

import re
from collections.abc import Sequence
from functools import lru_cache

from lodnames.conventions import Convention, Particle, terms
from lodnames.names.lexicon import load_lexicon
from lodnames.names.units import Link, Unit
from lodnames.names.words import (
    NUMERALS,
    WORDS_REMEMBERED,
    Case,
    Word,
    is_numeral,
    join,
    particle_words,
    split_words,
)
from lodnames.text import fold

_LINKS = {
    terms.PREPOSITION: Link.PREPOSITION,
    terms.ARTICLE: Link.ARTICLE,
    terms.BOUND_PREFIX: Link.BOUND,
    terms.CONJUNCTION: Link.CONJUNCTION,
}
_LONGEST_PARTICLE = 3  # words
CONSONANTS = re.compile("[b-df-hj-np-tv-xz]+")


def read_units(text: str, convention: Convention) -> list[Unit]:
    return units_of(split_words(text, convention), convention)


def units_of(
    words: Sequence[Word], convention: Convention, in_forenames: bool = False
) -> list[Unit]:
    linking = particle_words(convention)
    units: list[Unit] = []
    particles: list[tuple[Particle, Sequence[Word]]] = []
    index = 0
    while index < len(words):
        word = words[index]
        found = _particle_at(words, index, convention) if word.key in linking else None
        if found and not (in_forenames and len(word.key) == 1 and word.case is not Case.LOWER):
            particles.append(found)
            index += len(found[1])
            continue
        index += 1
        if particles:
            # In "Julio Del Valle De Iscar" the capitals on the particles mean nothing.
            deliberate = any(other.case is Case.LOWER for other in words)
            units.append(_linked_unit(tuple(particles), word, deliberate, convention))
            particles = []
        elif _are_initials(word) and (
            in_forenames or index < len(words) or words[0].case is Case.CAPITAL
        ):
            units += (_plain_unit(letter.upper(), letter) for letter in word.key)
        elif len(word.key) == 1 and word.case is Case.LOWER:  # a word, and no initial
            units.append(Unit(word.typed, (), Link.NONE, word.key, word.key))
        else:
            units.append(_plain_unit(word.text, word.key))
    return units


def _are_initials(word: Word) -> bool:
    """JM, with neither stops nor vowels."""
    return (
        len(word.key) < 4
        and word.case is Case.UNKNOWN
        and bool(CONSONANTS.fullmatch(word.key))
        and word.key not in NUMERALS
    )


@lru_cache(maxsize=WORDS_REMEMBERED)
def _plain_unit(text: str, key: str) -> Unit:
    if len(key) == 1 and key.isascii() and key.isalpha():
        text, key = text + ".", key + "."
    return Unit(text, (), Link.NONE, key, key)


def _particle_at(
    words: Sequence[Word], index: int, convention: Convention
) -> tuple[Particle, Sequence[Word]] | None:
    """The longest particle that starts here and leaves a word for it to lead to."""
    for end in range(min(index + _LONGEST_PARTICLE, len(words) - 1), index, -1):
        run = tuple(words[index:end])
        particle = convention.particles.get(" ".join([word.key for word in run]))
        # In "de La Mar" the capital shows that the article belongs to the surname.
        own_article = run[0].case is Case.LOWER and run[-1].case is Case.CAPITAL
        if particle and not own_article:
            joins = particle.kind != terms.CONJUNCTION or _joins_surnames(words, index)
            return (particle, run) if joins else None
    return None


def _joins_surnames(words: Sequence[Word], index: int) -> bool:
    """A conjunction of one letter may be an initial typed without its stop."""
    if index == 0:
        return False
    before, word = words[index - 1], words[index]
    if word.case is Case.LOWER or len(word.key) > 1:
        return True
    if len(before.key.rstrip(".")) == 1:
        return False
    return index > 1 or load_lexicon().forename_probability(before.key) < 0.5


@lru_cache(maxsize=WORDS_REMEMBERED)
def _linked_unit(
    particles: Sequence[tuple[Particle, Sequence[Word]]],
    word: Word,
    deliberate: bool,
    convention: Convention,
) -> Unit:
    written = [_written(particle, run, deliberate) for particle, run in particles]
    leading = 0  # how many of the particles go behind the forenames when the unit leads
    for particle, run in particles:
        if particle.kind != terms.CONJUNCTION and not _moves(particle, run):
            break
        leading += 1
    keys = [fold(p.form) for p, _ in particles if p.kind != terms.CONJUNCTION]
    return Unit(
        text=join([*written, word.text], convention),
        particles=tuple(" ".join(written).split()),
        link=_LINKS[particles[0][0].kind],
        key=join([*keys, word.key], convention),
        word=word.key,
        prefix=join([particle.form for particle, _ in particles[:leading]], convention),
    )


def _moves(particle: Particle, run: Sequence[Word]) -> bool:
    if particle.placement == terms.BEHIND_UNLESS_CAPITALISED:
        return run[0].case is not Case.CAPITAL
    return particle.placement == terms.BEHIND


def _written(particle: Particle, run: Sequence[Word], deliberate: bool) -> str:
    meant = deliberate or particle.placement == terms.BEHIND_UNLESS_CAPITALISED
    if meant and run[0].case is not Case.UNKNOWN and particle.kind != terms.BOUND_PREFIX:
        return " ".join(word.typed for word in run)
    return particle.form


def written(words: Sequence[Word], convention: Convention) -> str:
    """Words that are not the name proper: as typed, unless their case says nothing."""
    if any(word.case is not Case.UNKNOWN for word in words):
        return join([w.text if w.case is Case.UNKNOWN else w.typed for w in words], convention)
    end = len(words)
    while end and words[end - 1].key in particle_words(convention):
        end -= 1
    closing = [word.key for word in words[end:]]  # Marqués de
    if len(words) > 1 and is_numeral(words[-1].key, convention):
        end, closing = len(words) - 1, [words[-1].text]
    return join([*(unit.text for unit in units_of(words[:end], convention)), *closing], convention)
