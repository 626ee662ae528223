"""Remove case endings, which are no part of a name: Enekoren is Eneko."""

from collections.abc import Sequence
from functools import lru_cache

from msgspec.structs import replace

from lodnames.messages import review_flag
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Name
from lodnames.names.tokens import Has, Token
from lodnames.text import is_vowel

_SHORTEST_STEM = 3


def take_endings(draft: Draft, read_rest: Reader) -> Name:
    stems = remove_endings(draft.tokens, draft.context)
    name = read_rest(replace(draft, tokens=stems))
    declined = [t.text for t, stem in zip(draft.tokens, stems, strict=True) if t is not stem]
    return name.flagged(review_flag("EndingRemoved", " ".join(declined))) if declined else name


def remove_endings(tokens: Sequence[Token], context: ParseContext) -> list[Token]:
    return [_remove_ending(t, context) if t.flags & Has.DECLINED else t for t in tokens]


def _remove_ending(token: Token, context: ParseContext) -> Token:
    stem = _stem(token.key, context)
    if stem == token.key:
        return token
    return token.with_text(token.text[: len(stem) - len(token.key)], stem)


@lru_cache(maxsize=1 << 15)
def _stem(key: str, context: ParseContext) -> str:
    """Remove an ending only if the rest is a known name and the whole word is not."""
    if _count_bearers(key, context):
        return key
    stems = [
        (_count_bearers(stem, context), stem)
        for role, after_vowel in (("EndingAfterVowel", True), ("EndingAfterConsonant", False))
        for ending in context.convention.words(role)
        if key.endswith(ending) and len(stem := key.removesuffix(ending)) >= _SHORTEST_STEM
        if is_vowel(stem[-1]) == after_vowel
    ]
    bearers, stem = max(stems, default=(0, ""))
    return stem if bearers else key


def _count_bearers(key: str, context: ParseContext) -> int:
    bearers = context.lexicon.bearers(key.rpartition("-")[2])
    return bearers.forename + bearers.surname
