"""The analysis of a heading that a cataloguer has already decided. Its text is never changed.

`rule` is the IRI of the rule that made the heading, where a record of ours names one.
"""

import re
from functools import lru_cache

from msgspec.structs import replace

from lodnames.conventions import Rule, terms
from lodnames.dates import Dates, dates_conflict
from lodnames.headings.heading import Heading, make_heading
from lodnames.messages import ReviewFlag, flag_from_note, review_flag
from lodnames.model import Input, Row, SourceRecord
from lodnames.names.context import ParseContext
from lodnames.names.name import Name, Segment
from lodnames.names.particles import read_parts
from lodnames.names.pipeline import read_name
from lodnames.names.segments import split_segments
from lodnames.names.titles import read_titles
from lodnames.names.tokens import read_tokens
from lodnames.text import fold, letters

_DATES_IN_BRACKETS = re.compile(r"\([^()]*(?:\d|\. ?[IVX])[^()]*\)$")
_NO_RULE = Rule(
    iri="",
    labels={},
    name_type="",
    conditions=(),
    exclusions=frozenset(),
    entered_under=terms.PHRASE,
    entry="phrase",
    parts=(),
    document="",
    section="",
    editorial=False,
)


def is_access_point(item: Input) -> bool:
    """Tell whether the heading is a name in a bibliographic record, and so no decision of a user.

    Of the files that give rows with headings, only those have no columns.
    """
    return isinstance(item, Row) and bool(item.heading and item.source and not item.columns)


def read_heading(row: Row, context: ParseContext, rule: str = "") -> tuple[Name, Heading]:
    """Read the name in the row's heading, and divide the heading into its elements."""
    name, hints = _as_entered(row, context, rule)
    heading = written_like(row.heading, name, context)
    if heading.text != row.heading:
        heading = Heading.of_parts(
            row.heading,
            heading.rule,
            split_segments(row.heading, context, heading.entry == "forename"),
        )
    if row.dates or row.fuller_form:  # the record holds them, though the heading may not
        hints = hints._replace(dates=row.dates, fuller_form=row.fuller_form)
        known = read_name(hints, context, screened=False)
        name = replace(name, dates=name.dates or known.dates, fuller=known.fuller)
    if rule:
        stated = (other for other in context.convention.rules if other.iri == rule)
        heading = replace(heading, rule=next(stated, heading.rule))
    return replace(name, confidence=1.0, flags=(), readings=()), heading


def read_our_heading(
    row: Row, recorded: SourceRecord, context: ParseContext
) -> tuple[Name, Heading]:
    """Read the heading of a record that lodnames made, and trust what the record says of it."""
    name, heading = read_heading(row, context, recorded.rule)
    convention = context.convention
    unshown = (
        read_tokens(text, convention) for text in recorded.honours if text not in name.honours
    )
    titles = (
        *name.titles,
        *(title for words in unshown for title in read_titles(words, convention)),
    )
    flags = tuple(map(flag_from_note, recorded.review))
    name = replace(name, titles=titles, confidence=recorded.confidence, flags=flags)
    is_inverted = _stated_entry(row, context, recorded.rule) == "surname" and ", " in row.heading
    if is_inverted and name.titles and not (name.surnames or row.surnames):
        # An earlier release took for a forename what is now a title: Garcilaso de la Vega, Inca.
        entered, forenames, *_ = row.heading.split(", ")
        row = row._replace(surnames=entered, forenames=forenames)
        name = replace(name, titles=tuple(t for t in name.titles if t.text != forenames))
    if row.surnames and row.surnames != name.full_surname:  # the heading alone cannot tell
        surnames = tuple(read_parts(row.surnames, convention))
        name = replace(name, forenames=row.forenames, surnames=surnames, byname="")
    return name, heading


def expected_heading(row: Row, context: ParseContext, rule: str = "") -> Heading:
    """Return the heading that the convention gives to the name in the row's heading."""
    return written_like(row.heading, expected_name(row, context, rule), context)


