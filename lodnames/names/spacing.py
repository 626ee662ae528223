"""Separate words that were run together: initials with no stops, and hyphenated prepositions."""

from lodnames.conventions import terms
from lodnames.names.context import Draft, ParseContext
from lodnames.names.tokens import is_numeral
from lodnames.text import fold

INITIALS_LAST = "initials-last"  # the order of a citation index, where it has been detected

_MOST_INITIALS = 3
_SELDOM_SECOND = 3  # times as many have it as their first surname, which shows a foreign one


def separate_words(draft: Draft) -> str:
    """Return the text of the draft, with its words apart."""
    context = draft.context
    head, comma, tail = draft.text.partition(",")
    words = head.split()
    keys = [fold(word) for word in words]
    if not words:
        return draft.text
    for at, word in enumerate(words):
        # Only the first surname matters, and a hyphen after a comma is in a forename: Li, De-Wei.
        opens = at == 1 or (not context.is_plain_surname(keys[at - 1]) if at else comma)
        if "-" in word and opens:
            words[at] = _split_preposition(word, context)
    if comma:
        given, *rest = tail.split() or [""]
        if _are_initials_after_comma(given, keys, head.isupper(), context):
            tail = " ".join(["", _with_stops(given), *rest])
    elif len(words) > 1:
        if (
            draft.row.order == INITIALS_LAST
            and _capitals(words[-1])
            and not _is_ruler(words, context)
        ):
            words[-1] = _with_stops(words[-1])
        elif _are_leading_initials(words, draft):
            words[0] = _with_stops(words[0])
        elif _are_trailing_initials(words, context):
            words[-1] = _with_stops(words[-1])
    return " ".join(words) + comma + tail


def _is_ruler(words: list[str], context: ParseContext) -> bool:
    is_numbered = len(words) == 2 and is_numeral(fold(words[1]), context.convention)
    return is_numbered and context.is_surely_forename(fold(words[0]))


def _split_preposition(word: str, context: ParseContext) -> str:
    """Make "De la Torre-Robledo" of "De-la-Torre-Robledo". La-Hoz and Di-Lello stay."""
    pieces = word.split("-")
    for length in reversed(range(1, min(len(pieces), 4))):
        particle = context.convention.particles.get(fold(" ".join(pieces[:length])))
        if particle and particle.placement == terms.BEHIND and pieces[length]:
            return " ".join([*pieces[:length], "-".join(pieces[length:])])
    return word


def _capitals(word: str) -> str:
    """Return the key of a word that has two or three capitals and nothing else."""
    bare = word.rstrip(".,")
    return (
        fold(bare) if bare.isalpha() and bare.isupper() and 1 < len(bare) <= _MOST_INITIALS else ""
    )


def _with_stops(word: str) -> str:
    return " ".join(f"{letter}." for letter in word.rstrip(".,")) + "," * word.endswith(",")


def _is_addition(word: str, context: ParseContext) -> bool:
    convention, key = context.convention, fold(word.rstrip(","))
    listed = key in convention.titles or context.lists("RelatorWord", key)
    return listed or is_numeral(key.rstrip("."), convention)


def _follows_whole_name(word: str, first: str, context: ParseContext) -> bool:
    """Tell an addition from initials: Juan Pérez SJ, but Quintero Salas SJ."""
    if not _is_addition(word, context):
        return False
    key = fold(word.rstrip(","))
    if context.lists("GenerationMark", key) and (
        word[-1] == "," or is_numeral(key, context.convention)
    ):
        return True
    return (
        context.is_forename(first)
        or first in context.convention.titles
        or not context.is_known(first)
    )


def _are_initials_after_comma(
    word: str, head: list[str], in_capitals: bool, context: ParseContext
) -> bool:
    key, convention = _capitals(word), context.convention
    if not key or _follows_whole_name(word, head[0], context):
        return False
    if in_capitals:  # its case then shows nothing
        is_word = key in convention.particle_words or key in convention.abbreviations
        return len(key) == 2 and not (
            is_word or context.is_known(key) or _is_addition(word, context)
        )
    surname = context.lexicon.bearers(head[0])
    is_foreign = len(head) == 1 and surname.first_surname > _SELDOM_SECOND * surname.second_surname
    return (len(key) == 2 and not is_foreign) or not context.lexicon.forename_count(key)  # Chen, YU


def _are_leading_initials(words: list[str], draft: Draft) -> bool:
    """Tell "JA Quintero" from a word that was typed in capitals: ANA Paz, or LI Mei."""
    key, context = _capitals(words[0]), draft.context
    if not key or (words[1].isupper() and len(words[1]) > 2) or _is_addition(words[0], context):
        return False
    if " ".join(words).isupper() or f"{key} {fold(words[1])}" in context.convention.particles:
        return False
    if not context.is_known(key):
        return True
    return len(key) == 2 and (
        words[0] == draft.row.forenames or not context.is_forename(fold(words[-1]))
    )


def _are_trailing_initials(words: list[str], context: ParseContext) -> bool:
    """Tell "Quintero Salas JA" from a surname that was typed in capitals: Ana PAZ."""
    key, first = _capitals(words[-1]), fold(words[0])
    if not key or words[-2].isupper() or _follows_whole_name(words[-1], first, context):
        return False
    if context.is_forename(first) or is_numeral(key, context.convention):
        return False
    return not context.is_known(key) or (len(key) == 2 and context.is_known(first))
