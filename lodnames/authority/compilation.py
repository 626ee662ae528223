"""A whole authority file in memory, for the commands that need all its records at once."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.merging import content, merge
from lodnames.authority.record import Record
from lodnames.model import Row, batches


def compile_records(
    rows: Iterable[Row], cataloguer: Cataloguer
) -> tuple[list[Record], list[tuple[Row, str]]]:
    """The records that `convert` would write, and the refused rows with their reasons."""
    refusals = []
    records: dict[str, Record] = {}
    sources: dict[str, list[Row]] = defaultdict(list)
    for batch in batches(rows):
        for row, result in zip(batch, cataloguer.catalogue_all(batch), strict=True):
            if isinstance(result, str):
                refusals.append((row, result))
            else:
                records.setdefault(result.id, result)
                sources[result.id].append(row)
    for id, group in sources.items():
        if len(group) > 1:
            group[:] = dict.fromkeys(map(content, group))
            records[id] = merge(group, cataloguer)
    holders = Counter(record.key for record in records.values() if not record.deprecated)
    return [
        merge(sources[id], cataloguer, distinguish=True)
        if holders[record.key] > 1 and record.is_distinguishable
        else record
        for id, record in records.items()
    ], refusals
