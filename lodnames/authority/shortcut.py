"""The commonest rows, made in a few steps: plain forenames and surnames, perhaps with years.

The records are exactly those that the whole parser would give, and a property test holds them to
that. Anything with a particle, a title, a hint or a doubt is left to it.
"""

import re
from functools import lru_cache

from lodnames import limits
from lodnames.authority.identifiers import derived_id
from lodnames.authority.record import Authority
from lodnames.conventions import terms
from lodnames.headings.heading import Heading, make_heading
from lodnames.names.dates import Dates
from lodnames.names.division import likeliest_division
from lodnames.names.inverted import INVERTED
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.reading import has_linked_article
from lodnames.names.units import Unit
from lodnames.rows import Row
from lodnames.text import unaccented

_PLAIN_ID = re.compile(r"(?:[A-Za-z0-9][!-_a-{]{0,200})?").fullmatch
_YEARS = re.compile(r"([0-9]{4})-([0-9]{4})?").fullmatch
_USUAL_ORDER = (terms.SURNAME, terms.FORENAME, terms.DATES), ("", ", ", ", ")
_HINTS = slice(Row._fields.index("fuller_form"), Row._fields.index("source"))
_NO_HINTS = Row()[_HINTS]
_NO_MORE = tuple(Authority._field_defaults.values())[1:]  # the fields after `confidence`


class Shortcut:
    def __init__(self, parser: Parser, date_style: str) -> None:
        self._parser, self._date_style = parser, date_style
        self._unit = lru_cache(1 << 16)(parser.plain_unit)
        self._models: dict[tuple[frozenset[str], bool, bool], Heading | None] = {}

    def record(self, row: Row) -> Authority | None:
        if row[_HINTS] != _NO_HINTS or row.forenames or row.surnames or row.refusal or row.recorded:
            return None
        if len(row.name) > limits.NAME_LENGTH or not _PLAIN_ID(row.id):
            return None
        name = self._name(row.name)
        if name is None or name.doubts:
            return None
        if has_linked_article(name.surnames[0], self._parser):
            name = name.having(terms.LINKED_ARTICLE)
        dates = dates_key = ""
        if row.dates:
            years = _YEARS(row.dates)
            if not years or years[1] > (years[2] or years[1]):
                return None
            name = name._replace(dates=Dates(row.dates, years[1], years[2] or ""))
            dates, dates_key = f", {row.dates}", f" {years[1]} {years[2] or ''}".rstrip()
        model = self._model(name)
        if model is None:
            return None
        forenames, surnames = name.forenames, " ".join([unit.text for unit in name.surnames])
        text, *variants = _entries(forenames, surnames, dates)
        # Of plain words, the NACO form is their capitals without accents.
        plain = unaccented(f"{forenames},{surnames}").upper().split(",")
        key, *keys = _entries(plain[0], plain[1], dates_key)
        texts = [surnames, forenames, row.dates] if dates else [surnames, forenames]
        heading = tuple.__new__(Heading, (text, model.rule, model.layout, texts))
        id, convention = row.id or derived_id(row), self._parser.convention
        own = id, convention, name, heading, key, tuple(variants), tuple(keys), name.confidence
        return tuple.__new__(Authority, own + _NO_MORE)

    def _name(self, text: str) -> Name | None:
        first, comma, second = text.partition(", ")
        units: list[Unit] = list(map(self._unit, first.split(" ")))  # type: ignore[arg-type]
        if not all(units):
            return None
        if not comma:
            return likeliest_division(units, self._parser) if len(units) > 1 else None
        forename = self._unit(second)
        return Name(forename.text, tuple(units), traits=INVERTED) if forename else None

    def _model(self, name: Name) -> Heading | None:
        """The heading of the first name of this kind, if its rule writes the usual order."""
        kind = name.traits, len(name.surnames) > 1, name.dates is None
        if kind not in self._models:
            heading = make_heading(name, self._parser.convention, self._date_style)
            size = 3 if name.dates else 2
            usual = heading.layout[:2] == tuple(order[:size] for order in _USUAL_ORDER)
            whole = heading.rule.entered_under != terms.LAST_SURNAME
            self._models[kind] = heading if usual and whole else None
        return self._models[kind]


def _entries(forenames: str, surnames: str, dates: str) -> list[str]:
    """The name under its first surname, and then under each of the others."""
    entries, space = [f"{surnames}, {forenames}{dates}"], surnames.find(" ")
    while space > 0:
        entries.append(f"{surnames[space + 1 :]}, {forenames} {surnames[:space]}{dates}")
        space = surnames.find(" ", space + 1)
    return entries
