"""Read names with no surname: a forename and its numeral, place or appellation."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.messages import review_flag
from lodnames.model import FORENAMES_FIRST
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.credits import count_honorific
from lodnames.names.doubts import flag_byname, is_place
from lodnames.names.name import Link, Name, NamePart, join_parts
from lodnames.names.particles import group_parts, write_tokens
from lodnames.names.titles import bare_title, split_leading_titles
from lodnames.names.tokens import NUMERALS, Case, Token, is_numeral, join_words, read_tokens
from lodnames.text import is_vowel

_MOST_FORENAMES = 6
_NOT_BY_PLACE = frozenset([terms.SURNAME_ALONE, terms.ROYALTY])  # General José de San Martín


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


def tell_numeral_from_initial(draft: Draft, read_rest: Reader) -> Name:
    """Read a closing I, V or X as a numeral after a ruler's title, and flag "Martín V"."""
    tokens, context = draft.tokens, draft.context
    if draft.row.order or len(tokens) < 2 or tokens[-1].key not in NUMERALS:
        return read_rest(draft)
    titles, rest = split_leading_titles(tokens[count_honorific(tokens, context) :], context)
    is_ruler = any(terms.KNOWN_BY_FORENAME in t.form.signals for t in titles)
    if is_ruler or any(terms.SURNAME_OPTIONAL in t.form.signals for t in draft.titles):
        return read_rest(replace(draft, row=draft.row._replace(order=FORENAMES_FIRST)))
    name = read_rest(draft)
    if name.numeral or name.titles or name.flags or draft.row.entry or draft.is_under_surname:
        return name
    if len(rest) > 3 or (len(rest) == 3 and context.is_plain_surname(rest[0].key)):
        return name
    ruler = Name(join_parts(group_parts(tokens[:-1], context.convention)), numeral=tokens[-1].text)
    return name.flagged(review_flag("MayBeRuler", ruler.numeral), ruler)


def read_numeral(draft: Draft, read_rest: Reader) -> Name:
    """Read a ruler's name, or take off a numeral that follows surnames: Paco Ignacio Taibo II."""
    tokens, context = draft.tokens, draft.context
    may_be_ruler = not (draft.is_under_surname or draft.row.place)
    ruler = _read_ruler(tokens, draft.signals, context) if may_be_ruler else None
    last = tokens[-1]
    if ruler:
        if not _may_be_initial(draft):
            return ruler
        return read_rest(draft).flagged(review_flag("MayBeRuler", ruler.numeral), ruler)
    if len(tokens) < 3 or len(last.key) < 2 or not is_numeral(last.key, context.convention):
        return read_rest(draft)
    name = read_rest(replace(draft, tokens=tokens[:-1]))
    name = replace(name, titles=(bare_title(terms.QUALIFIER, last.text),))
    if draft.is_under_surname:
        return name
    ruler = Name(join_parts(group_parts(tokens[:-1], context.convention)), numeral=last.text)
    return name.flagged(review_flag("MayBeRuler", last.text), ruler.with_own_titles())


def _may_be_initial(draft: Draft) -> bool:
    """Tell "Gabriel Estrella V", whose letter may stand for a surname, from "Juan Carlos I"."""
    *words, last = [token.key for token in draft.tokens]
    if len(words) < 2 or len(last.rstrip(".")) > 1 or terms.SURNAME_OPTIONAL in draft.signals:
        return False
    context = draft.context
    is_compound = context.lexicon.forename_count(" ".join(words))
    return context.is_common_surname(words[-1]) and (last.endswith(".") or not is_compound)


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
        if (expected or are_forenames(parts, context)) and (ends_forename or len(key) > 1):
            name = Name(join_parts(parts), numeral=token.text.removesuffix("."))
            kind = terms.SOBRIQUET if sobriquet else terms.APPELLATION
            return add_byname(name, rest, kind, convention) if rest else name
    return None


