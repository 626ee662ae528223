"""A name in the order in which it is spoken."""

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names import bynames
from lodnames.names.division import divided, likeliest_division, stated_cut
from lodnames.names.endings import without_endings
from lodnames.names.grouping import units_of
from lodnames.names.knowledge import Knowledge
from lodnames.names.name import Name, Title
from lodnames.names.screening import screen_units
from lodnames.names.titles import bare_title, split_leading_titles, split_trailing_titles
from lodnames.names.units import Unit, text_of
from lodnames.names.words import Word, is_numeral, split_words
from lodnames.text import fold

_NO_SIGNALS: frozenset[str] = frozenset()


def read_direct(
    words: list[Word], titles: tuple[Title, ...], hints: Row, known: Knowledge, screened: bool
) -> Name:
    """`titles` are those that followed the name, after a comma."""
    typed = words[0].text if words else ""
    leading, words = split_leading_titles(words, known, titles)
    words, trailing = split_trailing_titles(words, known, hints.entry == "title")
    signals = _signals([*leading, *trailing], titles, hints)
    titles = (*leading, *trailing, *titles)
    if hints.kind == "family" or any(title.form.element == terms.FAMILY for title in titles):
        return Name(surnames=tuple(units_of(words, known.convention)), titles=titles)
    if not words:
        return Name(titles=titles)
    stems = without_endings(words, known)
    name = _with_numeral(stems, signals, hints, known, screened)
    if stems != words:
        declined = (word.text for word, stem in zip(words, stems, strict=True) if word != stem)
        name = name.flagged(review_flag("EndingRemoved", " ".join(declined)))
    realm = terms.APPELLATION in name.traits and terms.RELIGIOUS_LIFE not in signals
    if realm and leading and leading[0].form.element == terms.SOVEREIGN:  # Rey Felipe VI de España
        titles = (replace(titles[0], complement=name.byname), *titles[1:])
        name = replace(name, byname="", traits=name.traits - {terms.APPELLATION})
    if leading and known.lists("AlsoForename", leading[0].spoken) and _is_everyday(name):
        name = name.flagged(review_flag("MayBeForename", typed))
    if not titles:
        name = _doubting_titles(name, known)
    return replace(name, titles=(*name.titles, *titles))


def _signals(spoken: list[Title], appended: tuple[Title, ...], hints: Row) -> frozenset[str]:
    """What the titles and the hints lead one to expect of the name."""
    signals = {signal for title in (*spoken, *appended) for signal in title.form.signals}
    if (spoken or appended) and not signals:
        signals.add(terms.SURNAME_ALONE)  # a rank or a courtesy goes with a surname
    if hints.kind == "religious":
        signals |= {terms.RELIGIOUS_LIFE, terms.SURNAME_OPTIONAL}
    # "Teresa de Calcuta, Madre" has the form of a heading under the forename.
    as_heading = any(
        terms.RELIGIOUS_LIFE in title.form.signals and title.form.element != terms.ORDER
        for title in appended
    )
    if as_heading or hints.entry == "forename":
        signals |= {terms.KNOWN_BY_FORENAME, terms.SURNAME_OPTIONAL}
    return frozenset(signals)


def _is_everyday(name: Name) -> bool:
    """Two surnames with no particles, as in any register."""
    return len(name.surnames) > 1 and not any(unit.particles for unit in name.surnames)


def _doubting_titles(name: Name, known: Knowledge) -> Name:
    """Íñigo López de Mendoza Marqués de Santillana, with no comma, could be all surnames."""
    initial, _, following = fold(name.forenames).partition(" ")
    if known.lists("InitialOrTitle", initial) and following[-1:].isalpha():
        return name.flagged(review_flag("MayBeAddress", initial.upper()))
    ruler = known.convention.titles.get(name.surnames[0].key) if name.surnames else None
    if ruler and terms.KNOWN_BY_FORENAME in ruler.signals and not known.is_forename(initial):
        return name.flagged(review_flag("MayBeTitle", name.surnames[0].text))  # Manco Inca
    for index, unit in enumerate(name.surnames[1:-1], 1):
        title = known.convention.titles.get(unit.key)
        if title and terms.SURNAME_OPTIONAL in title.signals and name.surnames[index + 1].prefix:
            return name.flagged(review_flag("MayBeTitle", text_of(name.surnames[index:])))
    return name


