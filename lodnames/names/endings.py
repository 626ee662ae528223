"""Case endings, which are no part of a name: Enekoren is Eneko."""

from functools import lru_cache

from lodnames.names.knowledge import Knowledge
from lodnames.names.words import Word
from lodnames.text import is_vowel

_SHORTEST_STEM = 3


def without_endings(words: list[Word], known: Knowledge) -> list[Word]:
    if not known.convention.words("EndingAfterVowel"):
        return words
    return [_without_ending(word, known) for word in words]


@lru_cache(maxsize=1 << 15)
def _without_ending(word: Word, known: Knowledge) -> Word:
    """Only where what remains is a known name, and the whole word is not."""
    if _bearers(word.key, known):
        return word
    stems = [
        (_bearers(stem, known), stem)
        for role, after_vowel in (("EndingAfterVowel", True), ("EndingAfterConsonant", False))
        for ending in known.convention.words(role)
        if word.key.endswith(ending)
        if len(stem := word.key.removesuffix(ending)) >= _SHORTEST_STEM
        if is_vowel(stem[-1]) == after_vowel
    ]
    bearers, stem = max(stems, default=(0, ""))
    return word._replace(text=word.text[: len(stem) - len(word.key)], key=stem) if bearers else word


def _bearers(key: str, known: Knowledge) -> int:
    bearers = known.lexicon.bearers(key.rpartition("-")[2])
    return bearers.forename + bearers.surname
