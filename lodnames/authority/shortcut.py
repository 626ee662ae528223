"""The commonest rows, made in a few steps: a plain name, perhaps with years.

The records are exactly those that the full path would give, and a property test holds them to that.
"""

import re
from collections.abc import Callable, Hashable, Sequence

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
from lodnames.names.units import Link, Unit, text_of
from lodnames.rows import HINTS, NO_HINTS, Row
from lodnames.text import unaccented

_PLAIN_ID = re.compile(r"(?:[A-Za-z0-9][!-_a-{]*)?").fullmatch
_YEARS = re.compile(r"(1[0-9]{3})-([0-9]{4})?").fullmatch


class Shortcut:
    def __init__(
        self, reader: PlainReader, parser_for: Callable[[str], Parser], date_style: str
    ) -> None:
        self._reader, self._parsers, self._date_style = reader, Memo(parser_for), date_style
        self._models: dict[Hashable, Heading | None] = {}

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
        """Without alternatives. None unless one or two simple surnames go in the usual order."""
        if name is None or not name.forenames:
            return None
        surnames, years = name.surnames, row.dates
        first, last, count = surnames[0], surnames[-1], len(surnames)
        if count > 2 or ((first.particles or last.particles) and not _are_simple(surnames)):
            return None
        parser, prefix = self._parsers[row.convention], first.prefix
        # All that the rule and the layout may depend on, among the names that get this far.
        kind = parser, name.traits, count, first.link, prefix, not years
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
        rest, rest_key = forenames, unaccented(forenames).upper()
        entry, entry_key = first.text, first.word.upper()
        variants: tuple[str, ...] = ()
        keys: tuple[str, ...] = ()
        if prefix:  # De Vega Carpio, Lope
            whole, prefix_key = text_of(surnames), unaccented(prefix).upper()
            variants = (f"{whole[0].upper()}{whole[1:]}, {rest}{dates}",)
            keys = (f"{unaccented(whole).upper()}, {rest_key}{dates_key}",)
            entry, rest, rest_key = first.entry_form, f"{rest} {prefix}", f"{rest_key} {prefix_key}"
        if count == 2:  # Gasset, José Ortega y
            second, second_key = last.text, last.word.upper()
            if last.particles:
                link, _, second = second.partition(" ")
                entry, entry_key = f"{entry} {link}", f"{entry_key} {unaccented(link).upper()}"
            variants += (f"{second}, {rest} {entry}{dates}",)
            keys += (f"{second_key}, {rest_key} {entry_key}{dates_key}",)
            entry, entry_key = f"{entry} {second}", f"{entry_key} {second_key}"
        texts = [entry, forenames, prefix] if prefix else [entry, forenames]
        if years:
            texts.append(years)
        heading = Heading(f"{entry}, {rest}{dates}", model.rule, model.layout, texts)
        id, key = row.id or derived_id(row), f"{entry_key}, {rest_key}{dates_key}"
        return Authority(
            id, parser.convention, name, heading, key, variants, keys, name.confidence, name.doubts
        )

    def _model(self, name: Name, parser: Parser) -> Heading | None:
        """The heading of the first name of its kind, if its rule writes the usual order."""
        try:
            heading = make_heading(name, parser.convention, self._date_style)
        except RefusedNameError:
            return None
        usual = [(terms.SURNAME, ""), (terms.FORENAME, ", ")]
        usual += [(terms.PREFIX, " ")] if name.surnames[0].prefix else []
        usual += [(terms.DATES, ", ")] if name.dates else []
        is_usual = [(part.element, part.mark) for part in heading.parts] == usual
        return heading if is_usual and heading.rule.entered_under != terms.LAST_SURNAME else None


def _are_simple(surnames: Sequence[Unit]) -> bool:
    """Their only particles are one that goes behind the forenames, and one conjunction."""
    first, last = surnames[0], surnames[-1]
    if first.particles not in ((), (first.prefix,)) or first.link is Link.CONJUNCTION:
        return False
    is_joined = len(last.particles) == 1 and last.link is Link.CONJUNCTION
    return len(surnames) == 1 or not last.particles or is_joined


@remembered
def _life_span(text: str) -> Dates | None:
    years = _YEARS(text)
    if not years or (years[2] and not 0 <= int(years[2]) - int(years[1]) <= LONGEST_LIFE):
        return None
    return Dates(text, years[1], years[2] or "")
