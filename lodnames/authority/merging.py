"""Rows with one id as one record."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.record import Record
from lodnames.dates import Dates, dates_differ
from lodnames.errors import RefusedNameError
from lodnames.headings.keys import naco_key
from lodnames.messages import review_flag
from lodnames.model import Row

_FORMS_QUOTED = 5

Catalogued = tuple[Record, Row]


def content(row: Row) -> Row:
    """What the row says, apart from where it stands."""
    return row._replace(source="", number=0, columns=(), cells=())


def merge(rows: Sequence[Row], cataloguer: Cataloguer, distinguish: bool = False) -> Record:
    """The record of rows with one id. Their order makes no difference."""
    if (own := [row for row in rows if not row.links_only]) and len(own) < len(rows):
        links = _all(row.same_as for row in rows)
        rows = [own[0]._replace(same_as=links), *own[1:]]
    if len(rows) == 1:
        return cataloguer.catalogue(rows[0], distinguish)
    ranked = sorted(((cataloguer.catalogue(row), row) for row in rows), key=_fullest_first)
    chosen, row = _decision(ranked, cataloguer) or ranked[0]
    dates = _pooled_dates([chosen, *(record for record, _ in ranked)])
    pooled = _pooled_row(row, [other for _, other in ranked])._replace(id=chosen.id)
    if dates and (dates[0].birth or dates[0].death or dates[0].activity):
        pooled = pooled._replace(dates=dates[0].text)
    merged = cataloguer.catalogue(pooled, distinguish)

    name = naco_key(merged.heading.preferred_name)
    others = [record for record, _ in ranked if naco_key(record.heading.preferred_name) != name]
    decided = [record for record, other in ranked if other.heading == row.heading != ""]
    forms = [record.heading.text for record in others]
    merged = merged.with_variants([*forms, *_all(record.variants for record in others + decided)])

    flags = [review_flag("ConflictingDates", dates[0].text, other.text) for other in dates[1:2]]
    if forms and not row.heading:
        quoted = [f"“{form}”" for form in dict.fromkeys(forms)]
        flags.append(review_flag("SeveralForms", ", ".join(quoted[:_FORMS_QUOTED])))
    return replace(merged, flags=(*merged.flags, *flags))


def _fullest_first(catalogued: Catalogued) -> tuple[object, ...]:
    record, row = catalogued
    name = record.name.direct_order
    accents = sum(not letter.isascii() for letter in name)
    rank = (record.deprecated, -len(name), -accents, -len(record.name.titles), -record.confidence)
    return *rank, record.heading.text, record.convention.tag, repr(content(row))


def _decision(ranked: Sequence[Catalogued], cataloguer: Cataloguer) -> Catalogued | None:
    """The row whose heading a cataloguer gave."""
    decided = [(record, row) for record, row in ranked if row.heading]
    if len({row.heading for _, row in decided}) > 1 and all(row.name for _, row in decided):
        # A review sheet repeats our heading on each of the rows: the one changed is the decision.
        with suppress(RefusedNameError):  # then we gave none
            ours = merge([row._replace(heading="") for _, row in ranked], cataloguer).heading.text
            decided.sort(key=lambda catalogued: catalogued[1].heading == ours)
    return next(iter(decided), None)


def _pooled_dates(records: Sequence[Record]) -> list[Dates]:
    """The fullest that agree with the first record's, and then those that conflict with them."""
    given = list(dict.fromkeys(record.name.dates for record in records if record.name.dates))
    if not given:
        return []
    agreeing = (dates for dates in given if not dates_differ(given[0], dates))
    fullest = max(agreeing, key=lambda dates: bool(dates.birth) + bool(dates.death))
    return [fullest, *(dates for dates in given if dates_differ(fullest, dates))]


def _pooled_row(row: Row, rows: Sequence[Row]) -> Row:
    return row._replace(
        fuller_form=row.fuller_form or max(other.fuller_form for other in rows),
        real_name=row.real_name or max(other.real_name for other in rows),
        variant_names=_all(other.variant_names for other in [row, *rows]),
        same_as=_all(other.same_as for other in rows),
        identities=_all(other.identities for other in rows),
    )


def _all(groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(value for group in groups for value in group))
