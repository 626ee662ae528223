"""Case endings, which are no part of a name: Enekoren is Eneko."""

from lodnames.conventions import Convention
from lodnames.names.lexicon import Lexicon
from lodnames.names.words import Word
from lodnames.text import is_vowel


def without_ending(word: Word, convention: Convention, lexicon: Lexicon) -> Word:
    """Only where what remains is a known name, and the whole word is not."""
    if _bearers(word.key, lexicon):
        return word
    stems = [
        (_bearers(stem, lexicon), stem)
        for role, after_vowel in (("EndingAfterVowel", True), ("EndingAfterConsonant", False))
        for ending in convention.words(role)
        if word.key.endswith(ending) and len(stem := word.key.removesuffix(ending)) > 2
        if is_vowel(stem[-1]) == after_vowel
    ]
    bearers, stem = max(stems, default=(0, ""))
    cut = len(stem) - len(word.key)
    return word._replace(text=word.text[:cut], key=stem) if bearers else word


def _bearers(key: str, lexicon: Lexicon) -> int:
    last = key.rpartition("-")[2]
    return lexicon.forename_count(last) + lexicon.surname_count(last)
