"""Deal with the grammar around a word: the particles that lead to it, and its case ending.

A word and its particles make one part of a name: "de la Vega". Basque has endings where Spanish
has prepositions, and they are no part of the name: Enekoren is Eneko.
"""

from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from lodnames.conventions import Convention, Particle, terms
from lodnames.messages import review_flag
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.lexicon import load_lexicon
from lodnames.names.name import Link, Name, NamePart
from lodnames.names.tokens import (
    CONSONANTS,
    NUMERALS,
    Case,
    Has,
    Token,
    bare_part,
    is_numeral,
    join_words,
    offsets_after_hyphens,
    read_tokens,
)
from lodnames.text import fold, is_vowel

_LINKS = {
    terms.PREPOSITION: Link.PREPOSITION,
    terms.ARTICLE: Link.ARTICLE,
    terms.BOUND_PREFIX: Link.BOUND,
    terms.CONJUNCTION: Link.CONJUNCTION,
}
_LONGEST_PARTICLE = 3  # words
_SHORTEST_STEM = 3  # letters


class _TypedParticle(Struct, frozen=True, gc=False):
    particle: Particle
    typed: str
    case: Case  # of its first word
    length: int  # in tokens


class _Lead(Struct, frozen=True, gc=False):
    """A run of particles gives these values to the part that it begins."""

    text: str
    key: str
    entry_offsets: tuple[int, ...]
    particles: tuple[str, ...]
    link: Link
    prefix: str


def read_parts(text: str, convention: Convention) -> list[NamePart]:
    return group_parts(read_tokens(text, convention), convention)


def group_parts(
    tokens: Sequence[Token], convention: Convention, in_forenames: bool = False
) -> list[NamePart]:
    parts: list[NamePart] = []
    particles: tuple[_TypedParticle, ...] = ()
    particles_end = 0
    for index, token in enumerate(tokens):
        if index < particles_end:
            continue
        flags = token.flags
        if flags & Has.PARTICLE and (
            found := _particle_at(tokens, index, convention, in_forenames)
        ):
            particles += (found,)
            particles_end = index + found.length
        elif particles:
            # In "Julio Del Valle De Iscar" the capitals on the particles mean nothing.
            deliberate = Case.LOWER in [other.case for other in tokens]
            parts.append(_lead_to(token, _lead(particles, deliberate, convention)))
            particles = ()
        elif flags & Has.INITIAL:
            expected = in_forenames or index < len(tokens) - 1 or tokens[0].case is Case.CAPITAL
            parts += _read_initials(token, expected)
        else:
            parts.append(token.part)
    return parts


def _read_initials(token: Token, expected: bool) -> list[NamePart]:
    """Read JM as two initials where initials are `expected`, and a small letter as a word."""
    key = token.key
    if len(key) == 1 and token.case is Case.LOWER:
        return [NamePart(token.typed, key, key, (0,))]
    if (
        expected
        and token.case is Case.UNKNOWN
        and CONSONANTS.fullmatch(key)
        and key not in NUMERALS
    ):
        return [bare_part(letter.upper(), letter) for letter in key]
    return [token.part]


def _particle_at(
    tokens: Sequence[Token], index: int, convention: Convention, in_forenames: bool
) -> _TypedParticle | None:
    """Find the longest particle that starts here and leaves a word to lead to."""
    first = tokens[index]
    if in_forenames and len(first.key) == 1 and first.case is not Case.LOWER:
        return None  # it is an initial
    found, key, typed = None, "", ""
    for length, token in enumerate(tokens[index:-1][:_LONGEST_PARTICLE], 1):
        if not token.flags & Has.PARTICLE:
            break
        key, typed = f"{key} {token.key}".lstrip(), f"{typed} {token.typed}".lstrip()
        # In "de La Mar" the capital shows that the article belongs to the surname.
        own_article = length > 1 and first.case is Case.LOWER and token.case is Case.CAPITAL
        if key in convention.particles and not own_article:
            found = _TypedParticle(convention.particles[key], typed, first.case, length)
    if found and found.particle.kind == terms.CONJUNCTION and not _joins_surnames(tokens, index):
        return None
    if found and first.case is not Case.LOWER and first.key in convention.words("NameOrPrefix"):
        is_name = index == 0 or found.particle.kind == terms.PREPOSITION  # Ben Jonson, Ana Ten Gil
        return None if is_name else found
    return found


def _joins_surnames(tokens: Sequence[Token], index: int) -> bool:
    """Tell a conjunction from an initial that was typed without its stop."""
    if index == 0:
        return False
    before, token = tokens[index - 1], tokens[index]
    if token.case is Case.LOWER or len(token.key) > 1:
        return True
    if len(before.key.rstrip(".")) == 1:
        return False
    return index > 1 or load_lexicon().forename_probability(before.key) < 0.5


