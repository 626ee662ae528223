"""The commonest rows, made in a few steps: plain forenames and surnames, perhaps with years.

The records are exactly those that the whole parser would give, and a property test holds them to
that. Anything with a particle, a title or a hint is left to it.
"""

import re
from typing import cast

from lodnames import limits
from lodnames.authority.identifiers import derived_id
from lodnames.authority.record import Authority
from lodnames.conventions import terms
from lodnames.headings.heading import Heading, make_heading
from lodnames.memo import remembered
from lodnames.names.dates import LONGEST_LIFE, Dates
from lodnames.names.division import likeliest_division
from lodnames.names.inverted import INVERTED
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.reading import has_linked_article
from lodnames.names.units import Unit, text_of
from lodnames.rows import HINTS, NO_HINTS, Row
from lodnames.text import unaccented

_PLAIN_ID = re.compile(r"(?:[A-Za-z0-9][!-_a-{]{0,200})?").fullmatch
_YEARS = re.compile(r"(1[0-9]{3})-([0-9]{4})?").fullmatch
_USUAL_ORDER = (terms.SURNAME, terms.FORENAME, terms.DATES), ("", ", ", ", ")
_DATES = Name._fields.index("dates")
_NO_MORE = tuple(Authority._field_defaults.values())[1:]  # the fields after `confidence`


class Shortcut:
    def __init__(self, parser: Parser, date_style: str) -> None:
        self.parser, self._date_style = parser, date_style
        self._unit = remembered(parser.plain_unit)
        self._models: dict[tuple[frozenset[str], bool, bool], Heading | None] = {}

    def name(self, row: Row) -> Name | None:
        """None unless the row is tidy, and holds no more than plain words and two years."""
        text = row.name
        if row[HINTS] != NO_HINTS or row.forenames or row.surnames or row.refusal or row.recorded:
            return None
        if len(text) > limits.NAME_LENGTH or not _PLAIN_ID(row.id):
            return None
        first, comma, second = text.partition(", ")
        units: list[Unit] = list(map(self._unit, first.split(" ")))  # type: ignore[arg-type]
        if not all(units):
            return None
        if not comma and len(units) > 1:
            name = likeliest_division(units, self.parser)
        elif all(given := list(map(self._unit, second.split(" ")))) and not self.parser.is_forename(
            units[0].key
        ):
            name = Name(text_of(cast(list[Unit], given)), tuple(units), traits=INVERTED)
        else:
            return None
        if has_linked_article(name.surnames[0], self.parser):
            name = name.having(terms.LINKED_ARTICLE)
        if not row.dates:
            return name
        years = _YEARS(row.dates)
        if not years or (years[2] and not 0 <= int(years[2]) - int(years[1]) <= LONGEST_LIFE):
            return None
        dates = Dates(row.dates, years[1], years[2] or "")
        return tuple.__new__(Name, (*name[:_DATES], dates, *name[_DATES + 1 :]))

    def record(self, row: Row, name: Name) -> Authority | None:
        """None if the name is doubtful, or its rule does not write the usual order."""
        model = None if name.doubts else self._model(name)
        if model is None:
            return None
        forenames, surnames = name.forenames, text_of(name.surnames)
        texts, dates, dates_key = [surnames, forenames], "", ""
        if row.dates:
            texts.append(row.dates)
            dates, dates_key = f", {row.dates}", f" {row.dates}".replace("-", " ").rstrip()
        text, variants = _entries(forenames, surnames, dates)
        # Of plain words, the NACO form is their capitals without accents.
        plain = unaccented(f"{forenames},{surnames}").upper().split(",")
        key, keys = _entries(plain[0], plain[1], dates_key)
        heading = tuple.__new__(Heading, (text, model.rule, model.layout, texts))
        id, convention = row.id or derived_id(row), self.parser.convention
        own = id, convention, name, heading, key, variants, keys, name.confidence
        return tuple.__new__(Authority, own + _NO_MORE)

    def _model(self, name: Name) -> Heading | None:
        """The heading of the first name of this kind, if its rule writes the usual order."""
        kind = name.traits, len(name.surnames) > 1, name.dates is None
        if kind not in self._models:
            heading = make_heading(name, self.parser.convention, self._date_style)
            size = 3 if name.dates else 2
            usual = heading.layout[:2] == tuple(order[:size] for order in _USUAL_ORDER)
            whole = heading.rule.entered_under != terms.LAST_SURNAME
            self._models[kind] = heading if usual and whole else None
        return self._models[kind]


def _entries(forenames: str, surnames: str, dates: str) -> tuple[str, tuple[str, ...]]:
    """The name under its first surname, and under each of the others."""
    others: tuple[str, ...] = ()
    skipped, space, rest = surnames.partition(" ")
    while space:
        others += (f"{rest}, {forenames} {skipped}{dates}",)
        word, space, rest = rest.partition(" ")
        skipped += " " + word
    return f"{surnames}, {forenames}{dates}", others
