"""The pieces of the output in their final order, with the revised ones in place."""

from collections.abc import Iterator
from itertools import count

from lodnames.authority.record import Authority
from lodnames.conversion.batches import Job, cataloguer_for
from lodnames.conversion.revision import Revision
from lodnames.conversion.spool import Spool
from lodnames.doubts import doubt
from lodnames.rows import Row
from lodnames.writers import FORMATS


class Pieces:
    """Can be read more than once."""

    def __init__(self, spool: Spool, revision: Revision, job: Job) -> None:
        self._spool, self._revision, self._job = spool, revision, job
        self._format = FORMATS[job.format]
        self._replaced: dict[int, bytes] = {}
        if not self._format.per_row:
            self._replaced = dict.fromkeys(revision.repeats, b"")
        for position, id, row in spool.rows_with(revision.revised.keys()):
            if position not in self._replaced:
                self._replaced[position] = self._render(self._shown(revision.revised[id], row), row)

    def __iter__(self) -> Iterator[bytes]:
        return self._in_filing_order() if self._job.sort else self._in_input_order()

    def _render(self, record: Authority, row: Row) -> bytes:
        return self._format.writer.render(record, row, self._job.dataset)

    def _shown(self, record: Authority, row: Row) -> Authority:
        """A row under another convention than its record's is shown with its own heading."""
        if self._format.per_row and row.convention:
            own = cataloguer_for(self._job.policy).catalogue(row)
            if own.convention is not record.convention:
                elsewhere = doubt("RecordElsewhere", record.heading.text, record.convention.tag)
                return (
                    own if own.key == record.key else own._replace(doubts=(*own.doubts, elsewhere))
                )
        return record

    def _carried_over(self) -> list[Authority]:
        return [] if self._format.per_row else self._revision.carried_over

    def _in_input_order(self) -> Iterator[bytes]:
        yield from map(self._replaced.get, count(), self._spool.pieces())
        for record in self._carried_over():
            yield self._render(record, Row())

    def _in_filing_order(self) -> Iterator[bytes]:
        shelf = self._spool.shelf()
        for piece in self._in_input_order():
            shelf.append(piece)
        keys = list(map(_sort_key, *map(self._revision.of_rows, ("filing_key", "heading", "id"))))
        keys += (_sort_key(r.filing_key, r.heading.text, r.id) for r in self._carried_over())
        return map(shelf.__getitem__, sorted(range(len(keys)), key=keys.__getitem__))


def _sort_key(filing_key: str, heading: str, id: str) -> bytes:
    """Refused rows go last."""
    return f"{filing_key}\0{heading}\0{id}".encode() if id else b"\xff"