def read_place(draft: Draft, read_rest: Reader) -> Name:
    """Read "Luis de Granada", whether the name holds the place or only the place column does."""
    place, tokens, context = draft.row.place, draft.tokens, draft.context
    if not place or draft.row.entry == "surname":
        return read_rest(draft)
    convention = context.convention
    byname = read_tokens(place, convention)
    start = len(tokens) - len(byname)
    is_named = start > 0 and [t.key for t in tokens[start:]] == [t.key for t in byname]
    if is_named:
        before = (start - 2, start - 1)  # de la Mancha, de Granada
        start = next((i for i in before if i > 0 and context.is_preposition(tokens[i])), start)
        tokens, byname = tokens[:start], tokens[start:]
    is_joined = bool(byname) and context.is_preposition(byname[0])
    if not ((is_named and is_joined) or draft.row.entry == "forename"):
        has_surname = draft.row.surnames or is_named  # Ana Madrid
        if has_surname or _has_surname(group_parts(tokens, convention), context):
            return read_rest(draft)  # The place may be where a book was published.
    if byname and not (is_named or is_joined):
        preposition = _place_preposition(byname[0].key, convention)
        byname = [*read_tokens(preposition, convention, whole=place), *byname]
    name = Name(join_parts(group_parts(tokens, convention)))
    return add_byname(name, byname, terms.PLACE, convention)


def _has_surname(parts: Sequence[NamePart], context: ParseContext) -> bool:
    if not are_forenames(parts, context):
        return True
    is_compound = context.lexicon.forename_count(" ".join([part.key for part in parts]))
    return len(parts) > 1 and not is_compound and context.is_common_surname(parts[-1].word)


def _place_preposition(place: str, convention: Convention) -> str:
    """Choose the elided preposition before the sound of a vowel, if the convention has one."""
    sounded = place[1:] if place[0] in convention.words("SilentLetter") else place
    elided = convention.words("ElidedPlacePreposition") if is_vowel(sounded[:1]) else {}
    return next(iter(elided or convention.words("PlacePreposition")), "")


def opens_known_surname(article: str, word: str, context: ParseContext) -> bool:
    """Tell whether people bear the two words as a surname, alone or after a preposition."""
    surname = join_words([article, word], context.convention)
    prepositions = ("", *context.convention.words("PlacePreposition"))
    return any(context.lexicon.surname_count(f"{p} {surname}".lstrip()) for p in prepositions)


def add_byname(name: Name, tokens: list[Token], kind: str, convention: Convention) -> Name:
    if kind == terms.SOBRIQUET:
        byname = join_words([tokens[0].key, write_tokens(tokens[1:], convention)], convention)
    else:
        byname = join_parts(group_parts(tokens, convention))
    return replace(name, byname=byname).having(kind)


def read_appellation(draft: Draft, read_rest: Reader) -> Name:
    """Read "Teresa de Jesús", "Sor Juana Inés de la Cruz" or "San Martín de Porras"."""
    if draft.is_under_surname:
        return read_rest(draft)
    parts, signals = draft.parts, draft.signals
    if name := _find_appellation(draft, read_rest):
        return name
    name = read_rest(draft)
    if parts[-1].link is not Link.PREPOSITION or not (name.forenames and name.surnames):
        return name
    if draft.row.entry or draft.row.place or signals & _NOT_BY_PLACE:
        return name
    return flag_byname(name, parts, draft.context)


