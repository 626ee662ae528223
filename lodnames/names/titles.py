"""Titles, told from the forenames and surnames that look like them."""

from collections.abc import Sequence

from lodnames.conventions import Convention, TitleForm, terms
from lodnames.names.lexicon import Lexicon
from lodnames.names.name import Title
from lodnames.names.words import Case, Word, is_numeral, join, particle_words, split_words, units_of
from lodnames.text import unaccented

_LONGEST_TITLE = 5  # words, or initials
_NEVER_FIRST = (terms.ORDER, terms.QUALIFIER, terms.CONSORT)


def is_plain_surname(key: str, lexicon: Lexicon) -> bool:
    """A known surname that next to nobody bears as a forename."""
    return lexicon.surname_count(key) > 200 * lexicon.forename_count(key)


def is_preposition(word: Word, convention: Convention) -> bool:
    particle = convention.particles.get(word.key)
    return particle is not None and particle.kind == terms.PREPOSITION


def bare_title(element: str, text: str) -> Title:
    """An addition that no convention lists, kept as it was typed."""
    return Title(TitleForm(element, text, frozenset(), False))


def title_at(words: Sequence[Word], convention: Convention) -> tuple[Title, int] | None:
    """The longest title that the words begin with, and how many words it takes."""
    for length in range(min(_LONGEST_TITLE, len(words)), 0, -1):
        key = "".join([word.key for word in words[:length]])
        if length > 1 and key + "." in convention.titles:
            key += "."
        if form := convention.titles.get(key):
            if words[0].typed.isascii() and unaccented(form.heading_form).lower() == key:
                form = form._replace(heading_form=unaccented(form.heading_form))
            return Title(form, key), length
    return None


def read_titles(words: Sequence[Word], convention: Convention) -> list[Title]:
    """The titles in words that hold nothing else; none if they are not titles."""
    if found := title_at(words, convention):
        title, length = found
        rest = words[length:]
        consort = title_at(rest, convention) if terms.ROYALTY in title.form.signals else None
        if consort and consort[0].form.element == terms.CONSORT:
            return [title, *read_titles(rest, convention)]
        return [title._replace(complement=written(rest, convention))]
    for start in range(1, len(words)):
        found = title_at(words[start:], convention)
        if found and found[0].form.follows_complement and start + found[1] == len(words):
            return [found[0]._replace(complement=written(words[:start], convention))]
    return []


def written(words: Sequence[Word], convention: Convention) -> str:
    """Words that are not the name proper: as typed, unless their case says nothing."""
    if any(word.case is not Case.UNKNOWN for word in words):
        return join([w.text if w.case is Case.UNKNOWN else w.typed for w in words], convention)
    end = len(words)
    while end and words[end - 1].key in particle_words(convention):
        end -= 1
    if end < len(words) and is_numeral(words[-1].key, convention):
        end = len(words)
    texts = [unit.text for unit in units_of(words[:end], convention)]
    if end and is_numeral(words[end - 1].key, convention):
        texts[-1] = texts[-1].removesuffix(".")
    return join([*texts, *(word.key for word in words[end:])], convention)


def split_leading_titles(
    words: list[Word], convention: Convention, lexicon: Lexicon
) -> tuple[list[Title], list[Word]]:
    titles: list[Title] = []
    while (found := title_at(words[:-1], convention)) and _leads(
        *found, words, convention, lexicon
    ):
        title, words = found[0], words[found[1] :]
        titles.append(title)
        stands_alone = terms.SURNAME_OPTIONAL in title.form.signals
        if stands_alone and is_preposition(words[0], convention) and len(words) > 1:
            if (
                title.form.element == terms.NOBILITY
                or terms.RELIGIOUS_LIFE not in title.form.signals
            ):
                titles[-1] = title._replace(complement=written(words, convention))
                return titles, []  # Marqués de Santillana
    return titles, words


def _leads(
    title: Title, length: int, words: list[Word], convention: Convention, lexicon: Lexicon
) -> bool:
    rest = words[length:]
    if title.form.element in _NEVER_FIRST:
        return False
    if title.spoken in convention.words("AlsoForename"):
        if any(is_numeral(word.key, convention) for word in rest):
            return True
        if terms.RELIGIOUS_LIFE in title.form.signals:
            return not is_plain_surname(rest[0].key, lexicon)
        # "Reina Sofía" is a queen; "Reina Isabel García" and "Reina de los Ángeles Paz" are not.
        units = units_of(rest, convention)
        if len(units) > 1 and units[-1].particles:
            units.pop()
        return all(not u.particles and lexicon.forename_probability(u.word) > 0.5 for u in units)
    if title.form.element == terms.NOBILITY and title.spoken in convention.words("AlsoSurname"):
        return is_preposition(rest[0], convention) or not is_plain_surname(rest[0].key, lexicon)
    return True


def split_trailing_titles(
    words: list[Word], convention: Convention, known_by_title: bool
) -> tuple[list[Word], list[Title]]:
    """Titles that follow the name with no comma: Cuauhtémoc Emperador de México."""
    for start in range(1, len(words)):
        after_numeral = is_numeral(words[start - 1].key, convention) and start > 1
        found = title_at(words[start:], convention)
        if not found:
            continue
        title, rest = found[0], words[start + found[1] :]
        if title.form.element in (terms.ORDER, terms.QUALIFIER):
            follows = not rest and start > 1
        elif title.spoken in convention.words("AlsoSurname") and not after_numeral:
            follows = known_by_title and bool(rest) and is_preposition(rest[0], convention)
        elif rest and terms.SURNAME_OPTIONAL in title.form.signals:
            follows = is_preposition(rest[0], convention) or bool(title_at(rest, convention))
        else:
            follows = after_numeral and not rest
        if follows:
            return words[:start], read_titles(words[start:], convention)
    return words, []


def split_designation(title: Title, convention: Convention) -> tuple[Title, str]:
    """Conde de las Almenas as "Conde de las" and "Almenas"."""
    units = units_of(split_words(title.complement, convention), convention)
    prefix = units[0].prefix if units else ""
    return title._replace(complement=prefix), title.complement[len(prefix) :].lstrip()