def _with_numeral(
    words: list[Word], signals: frozenset[str], hints: Row, known: Knowledge, screened: bool
) -> Name:
    if (
        not _is_under_surname(hints)
        and not hints.place
        and (name := bynames.with_numeral(words, signals, known))
    ):
        return name
    if len(words) > 2 and len(words[-1].key) > 1 and is_numeral(words[-1].key, known.convention):
        name = read_untitled(words[:-1], hints, known, screened, signals)  # Paco Ignacio Taibo II
        name = replace(name, titles=(bare_title(terms.QUALIFIER, words[-1].text),))
        return (
            name
            if _is_under_surname(hints)
            else name.flagged(review_flag("MayBeRuler", words[-1].text))
        )
    return read_untitled(words, hints, known, screened, signals)


def _is_under_surname(hints: Row) -> bool:
    return hints.entry == "surname" or bool(hints.surnames)


def read_untitled(
    words: list[Word],
    hints: Row,
    known: Knowledge,
    screened: bool,
    signals: frozenset[str] = _NO_SIGNALS,
) -> Name:
    """The name proper, once titles and numerals are set aside."""
    under_surname = _is_under_surname(hints)
    if hints.place and hints.entry != "surname":
        return bynames.with_place(words, hints.place, known)
    if not under_surname and (name := bynames.with_sobriquet(words, known)):
        return name
    words, sobriquet = (words, "") if hints.surnames else bynames.split_sobriquet(words, known)
    if sobriquet:
        return replace(read_untitled(words, hints, known, screened, signals), nickname=sobriquet)
    units = units_of(words, known.convention)
    if units[0].particles and len(units) > 1 and known.lists("AlsoForename", words[0].key):
        units = [*units_of(words[:1], known.convention), *units_of(words[1:], known.convention)]
    if hints.forenames or hints.surnames:
        return _as_stated(units, signals, hints, known)
    if screened and len(units) < len(words):
        screen_units(units, known)
    return _weighed(units, signals, under_surname, known)


def _as_stated(units: list[Unit], signals: frozenset[str], hints: Row, known: Knowledge) -> Name:
    forenames, surnames = (
        " ".join(
            [word.text for word in without_endings(split_words(text, known.convention), known)]
        )
        for text in (hints.forenames, hints.surnames)
    )
    cut = stated_cut(units, forenames, surnames)
    if cut is None:
        absent = review_flag("PartNotInName", hints.surnames or hints.forenames)
        return _weighed(units, signals, False, known).flagged(absent)
    name = divided(units, cut)
    if not hints.name and 1 < cut < len(units):
        last = units[cut - 1]  # forms with one box for the surname push the first into the other
        if known.is_plain_surname(last.key) and known.is_common_surname(last.key):
            return name.flagged(
                review_flag("SurnameAsForename", last.text), divided(units, cut - 1)
            )
    return name


def _weighed(
    units: list[Unit], signals: frozenset[str], under_surname: bool, known: Knowledge
) -> Name:
    if not under_surname:
        if name := bynames.with_appellation(units, signals, known):
            return name
        if terms.SURNAME_OPTIONAL in signals and bynames.are_forenames(units, known):
            return divided(units, len(units))
    if len(units) > 1:
        return likeliest_division(units, known)
    name = divided(units, 0 if under_surname or _is_lone_surname(units[0], signals, known) else 1)
    if signals or under_surname or known.is_known(units[0].word):
        return name
    return name.flagged(review_flag("UnknownWords", units[0].text))


def _is_lone_surname(unit: Unit, signals: frozenset[str], known: Knowledge) -> bool:
    if unit.particles:
        return True
    if terms.KNOWN_BY_FORENAME in signals:
        return False
    if known.is_known(unit.word):
        return not known.is_forename(unit.word)
    return terms.SURNAME_ALONE in signals
