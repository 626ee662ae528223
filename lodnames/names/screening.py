"""Text that is not the name of one person is refused; text that is merely odd is doubted."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from lodnames.conventions import Convention, terms
from lodnames.errors import RefusedNameError
from lodnames.messages import ReviewFlag, review_flag
from lodnames.names.knowledge import Knowledge
from lodnames.names.name import Name
from lodnames.names.segments import Part
from lodnames.names.units import Link, Unit
from lodnames.names.words import particle_words, split_words
from lodnames.text import fold, letters

ABBREVIATED = re.compile(r"[^\W\d]{2,}\.")

_DIGITS = re.compile(r"\d+")
_ODD = re.compile(
    r"""[^\w\s.,'"“”«»()\[\]·?¿†/\u0300-\u036f-]|_"""
    r"|[ÃÂ][\x80-\xbf]"  # UTF-8 that was once read as a code page
    r"|(?<=[^\W\d])(?:[?¿]|(?:/| - )(?=[^\W\d]))"  # marks that belong only in dates
)
_SEPARATOR = re.compile(r";\s*\w|\||\s[&/+]\s")
_WORD = re.compile(r"[^\s,()]+")

_SEVERAL = "probably several people in one cell: give each a row"


@cache
def no_names(convention: Convention) -> frozenset[str]:
    return frozenset(map(letters, convention.words("NoName")))


def screen_text(text: str, known: Knowledge) -> None:
    words = _WORD.findall(fold(text.partition(" (")[0]))  # what is in brackets may be an employer
    opens_so = words and known.lists("NoName", words[0]) and not known.is_known(words[0])
    if opens_so or letters(text) in no_names(known.convention):
        raise RefusedNameError("not a person's name: it stands for an unknown author, or several")
    if corporate := _corporate_word(words, "," in text.partition("(")[0], known):
        raise RefusedNameError(
            f'probably a corporate body, not a person ("{corporate}"); '
            "if it is a person, say so in the kind column"
        )
    spaced = f" {' '.join(_WORD.findall(fold(text)))} "
    several = known.convention.words("SeveralPeople")
    if _SEPARATOR.search(text) or any(f" {phrase} " in spaced for phrase in several):
        raise RefusedNameError(_SEVERAL)


def _corporate_word(words: list[str], inverted: bool, known: Knowledge) -> str:
    """One that is a surname too (Cámara, Iglesia) counts only where no forename goes with it."""
    corporate = known.convention.words("CorporateWord")
    for index, typed in enumerate(words):
        word = typed if typed in corporate else typed.removesuffix(".")
        if word not in corporate:
            continue
        if not known.lexicon.surname_count(word):
            return corporate[word]
        if inverted:
            named = any(known.is_forename(other) or other.endswith(".") for other in words)
        else:
            named = len(words) == 1 or (index > 0 and not known.is_plain_surname(words[0]))
        if not named:
            return corporate[word]
    return ""


def screen_segments(parts: Sequence[Part], known: Knowledge) -> None:
    """Names with commas between them: "Ana Paz, Luis Rey" and "Paz, Ana, Rey, Luis"."""
    named = [
        part.text
        for part in parts
        if part.mark != " ("
        and part.element in (terms.SURNAME, terms.FORENAME, terms.QUALIFIER)
        and fold(part.text) not in known.convention.titles
    ]
    joined = len(named) == 3 and any(
        known.is_particle(word, terms.CONJUNCTION)
        for word in split_words(named[1], known.convention)[1:-1]
    )
    if joined or len(named) > 3 or sum(_is_whole_name(text, known) for text in named) > 1:
        raise RefusedNameError(_SEVERAL)


def _is_whole_name(text: str, known: Knowledge) -> bool:
    first, *rest = fold(text).split() or [""]
    if not rest or rest[-1] in particle_words(known.convention) or len(rest[-1].rstrip(".")) < 3:
        return False
    devotional = len(rest) > 1 and known.lexicon.forename_count(" ".join([first, *rest]))
    return known.is_surely_forename(first) and not (known.is_forename(rest[-1]) or devotional)


def screen_units(units: Sequence[Unit], known: Knowledge) -> None:
    """A conjunction before a forename: "Ana Paz y Luis Rey", but not "Alayza y Paz Soldán"."""
    for unit in units[1:-1]:
        joined = unit.link is Link.CONJUNCTION and len(unit.particles) == 1
        if joined and (unit.is_initial or known.is_surely_forename(unit.word)):
            raise RefusedNameError(_SEVERAL)


def oddities(text: str, name: Name, known: Knowledge) -> Iterator[ReviewFlag]:
    if odd := _ODD.findall(text) + _DIGITS.findall(name.direct_order):
        yield review_flag("OddCharacters", " ".join(dict.fromkeys(map(str.strip, odd))))
    listed = known.convention.particles, known.convention.titles
    for short in ABBREVIATED.findall(f"{name.forenames} {name.full_surname}"):
        if not any(fold(short) in words for words in listed):
            yield review_flag("UnknownAbbreviation", short)