def expected_name(row: Row, context: ParseContext, rule: str = "") -> Name:
    name, _ = _as_entered(row, context, rule)
    under_forename = name.entry == "forename" and _stated_entry(row, context, rule) != "forename"
    has_surnames = any(context.is_plain_surname(unit.word) for unit in name.surnames)
    if (name.entry == "surname" and not rule) or (under_forename and has_surnames):
        return replace(name, entry="")  # the convention decides which element leads
    return name


def _stated_entry(row: Row, context: ParseContext, rule: str) -> str:
    return next((r.entry for r in context.convention.rules if r.iri == rule), "") or row.entry


@lru_cache(maxsize=1)  # a heading is read, and then at once compared with its convention
def _as_entered(row: Row, context: ParseContext, rule: str) -> tuple[Name, Row]:
    """Return the name, and the hints that make the parser enter it as the heading does."""
    stated = _stated_entry(row, context, rule)
    entry = stated if stated in ("forename", "phrase") else ""
    hints = Row(row.heading, place=row.place, entry=entry, kind=row.kind, real_name=row.real_name)
    if not row.name:  # the entry is then the heading's own, and not that of an earlier reading
        hints = hints._replace(heading=row.heading)
    name = read_name(hints, context, screened=False)
    if terms.KNOWN_BY_TITLE in name.traits:
        return name, hints
    first = fold(name.forenames).partition(" ")[0]
    opens_with_forename = (
        name.surnames
        and first
        and context.lexicon.forename_count(first)
        and not context.is_plain_surname(first)
    )
    if terms.KNOWN_BY_SURNAME in name.traits:  # it is inverted
        entry = "surname"
    elif stated == "surname" and not (name.numeral or name.byname or opens_with_forename):
        hints = hints._replace(surnames=name.direct_order)  # there is no forename to invert
        entry = stated
    elif name.forenames and name.surnames and not entry:
        entry = "forename" if name.titles or opens_with_forename else "phrase"
    if entry == hints.entry:
        return name, hints
    hints = hints._replace(entry=entry)
    if terms.KNOWN_BY_SURNAME in name.traits:
        return replace(name, entry=entry), hints
    return read_name(hints, context, screened=False), hints


def written_like(text: str, name: Name, context: ParseContext) -> Heading:
    """Make the name's heading, with its dates in the style of the text."""
    style = "parentheses" if _DATES_IN_BRACKETS.search(text) else "comma"
    return make_heading(name, context.convention, style)


def plain_heading(text: str) -> tuple[Name, Heading]:
    """Return the heading of a body, a place or a title: one phrase, made by no rule."""
    return Name(phrase=text), Heading.of_parts(text, _NO_RULE, [Segment(terms.PHRASE, "", text)])


def disagreement(row: Row, name: Name, own: Name, own_heading: Heading) -> ReviewFlag | None:
    """Flag a heading (read as `name`) that contradicts the row's other columns (read as `own`)."""
    typed = f"{row.name} {row.forenames} {row.surnames} {row.fuller_form} {own_heading.text}"
    stated_otherwise = (row.forenames or row.surnames) and (
        letters(name.forenames) != letters(own.forenames)
    )
    agree = (
        _words(name.direct_order) <= _words(typed)
        and _words(own.direct_order) <= _words(row.heading)
        and (not own.dates or _shows(row.heading, name.dates, own.dates))
        and not stated_otherwise
    )
    return None if agree else review_flag("HeadingDisagrees", own_heading.text)


def _shows(heading: str, shown: Dates | None, given: Dates) -> bool:
    """Tell whether the heading has all of the row's years. It may have more."""
    if shown is None or dates_conflict(shown, given):
        return False
    return all(year.lstrip("0") in heading for year in re.findall(r"\d+", given.text))


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", fold(text)))
