"""Rows with one id as one record, and namesakes told apart."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.record import Authority
from lodnames.doubts import doubt
from lodnames.headings.keys import naco_key
from lodnames.names.reading import dates_conflict
from lodnames.rows import Row


def content(row: Row) -> Row:
    """What the row says, apart from where it stands."""
    return row._replace(source="", number=0, columns=(), cells=())


def merge(rows: Sequence[Row], cataloguer: Cataloguer, distinguish: bool = False) -> Authority:
    """The record of rows with one id. Their order makes no difference."""
    if (own := [row for row in rows if not row.links_only]) and len(own) < len(rows):
        links = _all(row.same_as for row in rows)
        rows = [row._replace(same_as=links) for row in own]
    if len(rows) == 1:
        return cataloguer.catalogue(rows[0], distinguish)
    ranked = sorted(((cataloguer.catalogue(row), row) for row in rows), key=_fullest_first)
    decided = [pair for pair in ranked if pair[1].heading]
    if len({row.heading for _, row in decided}) > 1 and all(row.name for _, row in decided):
        # A review sheet repeats our heading on each of the rows: the one changed is the decision.
        ours = merge([row._replace(heading="") for row in rows], cataloguer).heading.text
        decided.sort(key=lambda pair: pair[1].heading == ours)
    chosen, row = (decided or ranked)[0]
    records = [record for record, _ in ranked]
    rows = [row for _, row in ranked]
    dates = [record.name.dates for record in records if record.name.dates]
    fullest = max(dates, key=lambda d: (bool(d.birth) + bool(d.death), d.text), default=None)
    conflicts = [pair for pair in combinations(dict.fromkeys(dates), 2) if dates_conflict(*pair)]
    row = row._replace(
        id=chosen.id,
        dates=fullest.text if fullest and not (conflicts and chosen.name.dates) else row.dates,
        fuller_form=row.fuller_form or max(other.fuller_form for other in rows),
        real_name=row.real_name or max(other.real_name for other in rows),
        variant_names=_all(other.variant_names for other in [row, *rows]),
        same_as=_all(other.same_as for other in rows),
        identities=_all(other.identities for other in rows),
    )
    merged = cataloguer.catalogue(row, distinguish)
    others = [
        r
        for r in records
        if naco_key(r.heading.preferred_name) != naco_key(merged.heading.preferred_name)
    ]
    for record in records:
        merged = merged.with_variants(record.variants if record in others or decided else ())
    merged = merged.with_variants(record.heading.text for record in others)
    doubts = [doubt("ConflictingDates", one.text, other.text) for one, other in conflicts[:1]]
    if others and not decided:
        forms = dict.fromkeys(f"“{record.heading.text}”" for record in others)
        doubts.append(doubt("SeveralForms", ", ".join(forms)))
    return merged._replace(doubts=(*merged.doubts, *doubts))


def _fullest_first(pair: tuple[Authority, Row]) -> tuple[object, ...]:
    record, row = pair
    name = record.name.direct_order
    accents = sum(not letter.isascii() for letter in name)
    rank = (record.deprecated, -len(name), -accents, -len(record.name.titles), -record.confidence)
    return *rank, record.heading.text, record.convention.tag, repr(content(row))


def _all(groups: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(value for group in groups for value in group))
