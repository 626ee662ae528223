"""Carry IRIs, former headings and sources over from the previous edition of a file."""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import unquote

from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.edits import (
    add_former_headings,
    add_links,
    add_variants,
    edit,
    flag_stale_dates,
    take_cells,
    with_sources_of,
)
from lodnames.authority.matching import could_be_one_person
from lodnames.authority.record import DATES_OF_CHANGE, Record
from lodnames.errors import InputError, RefusedNameError
from lodnames.files import BlobFile
from lodnames.messages import review_flag
from lodnames.model import Input, RdfSource, Row, SourceRecord, as_row
from lodnames.text import tidy


class History:
    """The records of the previous edition, by id. They wait on disk."""

    def __init__(self, items: Iterable[Input], cataloguer: Cataloguer) -> None:
        self._cataloguer = cataloguer
        self._items = BlobFile()
        self._numbers: dict[str, int] = {}
        self.first: SourceRecord | None = None
        self.has_dates = False  # of creation or change
        self.file_statements: list[RdfSource] = []
        for item in items:
            self._add(item)
        self.base = self.first.base if self.first else ""

    @property
    def family(self) -> str:
        """Return the family of formats that can hold all of the previous edition."""
        if not self.first:
            return "table"
        return "rdf" if isinstance(self.first.content, RdfSource) else "marc"

    def _add(self, item: Input) -> None:
        row, id = as_row(item), tidy(item.id)
        if row.refusal or not (id and row.heading):
            cause = row.refusal or "it has no id or no heading"
            raise InputError(f"{row.location}: --previous needs whole records, but {cause}")
        if isinstance(item, SourceRecord):
            twin = self.get(id)
            if isinstance(twin, SourceRecord) and twin.content != item.content:
                raise InputError(
                    f'{row.location}: --previous has two records with the id "{id}"; '
                    "convert that file first, which merges or separates them"
                )
            self.first = self.first or item
            self.has_dates |= any(fact.mapping in DATES_OF_CHANGE for fact in item.facts)
            self.file_statements += filter(None, [item.file_statements])
        self._numbers[id] = len(self._items)
        self._items.append(pickle.dumps(item))

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def get(self, id: str) -> Input | None:
        number = self._numbers.get(id)
        return None if number is None else pickle.loads(self._items[number])

    def id_in(self, reference: str) -> str:
        """A `replaces` cell holds an id, or the IRI of a record."""
        by_iri = self.base and reference.startswith(self.base)
        return unquote(reference.removeprefix(self.base)) if by_iri else reference

    def record(self, id: str) -> Record:
        item = self.get(id)
        assert item
        try:
            return self._cataloguer.catalogue(item)
        except RefusedNameError as error:
            place = as_row(item).location
            raise InputError(f"{place}: cannot be carried over: {error}") from error

    def continue_record(self, record: Record, replaced: Sequence[str]) -> Record:
        """Give the record its earlier headings, and those of the records that it replaces.

        A list cannot hold notes or sources, so a record that is made from one also inherits them.
        """
        earlier = self.get(record.id)
        headings = [h for id in (record.id, *replaced) for h in headings_of(self.get(id))]
        as_listed, record = record, add_former_headings(record, headings)
        if record.as_read or not isinstance(earlier, SourceRecord):
            return record
        if not earlier.is_enriched:
            # It keeps the variants that it was published with, even of a kind that is now left out.
            possible = self._cataloguer.possible_variants(as_listed, Row())
            return add_variants(record, filter(possible.__contains__, earlier.variants))
        old = self.record(record.id)
        if not could_be_one_person(as_listed, old):
            record = edit(
                record, flags=(*record.flags, review_flag("IdWasAnothers", old.heading.text))
            )
        record = add_variants(record, old.variants if earlier.variants else ())
        columns = {crosswalk()[fact.mapping].column for fact in record.facts} - {""}
        record = take_cells(replace(record, facts=old.facts), record.facts, columns)
        if record.key != old.key:
            record = flag_stale_dates(record)
        return with_sources_of(add_links(record, old.matches, old.identities), [old])


def headings_of(item: Input | None) -> tuple[str, ...]:
    """Return each heading that a record has had, the latest first."""
    former = item.former_headings if isinstance(item, SourceRecord) else ()
    return tuple(map(tidy, [item.heading, *former])) if item else ()
