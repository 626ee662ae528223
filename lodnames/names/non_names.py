"""Refuse text that is not the name of one person, and flag text that is only odd."""

import re
from collections.abc import Sequence
from functools import cache

from lodnames.conventions import Convention, terms
from lodnames.errors import RefusedNameError
from lodnames.messages import review_flag
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Link, Name, Segment
from lodnames.names.tokens import Has, read_tokens
from lodnames.text import fold, letters

_ABBREVIATED = re.compile(r"[^\W\d]{2,}\.")
_DIGITS = re.compile(r"\d+")
_ODD = re.compile(
    r"""[^\w\s.,'"“”«»()\[\]·?¿†/\u0300-\u036f-]|_"""
    r"|[ÃÂ][\x80-\xbf]"  # UTF-8 that was once read as a code page
    r"|(?<=[^\W\d])(?:[?¿]|(?:/| - )(?=[^\W\d]))"  # marks that belong only in dates
)
_SEPARATOR = re.compile(r";\s*\w|\||\s[&/+]\s")
_WORD = re.compile(r'[^\s,()"“”«»]+')

_NAMED = (terms.SURNAME, terms.FORENAME, terms.QUALIFIER)
_USUAL_FORENAME, _COMMON_FORENAME = 1000, 20_000  # bearers
_SEVERAL = "probably several people in one cell: give each a row, or use --split"


def refuse_non_names(draft: Draft, read_rest: Reader) -> Name:
    """Refuse what is surely no person, and flag a word that only suggests a body."""
    if not draft.screened:
        return read_rest(draft)
    context = draft.context
    screen_text(draft.text, context, bool(draft.flags & Has.SURNAMES_FIRST and draft.row.order))
    name = read_rest(draft)
    if not name.forenames or terms.SOBRIQUET in name.traits:
        return name
    words = fold(name.direct_order).split()
    has_forename = words[0].endswith(".") or context.is_forename(words[0])
    suspects = context.convention.words("BodyWord")
    for word in words:
        if word in suspects and not (has_forename and context.is_known(word)):
            return name.flagged(review_flag("MayBeBody", suspects[word]))
    return name


def flag_body_and_place(name: Name, draft: Draft) -> Name:
    """Flag an inverted name that has a place, or no known word, where its forenames should be."""
    context, given = draft.context, fold(name.forenames)
    if not name.surnames or name.flags:
        return name
    is_place = context.lists("PlaceName", given)
    if not is_place and (len(name.surnames) < 2 or context.is_known(given.partition(" ")[0])):
        return name
    is_borne = any(context.is_known(part.word) for part in name.surnames)
    if not is_place:
        is_unknown = given[:2].isalpha() and not is_borne
        return name.flagged(review_flag("UnknownWords", name.forenames)) if is_unknown else name
    follows_place = context.lists("PlaceName", fold(name.full_surname))  # Córdoba, Argentina
    usual = _COMMON_FORENAME if follows_place else _USUAL_FORENAME
    if context.lexicon.forename_count(given) > usual and is_borne:
        return name  # Toledo, Santiago
    return name.flagged(review_flag("MayBeBody", name.forenames))


@cache
def _no_names(convention: Convention) -> frozenset[str]:
    return frozenset(map(letters, convention.words("NoName")))


def screen_text(text: str, context: ParseContext, surnames_first: bool = False) -> None:
    """Refuse an unknown author, a corporate body, or several people."""
    words = _WORD.findall(fold(text.partition(" (")[0]))  # what is in brackets may be an employer
    is_placeholder = words and context.lists("NoName", words[0]) and not context.is_known(words[0])
    if is_placeholder or letters(text) in _no_names(context.convention):
        raise RefusedNameError("not a person's name: it stands for an unknown author, or several")
    if corporate := _corporate_word(words, text.partition("(")[0], context, surnames_first):
        raise RefusedNameError(
            f'probably a corporate body, not a person ("{corporate}"); '
            "if it is a person, say so in the kind column"
        )
    spaced = f" {' '.join(_WORD.findall(fold(text)))} "
    several = context.convention.words("SeveralPeople")
    if _SEPARATOR.search(text) or any(f" {phrase} " in spaced for phrase in several):
        raise RefusedNameError(_SEVERAL)


