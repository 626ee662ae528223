"""Enter a name under each other word, spelling or nickname that a reader might try."""

from collections.abc import Container, Iterator, Sequence
from functools import lru_cache

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.headings.heading import Heading, join_segments, make_heading
from lodnames.headings.variant_kinds import Forms, Kind
from lodnames.names.context import ParseContext
from lodnames.names.name import Link, Name, NamePart, join_parts
from lodnames.names.particles import read_parts
from lodnames.text import fold

_LONGEST_PET_NAME = 4  # letters: Che, Gabo
_USUAL_SPELLING = 0.1  # as a share of those who write the surname in the other way


def other_entries(
    name: Name, heading: Heading, context: ParseContext, kinship: Container[str]
) -> Forms:
    """The words that are skipped go behind the forenames, and the additions are repeated."""
    if name.titles and (heading.entry == "title" or name.title(terms.FAMILY)):
        return {} if name.direct_order else {name.titles[0].text: Kind.TITLE}
    additions = heading.additions if name.titles or name.dates else ""
    forenames = f"{name.forenames} {name.numeral}" if name.numeral else name.forenames
    parts = name.surnames
    if name.byname:
        parts = (*read_parts(name.byname, context.convention), *parts)
    whole, entry, forms = join_parts(parts), heading.entry_element, {}
    start = 0
    for part in parts:
        for offset in part.entry_offsets:
            at = start + offset
            other = whole[at:]
            if other == entry or (other := other[0].upper() + other[1:]) == entry:
                continue
            if at and part.word in kinship:
                kind = Kind.REMOTE_WORD
            elif name.byname or part.particles:
                kind = _kind_of_entry(name, parts, part, offset, context)
            else:
                kind = Kind.LATER_SURNAME if at else Kind.SURNAME
            if forenames:
                forms[f"{other}, {forenames} {whole[:at]}".rstrip() + additions] = kind
            elif not at:
                forms[other + additions] = kind
        start += len(part.text) + 1
    return forms


def _kind_of_entry(
    name: Name, parts: Sequence[NamePart], part: NamePart, offset: int, context: ParseContext
) -> str:
    word_start = len(part.text) - len(part.word)
    is_first, is_particle = part is parts[0], bool(part.particles) and offset < word_start
    if part.link is Link.BOUND or fold(part.text[offset:]).startswith(_bound_prefixes(context)):
        is_particle = False  # San Martín is one surname
    if name.byname and not any(part is surname for surname in name.surnames):
        # A ruler is never sought under the realm, nor Hilari d'Arenys de Mar under Mar.
        is_ruler = name.numeral or any(terms.ROYALTY in t.form.signals for t in name.titles)
        if is_ruler or (terms.SOBRIQUET in name.traits and len(part.particles) > 1 and is_particle):
            return Kind.REMOTE_WORD
        if is_first:
            return Kind.PARTICLE if is_particle else Kind.BYNAME
        is_surname = part.link is not Link.PREPOSITION and context.is_plain_surname(part.word)
        return Kind.LATER_SURNAME if is_surname else Kind.REMOTE_WORD
    if is_particle:
        return Kind.PARTICLE
    return Kind.SURNAME if is_first and offset <= word_start else Kind.LATER_SURNAME


@lru_cache(maxsize=64)
def _bound_prefixes(context: ParseContext) -> tuple[str, ...]:
    particles = context.convention.particles.items()
    return tuple(f"{key} " for key, particle in particles if particle.kind == terms.BOUND_PREFIX)


def other_spellings(
    name: Name, heading: Heading, context: ParseContext
) -> Iterator[tuple[str, str]]:
    """Write the first surname with its prefix joined to it, or apart from it."""
    if not (name.surnames and name.forenames):
        return
    first, *rest = name.surnames
    if not (first.particles or terms.LINKED_ARTICLE in name.traits) or heading.entry != "surname":
        return
    if respelled := _respell(first, context):
        surname, skipped, kind = respelled
        entry = f"{surname} {join_parts(rest)}".rstrip()
        yield f"{entry}, {name.forenames} {skipped}".rstrip() + heading.additions, kind


@lru_cache(maxsize=1 << 14)
def _respell(part: NamePart, context: ParseContext) -> tuple[str, str, str] | None:
    """Return the other spelling, the particles that go behind the forenames, and the kind."""
    count, particles = context.lexicon.surname_count, context.convention.particles
    *before, word = part.text.split()
    if before and (last := particles.get(fold(before[-1]))) and last.kind != terms.PREPOSITION:
        joined = before[-1].capitalize() + word.lower()
        bearers = count(fold(joined))
        is_usual = bearers > _USUAL_SPELLING * count(part.key)
        leads = last.kind == terms.ARTICLE and fold(part.entry_form).startswith(
            fold(before[-1]) + " "
        )
        if (is_usual or leads) and joined.replace("-", "").isalpha() and "-" not in word:
            return joined, " ".join(before[:-1]).lower(), Kind.JOINED_PREFIX
        return None
    prepositions = ("", *context.convention.words("PlacePreposition"))
    for article in context.convention.articles:
        stem = word[len(article) :]
        if fold(word).startswith(article) and stem.isalpha() and len(stem) > 2:
            apart = sum(count(f"{p} {article} {fold(stem)}".lstrip()) for p in prepositions)
            if apart > _USUAL_SPELLING * count(part.word):
                surname = f"{word[: len(article)]} {stem.capitalize()}"
                return surname, " ".join(before).lower(), Kind.SEPARATED_PREFIX
    return None


def without_numeral(name: Name, heading: Heading) -> Iterator[tuple[str, str]]:
    """A reader remembers a ruler's sobriquet better than the numeral."""
    if name.numeral and terms.SOBRIQUET in name.traits:
        yield f"{name.forenames}, {name.byname}{heading.additions}", Kind.UNNUMBERED


def with_nickname(
    name: Name, heading: Heading, typed: str, context: ParseContext
) -> Iterator[tuple[str, str]]:
    """A pet name takes the place of the forenames. An alias names the person by itself."""
    nickname, dates = (
        name.nickname,
        join_segments(p for p in heading.parts if p.element == terms.DATES),
    )
    article, _, rest = nickname.partition(" ")
    has_article = bool(rest) and context.lists("SobriquetArticle", fold(article))
    core = rest if has_article else nickname
    if has_article and context.lists("DistinguishingEpithet", fold(core)):
        yield nickname + dates, Kind.BARE_NICKNAME
        return
    # What is typed before the surname is used with it: Ernesto "Che" Guevara.
    after = fold(typed).partition(fold(nickname))[2]
    stands_before = bool(name.surnames) and name.surnames[0].word in after
    is_short = len(core) <= _LONGEST_PET_NAME
    is_pet_name = not rest and (is_short or context.is_forename(fold(core)))
    if name.surnames and heading.entry == "surname" and (is_pet_name or stands_before):
        called = replace(name, forenames=core, fuller_addition="")
        yield make_heading(called, context.convention, heading.date_style).text, Kind.NICKNAME
    yield nickname + dates, Kind.BARE_NICKNAME if is_pet_name else Kind.ALIAS
    if has_article:
        yield f"{core}, {article}{dates}", Kind.ALIAS
