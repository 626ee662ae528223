"""Read names with no surname: a forename and its numeral, place, sobriquet or appellation."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.messages import review_flag
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Link, Name, NamePart, join_parts
from lodnames.names.particles import group_parts, write_tokens
from lodnames.names.titles import bare_title
from lodnames.names.tokens import Case, Token, is_numeral, join_words, read_tokens
from lodnames.text import is_vowel


def join_byname(draft: Draft, read_rest: Reader) -> Name:
    """Put back a byname that follows a comma. The comma shows that it is not a surname."""
    if not draft.byname:
        return read_rest(draft)
    row, (first, *rest) = draft.row, draft.byname
    if draft.context.is_preposition(first):
        row = row._replace(place=" ".join([token.typed for token in draft.byname]))
    else:
        first = replace(first, case=Case.LOWER)  # as the article of a sobriquet is written
    return read_rest(replace(draft, row=row, tokens=[*draft.tokens, first, *rest], byname=()))


def read_numeral(draft: Draft, read_rest: Reader) -> Name:
    """Read a ruler's name, or take off a numeral that follows surnames: Paco Ignacio Taibo II."""
    tokens, context = draft.tokens, draft.context
    may_be_ruler = not (draft.is_under_surname or draft.row.place)
    if may_be_ruler and (ruler := _read_ruler(tokens, draft.signals, context)):
        return ruler
    last = tokens[-1]
    if len(tokens) < 3 or len(last.key) < 2 or not is_numeral(last.key, context.convention):
        return read_rest(draft)
    name = read_rest(replace(draft, tokens=tokens[:-1]))
    name = replace(name, titles=(bare_title(terms.QUALIFIER, last.text),))
    return name if draft.is_under_surname else name.flagged(review_flag("MayBeRuler", last.text))


def _read_ruler(tokens: list[Token], signals: frozenset[str], context: ParseContext) -> Name | None:
    """Read "Juan Carlos I", "Alfonso X el Sabio" or "Felipe II de España"."""
    convention = context.convention
    for index, token in enumerate(tokens[1:], 1):
        key = token.key.removesuffix(".") if index == len(tokens) - 1 else token.key
        # Typed as Xi, or as a small i among capitals, it is a name or a conjunction.
        if not is_numeral(key, convention) or (token.case is not Case.UNKNOWN and len(key) < 3):
            continue
        parts, rest = group_parts(tokens[:index], convention), tokens[index + 1 :]
        sobriquet = bool(rest) and context.lists("SobriquetArticle", rest[0].key)
        ends_forename = not rest or sobriquet or context.is_preposition(rest[0])
        expected = len(parts) == 1 or (terms.SURNAME_OPTIONAL in signals and not rest)
        if (expected or _are_forenames(parts, context)) and (ends_forename or len(key) > 1):
            name = Name(join_parts(parts), numeral=token.text.removesuffix("."))
            kind = terms.SOBRIQUET if sobriquet else terms.APPELLATION
            return _add_byname(name, rest, kind, convention) if rest else name
    return None


def read_place(draft: Draft, read_rest: Reader) -> Name:
    """Read "Luis de Granada", whether the name holds the place or only the place column does."""
    place, tokens, context = draft.row.place, draft.tokens, draft.context
    if not place or draft.row.entry == "surname":
        return read_rest(draft)
    convention = context.convention
    byname = read_tokens(place, convention)
    start = len(tokens) - len(byname)
    if start > 0 and [token.key for token in tokens[start:]] == [token.key for token in byname]:
        before = (start - 2, start - 1)  # de la Mancha, de Granada
        start = next((i for i in before if i > 0 and context.is_preposition(tokens[i])), start)
        tokens, byname = tokens[:start], tokens[start:]
    elif byname and not context.is_preposition(byname[0]):
        preposition = _place_preposition(byname[0].key, convention)
        byname = [*read_tokens(preposition, convention, whole=place), *byname]
    name = Name(join_parts(group_parts(tokens, convention)))
    return _add_byname(name, byname, terms.PLACE, convention)


def _place_preposition(place: str, convention: Convention) -> str:
    """Choose the elided preposition before the sound of a vowel, if the convention has one."""
    sounded = place[1:] if place[0] in convention.words("SilentLetter") else place
    elided = convention.words("ElidedPlacePreposition") if is_vowel(sounded[:1]) else {}
    return next(iter(elided or convention.words("PlacePreposition")), "")


def read_sobriquet(draft: Draft, read_rest: Reader) -> Name:
    """Read a sobriquet after forenames as a byname, and one after surnames as a nickname."""
    tokens, context = draft.tokens, draft.context
    if not draft.is_under_surname and (name := _read_forenames_and_sobriquet(tokens, context)):
        return name
    tokens, nickname = _split_sobriquet(tokens, context)
    if not nickname or draft.row.surnames:
        return read_rest(draft)
    return replace(read_sobriquet(replace(draft, tokens=tokens), read_rest), nickname=nickname)


