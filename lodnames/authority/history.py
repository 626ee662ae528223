"""Keeping faith with the IRIs and headings that an earlier file published."""

import pickle
from collections.abc import Iterable, Iterator, Mapping, Sequence
from urllib.parse import unquote

from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.record import Record
from lodnames.errors import InputError, RefusedNameError
from lodnames.model import Row


class History:
    """The records of the earlier file, by id."""

    def __init__(self, rows: Iterable[Row], cataloguer: Cataloguer) -> None:
        self._cataloguer = cataloguer
        self._rows: dict[str, bytes] = {}  # pickled, to take a third of the memory
        self.first = Row()
        for row in rows:
            if row.refusal or not (row.id and row.heading):
                cause = row.refusal or "it has no id or no heading"
                raise InputError(f"{row.location}: --previous needs whole records, but {cause}")
            self._rows[row.id] = pickle.dumps(tuple(row))
            self.first = self.first if self.first.id else row
        self.base = self.first.recorded.base if self.first.recorded else ""

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def _row(self, id: str) -> Row:
        return Row._make(pickle.loads(self._rows[id]))

    def headings(self, id: str) -> tuple[str, ...]:
        """Each heading that the id has had, the latest first."""
        if id not in self._rows:
            return ()
        row = self._row(id)
        return (row.heading, *(row.recorded.former_headings if row.recorded else ()))

    def id_in(self, reference: str) -> str:
        """A `replaces` cell holds an id, or the IRI of a record."""
        by_iri = self.base and reference.startswith(self.base)
        return unquote(reference.removeprefix(self.base)) if by_iri else reference

    def continued(self, record: Record, replaced: Sequence[str]) -> Record:
        """With its earlier headings, and those of the records that it replaces, as variants."""
        earlier = (heading for id in (record.id, *replaced) for heading in self.headings(id))
        former = dict.fromkeys([*earlier, *record.former_headings])
        former.pop(record.heading.text, None)
        return replace(record.with_variants(former), former_headings=tuple(former))

    def as_it_was(self, id: str) -> Record:
        row = self._row(id)
        try:
            return self._cataloguer.catalogue(row)
        except RefusedNameError as error:
            raise InputError(f"{row.location}: cannot be carried over: {error}") from error

    def withdrawn(self, id: str, successors: Mapping[str, Sequence[str]]) -> Record:
        record = self.as_it_was(id)
        replaced_by = tuple(sorted(successors.get(id) or record.replaced_by))
        return replace(record, deprecated=True, replaced_by=replaced_by)