def _lead_to(token: Token, lead: _Lead) -> NamePart:
    text = lead.text + token.text
    offsets = lead.entry_offsets + offsets_after_hyphens(text)
    key, is_initial = lead.key + token.key, token.key.endswith(".")
    return NamePart(
        text, key, token.key, offsets, is_initial, lead.particles, lead.link, lead.prefix
    )


@lru_cache(maxsize=4096)
def _lead(run: tuple[_TypedParticle, ...], deliberate: bool, convention: Convention) -> _Lead:
    def before_word(texts: list[str]) -> str:
        return join_words([*texts, "*"], convention).removesuffix("*")

    written = [_write_particle(found, deliberate) for found in run]
    text, words = before_word(written), " ".join(written).split()
    link = _LINKS[run[0].particle.kind]
    moved = []
    for found in run:
        if found.particle.kind != terms.CONJUNCTION and not _moves_behind(found):
            break
        moved.append(found.particle.form)
    keys = [fold(found.particle.form) for found in run if found.particle.kind != terms.CONJUNCTION]
    offsets = _entry_offsets(text, words, link, convention)
    return _Lead(
        text, before_word(keys), offsets, tuple(words), link, join_words(moved, convention)
    )


def _entry_offsets(
    text: str, words: list[str], link: Link, convention: Convention
) -> tuple[int, ...]:
    """A variant can begin at each particle and at the word, but never at a conjunction."""
    offsets = [0]
    for word in words:
        end = offsets[-1] + len(word)
        offsets.append(end + 1 if text.startswith(" ", end) else end)
    last = convention.particles.get(words[-1].lower())
    if last and last.kind == terms.BOUND_PREFIX:  # nobody looks for San Martín under M
        offsets.pop()
    return tuple(offsets[1:] if link is Link.CONJUNCTION else offsets)


def _moves_behind(found: _TypedParticle) -> bool:
    if found.particle.placement == terms.BEHIND_UNLESS_CAPITALISED:
        return found.case is not Case.CAPITAL
    return found.particle.placement == terms.BEHIND


def _write_particle(found: _TypedParticle, deliberate: bool) -> str:
    particle = found.particle
    meant = deliberate or particle.placement == terms.BEHIND_UNLESS_CAPITALISED
    if meant and found.case is not Case.UNKNOWN and particle.kind != terms.BOUND_PREFIX:
        return found.typed
    return particle.form


def write_tokens(tokens: Sequence[Token], convention: Convention) -> str:
    """Write words that are not the name proper. They stay as typed, unless their case is lost."""
    if any(token.case is not Case.UNKNOWN for token in tokens):
        return join_words(
            [t.text if t.case is Case.UNKNOWN else t.typed for t in tokens], convention
        )
    end = len(tokens)
    while end and tokens[end - 1].key in convention.particle_words:
        end -= 1
    closing = [token.key for token in tokens[end:]]  # Marqués de
    if len(tokens) > 1 and is_numeral(tokens[-1].key, convention):
        end, closing = len(tokens) - 1, [tokens[-1].text]
    parts = group_parts(tokens[:end], convention)
    return join_words([*(part.text for part in parts), *closing], convention)


def take_endings(draft: Draft, read_rest: Reader) -> Name:
    """Remove the case endings, and flag the name if it had any."""
    stems = remove_endings(draft.tokens, draft.context)
    name = read_rest(replace(draft, tokens=stems))
    declined = [t.text for t, stem in zip(draft.tokens, stems, strict=True) if t is not stem]
    return name.flagged(review_flag("EndingRemoved", " ".join(declined))) if declined else name


def remove_endings(tokens: Sequence[Token], context: ParseContext) -> list[Token]:
    return [_remove_ending(t, context) if t.flags & Has.DECLINED else t for t in tokens]


def _remove_ending(token: Token, context: ParseContext) -> Token:
    stem = _stem(token.key, context)
    if stem == token.key:
        return token
    return token.with_text(token.text[: len(stem) - len(token.key)], stem)


@lru_cache(maxsize=1 << 15)
def _stem(key: str, context: ParseContext) -> str:
    """Remove an ending only if the rest is a known name and the whole word is not."""
    if _count_bearers(key, context):
        return key
    stems = [
        (_count_bearers(stem, context), stem)
        for role, after_vowel in (("EndingAfterVowel", True), ("EndingAfterConsonant", False))
        for ending in context.convention.words(role)
        if key.endswith(ending) and len(stem := key.removesuffix(ending)) >= _SHORTEST_STEM
        if is_vowel(stem[-1]) == after_vowel
    ]
    bearers, stem = max(stems, default=(0, ""))
    return stem if bearers else key


def _count_bearers(key: str, context: ParseContext) -> int:
    bearers = context.lexicon.bearers(key.rpartition("-")[2])
    return bearers.forename + bearers.surname
