"""Names with no surname: a forename and its numeral, place, sobriquet or appellation."""

from collections.abc import Sequence

from lodnames.conventions import Convention, terms
from lodnames.doubts import doubt
from lodnames.names.lexicon import Lexicon
from lodnames.names.name import Name
from lodnames.names.titles import is_plain_surname, is_preposition, written
from lodnames.names.units import Link, Unit
from lodnames.names.words import Case, Word, is_numeral, join, split_words, units_of
from lodnames.text import is_vowel


def text_of(units: Sequence[Unit]) -> str:
    return " ".join([unit.text for unit in units])


def are_forenames(units: Sequence[Unit], lexicon: Lexicon) -> bool:
    """The first word of a name is taken on trust, unless it is plainly a surname."""
    if not units or units[0].particles:
        return False
    if len(units) == 1:
        return not is_plain_surname(units[0].word, lexicon)
    compound = lexicon.forename_count(" ".join(unit.key for unit in units))
    return bool(compound) or all(
        not unit.particles and lexicon.forename_probability(unit.word) > 0.5 for unit in units[1:]
    )


def with_numeral(words: list[Word], convention: Convention, lexicon: Lexicon) -> Name | None:
    """Juan Carlos I; Alfonso X el Sabio; Felipe II de España."""
    for index, word in enumerate(words[1:], 1):
        key = word.key.removesuffix(".") if index == len(words) - 1 else word.key
        if not is_numeral(key, convention) or (word.case is not Case.UNKNOWN and len(key) < 3):
            continue
        units, rest = units_of(words[:index], convention), words[index + 1 :]
        sobriquet = bool(rest) and rest[0].key in convention.words("SobriquetArticle")
        ends_forename = not rest or sobriquet or is_preposition(rest[0], convention)
        if (len(units) == 1 or are_forenames(units, lexicon)) and (ends_forename or len(key) > 1):
            name = Name(text_of(units), numeral=word.text.removesuffix("."))
            kind = terms.SOBRIQUET if sobriquet else terms.APPELLATION
            return _with_byname(name, rest, kind, convention) if rest else name
    return None


def with_place(words: list[Word], place: str, convention: Convention) -> Name:
    """Luis de Granada, whether the name holds the place or only the place column does."""
    place_words = split_words(place, convention)
    start = len(words) - len(place_words)
    if start > 0 and [w.key for w in words[start:]] == [w.key for w in place_words]:
        for index in (start - 2, start - 1):  # de la Mancha, de Granada
            if index > 0 and is_preposition(words[index], convention):
                start = index
                break
        words, place_words = words[:start], words[start:]
    elif place_words and not is_preposition(place_words[0], convention):
        elides = is_vowel(place_words[0].key.removeprefix("h")[:1])
        prepositions = elides and convention.words("ElidedPlacePreposition")
        preposition = next(iter(prepositions or convention.words("PlacePreposition")), "")
        place_words = [*split_words(preposition, convention), *place_words]
    name = Name(text_of(units_of(words, convention)))
    return _with_byname(name, place_words, terms.PLACE, convention)


def with_sobriquet(words: list[Word], convention: Convention, lexicon: Lexicon) -> Name | None:
    """Diego el Cigala, but not Francesc La Roca."""
    if len(words) < 3 or words[-2].key not in convention.words("SobriquetArticle"):
        return None
    article, epithet = words[-2:]
    if len(article.key) == 1 and article.case is not Case.LOWER:  # an initial
        return None
    if is_preposition(words[-3], convention) or opens_known_surname(
        article.key, epithet.key, convention, lexicon
    ):
        return None
    units = units_of(words[:-2], convention)
    if not are_forenames(units, lexicon):
        return None
    name = _with_byname(Name(text_of(units)), words[-2:], terms.SOBRIQUET, convention)
    as_surname = Name(name.forenames, tuple(units_of(words[-2:], convention)))
    if article.case is Case.LOWER:
        return name
    if article.case is Case.CAPITAL or lexicon.surname_count(epithet.key) > 1000:
        if lexicon.surname_count(epithet.key) > 1000:
            return None
        return as_surname.doubted(doubt("MayBeSobriquet", name.byname), name)
    return name.doubted(doubt("MayBeSurname", name.byname), as_surname)


def opens_known_surname(article: str, word: str, convention: Convention, lexicon: Lexicon) -> bool:
    """Whether people bear the two as a surname, alone or after a preposition."""
    surname = join([article, word], convention)
    prepositions = ("", *convention.words("PlacePreposition"))
    return any(lexicon.surname_count(f"{p} {surname}".lstrip()) for p in prepositions)


def _with_byname(name: Name, words: list[Word], kind: str, convention: Convention) -> Name:
    if kind == terms.SOBRIQUET:
        byname = join([words[0].key, written(words[1:], convention)], convention)
    else:
        byname = text_of(units_of(words, convention))
    return name._replace(byname=byname).having(kind)


def with_appellation(
    units: Sequence[Unit], signals: frozenset[str], convention: Convention, lexicon: Lexicon
) -> Name | None:
    """Teresa de Jesús; Sor Juana Inés de la Cruz; San Martín de Porras."""
    for cut, unit in enumerate(units[1:], 1):
        if unit.link is not Link.PREPOSITION or not are_forenames(units[:cut], lexicon):
            continue
        tail = units[cut:]
        key = " ".join(unit.key for unit in tail)
        sufficient = key in convention.words("SufficientAppellation")
        name = Name(text_of(units[:cut]), byname=text_of(tail)).having(terms.APPELLATION)
        devout = all(unit.link is Link.PREPOSITION for unit in tail) and (
            unit.key in convention.words("ReligiousAppellation")
            or unit.key in convention.words("SufficientAppellation")
            or _names_a_saint(unit, convention)
        )
        if terms.RELIGIOUS_LIFE in signals and (sufficient or devout):
            return name
        if len(tail) == 1 and terms.KNOWN_BY_FORENAME in signals:
            return name
        as_surname = Name(name.forenames, tuple(tail))
        unheard_of = len(tail) == 1 and not lexicon.surname_count(unit.word)
        if sufficient or (terms.RELIGIOUS_LIFE in signals and unheard_of):
            return name.doubted(doubt("MayBeSurname", name.byname), as_surname)
        if len(tail) == 1 and terms.RELIGIOUS_LIFE in signals:
            return as_surname.doubted(doubt("MayBePlace", name.byname), name)
    return None


def _names_a_saint(unit: Unit, convention: Convention) -> bool:
    title = convention.titles.get(unit.particles[-1].lower())
    return title is not None and terms.RELIGIOUS_LIFE in title.signals