def _find_appellation(draft: Draft, read_rest: Reader) -> Name | None:
    parts, signals, context = draft.parts, draft.signals, draft.context
    religious = terms.RELIGIOUS_LIFE in signals
    for split in range(1, min(len(parts), _MOST_FORENAMES + 1)):
        first, tail = parts[split], parts[split:]
        if first.link is not Link.PREPOSITION:
            continue
        key = " ".join([part.key for part in tail])
        sufficient = context.lists("SufficientAppellation", key)
        devotion = sufficient or context.lists("ReligiousAppellation", key)
        devotion = devotion or (len(tail) == 1 and _names_a_saint(first, context))
        if not ((signals or devotion) and are_forenames(parts[:split], context)):
            continue
        name = Name(join_parts(parts[:split]), byname=join_parts(tail))
        as_place, as_surname = name.having(terms.PLACE), Name(name.forenames, tuple(tail))
        name = name.having(terms.APPELLATION)
        if religious and (devotion or _opens_appellation(parts, split, context)):
            return name
        by_forename = terms.KNOWN_BY_FORENAME in signals or draft.row.kind
        if religious and by_forename and is_place(tail, context):
            return as_place
        if len(tail) == 1 and terms.KNOWN_BY_FORENAME in signals:
            if not religious or draft.row.entry or draft.titles:
                return name
            # Some conventions put a comma before a saint's place.
            return name.flagged(review_flag("MayBeSurname", name.byname), as_place, as_surname)
        if sufficient:
            return name.flagged(review_flag("MayBeSurname", name.byname), as_surname)
        is_one_place = all(part.link is Link.PREPOSITION for part in tail) and is_place(
            tail[:1], context
        )
        if religious and (len(tail) == 1 or is_one_place):  # de Palma de Mallorca
            if context.lexicon.surname_count(first.word):
                return as_surname.flagged(review_flag("MayBePlace", name.byname), name)
            return name.flagged(review_flag("MayBeSurname", name.byname), as_surname)
        if devotion and not (draft.row.kind or signals & _NOT_BY_PLACE):
            scored = read_rest(draft)
            is_possible = scored.flags or scored.surnames == as_surname.surnames
            flag = review_flag("MayBeDevotion", name.byname)
            return scored.flagged(flag, name) if is_possible else scored
    return None


def _names_a_saint(part: NamePart, context: ParseContext) -> bool:
    particle = context.convention.titles.get(part.particles[-1].lower())
    return particle is not None and terms.RELIGIOUS_LIFE in particle.signals


def _opens_appellation(parts: Sequence[NamePart], split: int, context: ParseContext) -> bool:
    first, rest = parts[split], parts[split + 1 :]
    names_a_saint = _names_a_saint(first, context)
    sufficient = context.lists("SufficientAppellation", first.key)
    if all(part.link is Link.PREPOSITION for part in rest):
        return names_a_saint or sufficient or context.lists("ReligiousAppellation", first.key)
    if names_a_saint and all(context.is_surely_forename(part.word) for part in rest):
        return True  # de Santa María Magdalena
    # Before a surname, "de Jesús" is part of an ordinary forename; "de San José" is not.
    return names_a_saint and sufficient


def read_forenames_alone(draft: Draft, read_rest: Reader) -> Name:
    """Look for no surname where a title makes it optional and every word is a forename."""
    optional = terms.SURNAME_OPTIONAL in draft.signals and not draft.is_under_surname
    parts, context = draft.parts, draft.context
    if not (optional and are_forenames(parts, context)):
        return read_rest(draft)
    name, last = Name(join_parts(parts)), parts[-1]
    is_stated = draft.row.entry or draft.row.kind
    if len(parts) == 1 or is_stated or terms.RELIGIOUS_LIFE not in draft.signals:
        return name
    as_surname = Name(join_parts(parts[:-1]), (last,))
    if not context.is_known(last.word):  # Only its spelling is that of a forename.
        return as_surname.flagged(review_flag("UnclearBoundary", last.text), name)
    if context.is_common_surname(last.word) and not context.is_surely_forename(last.word):
        return name.flagged(review_flag("MayBeSurname", last.text), as_surname)
    return name


def are_forenames(parts: Sequence[NamePart], context: ParseContext) -> bool:
    """Tell whether all are forenames. The first counts as one unless it is plainly a surname."""
    if not parts or parts[0].particles:
        return False
    if len(parts) == 1:
        return not context.is_plain_surname(parts[0].word)
    if len(parts) == 2 and context.lexicon.forename_count(f"{parts[0].key} {parts[1].key}"):
        return True
    return all(not part.particles and context.is_forename(part.word) for part in parts[1:])
