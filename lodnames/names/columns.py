"""Complete a name from the other columns of its row: dates, a fuller form, and hints."""

from collections.abc import Callable
from functools import lru_cache

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.dates import LONGEST_LIFE, Dates, activity_dates, dates_differ, read_dates
from lodnames.dates.days import without_days
from lodnames.errors import RefusedNameError
from lodnames.messages import review_flag
from lodnames.model import FORENAMES_FIRST, Row
from lodnames.names.bynames import opens_known_surname
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Name, join_parts
from lodnames.names.titles import bare_title
from lodnames.names.tokens import Has
from lodnames.text import fold

_CLEARLY = 0.9  # the probability of a split that casts doubt on the stated one


def flags_of(row: Row) -> int:
    flags = Has.DATES if row.dates else 0
    if row.order and row.order != FORENAMES_FIRST:
        flags |= Has.SURNAMES_FIRST
    states_parts = row.forenames or row.surnames or row.place or row.fuller_form
    return flags | Has.HINT if states_parts or row.entry or row.kind or row.real_name else flags


def trust_hints(draft: Draft, read_rest: Reader) -> Name:
    """Do not screen a row that says how to read its name, and keep a titled pseudonym whole."""
    row = draft.row
    if row.entry or row.kind:
        draft = replace(draft, screened=False)
    name = read_rest(draft)
    if row.real_name and not row.entry and _is_titled_pseudonym(name, draft):
        name = read_rest(replace(draft, row=row._replace(entry="phrase"), screened=False))
        return replace(name, entry="phrase")
    return name


def _is_titled_pseudonym(name: Name, draft: Draft) -> bool:
    """Tell "Fray Mocho" from a name that goes with its title: Papa Francisco, Sor Patrocinio."""
    word = fold(name.direct_order)
    if not (name.titles and word) or " " in word or "," in draft.text:
        return False
    signals = name.titles[0].form.signals
    if terms.KNOWN_BY_FORENAME in signals:
        return False
    return not (terms.SURNAME_OPTIONAL in signals and draft.context.is_forename(word))


def check_stated_surnames(draft: Draft, read_rest: Reader) -> Name:
    """Flag a column of surnames that begins with the end of the forenames."""
    name, row = read_rest(draft), draft.row
    if row.name or len(name.surnames) < 2 or not name.forenames or name.flags:
        return name
    first = name.surnames[0]
    if first.is_initial or draft.context.is_forename(first.word) or first.prefix:
        return flag_forename_in_surnames(name, replace(draft, row=Row(), screened=False), read_rest)
    return name


def flag_forename_in_surnames(name: Name, unstated: Draft, read_rest: Reader) -> Name:
    """Flag a stated split if the words alone would clearly give the name more forenames."""
    if len(name.surnames) < 2:
        return name
    free = read_rest(unstated)
    surplus = len(name.surnames) - len(free.surnames)
    if surplus < 1 or not free.surnames or free.confidence < _CLEARLY:
        return name
    return name.flagged(review_flag("ForenameAsSurname", join_parts(name.surnames[:surplus])), free)


def mark_linked_article(name: Name, draft: Draft) -> Name:
    """Note an article that is part of the first surname: La-Hoz, Laiglesia, de La Mar."""
    if not name.surnames:
        return name
    surname, articles = name.surnames[0], draft.context.convention.articles
    after_prefix = surname.prefix and fold(surname.entry_form).partition(" ")[0] in articles
    joined = surname.word.startswith(articles) and _is_joined_article(surname.word, draft.context)
    return name.having(terms.LINKED_ARTICLE) if after_prefix or joined else name


@lru_cache(maxsize=1 << 16)
def _is_joined_article(word: str, context: ParseContext) -> bool:
    articles = context.convention.articles
    if "-" in word:
        return word.partition("-")[0] in articles
    rests = ((a, word.removeprefix(a)) for a in articles if word.startswith(a))
    return any(len(rest) > 2 and opens_known_surname(a, rest, context) for a, rest in rests)


