"""Inputs and their converted pieces wait on disk, and are written out once all have been read."""

import marshal
import pickle
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import chain, compress, count
from typing import Any, BinaryIO

from msgspec.structs import replace

from lodnames.authority.cataloguer import cataloguer_for
from lodnames.authority.file import AuthorityFile, Links
from lodnames.authority.record import Record
from lodnames.conversion.batches import (
    COLUMNS,
    LAST,
    Converted,
    Job,
    documents,
    is_checked,
    losses,
    sort_key,
)
from lodnames.errors import OutputError, RefusedNameError
from lodnames.files import BlobFile
from lodnames.formats.writing import FORMATS
from lodnames.messages import review_flag
from lodnames.model import BATCH_SIZE, Input, Relation, Row, SourceRecord, as_row, batches


class Spool:
    """Everything is in the order of the input, and is found by its position there."""

    def __init__(self) -> None:
        self._inputs, self.pieces = BlobFile(), BlobFile()
        self._columns = {field: BlobFile() for field in COLUMNS}  # with a blob for each batch
        self.with_file_statements: list[int] = []  # positions

    def keep(self, items: list[Input]) -> list[Input]:
        self.with_file_statements += (
            position
            for position, item in enumerate(items, len(self))
            if isinstance(item, SourceRecord) and item.file_statements
        )
        # A plain tuple is pickled several times as fast as a named one.
        self._inputs.extend([pickle.dumps(i[:] if isinstance(i, Row) else i) for i in items])
        return items

    def add(self, batch: Converted) -> None:
        self.pieces.extend(batch.pieces)
        for blobs, column in zip(self._columns.values(), batch.columns, strict=True):
            blobs.append(column)

    def __len__(self) -> int:
        return len(self._inputs)

    def __getitem__(self, position: int) -> Input:
        item = pickle.loads(self._inputs[position])
        return item if isinstance(item, SourceRecord) else Row._make(item)

    def column(self, field: str) -> Iterator[Any]:
        blobs = self._columns[field]
        return chain.from_iterable(marshal.loads(blobs[number]) for number in range(len(blobs)))


