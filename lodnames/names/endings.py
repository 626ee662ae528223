"""Case endings, which are no part of a name: Enekoren is Eneko."""

from functools import lru_cache

from msgspec.structs import replace

from lodnames.names.knowledge import Knowledge
from lodnames.names.words import Word
from lodnames.text import is_vowel

_SHORTEST_STEM = 3


def without_endings(words: list[Word], known: Knowledge) -> list[Word]:
    if not known.endings:
        return words
    return [_cut_to(word, _stem(word.key, known)) for word in words]


def has_ending(key: str, known: Knowledge) -> bool:
    return key.endswith(known.endings) and _stem(key, known) != key


def _cut_to(word: Word, stem: str) -> Word:
    if stem == word.key:
        return word
    return replace(word, text=word.text[: len(stem) - len(word.key)], key=stem)


@lru_cache(maxsize=1 << 15)
def _stem(key: str, known: Knowledge) -> str:
    """An ending goes only where what remains is a known name, and the whole word is not."""
    if _bearers(key, known):
        return key
    stems = [
        (_bearers(stem, known), stem)
        for role, after_vowel in (("EndingAfterVowel", True), ("EndingAfterConsonant", False))
        for ending in known.convention.words(role)
        if key.endswith(ending) and len(stem := key.removesuffix(ending)) >= _SHORTEST_STEM
        if is_vowel(stem[-1]) == after_vowel
    ]
    bearers, stem = max(stems, default=(0, ""))
    return stem if bearers else key


def _bearers(key: str, known: Knowledge) -> int:
    bearers = known.lexicon.bearers(key.rpartition("-")[2])
    return bearers.forename + bearers.surname
