"""The person whom we look for: the forms to search under, and the names that count as theirs."""

import re

from msgspec.structs import replace

from lodnames.authority.record import Record
from lodnames.errors import RefusedNameError
from lodnames.limits import NAME_LENGTH
from lodnames.model import Row
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.units import Link
from lodnames.remote.services.lifespans import Lifespan
from lodnames.text import letters, tidy

_ADDITIONS = re.compile(r" ?\(.*|,[^,]*\d.*")


class Sought:
    def __init__(self, record: Record, parser: Parser) -> None:
        self.record = record
        self.life = Lifespan.of(record.name.dates)
        self._parser = parser
        variants = (_ADDITIONS.sub("", variant) for variant in record.variants)
        forms = [record.heading.preferred_name, record.direct_order, *variants]
        # The services search by the start of a name, so dates and brackets are left out.
        self.forms = list(dict.fromkeys(filter(letters, forms)))
        self._keys = {key for form in self.forms for key in self._keys_of(form)}

    def is_called(self, text: str) -> bool:
        """The same words in the same order, whatever their accents, inversion, titles and dates."""
        # What follows a whole name may be a title or a gloss, in a language that we do not read.
        head = text.partition(",")[0]
        is_whole = len(head.split()) > (2 if self.record.heading.entry == "surname" else 1)
        if is_whole and letters(head) == letters(self.record.direct_order):
            return True
        return not self._keys.isdisjoint(self._keys_of(text))

    def read(self, text: str) -> Name:
        """A name from outside, by the record's convention."""
        try:
            return self._parser.parse(tidy(text[:NAME_LENGTH]), Row(), screened=False)
        except RefusedNameError:
            return Name()

    def _keys_of(self, text: str) -> set[str]:
        name = self.read(text)
        # Files differ over the conjunction: Puig i Cadafalch, Puig y Cadafalch, Puig Cadafalch.
        surnames = (
            replace(unit, text=unit.key) if unit.link is Link.CONJUNCTION else unit
            for unit in name.surnames
        )
        plain = replace(name, surnames=tuple(surnames))
        return {letters(name.direct_order) or letters(text), letters(plain.direct_order)} - {""}
