"""The pieces of the output in their final order, with the revised ones in place."""

from collections.abc import Iterator

from msgspec.structs import replace

from lodnames.authority.cataloguer import cataloguer_for
from lodnames.authority.record import Record
from lodnames.conversion.batches import Job
from lodnames.conversion.revision import Revision
from lodnames.conversion.spool import Spool
from lodnames.formats.writing import FORMATS
from lodnames.messages import review_flag
from lodnames.model import BATCH_SIZE, Row


class Pieces:
    """Can be read more than once. Neighbours come joined, where the format allows it."""

    def __init__(self, spool: Spool, revision: Revision, job: Job) -> None:
        self._shelf, self._revision, self._job = spool.pieces, revision, job
        self._format = FORMATS[job.format]
        self._carried_over = [] if self._format.per_row else revision.carried_over
        for record in self._carried_over:
            self._shelf.append(self._render(record, Row()))
        # By position, the pieces that replace those on the shelf.
        self._new = dict.fromkeys(() if self._format.per_row else revision.repeats, b"")
        for position, id, row in spool.rows_with(revision.revised.keys()):
            if position not in self._new:
                self._new[position] = self._render(self._shown(revision.revised[id], row), row)

    def __iter__(self) -> Iterator[bytes]:
        if self._job.sort:
            return map(self._piece, self._filing_order())
        if self._format.one_by_one:
            return map(self._piece, range(len(self._shelf)))
        return self._joined()

    def _render(self, record: Record, row: Row) -> bytes:
        return self._format.writer.render(record, row, self._job.dataset)

    def _shown(self, record: Record, row: Row) -> Record:
        """A row under another convention than its record's is shown with its own heading."""
        if self._format.per_row and row.convention:
            own = cataloguer_for(self._job.settings).catalogue(row)
            if own.convention is not record.convention:
                elsewhere = review_flag(
                    "RecordElsewhere", record.heading.text, record.convention.tag
                )
                return own if own.key == record.key else replace(own, flags=(*own.flags, elsewhere))
        return record

    def _piece(self, position: int) -> bytes:
        return self._new[position] if position in self._new else self._shelf[position]

    def _joined(self) -> Iterator[bytes]:
        start = 0
        for position in sorted(self._new):
            yield from self._unchanged(start, position)
            yield self._new[position]
            start = position + 1
        yield from self._unchanged(start, len(self._shelf))

    def _unchanged(self, start: int, stop: int) -> Iterator[bytes]:
        for position in range(start, stop, BATCH_SIZE):
            yield self._shelf.joined(position, min(position + BATCH_SIZE, stop))

    def _filing_order(self) -> list[int]:
        keys = list(map(_sort_key, *map(self._revision.of_rows, ("filing_key", "heading", "id"))))
        keys += (_sort_key(r.filing_key, r.heading.text, r.id) for r in self._carried_over)
        return sorted(range(len(keys)), key=keys.__getitem__)


def _sort_key(filing_key: str, heading: str, id: str) -> bytes:
    """Refused rows go last."""
    return f"{filing_key}\0{heading}\0{id}".encode() if id else b"\xff"
