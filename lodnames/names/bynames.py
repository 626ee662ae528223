"""Names with no surname: a forename and its numeral, place, sobriquet or appellation."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.messages import review_flag
from lodnames.names.grouping import units_of, written
from lodnames.names.knowledge import Knowledge
from lodnames.names.name import Name
from lodnames.names.units import Link, Unit, text_of
from lodnames.names.words import Case, Word, is_numeral, join, particle_words, split_words
from lodnames.text import is_vowel


def are_forenames(units: Sequence[Unit], known: Knowledge) -> bool:
    """The first word of a name is taken on trust, unless it is plainly a surname."""
    if not units or units[0].particles:
        return False
    if len(units) == 1:
        return not known.is_plain_surname(units[0].word)
    if len(units) == 2 and known.lexicon.forename_count(f"{units[0].key} {units[1].key}"):
        return True
    return all(not unit.particles and known.is_forename(unit.word) for unit in units[1:])


def with_numeral(words: list[Word], signals: frozenset[str], known: Knowledge) -> Name | None:
    """Juan Carlos I; Alfonso X el Sabio; Felipe II de España."""
    convention = known.convention
    for index, word in enumerate(words[1:], 1):
        key = word.key.removesuffix(".") if index == len(words) - 1 else word.key
        # Typed as Xi, or as a small i among capitals, it is a name or a conjunction.
        if not is_numeral(key, convention) or (word.case is not Case.UNKNOWN and len(key) < 3):
            continue
        units, rest = units_of(words[:index], convention), words[index + 1 :]
        sobriquet = bool(rest) and known.lists("SobriquetArticle", rest[0].key)
        ends_forename = not rest or sobriquet or known.is_preposition(rest[0])
        expected = len(units) == 1 or (terms.SURNAME_OPTIONAL in signals and not rest)
        if (expected or are_forenames(units, known)) and (ends_forename or len(key) > 1):
            name = Name(text_of(units), numeral=word.text.removesuffix("."))
            kind = terms.SOBRIQUET if sobriquet else terms.APPELLATION
            return _with_byname(name, rest, kind, convention) if rest else name
    return None


def with_place(words: list[Word], place: str, known: Knowledge) -> Name:
    """Luis de Granada, whether the name holds the place or only the place column does."""
    convention = known.convention
    byname = split_words(place, convention)
    start = len(words) - len(byname)
    if start > 0 and [word.key for word in words[start:]] == [word.key for word in byname]:
        before = (start - 2, start - 1)  # de la Mancha, de Granada
        start = next((i for i in before if i > 0 and known.is_preposition(words[i])), start)
        words, byname = words[:start], words[start:]
    elif byname and not known.is_preposition(byname[0]):
        elides = is_vowel(byname[0].key.removeprefix("h")[:1])
        elided = convention.words("ElidedPlacePreposition") if elides else {}
        preposition = next(iter(elided or convention.words("PlacePreposition")), "")
        byname = [*split_words(preposition, convention, whole=place), *byname]
    return _with_byname(Name(text_of(units_of(words, convention))), byname, terms.PLACE, convention)


def with_sobriquet(words: list[Word], known: Knowledge) -> Name | None:
    """Diego el Cigala, but not Francesc La Roca."""
    if len(words) < 3 or not known.lists("SobriquetArticle", words[-2].key):
        return None
    convention, (article, epithet) = known.convention, words[-2:]
    deliberate = article.case is Case.LOWER
    if not deliberate and (len(article.key) == 1 or known.is_common_surname(epithet.key)):
        return None  # an initial, or Ana La Torre
    if known.is_preposition(words[-3]) or opens_known_surname(article.key, epithet.key, known):
        return None
    units = units_of(words[:-2], convention)
    if not are_forenames(units, known):
        return None
    name = _with_byname(Name(text_of(units)), words[-2:], terms.SOBRIQUET, convention)
    as_surname = Name(name.forenames, tuple(units_of(words[-2:], convention)))
    if article.case is Case.CAPITAL:
        return as_surname.flagged(review_flag("MayBeSobriquet", name.byname), name)
    return (
        name if deliberate else name.flagged(review_flag("MayBeSurname", name.byname), as_surname)
    )


def split_sobriquet(words: list[Word], known: Knowledge) -> tuple[list[Word], str]:
    """One that follows the surnames is no part of the heading: Juan Martín Díez, el Empecinado."""
    for at in range(2, len(words) - 1):
        article, epithet = words[at : at + 2]
        if article.case is not Case.LOWER or not known.lists("SobriquetArticle", article.key):
            continue
        linked = words[at - 1].key in particle_words(known.convention)
        if linked or opens_known_surname(article.key, epithet.key, known):
            continue
        if not are_forenames(units_of(words[:at], known.convention), known):
            return words[:at], written(
                [replace(article, typed=article.text), *words[at + 1 :]], known.convention
            )
    return words, ""


def opens_known_surname(article: str, word: str, known: Knowledge) -> bool:
    """Whether people bear the two as a surname, alone or after a preposition."""
    surname = join([article, word], known.convention)
    prepositions = ("", *known.convention.words("PlacePreposition"))
    return any(known.lexicon.surname_count(f"{p} {surname}".lstrip()) for p in prepositions)


def _with_byname(name: Name, words: list[Word], kind: str, convention: Convention) -> Name:
    if kind == terms.SOBRIQUET:
        byname = join([words[0].key, written(words[1:], convention)], convention)
    else:
        byname = text_of(units_of(words, convention))
    return replace(name, byname=byname).having(kind)


def with_appellation(
    units: Sequence[Unit], signals: frozenset[str], known: Knowledge
) -> Name | None:
    """Teresa de Jesús; Sor Juana Inés de la Cruz; San Martín de Porras."""
    religious = terms.RELIGIOUS_LIFE in signals
    for cut in range(1, len(units)):
        first, tail = units[cut], units[cut:]
        if first.link is not Link.PREPOSITION:
            continue
        sufficient = known.lists("SufficientAppellation", " ".join([unit.key for unit in tail]))
        if not ((signals or sufficient) and are_forenames(units[:cut], known)):
            continue
        name = Name(text_of(units[:cut]), byname=text_of(tail)).having(terms.APPELLATION)
        as_surname = Name(name.forenames, tuple(tail))
        if religious and (sufficient or _opens_appellation(units, cut, known)):
            return name
        if len(tail) == 1 and terms.KNOWN_BY_FORENAME in signals:
            return name
        if sufficient:
            return name.flagged(review_flag("MayBeSurname", name.byname), as_surname)
        if len(tail) == 1 and religious:
            if known.lexicon.surname_count(first.word):
                return as_surname.flagged(review_flag("MayBePlace", name.byname), name)
            return name.flagged(review_flag("MayBeSurname", name.byname), as_surname)
    return None


def _opens_appellation(units: Sequence[Unit], cut: int, known: Knowledge) -> bool:
    first, rest = units[cut], units[cut + 1 :]
    title = known.convention.titles.get(first.particles[-1].lower())
    names_a_saint = title is not None and terms.RELIGIOUS_LIFE in title.signals
    sufficient = known.lists("SufficientAppellation", first.key)
    if all(unit.link is Link.PREPOSITION for unit in rest):
        return names_a_saint or sufficient or known.lists("ReligiousAppellation", first.key)
    # Before a surname, "de Jesús" is part of an ordinary forename; "de San José" is not.
    return names_a_saint and sufficient