def _corporate_word(
    words: list[str], text: str, context: ParseContext, surnames_first: bool
) -> str:
    """Find a corporate word. One that is also a surname (Cámara) counts only with no forename."""
    corporate = context.convention.words("CorporateWord")
    head, inverted, _ = fold(text).partition(",")
    for index, typed in enumerate(words):
        word = typed if typed in corporate else typed.removesuffix(".")
        if word not in corporate:
            continue
        if not context.lexicon.surname_count(word):
            return corporate[word]
        if inverted:
            named = any(context.is_forename(other) or other.endswith(".") for other in words)
            # Cámara, Fadrique de la; but not Cámara de Diputados, México
            named = named or all(map(context.lexicon.surname_count, head.split()))
        elif surnames_first:  # López Cámara Francisco
            named = len(words[-1].replace(".", "")) < 3 or context.is_forename(words[-1])
        else:
            named = len(words) == 1 or (index > 0 and not context.is_plain_surname(words[0]))
        if not named:
            return corporate[word]
    return ""


def refuse_lists(segments: Sequence[Segment], context: ParseContext) -> None:
    """Refuse names with commas between them: "Ana Paz, Luis Rey" and "Paz, Ana, Rey, Luis"."""
    named = [text for element, mark, text in segments if mark != " (" and element in _NAMED]
    if len(named) < 3 and sum(" " in text for text in named) < 2:
        return  # A list has three names, or two of several words.
    named = [text for text in named if fold(text) not in context.convention.titles]
    joined = len(named) == 3 and any(
        context.is_particle(token, terms.CONJUNCTION)
        for token in read_tokens(named[1], context.convention)[1:-1]
    )
    if joined or len(named) > 3 or sum(_is_whole_name(text, context) for text in named) > 1:
        raise RefusedNameError(_SEVERAL)


def _is_whole_name(text: str, context: ParseContext) -> bool:
    first, *rest = fold(text).split() or [""]
    if not rest or not context.is_surely_forename(first):
        return False
    if rest[-1] in context.convention.particle_words or len(rest[-1].rstrip(".")) < 3:
        return False
    devotional = len(rest) > 1 and context.lexicon.forename_count(" ".join([first, *rest]))
    return not (context.is_forename(rest[-1]) or devotional)


def refuse_couples(draft: Draft, read_rest: Reader) -> Name:
    """Refuse a conjunction before a forename: "Ana Paz y Luis Rey", not "Alayza y Paz Soldán"."""
    if draft.screened:
        parts, is_forename = draft.parts, draft.context.is_surely_forename
        for part in parts[1:] if len(parts) == 2 and is_forename(parts[0].word) else parts[1:-1]:
            joined = len(part.particles) == 1 and part.link is Link.CONJUNCTION
            if joined and (part.is_initial or is_forename(part.word)):
                raise RefusedNameError(_SEVERAL)
    return read_rest(draft)


def flag_odd_text(draft: Draft, read_rest: Reader) -> Name:
    """Flag characters that no name has, and abbreviations that the convention does not list."""
    name, convention = read_rest(draft), draft.context.convention
    if not draft.screened:
        return name
    if odd := _ODD.findall(draft.row.typed_name) + _DIGITS.findall(name.direct_order):
        characters = " ".join(dict.fromkeys(map(str.strip, odd)))
        name = name.flagged(review_flag("OddCharacters", characters))
    for short in _ABBREVIATED.findall(f"{name.forenames} {name.full_surname}"):
        if fold(short) not in convention.particles and fold(short) not in convention.titles:
            name = name.flagged(review_flag("UnknownAbbreviation", short))
    return name
