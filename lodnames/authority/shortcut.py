"""The commonest rows, made in a few steps: a plain name, perhaps with years.

The records are exactly those that the full path would give, and a property test holds them to that.
"""

import re
from collections.abc import Callable

from msgspec.structs import replace

from lodnames import limits
from lodnames.authority.identifiers import derived_id
from lodnames.authority.record import Authority
from lodnames.conventions import terms
from lodnames.errors import RefusedNameError
from lodnames.headings.heading import Heading, make_heading
from lodnames.memo import Memo, remembered
from lodnames.names.dates import LONGEST_LIFE, Dates
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.plain import PlainReader
from lodnames.rows import HINTS, NO_HINTS, Row
from lodnames.text import unaccented

_PLAIN_ID = re.compile(r"(?:[A-Za-z0-9][!-_a-{]*)?").fullmatch
_YEARS = re.compile(r"(1[0-9]{3})-([0-9]{4})?").fullmatch
_USUAL_ORDER = (terms.SURNAME, terms.FORENAME, terms.DATES), ("", ", ", ", ")


class Shortcut:
    def __init__(
        self, reader: PlainReader, parser_for: Callable[[str], Parser], date_style: str
    ) -> None:
        self._reader, self._parsers, self._date_style = reader, Memo(parser_for), date_style
        self._models: dict[tuple[Parser, frozenset[str], int, bool], Heading | None] = {}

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
        dates = _life_span(years)
        return replace(name, dates=dates) if dates else None

    def record(self, row: Row, name: Name | None) -> Authority | None:
        """Without alternatives. None unless it has one or two bare surnames, in the usual order."""
        if name is None:
            return None
        surnames, years = name.surnames, row.dates
        first, last, count = surnames[0], surnames[-1], len(surnames)
        if count > 2 or first.particles or last.particles:
            return None
        parser = self._parsers[row.convention]
        kind = parser, name.traits, count, not years
        try:
            model = self._models[kind]
        except KeyError:
            model = self._models[kind] = self._model(name, parser)
        if model is None:
            return None
        forenames, dates, dates_key = name.forenames, "", ""
        if years:
            dates, dates_key = f", {years}", f" {years}".replace("-", " ").rstrip()
        # Of plain words, the NACO form is their capitals without accents.
        given, entry, family = unaccented(forenames).upper(), first.text, first.word.upper()
        variants: tuple[str, ...] = ()
        keys: tuple[str, ...] = ()
        if count == 2:
            second, second_key = last.text, last.word.upper()
            variants = (f"{second}, {forenames} {entry}{dates}",)
            keys = (f"{second_key}, {given} {family}{dates_key}",)
            entry, family = f"{entry} {second}", f"{family} {second_key}"
        texts = [entry, forenames, years] if years else [entry, forenames]
        text, key = f"{entry}, {forenames}{dates}", f"{family}, {given}{dates_key}"
        heading = Heading(text, model.rule, model.layout, texts)
        id, convention = row.id or derived_id(row), parser.convention
        return Authority(
            id, convention, name, heading, key, variants, keys, name.confidence, name.doubts
        )

    def _model(self, name: Name, parser: Parser) -> Heading | None:
        """The heading of the first name of its kind, if its rule writes the usual order."""
        try:
            heading = make_heading(name, parser.convention, self._date_style)
        except RefusedNameError:
            return None
        size = 3 if name.dates else 2
        layout = heading.layout
        usual = (layout.elements, layout.marks) == tuple(order[:size] for order in _USUAL_ORDER)
        return heading if usual and heading.rule.entered_under != terms.LAST_SURNAME else None


@remembered
def _life_span(text: str) -> Dates | None:
    years = _YEARS(text)
    if not years or (years[2] and not 0 <= int(years[2]) - int(years[1]) <= LONGEST_LIFE):
        return None
    return Dates(text, years[1], years[2] or "")
