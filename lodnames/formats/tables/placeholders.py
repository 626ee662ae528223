"""Programs and people write NULL, N/A and the like in a cell that has no value."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from lodnames.formats.tables.facts import cell_value
from lodnames.formats.tables.vocabulary import placeholders
from lodnames.inputs.streams import ReadOptions

Fields = dict[str, Sequence[Any]]  # the values of some fields of Row, with one for each line

_LINK_FIELDS = ("same_as", "identities", "replaces")


class Placeholders:
    """Removes NULL and its like from the ids, links and facts of one file, and says so once."""

    def __init__(self, source: str, options: ReadOptions) -> None:
        self._words = placeholders()
        self._place = f"{source}, row" if source else "row"
        self._notify = options.notify
        self._noted = self._noted_name = False

    def note_in_name(self, text: str, number: int) -> None:
        if not self._noted_name:
            self._noted_name = True
            self._notify(
                f'{self._place} {number}: "{text}" is a placeholder, not a part of a name. '
                "Such words are left out in the whole file"
            )

    def remove(self, fields: Fields) -> None:
        numbers = fields["number"]
        if self._any_among(fields.get("id", ())):
            fields["id"] = list(map(self._value, fields["id"], numbers))
        for field in _LINK_FIELDS:
            if self._any_among(chain.from_iterable(fields.get(field, ()))):
                fields[field] = [
                    tuple(link for link in links if self._value(link, number))
                    for links, number in zip(fields[field], numbers, strict=True)
                ]
        if self._any_among(map(cell_value, chain.from_iterable(fields.get("facts", ())))):
            fields["facts"] = [
                tuple(fact for fact in facts if self._value(cell_value(fact), number))
                for facts, number in zip(fields["facts"], numbers, strict=True)
            ]

    def _any_among(self, values: Iterable[str]) -> bool:
        return not self._words.isdisjoint(map(str.lower, values))

    def _value(self, text: str, number: int) -> str:
        if text.lower() not in self._words:
            return text
        if not self._noted:
            self._noted = True
            self._notify(
                f'{self._place} {number}: "{text}" is a placeholder, not an id, a link or a fact. '
                "Such cells are read as empty in the whole file"
            )
        return ""