def add_dates(name: Name, draft: Draft) -> Name:
    """Take the dates from their column, in place of any in the text, and check the life span."""
    if text := draft.row.dates:
        if not (name.dates and name.dates.text == text):
            text = without_days(text)  # A column may hold a living person's birthday.
        dates = read_dates(text, draft.context.convention)
        if not dates and draft.screened:
            period = activity_dates("1400", "1470")
            raise RefusedNameError(
                f'dates "{text}" cannot be read: write 1832-1867, 1896-, -1937 or {period}'
            )
        dates = dates or Dates(text)
        if name.dates and dates_differ(name.dates, dates):
            name = name.flagged(review_flag("ConflictingDates", dates.text, name.dates.text))
        name = replace(name, dates=dates)
    return _check_life_span(name, name.dates) if name.dates and draft.screened else name


def _check_life_span(name: Name, dates: Dates) -> Name:
    birth, death = dates.years
    if birth is None or death is None or 0 <= death - birth <= LONGEST_LIFE:
        return name
    if death < birth:
        raise RefusedNameError(f'dates "{dates.text}" put death before birth')
    return (
        name if name.title(terms.FAMILY) else name.flagged(review_flag("UnlikelyDates", dates.text))
    )


def _complete_fuller_form(name: Name, text: str) -> str:
    """Add the missing half to a fuller form that has only forenames, or only surnames."""
    if not (name.forenames and name.surnames) or "," in text:
        return text
    words = fold(text).replace("-", " ").split()
    same_start = fold(text[0]) == fold(name.forenames[0])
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


def add_fuller_form(
    name: Name, draft: Draft, read_name: Callable[[Row, ParseContext, bool], Name]
) -> Name:
    """Read the fuller form as a name of its own, and work out what it adds to the heading."""
    text, context = draft.row.fuller_form, draft.context
    if not text:
        return name
    text = _complete_fuller_form(name, text)
    fuller = read_name(Row(text), context, False)
    words = [part.word for part in fuller.surnames]
    if not name.surnames:
        return replace(name, fuller=fuller, fuller_addition=fuller.direct_order)
    usual = name.surnames[0].word
    if usual not in words and f" {usual} " in f" {fold(fuller.forenames)} ":
        # The usual name shows where the surnames of the fuller one begin.
        start = fold(f" {fuller.direct_order}").rindex(f" {usual}")
        hints = Row(name=text, surnames=fuller.direct_order[start:])
        fuller = read_name(hints, context, False)
        words = [part.word for part in fuller.surnames]
    if usual in words[1:] and usual != words[0]:
        addition = f"{fuller.forenames} {join_parts(fuller.surnames[: words.index(usual)])}".strip()
        name = name.having(terms.UNUSED_FIRST_SURNAME)
    elif not words or words == [part.word for part in name.surnames]:
        addition = fuller.forenames
    else:
        addition = fuller.direct_order
    if fold(addition) == fold(name.forenames):
        return name
    return replace(name, fuller=fuller, fuller_addition=name.fuller_addition or addition)


def add_hints(name: Name, draft: Draft) -> Name:
    """Turn the `entry`, `kind` and `real_name` columns into traits, which choose the rule."""
    row, context = draft.row, draft.context
    stated = {
        terms.KNOWN_BY_SURNAME: row.entry == "surname",
        terms.KNOWN_BY_TITLE: row.entry == "title",
        terms.IN_RELIGION: row.kind == "religious",
        terms.PSEUDONYMOUS: bool(row.real_name),
    }
    name = replace(name, entry=row.entry or name.entry)
    name = name.having(*(trait for trait, holds in stated.items() if holds))
    if row.entry == "title" and not name.title(terms.NOBILITY):
        name = name.flagged(review_flag("NoTitle"))
    if row.place and name.surnames and not (row.entry or row.heading):
        name = name.flagged(review_flag("PlaceNotInName", row.place))
    if row.kind == "family" and not name.title(terms.FAMILY):
        word = next(t for t in context.convention.titles.values() if t.element == terms.FAMILY)
        name = replace(name, titles=(*name.titles, bare_title(terms.FAMILY, word.heading_form)))
    return name
