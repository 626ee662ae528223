"""A whole row read as a Name: its text, and what the other columns add."""

from functools import lru_cache

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.dates import LONGEST_LIFE, Dates, dates_differ, read_dates
from lodnames.errors import RefusedNameError
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.bynames import opens_known_surname
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.titles import bare_title
from lodnames.names.units import Unit, text_of
from lodnames.text import fold


def read_name(row: Row, parser: Parser, screened: bool = True) -> Name:
    """The row's cells must be tidy."""
    text = row.name or f"{row.forenames} {row.surnames}".strip()
    # A row that says how to read its name has vouched for it.
    vouched = row.entry or row.kind or (row.forenames and row.surnames)
    name = parser.parse(text, row, screened and not vouched)
    if (
        row.real_name
        and name.titles
        and " " not in name.direct_order
        and not row.entry
        and "," not in text
    ):
        return read_name(row._replace(entry="phrase"), parser, screened)  # Fray Mocho
    if name.surnames and has_linked_article(name.surnames[0], parser):
        name = name.having(terms.LINKED_ARTICLE)
    if row.dates:
        name = _with_dates(name, row.dates, parser, screened)
    if screened and name.dates:
        name = _checked_dates(name, name.dates)
    if row.fuller_form:
        name = _with_fuller_form(name, row.fuller_form, parser)
    if row.entry or row.kind or row.real_name:
        name = _with_hints(name, row, parser)
    return name


def has_linked_article(surname: Unit, parser: Parser) -> bool:
    """La-Hoz, Laiglesia, de La Mar."""
    if surname.prefix and fold(surname.entry_form).partition(" ")[0] in parser.articles:
        return True
    return surname.word.startswith(parser.articles) and _is_joined_article(surname.word, parser)


@lru_cache(maxsize=1 << 16)
def _is_joined_article(word: str, parser: Parser) -> bool:
    articles = parser.articles
    if "-" in word:
        return word.partition("-")[0] in articles
    rests = ((a, word.removeprefix(a)) for a in articles if word.startswith(a))
    return any(len(rest) > 2 and opens_known_surname(a, rest, parser) for a, rest in rests)


def _with_dates(name: Name, text: str, parser: Parser, screened: bool) -> Name:
    dates = read_dates(text, parser.convention)
    if not dates and screened:
        raise RefusedNameError(
            f'dates "{text}" cannot be read: write 1832-1867, 1896-, -1937 or fl. 1400-1470'
        )
    dates = dates or Dates(text)
    if name.dates and dates_differ(name.dates, dates):
        name = name.flagged(review_flag("ConflictingDates", dates.text, name.dates.text))
    return replace(name, dates=dates)


def _checked_dates(name: Name, dates: Dates) -> Name:
    birth, death = dates.years
    if birth is None or death is None or 0 <= death - birth <= LONGEST_LIFE:
        return name
    if death < birth:
        raise RefusedNameError(f'dates "{dates.text}" put death before birth')
    return (
        name if name.title(terms.FAMILY) else name.flagged(review_flag("UnlikelyDates", dates.text))
    )


def _completed(name: Name, text: str) -> str:
    """A fuller form may spell out the forenames alone, or the surnames alone."""
    if not (name.forenames and name.surnames) or "," in text:
        return text
    words, same_start = (
        fold(text).replace("-", " ").split(),
        fold(text[0]) == fold(name.forenames[0]),
    )
    if name.surnames[0].word.partition("-")[0] not in words:
        return (
            f"{name.full_surname}, {text}"
            if same_start and len(words) <= len(name.forenames.split()) + 1
            else text
        )
    has_forename = same_start or not set(words).isdisjoint(fold(name.forenames).split())
    return (
        text if has_forename or len(words) > len(name.surnames) + 1 else f"{text}, {name.forenames}"
    )


def _with_fuller_form(name: Name, text: str, parser: Parser) -> Name:
    text = _completed(name, text)
    fuller = parser.parse(text, Row(), screened=False)
    words = [unit.word for unit in fuller.surnames]
    if not name.surnames:
        return replace(name, fuller=fuller, fuller_addition=fuller.direct_order)
    usual = name.surnames[0].word
    if usual not in words and f" {usual} " in f" {fold(fuller.forenames)} ":
        # The usual name shows where the surnames of the fuller one begin.
        start = fold(fuller.direct_order).rindex(" " + usual)
        hints = Row(name=text, surnames=fuller.direct_order[start:])
        fuller = parser.parse(text, hints, screened=False)
        words = [unit.word for unit in fuller.surnames]
    if usual in words[1:] and usual != words[0]:
        addition = f"{fuller.forenames} {text_of(fuller.surnames[: words.index(usual)])}".strip()
        name = name.having(terms.UNUSED_FIRST_SURNAME)
    elif not words or words == [unit.word for unit in name.surnames]:
        addition = fuller.forenames
    else:
        addition = fuller.direct_order
    if fold(addition) == fold(name.forenames):
        return name
    return replace(name, fuller=fuller, fuller_addition=name.fuller_addition or addition)


def _with_hints(name: Name, row: Row, parser: Parser) -> Name:
    stated = {
        terms.KNOWN_BY_SURNAME: row.entry == "surname",
        terms.KNOWN_BY_TITLE: row.entry == "title",
        terms.IN_RELIGION: row.kind == "religious",
        terms.PSEUDONYMOUS: bool(row.real_name),
    }
    name = replace(name, entry=row.entry).having(*(t for t, holds in stated.items() if holds))
    if row.entry == "title" and not name.title(terms.NOBILITY):
        name = name.flagged(review_flag("NoTitle"))
    if row.kind == "family" and not name.title(terms.FAMILY):
        word = next(t for t in parser.convention.titles.values() if t.element == terms.FAMILY)
        name = replace(name, titles=(*name.titles, bare_title(terms.FAMILY, word.heading_form)))
    return name
