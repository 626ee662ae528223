"""A name that is already inverted, with its particle on either side."""

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.direct import read_direct
from lodnames.names.endings import without_endings
from lodnames.names.grouping import units_of, written
from lodnames.names.knowledge import Knowledge
from lodnames.names.name import Name, Title
from lodnames.names.titles import split_leading_titles
from lodnames.names.units import text_of
from lodnames.names.words import Case, Word, join, particle_words
from lodnames.text import fold

INVERTED = frozenset([terms.KNOWN_BY_SURNAME])


def read_inverted(
    head: list[Word], forenames: list[Word], titles: tuple[Title, ...], known: Knowledge
) -> Name:
    leading: list[Title] = []
    if not known.lists("AlsoForename", forenames[0].key):  # Pérez, Dr. Juan
        leading, forenames = split_leading_titles(forenames, known)
    name = read_untitled_inverted(head, forenames, known)
    name = replace(name, titles=(*leading, *name.titles, *titles))
    last = fold(name.forenames).rpartition(" ")[2]
    if (
        len(head) > 1
        and known.is_forename(head[0].key)
        and len(last.rstrip(".")) > 1
        and not known.is_forename(last)
    ):
        name = name.flagged(review_flag("MayBeDirect", name.full_surname))
    return name.having(terms.TYPED_IN_HEADING) if titles else name


def read_untitled_inverted(head: list[Word], forenames: list[Word], known: Knowledge) -> Name:
    convention, end = known.convention, len(forenames)
    while end and _is_moved_particle(forenames[end - 1], end == 1, known):
        end -= 1
    if moved := [replace(word, case=Case.LOWER, typed=word.key) for word in forenames[end:]]:
        if head[0].key in particle_words(convention):  # La Mar, José de
            head = [replace(head[0], case=Case.CAPITAL, typed=head[0].text), *head[1:]]
        head, forenames = [*moved, *head], forenames[:end]
        if known.is_particle(moved[0], terms.CONJUNCTION):  # Gasset, José Ortega y
            return read_direct([*forenames, *head], (), Row(), known, screened=False)
    given = text_of(units_of(without_endings(forenames, known), convention, in_forenames=True))
    surnames = tuple(units_of(without_endings(head, known), convention))
    return Name(given, surnames, traits=INVERTED)


def _is_moved_particle(word: Word, first: bool, known: Knowledge) -> bool:
    if word.key not in particle_words(known.convention):
        return False
    may_be_forename = first or len(word.key) == 1 or known.is_particle(word, terms.BOUND_PREFIX)
    return word.case is Case.LOWER or not may_be_forename


def is_under_title(titles: tuple[Title, ...], known: Knowledge) -> bool:
    """Santillana, Íñigo López de Mendoza, Marqués de: the title ends in its preposition."""
    return any(_lacks_designation(title, known) for title in titles)


def read_under_title(
    head: list[Word], name: list[Word], titles: tuple[Title, ...], hints: Row, known: Knowledge
) -> Name:
    designation = written(head, known.convention)
    titles = tuple(
        replace(title, complement=join([title.complement, designation], known.convention))
        if _lacks_designation(title, known)
        else title
        for title in titles
    )
    return read_direct(name, titles, hints, known, screened=False).having(terms.KNOWN_BY_TITLE)


def _lacks_designation(title: Title, known: Knowledge) -> bool:
    ends_in_particle = title.complement.lower() in known.convention.particles
    return title.form.element == terms.NOBILITY and ends_in_particle
