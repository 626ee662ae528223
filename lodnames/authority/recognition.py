"""Find the records of the known file that could be of the person whom a name stands for."""

from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from lodnames.authority.identifiers import Identifier
from lodnames.authority.known import Form, Index, KnownRecord, keys_of, read_forms
from lodnames.authority.matching import words, words_without_particles
from lodnames.authority.record import Record
from lodnames.conventions import terms
from lodnames.dates import Dates, dates_conflict, read_dates
from lodnames.headings.keys import naco_key
from lodnames.names.context import ParseContext
from lodnames.names.name import Name, Title
from lodnames.text import fold

_COMMON = 1000  # bearers of a forename


class Fit(IntEnum):
    NONE = 0
    POSSIBLE = 1  # the name is the same, but it is too short to be sure of
    NAME = 2
    HEADING = 3  # the whole heading with its dates, or a heading that a cataloguer gave
    IDENTIFIER = 4  # the name, and an identifier too


class Candidate(NamedTuple):
    record: KnownRecord
    fit: Fit
    form: str  # the heading or variant that has the name
    dates: Dates | None


def find_candidates(
    own: Record, is_stated: bool, index: Index, context: ParseContext
) -> list[Candidate]:
    """Return the records that fit best. One is deprecated only if no current record fits.

    `is_stated` says that the heading of `own` is a cataloguer's, and not ours.
    """
    name = own.name
    keys = keys_of(name).union(*map(keys_of, name.readings))
    found: dict[KnownRecord, Candidate] = {}
    for record in index.find(keys):
        if not (candidate := _compare(own, keys, is_stated, record, context)):
            continue
        for current in index.current(record) or [record]:
            if current is record:
                found[record] = max(candidate, found.get(record, candidate), key=_rank)
            elif not _is_ruled_out(own, current, dates := _dates_of(current, context)):
                found.setdefault(current, candidate._replace(record=current, dates=dates))
    best = max(map(_rank, found.values()), default=None)
    return [candidate for candidate in found.values() if _rank(candidate) == best]


def _rank(candidate: Candidate) -> tuple[bool, Fit]:
    return not candidate.record.deprecated, candidate.fit


def _compare(
    own: Record, keys: set[str], is_stated: bool, record: KnownRecord, context: ParseContext
) -> Candidate | None:
    dates = _dates_of(record, context)
    if _is_ruled_out(own, record, dates):
        return None
    forms = list(read_forms(record, context))
    fits = [(_fit(own.name, form, forms, context), form) for form in forms if form.keys & keys]
    fit, form = max(fits, key=lambda pair: pair[0], default=(Fit.NONE, forms[0]))
    if fit is Fit.NAME and _has_only_the_sobriquet(own.name, forms):
        fit = Fit.POSSIBLE
    # The comparison form does not tell "1950-" from "-1950".
    is_dated_alike = own.name.dates and dates and own.name.dates.years == dates.years
    is_heading = is_dated_alike and naco_key(record.heading) == own.key
    if is_heading or (is_stated and record.heading == own.heading.text):
        fit, form = Fit.HEADING, forms[0]
    if fit and _identifiers(record.links) & _identifiers(own.matches + own.identities):
        fit = Fit.IDENTIFIER
    return Candidate(record, fit, form.text, dates) if fit else None


def _has_only_the_sobriquet(name: Name, forms: list[Form]) -> bool:
    """Several people are called El Cordobés, and the record may give another one's own name."""
    own_names = (reading for reading in (name, *name.readings) if not reading.phrase)
    keys = set[str]().union(*map(keys_of, own_names))
    is_named = any(form.name.forenames and form.name.surnames for form in forms)
    return bool(keys) and is_named and all(form.keys.isdisjoint(keys) for form in forms)


def _dates_of(record: KnownRecord, context: ParseContext) -> Dates | None:
    shown = next(read_forms(record, context)).name.dates
    return shown or (read_dates(record.dates, context.convention) if record.dates else None)


def _is_ruled_out(own: Record, record: KnownRecord, dates: Dates | None) -> bool:
    """Dates can rule a record out, and so can another identifier in the same registry."""
    if own.name.dates and dates and dates_conflict(own.name.dates, dates):
        return True
    ours, theirs = _identifiers(own.matches + own.identities), _identifiers(record.links)
    shared = {i.registry for i in ours if i.registry} & {i.registry for i in theirs}
    return bool(shared) and ours.isdisjoint(theirs)


def _identifiers(iris: Iterable[str]) -> set[Identifier]:
    return set(map(Identifier.of, iris))


def _fit(name: Name, form: Form, forms: list[Form], context: ParseContext) -> Fit:
    """The name and the form have one key. Tell whether their additions agree too."""
    heading, said = forms[0].name, {word for other in forms for word in words(other.text)}
    if _is_family(name) != _is_family(heading) or _spelled_out_otherwise(name, heading):
        return Fit.NONE
    # Jr. and "el Mozo" tell a son from his father, so both sides must have them.
    typed = {word for title in _qualifiers(name) for word in words(title.text)}
    shown = [title for title in _qualifiers(form.name) if _tells_generation(title, context)]
    if not typed <= said or any(not typed.issuperset(words(title.text)) for title in shown):
        return Fit.NONE if typed else Fit.POSSIBLE
    titles, theirs = _ranks(name), [title for other in forms for title in _ranks(other.name)]
    for title in titles:
        rivals = [other for other in theirs if other.form.element == title.form.element]
        domain = words_without_particles(title.complement, context.convention)
        if not said.issuperset(domain) and any(other.complement for other in rivals):
            return Fit.NONE  # the king of another country, or another duke
        if not (name.surnames or name.byname or (rivals and said.issuperset(domain))):
            return Fit.POSSIBLE
    if name.surnames or name.numeral or not name.direct_order:
        return Fit.NAME
    # Many share a forename or a name in religion, and then only the titles tell them apart.
    if titles and theirs:
        return Fit.POSSIBLE if _elements(titles).isdisjoint(_elements(theirs)) else Fit.NAME
    is_common = context.lexicon.forename_count(fold(name.direct_order)) > _COMMON
    is_bare = not (name.byname or name.dates or (form.name == heading and not heading.titles))
    return Fit.POSSIBLE if is_common and is_bare else Fit.NAME


def _is_family(name: Name) -> bool:
    return terms.FAMILY in name.traits or bool(name.title(terms.FAMILY))


def _spelled_out_otherwise(name: Name, heading: Name) -> bool:
    """Tell whether both give a fuller form, and they differ: J. (Juan) is not J. (Julio)."""
    ours, theirs = set(words(name.fuller_addition)), set(words(heading.fuller_addition))
    return not (ours <= theirs or theirs <= ours)


def _qualifiers(name: Name) -> Iterator[Title]:
    return (title for title in name.titles if title.form.element == terms.QUALIFIER)


def _tells_generation(title: Title, context: ParseContext) -> bool:
    """Any other qualifier, such as an occupation, is one that a list would not repeat."""
    is_epithet = context.lists("DistinguishingEpithet", fold(title.text).rpartition(" ")[2])
    return bool(title.spoken) or title.text.isupper() or is_epithet


def _ranks(name: Name) -> list[Title]:
    """Return the titles that say who a person is, which Dr. and General do not."""
    return [title for title in name.titles if title.form.signals]


def _elements(titles: Iterable[Title]) -> set[str]:
    return {title.form.element for title in titles}
