"""The commonest rows, made in a few steps: a plain name, perhaps with years.

The records are exactly those that the full path would give, and a property test holds them to that.
"""

import re
from collections.abc import Callable

from lodnames import limits
from lodnames.authority.identifiers import derived_id
from lodnames.authority.record import NO_MORE, Authority
from lodnames.conventions import terms
from lodnames.errors import RefusedNameError
from lodnames.headings.heading import Heading, make_heading
from lodnames.memo import Memo, remembered
from lodnames.names.dates import LONGEST_LIFE, Dates
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.plain import PlainReader
from lodnames.names.units import text_of
from lodnames.rows import HINTS, NO_HINTS, Row
from lodnames.text import unaccented

_PLAIN_ID = re.compile(r"(?:[A-Za-z0-9][!-_a-{]*)?").fullmatch
_YEARS = re.compile(r"(1[0-9]{3})-([0-9]{4})?").fullmatch
_USUAL_ORDER = (terms.SURNAME, terms.FORENAME, terms.DATES), ("", ", ", ", ")
_DATES = Name._fields.index("dates")


class Shortcut:
    def __init__(
        self, reader: PlainReader, parser_for: Callable[[str], Parser], date_style: str
    ) -> None:
        self._reader, self._parsers, self._date_style = reader, Memo(parser_for), date_style
        self._models: dict[tuple[Parser, frozenset[str], bool, bool], Heading | None] = {}

    def name(self, row: Row) -> Name | None:
        """None unless the row is tidy, and holds no more than a plain name and its years."""
        id, years = row.id, row.dates
        if row[HINTS] != NO_HINTS or row.forenames or row.surnames or row.refusal or row.recorded:
            return None
        is_plain_id = (id.isalnum() and id.isascii()) or _PLAIN_ID(id)  # the first is quicker
        if not is_plain_id or len(id) > limits.NAME_LENGTH:
            return None
        try:
            name = self._reader.read(row.name, self._parsers[row.convention])
        except RefusedNameError:
            return None
        if name is None or not years:
            return name
        if dates := _life_span(years):
            fields: list[object] = list(name)
            fields[_DATES] = dates
            return tuple.__new__(Name, fields)
        return None

    def record(self, row: Row, name: Name | None) -> Authority | None:
        """Without alternatives. None if a surname has particles, or the rule another order."""
        if name is None:
            return None
        forenames, surnames, years = name.forenames, text_of(name.surnames), row.dates
        count, parser = len(name.surnames), self._parsers[row.convention]
        if surnames.count(" ") >= count:
            return None
        kind = parser, name.traits, count > 1, not years
        try:
            model = self._models[kind]
        except KeyError:
            model = self._models[kind] = self._model(name, parser)
        if model is None:
            return None
        texts, dates, dates_key = [surnames, forenames], "", ""
        if years:
            texts.append(years)
            dates, dates_key = f", {years}", f" {years}".replace("-", " ").rstrip()
        text, variants = _entries(forenames, surnames, dates)
        # Of plain words, the NACO form is their capitals without accents.
        given, _, family = unaccented(f"{forenames},{surnames}").upper().partition(",")
        key, keys = _entries(given, family, dates_key)
        heading = tuple.__new__(Heading, (text, model.rule, model.layout, texts))
        id = row.id or derived_id(row)
        own = (
            id,
            parser.convention,
            name,
            heading,
            key,
            variants,
            keys,
            name.confidence,
            name.doubts,
        )
        return tuple.__new__(Authority, own + NO_MORE)

    def _model(self, name: Name, parser: Parser) -> Heading | None:
        """The heading of the first name of its kind, if its rule writes the usual order."""
        try:
            heading = make_heading(name, parser.convention, self._date_style)
        except RefusedNameError:
            return None
        size = 3 if name.dates else 2
        usual = heading.layout[:2] == tuple(order[:size] for order in _USUAL_ORDER)
        return heading if usual and heading.rule.entered_under != terms.LAST_SURNAME else None


@remembered
def _life_span(text: str) -> Dates | None:
    years = _YEARS(text)
    if not years or (years[2] and not 0 <= int(years[2]) - int(years[1]) <= LONGEST_LIFE):
        return None
    return Dates(text, years[1], years[2] or "")


def _entries(forenames: str, surnames: str, dates: str) -> tuple[str, tuple[str, ...]]:
    """The name under its first surname, and under each of the others."""
    skipped, _, rest = surnames.partition(" ")
    others: tuple[str, ...] = (f"{rest}, {forenames} {skipped}{dates}",) if rest else ()
    while " " in rest:
        word, _, rest = rest.partition(" ")
        skipped += " " + word
        others += (f"{rest}, {forenames} {skipped}{dates}",)
    return f"{surnames}, {forenames}{dates}", others