class Output:
    def __init__(self, spool: Spool, file: AuthorityFile, job: Job, links: Links) -> None:
        self._spool, self._file, self._job, self._links = spool, file, job, links
        self._format = FORMATS[job.format]
        self._carried_over = [] if self._format.per_row else file.carried_over
        self._changed = {*file.revised, *file.refused}  # positions

    def write(self, stream: BinaryIO) -> None:
        pieces = self._spool.pieces
        for record in self._carried_over:
            pieces.append(self._render(record, Row()))
        order: Sequence[int] = range(len(pieces))
        if self._job.sort:
            order = sorted(order, key=self._sort_keys().__getitem__)
        new: dict[int, int | None] = dict.fromkeys(
            () if self._format.per_row else self._file.repeats
        )
        for position in sorted(self._changed.union(self._file.completed).difference(new)):
            new[position] = len(pieces)
            pieces.append(self._revised_piece(position))
        longest_run = 1 if self._format.one_by_one else BATCH_SIZE
        final = _Pieces(pieces, order, new, longest_run)
        self._format.writer.write(final, stream, self._job.dataset)

    def _revised_piece(self, position: int) -> bytes:
        row = as_row(self._spool[position])
        if position in self._file.refused:
            return self._format.writer.render_refusal(row, self._file.refused[position])
        record = self._file.record_at(position)
        linked = _with_links(row, self._links.get(record.id, ()))
        return self._render(self._shown(record, row), linked)

    def _render(self, record: Record, row: Row) -> bytes:
        try:
            return self._format.writer.render(record, row, self._job.dataset)
        except RefusedNameError as error:
            raise OutputError(f'the record "{record.id}" cannot be written: {error}') from error

    def _shown(self, record: Record, row: Row) -> Record:
        """A row under another convention than its record's is shown with its own heading."""
        cataloguer = cataloguer_for(self._job.settings)
        if not (self._format.per_row and row.convention):
            return record
        if cataloguer.context(row.convention).convention is record.convention:
            return record
        own = replace(cataloguer.catalogue(row), id=record.id)
        elsewhere = review_flag("RecordElsewhere", record.heading.text, record.convention.tag)
        return own if own.key == record.key else replace(own, flags=(*own.flags, elsewhere))

    def _sort_keys(self) -> list[bytes]:
        keys = [*self._spool.column("sort_key"), *map(sort_key, self._carried_over)]
        for position in self._changed:
            record = self._file.revised.get(position)
            keys[position] = sort_key(record) if record else LAST
        return keys

    def losses(self) -> Counter[str]:
        """Count what the format does not carry, by field or property."""
        file, format, dataset = self._file, self._format, self._job.dataset
        lost = Counter[str]()
        for position, names in enumerate(self._spool.column("losses")):
            if names and position not in self._changed and position not in file.repeats:
                lost.update(names)
        revised = (record for at, record in file.revised.items() if at not in file.repeats)
        for record in [*revised, *self._carried_over]:
            lost.update(losses(record, format, dataset))
        if dataset.sources:
            from lodnames.formats.losses import dataset_losses

            lost.update(dataset_losses(format, dataset))
        return lost

    def stale_entries(self) -> set[Relation]:
        """Return the id and IRI under which something was checked that will not be written."""
        entries = self._entries_at(self._spool, self._changed)
        return {entry for _, entry in entries if entry.id}

    def unchecked(self, stale: set[Relation]) -> Iterator[list[bytes]]:
        """Yield RDF for the description of the file, and for the records to be checked again."""
        file, format, dataset = self._file, self._format, self._job.dataset
        if format.family == "rdf" and dataset.is_described and any(file.column("id")):
            from lodnames.formats.rdf.syntaxes import TURTLE_HEADER, turtle
            from lodnames.formats.rdf.writing import dataset_nodes

            yield [TURTLE_HEADER + turtle(dataset_nodes(dataset)[:1])]
        names = {name for entry in stale for name in (entry.id, entry.iri) if name}
        affected = {*file.revised}
        for field in ("id", "iri") if stale else ():
            affected.update(compress(count(), map(names.__contains__, file.column(field))))
        iris = set(map(dataset.iri_of, stale))
        positions = {
            iri: position
            for position, entry in self._entries_at(file, affected)
            if entry.id
            and ((iri := dataset.iri_of(entry)) in iris or position in file.revised)
            and is_checked(as_row(file.input(position)), format)
        }
        records = [*map(file.record_at, positions.values())]
        for batch in batches(records + (file.carried_over if format.holds_records else [])):
            yield list(documents(batch, self._job))

    @staticmethod
    def _entries_at(
        entries: Spool | AuthorityFile, positions: Set[int]
    ) -> Iterator[tuple[int, Relation]]:
        pairs = zip(count(), entries.column("id"), entries.column("iri")) if positions else ()
        for position, id, iri in compress(pairs, map(positions.__contains__, count())):
            yield position, Relation(id, iri)


class _Pieces:
    """The pieces in their final order. They can be read more than once."""

    def __init__(
        self, blobs: BlobFile, order: Sequence[int], new: Mapping[int, int | None], longest_run: int
    ) -> None:
        """`new` gives the number of the piece that replaces another, or None to leave it out."""
        self._blobs, self._order, self._new, self._longest_run = blobs, order, new, longest_run

    def __iter__(self) -> Iterator[bytes]:
        return (self._blobs.joined(start, stop) for start, stop in self._runs() if start < stop)

    def _runs(self) -> Iterator[tuple[int, int]]:
        """Pieces that are neighbours on the disk are read together."""
        start = stop = 0
        for number in map(self._new.get, self._order, self._order):
            if number is not None:
                if number != stop or stop - start == self._longest_run:
                    yield start, stop
                    start = number
                stop = number + 1
        yield start, stop


def _with_links(row: Row, iris: Sequence[str]) -> Row:
    """A table's cells are changed too, since the outputs that are tables repeat them."""
    if not iris:
        return row
    row = row._replace(same_as=tuple(dict.fromkeys([*row.same_as, *iris])))
    if not row.columns:
        return row
    columns = row.columns if "same_as" in row.columns else (*row.columns, "same_as")
    cells = [*row.cells, *[""] * (len(columns) - len(row.cells))]
    cells[columns.index("same_as")] = " | ".join(row.same_as)
    return row._replace(columns=columns, cells=tuple(cells))
