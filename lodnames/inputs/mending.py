"""Mend the letters of a name that was copied from a web page or a PDF, or read by OCR."""

import html
import re
import unicodedata
from html.entities import html5
from typing import NamedTuple

from lodnames.text import UNUSUAL

ENTITY = re.compile(r"&(?:amp;){0,2}(#\d{1,7}|#[Xx][0-9A-Fa-f]{1,6}|[A-Za-z]{2,10}\d?);")

_LETTER = r"[^\W\d_]"
_SPACING = dict(
    zip("´ˊ`ˋ˜~¨¸ˆ^", "\u0301\u0301\u0300\u0300\u0303\u0303\u0308\u0327\u0302\u0302", strict=True)
)
_DETACHED = re.compile(rf" ([\u0300-\u0303\u0308\u0327])|( ?[{''.join(_SPACING)}])")
_AFTER_ELISION = re.compile(rf"(?<!{_LETTER})(?:[dlo]|s|n|de?ll|dall|sant)$", re.I)  # D´Ors
_ACCENTED = ("áéíóúñüçàèòï", "ãõâêôäöë")  # the likelier first
_DOTLESS = re.compile("ı(?=[\u0300-\u030c])")
_WIDE_OR_JOINED = re.compile("[\uff01-\uff5e\ufb00-\ufb06\U0001d400-\U0001d7ff]+")
_WORD = re.compile(rf"(?:{_LETTER}|[\u0300-\u036f])+")
_GREEK_OR_CYRILLIC = re.compile("[\u0386-\u0481\u048a-\u052f]")
_LATIN = re.compile("[A-Za-z]")
_LOOK_ALIKES = str.maketrans(
    "аеорсухіјѕԁАВЕКМНОРСТХУІЈЅ" + "οινΑΒΕΖΗΙΚΜΝΟΡΤΥΧ",
    "aeopcyxijsdABEKMHOPCTXYIJS" + "oivABEZHIKMNOPTYX",
)


class Mended(NamedTuple):
    text: str
    guessed: list[str]  # the words, as mended, that could be meant otherwise
    mixed: list[str]  # the words that still have letters of two scripts


def mend(text: str) -> Mended:
    text = _WIDE_OR_JOINED.sub(lambda f: unicodedata.normalize("NFKC", f[0]), unescape(text))
    text, guessed = _attach_accents(_DOTLESS.sub("i", text))
    mixed = []

    def in_one_script(found: re.Match[str]) -> str:
        word = found[0]
        if not (_GREEK_OR_CYRILLIC.search(word) and _LATIN.search(_decomposed(word))):
            return word
        latin = unicodedata.normalize("NFC", _decomposed(word).translate(_LOOK_ALIKES))
        if _GREEK_OR_CYRILLIC.search(latin):
            mixed.append(word)
            return word
        return latin

    return Mended(_WORD.sub(in_one_script, text), guessed, mixed)


def unescape(text: str) -> str:
    """Decode Mu&ntilde;oz. Unlike a browser, ask for the semicolon, so that "Paz&not" stays."""
    return ENTITY.sub(_character, text) if "&" in text else text


def damaged_word(text: str) -> str:
    """Return the first word that is damaged, or "". Full-width signs are usual in some scripts."""
    if not UNUSUAL.search(text):
        return ""
    for word in re.split(" (?![\u0300-\u036f])", _WIDE_OR_JOINED.sub("", text)):
        if (mended := mend(word)).text != word or mended.mixed:
            return word
    return ""


def _character(entity: re.Match[str]) -> str:
    name = entity[1]
    if name[0] == "#":
        return html.unescape(f"&{name};") or "\ufffd"
    # A name that was put in capitals afterwards has &NTILDE;.
    return (
        html5.get(f"{name};")
        or html5.get(f"{name.capitalize()};")
        or html5.get(f"{name.lower()};", entity[0])
    )


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)


def _attach_accents(text: str) -> tuple[str, list[str]]:
    """Put each loose accent on the letter beside it that can bear it: Ine ́s, Jos´e, Mu˜noz."""
    guesses, start = [], 0
    while found := _DETACHED.search(text, start):
        before, after, start = text[: found.start()], text[found.end() :], found.end()
        sign = found[0][-1]
        accent = _SPACING.get(sign, sign)
        on_last, on_next = _with_accent(before[-1:], accent), _with_accent(after[:1], accent)
        if sign in "´`" and _is_apostrophe(before + found[0][:-1], sign, after):
            continue
        if found[0][0] == " " and (not before[-1:].isalpha() or _opens_word(before, after)):
            before, on_last = before + " ", ""
        # A typesetter takes the dot off the i that is to bear an accent.
        if (after.startswith("ı") and on_next) or _rank(on_next) < _rank(on_last):
            on_last = ""
        if on_last:
            text, start = before[:-1] + on_last + after, len(before)
        elif on_next:
            text, start = before + on_next + after[1:], len(before) + 1
        if on_last and _rank(on_last) == _rank(on_next):
            guesses.append(start - 1)
    words = _WORD.finditer(text) if guesses else ()
    return text, [w[0] for w in words if any(w.start() <= at < w.end() for at in guesses)]


def _with_accent(letter: str, accent: str) -> str:
    accented = unicodedata.normalize("NFC", letter.replace("ı", "i") + accent)
    return accented if _rank(accented) < len(_ACCENTED) else ""


def _rank(letter: str) -> int:
    ranks = (rank for rank, likely in enumerate(_ACCENTED) if letter.lower() in list(likely))
    return next(ranks, len(_ACCENTED))


def _opens_word(before: str, after: str) -> bool:
    return after[:1].isupper() and not before[-1:].isupper()


def _is_apostrophe(before: str, sign: str, after: str) -> bool:
    """Many keyboards make ´ the easier key for O´Ryan and d´Ors, and for quotation marks."""
    is_quotation = any(mark in before + after for mark in "´`'")
    if not before[-1:].isalpha():
        return sign == "`" or is_quotation
    if not after[:1].isalpha():
        return is_quotation or bool(_AFTER_ELISION.search(before[-6:]))
    is_elided = _AFTER_ELISION.search(before[-6:]) and not after.startswith("ı")
    return bool(is_elided) or _opens_word(before, after)
