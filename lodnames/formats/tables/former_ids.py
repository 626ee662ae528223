"""Decides whether a corrected row keeps the id that is derived from its cells as they were typed.

It does, unless that would give one name two records, or two names one record.
"""

import pickle
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from lodnames.authority.normalization import id_of
from lodnames.model import Repair, Row, batches


def with_settled_ids(rows: Iterable[Row]) -> Iterator[Row]:
    """Settle the ids of a table if any of its first rows was corrected."""
    rows = iter(rows)
    first = next(batches(rows), [])
    return settle_ids(chain(first, rows)) if any(map(_former, first)) else chain(first, rows)


def settle_ids(rows: Iterable[Row], shares: bool = False) -> Iterator[Row]:
    """With `shares`, the other rows of a corrected name take its id, having had none of their own.

    The rows wait on disk, because only the last may show a conflict.
    """
    with tempfile.TemporaryFile() as spool:
        count = 0
        pairs: set[tuple[str, str]] = set()
        for batch in batches(rows):
            pairs.update((_former(row), _new(row)) for row in batch if _former(row))
            pickle.dump(batch, spool)
            count += 1

        def spooled() -> Iterator[Row]:
            spool.seek(0)
            return chain.from_iterable(pickle.load(spool) for _ in range(count))

        uses = Counter(chain.from_iterable(pairs))
        if pairs and not shares:
            uses.update(filter(uses.__contains__, (_new(r) for r in spooled() if not _former(r))))
        kept = {new: former for former, new in pairs if uses[former] == uses[new] == 1}
        for row in spooled():
            if _former(row) or (shares and kept):
                id, flags = kept.get(_new(row), ""), row.repair.flags if row.repair else ()
                row = row._replace(repair=Repair(id, flags) if id or flags else None)
            yield row


def _former(row: Row) -> str:
    return row.repair.id if row.repair else ""


def _new(row: Row) -> str:
    return id_of(row._replace(repair=None))
