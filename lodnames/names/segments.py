"""What the commas and brackets of a name or a heading divide it into."""

import re
from typing import NamedTuple

from lodnames.conventions import Convention, terms
from lodnames.names.dates import read_dates, set_off_dates
from lodnames.names.lexicon import Lexicon
from lodnames.names.titles import is_plain_surname, is_preposition, read_titles
from lodnames.names.words import Case, Word, is_numeral, particle_words, split_words
from lodnames.text import fold

RELATOR = "Relator"  # not an element: it says what the person did for a work

_SEGMENT = re.compile(r"[(\[](?P<bracketed>[^()\[\]]*)[)\]]|[^,()\[\]]+")
_DOTTED_CAPITALS = re.compile(r"(?:[A-Z][A-Za-z]{0,3}\. ?){2,}")


class Part(NamedTuple):
    """One element of a heading as it is written, after its punctuation."""

    element: str
    mark: str
    text: str


def split_segments(text: str, convention: Convention, lexicon: Lexicon) -> list[Part]:
    """The first is a Surname if forenames follow it, else a Forename: a name in direct order."""
    parts: list[Part] = []
    for match in _SEGMENT.finditer(set_off_dates(text, convention)):
        bracketed = match["bracketed"] is not None
        segment = (match["bracketed"] if bracketed else match[0]).strip()
        if not any(map(str.isalnum, segment)):
            continue
        if not parts:
            parts.append(Part(terms.FORENAME, "", segment))
            continue
        element = _element(segment, bracketed, parts, convention, lexicon)
        if element == terms.FORENAME:
            parts[0] = parts[0]._replace(element=terms.SURNAME)
        parts.append(Part(element, " (" if bracketed else ", ", segment))
    return parts


def _element(
    segment: str, bracketed: bool, before: list[Part], convention: Convention, lexicon: Lexicon
) -> str:
    if read_dates(segment, convention) or re.search(r"\d", segment):
        return terms.DATES
    relators = convention.words("RelatorWord")
    if fold(segment) in relators or fold(segment).removesuffix(".") in relators:
        return RELATOR
    words = split_words(segment, convention)
    titles = read_titles(words, convention)
    inverted = before[0].element == terms.SURNAME
    if bracketed or any(part.element != terms.DATES for part in before[1:]):
        if titles and not (bracketed and inverted and titles[0].complement):
            return titles[0].form.element
        if _DOTTED_CAPITALS.fullmatch(segment):
            return terms.ORDER
        return terms.FULLER_FORM if bracketed and inverted else terms.QUALIFIER
    head = split_words(before[0].text, convention)
    if titles and _follows_name(words, head, convention, lexicon):
        return titles[0].form.element
    particle = convention.particles.get(words[0].key)
    if particle and particle.kind == terms.CONJUNCTION and len(words[0].key) > 1:
        return terms.SURNAME  # María López, Vda. de García
    opens_byname = is_preposition(words[0], convention) or (
        words[0].key in convention.words("SobriquetArticle") and words[0].case is Case.LOWER
    )
    if opens_byname and words[-1].key not in particle_words(convention) and len(words) > 1:
        return terms.BYNAME
    return terms.FORENAME


def _follows_name(
    words: list[Word], head: list[Word], convention: Convention, lexicon: Lexicon
) -> bool:
    """Whether what stands after the first comma is a title, rather than the forenames."""
    title, *others = read_titles(words, convention)
    if others or any(is_numeral(word.key, convention) for word in head[-1:]):
        return True
    if title.form.element == terms.ORDER:  # or the initials of forenames
        opens_with_forename = lexicon.forename_probability(head[0].key) > 0.5
        titled = head[0].key in convention.titles
        return not title.complement and len(head) > 1 and (opens_with_forename or titled)
    if title.spoken in convention.words("AlsoForename") and is_plain_surname(head[0].key, lexicon):
        return False
    complement = split_words(title.complement, convention)
    if not complement or title.form.follows_complement or is_preposition(complement[0], convention):
        return True
    return title.form.element == terms.NOBILITY  # else "Pérez, Dr. Juan"
