"""Detects mojibake: text that was decoded with the wrong code page."""

import re
import unicodedata

IMPLAUSIBLE = 6  # the score of a character in a place where nobody would write it

_COMMON = "áéíóúñüçàèòï"
_OCCASIONAL = "ãõâêôäöëîûùìøåßšž"
_VOWELS = "aeiouáéíóúàèòãõ"
_FOLLOWERS = {"ñ": _VOWELS, "ç": "aouáóúàòãõ"}
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
# In mojibake, each UTF-8 byte of an accented letter is a character of Windows-1252 or Mac Roman.
_TRAIL = bytes(range(0x80, 0xC0))
_MISREAD = re.compile(
    f"Ã[\x80-\xbf{_TRAIL.decode('cp1252', 'ignore')}]|Â[·ªº]|â€|√[{_TRAIL.decode('mac_roman')}]"
)


def oddness(word: str) -> int:
    """Score how unlikely a word looks. Muñoz scores 0, and MuÒoz scores IMPLAUSIBLE or more."""
    padded = f"  {word} "
    return sum(
        _cost(padded[at - 2 : at], padded[at], padded[at + 1])
        for at in map(re.Match.start, _NON_ASCII.finditer(padded))
    )


def garbled_letters(name: str) -> str:
    """Return the "Ã±" of "MuÃ±oz", or "" if the name is not garbled."""
    found = ("Ã" in name or "Â" in name or "€" in name or "√" in name) and _MISREAD.search(name)
    return found[0] if found else ""


def garbling(name: str) -> str:
    """Return the reason to refuse a garbled name, or "" if the name is not garbled."""
    if garbled_letters(name):
        return "the name has garbled accents (UTF-8 that was once read as a code page); retype it"
    return ""


def _cost(before: str, character: str, after: str) -> int:
    if character in "ªº°":
        # These are normal in Mª, M.ª and nº, but not inside a word or after a long one.
        return IMPLAUSIBLE if after.islower() or before.isalpha() else int(character == "°")
    if unicodedata.combining(character):
        return 0 if before[1].isalpha() and character < "\u0370" else IMPLAUSIBLE
    if character.isalpha():
        return _letter_cost(before, character, after)
    return _sign_cost(before, character, after)


def _letter_cost(before: str, letter: str, after: str) -> int:
    small, previous = letter.lower(), before[1]
    cost = 0 if small in _COMMON else 2 if small in _OCCASIONAL else 4
    if letter.isupper():
        misplaced = previous.islower() or (previous.isupper() and after.islower())
    else:
        misplaced = after.isupper() or (before.isalpha() and before.isupper())
    crowded = not any(map(str.isascii, previous + after))
    if misplaced or crowded:
        cost += IMPLAUSIBLE
    if not previous.isalpha():
        cost += 1 if letter.islower() else 0
        cost += 0 if after.isalpha() else 2
    if small in _FOLLOWERS and after.isalpha() and after.lower() not in _FOLLOWERS[small]:
        cost += 4
    if small == "ç" and previous.lower() not in _VOWELS + "lnr":
        cost += 3
    return cost


def _sign_cost(before: str, sign: str, after: str) -> int:
    category, previous = unicodedata.category(sign), before[1]
    if category.startswith("C") or sign == "\ufffd":
        return 2 * IMPLAUSIBLE
    if category == "Zs":
        return 3 if after.islower() else 1
    if previous.isalpha() and after.isalpha():
        if sign == "·" and (previous + after).lower() == "ll":
            return 0
        if sign in "’´" and (after.isupper() or after == "s" or not before[0].isalpha()):
            return 0 if after.isupper() else 2
        return 3 if category == "Pd" and after.isupper() else IMPLAUSIBLE + 2
    if after.isalpha():
        return 2 if category in ("Pi", "Pd") or sign in "¿¡" else IMPLAUSIBLE
    if previous.isalpha():
        return 3 if category in ("Pf", "Pd") or sign in "…®™" else IMPLAUSIBLE
    return 1 if category[0] == "P" or sign in "€£©" else 4