def _read_forenames_and_sobriquet(tokens: list[Token], context: ParseContext) -> Name | None:
    """Read "Diego el Cigala", but not "Francesc La Roca"."""
    if len(tokens) < 3 or not context.lists("SobriquetArticle", tokens[-2].key):
        return None
    convention, (article, epithet) = context.convention, tokens[-2:]
    deliberate = article.case is Case.LOWER
    if not deliberate and (len(article.key) == 1 or context.is_common_surname(epithet.key)):
        return None  # an initial, or Ana La Torre
    if context.is_preposition(tokens[-3]) or opens_known_surname(article.key, epithet.key, context):
        return None
    parts = group_parts(tokens[:-2], convention)
    if not _are_forenames(parts, context):
        return None
    name = _add_byname(Name(join_parts(parts)), tokens[-2:], terms.SOBRIQUET, convention)
    as_surname = Name(name.forenames, tuple(group_parts(tokens[-2:], convention)))
    if article.case is Case.CAPITAL:
        return as_surname.flagged(review_flag("MayBeSobriquet", name.byname), name)
    return (
        name if deliberate else name.flagged(review_flag("MayBeSurname", name.byname), as_surname)
    )


def _split_sobriquet(tokens: list[Token], context: ParseContext) -> tuple[list[Token], str]:
    """Split off a sobriquet that follows the surnames: Juan Martín Díez el Empecinado."""
    for at in range(2, len(tokens) - 1):
        article, epithet = tokens[at : at + 2]
        if article.case is not Case.LOWER or not context.lists("SobriquetArticle", article.key):
            continue
        linked = tokens[at - 1].key in context.convention.particle_words
        if linked or opens_known_surname(article.key, epithet.key, context):
            continue
        if not _are_forenames(group_parts(tokens[:at], context.convention), context):
            return tokens[:at], write_tokens(
                [replace(article, typed=article.text), *tokens[at + 1 :]], context.convention
            )
    return tokens, ""


def opens_known_surname(article: str, word: str, context: ParseContext) -> bool:
    """Tell whether people bear the two words as a surname, alone or after a preposition."""
    surname = join_words([article, word], context.convention)
    prepositions = ("", *context.convention.words("PlacePreposition"))
    return any(context.lexicon.surname_count(f"{p} {surname}".lstrip()) for p in prepositions)


def _add_byname(name: Name, tokens: list[Token], kind: str, convention: Convention) -> Name:
    if kind == terms.SOBRIQUET:
        byname = join_words([tokens[0].key, write_tokens(tokens[1:], convention)], convention)
    else:
        byname = join_parts(group_parts(tokens, convention))
    return replace(name, byname=byname).having(kind)


def read_appellation(draft: Draft, read_rest: Reader) -> Name:
    """Read "Teresa de Jesús", "Sor Juana Inés de la Cruz" or "San Martín de Porras"."""
    if draft.is_under_surname:
        return read_rest(draft)
    return _find_appellation(draft.parts, draft.signals, draft.context) or read_rest(draft)


def _find_appellation(
    parts: Sequence[NamePart], signals: frozenset[str], context: ParseContext
) -> Name | None:
    religious = terms.RELIGIOUS_LIFE in signals
    for split in range(1, len(parts)):
        first, tail = parts[split], parts[split:]
        if first.link is not Link.PREPOSITION:
            continue
        sufficient = context.lists("SufficientAppellation", " ".join([part.key for part in tail]))
        if not ((signals or sufficient) and _are_forenames(parts[:split], context)):
            continue
        name = Name(join_parts(parts[:split]), byname=join_parts(tail)).having(terms.APPELLATION)
        as_surname = Name(name.forenames, tuple(tail))
        if religious and (sufficient or _opens_appellation(parts, split, context)):
            return name
        if len(tail) == 1 and terms.KNOWN_BY_FORENAME in signals:
            return name
        if sufficient:
            return name.flagged(review_flag("MayBeSurname", name.byname), as_surname)
        if len(tail) == 1 and religious:
            if context.lexicon.surname_count(first.word):
                return as_surname.flagged(review_flag("MayBePlace", name.byname), name)
            return name.flagged(review_flag("MayBeSurname", name.byname), as_surname)
    return None


def _opens_appellation(parts: Sequence[NamePart], split: int, context: ParseContext) -> bool:
    first, rest = parts[split], parts[split + 1 :]
    title = context.convention.titles.get(first.particles[-1].lower())
    names_a_saint = title is not None and terms.RELIGIOUS_LIFE in title.signals
    sufficient = context.lists("SufficientAppellation", first.key)
    if all(part.link is Link.PREPOSITION for part in rest):
        return names_a_saint or sufficient or context.lists("ReligiousAppellation", first.key)
    # Before a surname, "de Jesús" is part of an ordinary forename; "de San José" is not.
    return names_a_saint and sufficient


def read_forenames_alone(draft: Draft, read_rest: Reader) -> Name:
    """Look for no surname where a title makes it optional and every word is a forename."""
    optional = terms.SURNAME_OPTIONAL in draft.signals and not draft.is_under_surname
    if optional and _are_forenames(draft.parts, draft.context):
        return Name(join_parts(draft.parts))
    return read_rest(draft)


def _are_forenames(parts: Sequence[NamePart], context: ParseContext) -> bool:
    """Tell whether all are forenames. The first counts as one unless it is plainly a surname."""
    if not parts or parts[0].particles:
        return False
    if len(parts) == 1:
        return not context.is_plain_surname(parts[0].word)
    if len(parts) == 2 and context.lexicon.forename_count(f"{parts[0].key} {parts[1].key}"):
        return True
    return all(not part.particles and context.is_forename(part.word) for part in parts[1:])
