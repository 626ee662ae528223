"""Titles, told from the forenames and surnames that look like them."""

from collections.abc import Sequence

from msgspec.structs import replace

from lodnames.conventions import Convention, TitleForm, terms
from lodnames.names.grouping import units_of, written
from lodnames.names.knowledge import Knowledge
from lodnames.names.name import Title
from lodnames.names.words import Case, Word, is_numeral, split_words
from lodnames.text import unaccented

_LONGEST_TITLE = 5  # words, or initials
_ONLY_AFTER_THE_NAME = (terms.ORDER, terms.QUALIFIER)


def bare_title(element: str, text: str) -> Title:
    """An addition that no convention lists, kept as it was typed."""
    return Title(TitleForm(element, text, frozenset(), False))


def title_at(words: Sequence[Word], convention: Convention) -> tuple[Title, int] | None:
    """The longest title that the words begin with, and how many words it takes."""
    found, key = None, ""
    for length, word in enumerate(words[:_LONGEST_TITLE], 1):
        key += word.key
        spoken = key + "." if length > 1 and key + "." in convention.titles else key
        if form := convention.titles.get(spoken):
            plain = unaccented(form.heading_form)
            if word.typed.isascii() and plain.lower() == spoken:  # accents are never invented
                form = form._replace(heading_form=plain)
            found = Title(form, spoken), length
    return found


def read_titles(words: Sequence[Word], convention: Convention) -> list[Title]:
    """The titles in words that hold nothing else; none if they are not titles."""
    words = words[_is_ordinal_or_article(words, convention) :]
    if found := title_at(words, convention):
        title, rest = found[0], words[found[1] :]
        following = title_at(rest, convention) if terms.ROYALTY in title.form.signals else None
        if following and following[0].form.element == terms.CONSORT:
            return [title, *read_titles(rest, convention)]
        return [replace(title, complement=written(rest, convention))]
    for start in range(1, len(words)):
        found = title_at(words[start:], convention)
        if found and found[0].form.follows_complement and start + found[1] == len(words):
            return [replace(found[0], complement=written(words[:start], convention))]
    return []


def _is_ordinal_or_article(words: Sequence[Word], convention: Convention) -> bool:
    """Whether the first word only leads to a title: XVII Duque de Alba; el Inca."""
    found = title_at(words[1:], convention)
    if not found or terms.SURNAME_OPTIONAL not in found[0].form.signals:
        return False
    key = words[0].key
    if key in convention.words("SobriquetArticle") and len(key) > 1:
        return found[0].form.element == terms.NOBILITY or found[1] == len(words) - 1
    ordinal = key[0].isdigit() or key in convention.words("Ordinal") or is_numeral(key, convention)
    return ordinal and found[0].form.element == terms.NOBILITY


def split_leading_titles(
    words: list[Word], known: Knowledge, appended: Sequence[Title] = ()
) -> tuple[list[Title], list[Word]]:
    titles: list[Title] = []
    if len(words) > 3 and _is_ordinal_or_article(words, known.convention):  # El Marqués de Molins
        titles, rest = split_leading_titles(words[1:], known)
        return (titles, rest) if titles and not rest else ([], words)
    while found := title_at(words[:-1], known.convention):
        title, rest = found[0], words[found[1] :]
        signals, before_preposition = title.form.signals, known.is_preposition(rest[0])
        # A rank goes with a surname: General San Martín is no saint.
        has_rank = any(not other.form.signals for other in (*titles, *appended))
        if has_rank and words[0].key in known.convention.particles:
            break
        if not _leads(title, words[0], rest, known):
            break
        if before_preposition and len(rest) > 1 and title.form.element != terms.FAMILY:
            if terms.SURNAME_OPTIONAL not in signals or terms.RELIGIOUS_LIFE in signals:
                break  # it stands where a forename would: García, Sra. de
            return [*titles, replace(title, complement=written(rest, known.convention))], []
        # After one form of address, D. is another.
        follows = len(rest) > 2 and known.lists("InitialOrTitle", rest[0].key)
        titles, words = [*titles, title], rest[follows and known.is_forename(rest[1].key) :]
    return titles, words


def _leads(title: Title, word: Word, rest: list[Word], known: Knowledge) -> bool:
    if title.form.element in (*_ONLY_AFTER_THE_NAME, terms.CONSORT):
        return False
    if known.lists("AlsoForename", title.spoken):
        if any(is_numeral(word.key, known.convention) for word in rest):
            return True
        if (
            terms.KNOWN_BY_FORENAME not in title.form.signals
            and terms.ROYALTY not in title.form.signals
        ):
            return word.case is Case.LOWER or known.is_forename(rest[0].key)  # Germà Bel
        if terms.RELIGIOUS_LIFE in title.form.signals:
            return not (
                known.is_plain_surname(rest[0].key) and known.is_common_surname(rest[0].key)
            )
        # "Reina Sofía" is a queen; "Reina Isabel García" and "Reina de los Ángeles Paz" are not.
        units = units_of(rest, known.convention)
        if len(units) > 1 and units[-1].particles:
            units.pop()
        return all(not unit.particles and known.is_forename(unit.word) for unit in units)
    if title.form.element == terms.NOBILITY and known.lists("AlsoSurname", title.spoken):
        return known.is_preposition(rest[0]) or not known.is_plain_surname(rest[0].key)
    return True


def split_trailing_titles(
    words: list[Word], known: Knowledge, known_by_title: bool
) -> tuple[list[Word], list[Title]]:
    """Titles that follow the name with no comma: Cuauhtémoc Emperador de México."""
    convention = known.convention
    for start in range(1, len(words)):
        after_numeral = start > 1 and is_numeral(words[start - 1].key, convention)
        found = title_at(words[start:], convention)
        if not found:
            if after_numeral and (titles := read_titles(words[start:], convention)):
                return words[:start], titles
            continue
        title, rest = found[0], words[start + found[1] :]
        has_domain = bool(rest) and known.is_preposition(rest[0])
        if title.form.element in _ONLY_AFTER_THE_NAME:
            follows = start > 1 and not rest and not known.is_known(title.spoken)  # Gil Osa
        elif terms.SURNAME_OPTIONAL not in title.form.signals:
            follows = title.form.follows_complement and not rest
        elif known.lists("AlsoSurname", title.spoken) or known.lists("AlsoForename", title.spoken):
            follows = after_numeral or (known_by_title and has_domain)
        else:
            follows = after_numeral or has_domain or bool(title_at(rest, convention))
        if follows:
            return words[:start], read_titles(words[start:], convention)
    return words, []


def split_designation(title: Title, convention: Convention) -> tuple[Title, str]:
    """Conde de las Almenas as "Conde de las" and "Almenas"."""
    units = units_of(split_words(title.complement, convention), convention)
    prefix = units[0].prefix if units else ""
    return replace(title, complement=prefix), title.complement[len(prefix) :].lstrip()
