"""Headings that a cataloguer has already decided: kept as they are, and read for their parts."""

import re

from lodnames.conventions import terms
from lodnames.doubts import Doubt, doubt
from lodnames.headings.heading import Heading, make_heading
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.reading import dates_conflict, read_name
from lodnames.names.segments import split_segments
from lodnames.names.titles import is_plain_surname
from lodnames.rows import Row
from lodnames.text import fold, letters


def read_heading(row: Row, parser: Parser) -> tuple[Name, Heading]:
    """The name that the row's heading stands for, entered as the heading enters it."""
    segments = tuple(split_segments(row.heading, parser.convention, parser.lexicon))
    hints = _hints(row)
    name = read_name(hints, parser, screened=False)
    if segments[0].element == terms.SURNAME and terms.KNOWN_BY_TITLE not in name.traits:
        name = read_name(hints._replace(entry="surname", place=""), parser, screened=False)
    elif (
        name.forenames
        and name.surnames
        and row.entry != "phrase"
        and terms.KNOWN_BY_TITLE not in name.traits
    ):
        first = fold(name.forenames).split()[0]
        is_forename = row.entry == "forename" or name.titles or parser.lexicon.forename_count(first)
        hints = hints._replace(entry="forename" if is_forename else "phrase")
        name = read_name(hints, parser, screened=False)
    heading = _written_like(row.heading, name, parser)
    if heading.text != row.heading:
        heading = Heading(row.heading, segments, heading.rule)
    if row.dates and not (name.dates and name.dates.text == row.dates):
        with_dates = read_name(hints._replace(dates=row.dates), parser, screened=False)
        name = name._replace(dates=name.dates or with_dates.dates)
    if row.fuller_form:
        fuller = read_name(hints._replace(fuller_form=row.fuller_form), parser, screened=False)
        name = name._replace(fuller=fuller.fuller)
    return name._replace(confidence=1.0, doubts=(), readings=()), heading


def proposal(row: Row, parser: Parser) -> Heading:
    """What the convention makes of the name in the row's heading."""
    name, heading = read_heading(row._replace(dates=""), parser)
    if heading.entry == "surname" or _left_in_direct_order(name, row, parser):
        # Which element leads is the convention's to say, whatever the heading has done.
        name = name._replace(entry="")
    return _written_like(row.heading, name, parser)


def _left_in_direct_order(name: Name, row: Row, parser: Parser) -> bool:
    if row.entry in ("forename", "phrase") or not (name.surnames and name.forenames):
        return False
    return any(is_plain_surname(unit.word, parser.lexicon) for unit in name.surnames)


def _hints(row: Row) -> Row:
    entry = "" if row.entry == "title" else row.entry  # the heading's own form shows that
    return Row(row.heading, place=row.place, entry=entry, kind=row.kind, real_name=row.real_name)


def _written_like(text: str, name: Name, parser: Parser) -> Heading:
    """The name's heading, with the choices that the convention leaves open made as in the text."""
    style = "parentheses" if re.search(r"\([^()]*\d[^()]*\)$", text) else "comma"
    heading = make_heading(name, parser.convention, style)
    if heading.text != text and name.titles:
        distinguished = make_heading(name.having(terms.TO_DISTINGUISH), parser.convention, style)
        return distinguished if distinguished.text == text else heading
    return heading


def disagreement(row: Row, name: Name, own: Name, own_heading: Heading) -> Doubt | None:
    """`name` is read from the heading, and `own` from the other columns."""
    typed = _words(
        f"{row.name} {row.forenames} {row.surnames} {row.fuller_form} {own_heading.text}"
    )
    agree = (
        _words(name.direct_order) <= typed
        and _words(own.direct_order) <= _words(row.heading)
        and not (name.dates and own.dates and dates_conflict(name.dates, own.dates))
        and not (
            (row.forenames or row.surnames) and letters(name.forenames) != letters(own.forenames)
        )
    )
    return None if agree else doubt("HeadingDisagrees", own_heading.text)


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", fold(text)))
