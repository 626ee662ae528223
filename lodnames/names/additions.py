"""What follows the name proper, after commas or in brackets; and a nickname within it."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from msgspec.structs import replace

from lodnames.conventions import Convention, terms
from lodnames.dates import Dates, read_dates
from lodnames.messages import ReviewFlag, review_flag
from lodnames.names.grouping import units_of, written
from lodnames.names.name import Title
from lodnames.names.segments import RELATOR, Part
from lodnames.names.titles import bare_title, read_titles
from lodnames.names.units import text_of
from lodnames.names.words import is_numeral, split_words

_NICKNAME = re.compile(
    r"""\(?["“„«]\s*(?P<quoted>[^"“”«»]+?)\s*["”“»]\)?"""
    r"""|(?<=\s)'(?P<single>[^']+)'(?=[\s,]|$)"""
    r"""|(?<=\w\s)\((?P<bracketed>[^()\d]+)\)(?=\s[^\W\d])"""
)
_NOT_ADDITIONS = (terms.FORENAME, terms.SURNAME, terms.BYNAME, RELATOR)


class Additions(NamedTuple):
    titles: tuple[Title, ...]
    dates: Dates | None
    fuller_form: str
    flags: list[ReviewFlag]


def split_nickname(text: str, convention: Convention) -> tuple[str, str]:
    """The text without its nickname, and the nickname. One that stands alone is the name."""
    found = _alias(convention).search(text) or _NICKNAME.search(text)
    if not found:
        return text, ""
    nickname = next(filter(None, found.groups())).strip('"“”«» ')
    rest = " ".join(f"{text[: found.start()]} {text[found.end() :]}".split())
    if not any(map(str.isalpha, rest)):
        return f"{nickname} {rest}".strip(), ""
    return rest, written(split_words(nickname, convention, text), convention)


@cache
def _alias(convention: Convention) -> re.Pattern[str]:
    marks = "|".join(map(re.escape, convention.words("AliasMark")))
    return re.compile(rf",? (?:{marks}) ([^\W\d][^,()\d]*|[\"“«][^,()\d]+)")


def read_additions(parts: Sequence[Part], whole: str, convention: Convention) -> Additions:
    titles: list[Title] = []
    dates, fuller_form, flags = None, "", []
    for element, mark, text in (part for part in parts if part.element not in _NOT_ADDITIONS):
        words = split_words(text, convention, whole)
        if element == terms.DATES and not dates:
            dates = read_dates(text, convention)
            flags += [] if dates else [review_flag("UnreadDates", text)]
            dates = dates or Dates(text)
        elif element == terms.FULLER_FORM and not fuller_form:
            fuller_form = text_of(units_of(words, convention))
        elif titles and titles[-1].form.element == terms.CONSORT and mark == ", ":
            # All the rest is the heading of the ruler whose consort this is.
            ruler = f"{titles[-1].complement}, {written(words, convention)}"
            titles[-1] = replace(titles[-1], complement=ruler)
        elif found := read_titles(words, convention):
            titles += found
        elif element == terms.ORDER or is_numeral(text.lower(), convention):
            titles.append(bare_title(element, text))
        else:
            titles.append(bare_title(terms.GLOSS if mark == " (" else terms.QUALIFIER, text))
            flags.append(review_flag("UnknownAddition", text))
    return Additions(tuple(titles), dates, fuller_form, flags)
