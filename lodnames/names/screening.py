"""Text that is not the name of one person is refused, with the reason."""

import re
from collections.abc import Sequence
from functools import cache

from lodnames import limits
from lodnames.conventions import Convention, terms
from lodnames.errors import RefusedNameError
from lodnames.names.lexicon import Lexicon
from lodnames.names.segments import Part
from lodnames.names.titles import is_plain_surname
from lodnames.names.units import Link, Unit
from lodnames.text import fold, tidy

_UNWRITABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufffd-\uffff]")
_SEPARATOR = re.compile(r";\s*\w|\||\s[&/+]\s")
_WORD = re.compile(r"[^\s,()]+")
_SURE = 0.95  # that a word is a forename

SEVERAL = "probably several people in one cell: give each a row"


def clean(text: str, column: str) -> str:
    """The text of a cell, tidied, if it is fit to be written in any format."""
    if len(text) > limits.NAME_LENGTH:
        raise RefusedNameError(f"{column} is longer than {limits.NAME_LENGTH:,} characters")
    if found := _UNWRITABLE.search(text):
        raise RefusedNameError(
            f"{column} holds U+{ord(found[0]):04X}, a control character or the mark of a lost letter"
        )
    return tidy(text)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s.\[\]()]", "", text)


@cache
def _no_names(convention: Convention) -> frozenset[str]:
    return frozenset(map(_squeezed, convention.words("NoName")))


def screen_text(text: str, convention: Convention) -> None:
    key = fold(text)
    if _squeezed(key) in _no_names(convention):
        raise RefusedNameError(
            "not a person's name: it stands for an unknown author, or for several"
        )
    words = _WORD.findall(key)
    corporate, also_surname = convention.words("CorporateWord"), convention.words("AlsoSurname")
    for index, word in enumerate(words):
        word = word if word in corporate else word.removesuffix(".")
        leads = index == 0 and len(words) > 1 and "," not in key.partition("(")[0]
        if word in corporate and (leads or word not in also_surname):
            raise RefusedNameError(
                f'probably a corporate body, not a person ("{corporate[word]}"); '
                "if it is a person, say so in the entry column"
            )
    spaced = f" {' '.join(words)} "
    if _SEPARATOR.search(text) or any(
        f" {w} " in spaced for w in convention.words("SeveralPeople")
    ):
        raise RefusedNameError(SEVERAL)


def screen_segments(parts: Sequence[Part], lexicon: Lexicon) -> None:
    """Names with commas between them: "Ana Paz, Luis Rey" and "Paz, Ana, Rey, Luis"."""
    listed = [p for p in parts if p.mark != " (" and p.element in (terms.FORENAME, terms.QUALIFIER)]
    named = [part for part in listed if part.text[0].isupper()]
    if len(named) > 2 or sum(_is_whole_name(part.text, lexicon) for part in parts[:3]) > 1:
        raise RefusedNameError(SEVERAL)


def _is_whole_name(text: str, lexicon: Lexicon) -> bool:
    first, *rest = fold(text).split() or [""]
    opens = lexicon.forename_probability(first) > _SURE
    return opens and bool(rest) and is_plain_surname(rest[-1], lexicon)


def screen_units(units: Sequence[Unit], lexicon: Lexicon) -> None:
    """A conjunction before a forename: "Ana Paz y Luis Rey", but not "Alayza y Paz Soldán"."""
    for unit in units[1:-1]:
        joined = unit.link is Link.CONJUNCTION and len(unit.particles) == 1
        if joined and (unit.is_initial or lexicon.forename_probability(unit.word) > _SURE):
            raise RefusedNameError(SEVERAL)
