"""What the commas and brackets of a name or a heading divide it into."""

import re
from typing import NamedTuple

from lodnames.conventions import terms
from lodnames.dates import read_dates, set_off_dates
from lodnames.names.knowledge import Knowledge
from lodnames.names.name import Title
from lodnames.names.titles import read_titles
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


def split_segments(text: str, known: Knowledge, direct: bool = False) -> list[Part]:
    """The first is a Surname if forenames follow it, else a Forename: a name in direct order.

    If the name is known to be `direct`, nothing after a comma is taken for its forenames.
    """
    parts: list[Part] = []
    for match in _SEGMENT.finditer(set_off_dates(text, known.convention)):
        bracketed = match["bracketed"] is not None
        segment = (match["bracketed"] if bracketed else match[0]).strip()
        if not any(map(str.isalnum, segment)):
            continue
        if not parts:
            parts.append(Part(terms.FORENAME, "", segment))
            continue
        element = _element(segment, bracketed, parts, known)
        if element == terms.FORENAME and (
            direct or _is_whole_before(parts[0].text, segment, known)
        ):
            element = terms.QUALIFIER  # Charles II, King of Navarre
        elif element == terms.FORENAME:
            parts[0] = parts[0]._replace(element=terms.SURNAME)
        parts.append(Part(element, " (" if bracketed else ", ", segment))
    return parts


def _is_whole_before(head: str, segment: str, known: Knowledge) -> bool:
    """Whether the name is complete before the comma: Juan Pérez, abogado."""
    first, *rest = head.split()
    if not rest or not known.is_forename(fold(first)):
        return False
    if rest[-1].isupper() and is_numeral(rest[-1].lower(), known.convention):
        return True
    word = split_words(segment, known.convention, whole=head + segment)[0]
    is_common_noun = word.case is Case.LOWER and not known.lexicon.forename_count(word.key)
    return is_common_noun and word.key not in particle_words(known.convention)


def _element(segment: str, bracketed: bool, before: list[Part], known: Knowledge) -> str:
    if read_dates(segment, known.convention) or re.search(r"(?<!\S)\W?\d{3}", segment):
        return terms.DATES
    if any(known.lists("RelatorWord", key) for key in (fold(segment), fold(segment).rstrip("."))):
        return RELATOR
    words = split_words(segment, known.convention, whole=before[0].text + segment)
    titles = read_titles(words, known.convention)
    if not bracketed and all(part.element in (terms.DATES, terms.SURNAME) for part in before[1:]):
        return _after_first_comma(words, titles, before[0].text, known)
    named = (p.text for p in before if p.element in (terms.SURNAME, terms.FORENAME))
    initials = {fold(word[0]) for text in named for word in text.split()}
    spells_out = bracketed and before[0].element == terms.SURNAME and words[0].key[0] in initials
    if titles and not (spells_out and titles[0].complement):
        return titles[0].form.element
    if _DOTTED_CAPITALS.fullmatch(segment):
        return terms.ORDER
    return terms.FULLER_FORM if spells_out else terms.QUALIFIER


def _after_first_comma(words: list[Word], titles: list[Title], head: str, known: Knowledge) -> str:
    first = words[0]
    if titles and _follows_name(titles, first, split_words(head, known.convention), known):
        return titles[0].form.element
    if len(words) > 1 and words[-1].key not in particle_words(known.convention):
        if known.is_particle(first, terms.CONJUNCTION) and len(first.key) > 1:
            return terms.SURNAME  # María López, Vda. de García
        sobriquet = known.lists("SobriquetArticle", first.key) and (
            len(first.key) > 1 or first.case is Case.LOWER
        )
        if sobriquet or known.is_preposition(first):
            return terms.BYNAME
    return terms.FORENAME


def _follows_name(titles: list[Title], word: Word, head: list[Word], known: Knowledge) -> bool:
    """Whether these are titles indeed, and not the forenames of an inverted name."""
    title = titles[0]
    if len(titles) > 1 or is_numeral(head[-1].key, known.convention):
        return True
    if title.form.element == terms.ORDER:  # or the initials of forenames
        opens_name = known.is_forename(head[0].key) or head[0].key in known.convention.titles
        return opens_name and len(head) > 1 and not title.complement
    if known.lists("AlsoForename", title.spoken) and word.case is not Case.LOWER:
        expected = terms.KNOWN_BY_FORENAME in title.form.signals or title.complement
        if known.is_plain_surname(head[0].key) or not (expected or known.is_forename(head[0].key)):
            return False
    complement = split_words(title.complement, known.convention)
    if not complement or title.form.follows_complement or known.is_preposition(complement[0]):
        return True
    return title.form.element == terms.NOBILITY  # else "Pérez, Dr. Juan"
