"""Rows and records that have one id become one record. Their order makes no difference."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.edits import (
    add_facts,
    add_links,
    add_variants,
    edit,
    flag_stale_dates,
    take_cells,
    with_sources_of,
)
from lodnames.authority.identifiers import Identifier
from lodnames.authority.namesakes import conflicting_identifiers
from lodnames.authority.record import Record
from lodnames.dates import Dates, dates_differ
from lodnames.errors import RefusedNameError
from lodnames.headings.keys import naco_key
from lodnames.messages import ReviewFlag, review_flag
from lodnames.model import Fact, Input, Row, SourceRecord
from lodnames.text import tidy

_FORMS_QUOTED = 5

Catalogued = tuple[Record, Row]


def content_of(item: Input) -> str:
    """Return what the item says, apart from where it stands, as a key to compare it by."""
    if isinstance(item, SourceRecord):
        return repr(item.content)
    return repr(item._replace(source="", number=0, columns=(), cells=()))


def merge(items: Sequence[Input], cataloguer: Cataloguer, distinguish: bool = False) -> Record:
    """The items must differ in their content."""
    sources = [item for item in items if isinstance(item, SourceRecord)]
    rows = [item for item in items if isinstance(item, Row)]
    named = [row for row in rows if not row.links_only]
    if sources:
        record = _unite(sources, cataloguer)
        record = _apply_rows(record, named, cataloguer) if named else record
    else:
        record = _merge_rows(named or rows, cataloguer, distinguish)
    accepted = (cataloguer.catalogue(row) for row in rows if row.links_only and row.same_as)
    if links := _union(own.matches + own.identities for own in accepted):
        record = add_links(record, links)
    is_reviewed = named and all(row.sheet_record for row in named)
    if not is_reviewed and (conflicts := conflicting_identifiers([*sources, *named])):
        record = _flag(record, [review_flag("ConflictingIdentifiers", ", ".join(conflicts))])
    return record


def _unite(sources: Sequence[SourceRecord], cataloguer: Cataloguer) -> Record:
    """The fullest heading wins, and the record keeps all that its versions hold."""
    records = map(cataloguer.catalogue, sorted(sources, key=content_of))
    first, *others = sorted(records, key=lambda r: (r.deprecated, -len(r.key), _fullest_first(r)))
    merged = first
    for other in others:
        merged = add_variants(merged, [other.heading.text, *other.variants])
        merged = add_facts(add_links(merged, other.matches, other.identities), other.facts)
        former = _union([merged.former_headings, other.former_headings])
        merged = edit(merged, former_headings=tuple(f for f in former if f != first.heading.text))
    if not others:
        return first
    forms = [other.heading.text for other in others if other.key != first.key]
    return with_sources_of(_flag(merged, _several_forms(forms)), [first, *others])


def _apply_rows(record: Record, rows: Sequence[Row], cataloguer: Cataloguer) -> Record:
    """Rows edit an existing record: they add variants and links, or decide another heading."""
    changed = [row for row in rows if tidy(row.heading) not in ("", record.heading.text)]
    if changed and any(tidy(row.heading) == record.heading.text for row in rows):
        forms = sorted(tidy(row.heading) for row in changed)  # other rows were given this id
        record = _flag(add_variants(record, forms), _several_forms(forms))
    elif changed:
        record = _change_heading(record, _merge_rows(changed, cataloguer))
    elif any(row.sheet_record for row in rows) and not any(row.pending for row in rows):
        record = edit(record, flags=(), confidence=1.0)  # the cataloguer has cleared the review
    cells: list[Fact] = []
    for row in sorted(rows, key=content_of):
        own = cataloguer.catalogue(row)
        typed = [own.heading.text] if not row.heading else []
        record = add_variants(record, [*typed, *map(tidy, row.variant_names)])
        held = set(map(Identifier.of, record.matches + record.identities))  # in any spelling
        new = (
            [iri for iri in iris if Identifier.of(iri) not in held]
            for iris in (own.matches, own.identities)
        )
        record = add_links(record, *new)
        cells += own.facts
        record = _flag(record, [flag for flag in own.flags if flag not in own.name.flags])
    # A sheet shows the whole record, so it can also remove a value. Any other table only adds.
    record = take_cells(record, cells, {c for row in rows if row.sheet_record for c in row.columns})
    return flag_stale_dates(record) if changed else record


def _change_heading(record: Record, decided: Record) -> Record:
    kept = replace(
        record,
        convention=decided.convention,
        name=decided.name,
        heading=decided.heading,
        key=decided.key,
        confidence=decided.confidence,
        flags=decided.flags,
        variants=tuple(form for form in record.variants if form != decided.heading.text),
        former_headings=tuple(f for f in record.former_headings if f != decided.heading.text),
    )
    kept = replace(kept, variant_keys=tuple(map(naco_key, kept.variants)))
    return add_variants(with_sources_of(kept, [record]), [record.heading.text])


def _merge_rows(rows: Sequence[Row], cataloguer: Cataloguer, distinguish: bool = False) -> Record:
    if len(rows) == 1:
        return cataloguer.catalogue(rows[0], distinguish)
    catalogued = ((cataloguer.catalogue(row), row) for row in sorted(rows, key=content_of))
    ranked = sorted(catalogued, key=lambda pair: _fullest_first(pair[0]))
    decisions = _decisions(ranked, cataloguer)
    chosen, row = (decisions or ranked)[0]
    dates = _pooled_dates([chosen, *(record for record, _ in ranked)])
    pooled = _pooled_row(row, [other for _, other in ranked])._replace(id=chosen.id)
    if dates and (dates[0].birth or dates[0].death or dates[0].activity):
        pooled = pooled._replace(dates=dates[0].text)
    merged = cataloguer.catalogue(pooled, distinguish)

    name = naco_key(merged.heading.preferred_name)
    others = [record for record, _ in ranked if naco_key(record.heading.preferred_name) != name]
    agreeing = [record for record, other in ranked if other.heading == row.heading != ""]
    forms = [record.heading.text for record in others]
    merged = add_variants(merged, [*forms, *_union(r.variants for r in others + agreeing)])

    # Rows without an id differ only in case, which needs no review.
    rivals = [r.heading.text for r, other in decisions if other.id and other.heading != row.heading]
    conflicts = [review_flag("ConflictingDates", dates[0].text, other.text) for other in dates[1:2]]
    return _flag(merged, [*conflicts, *_several_forms(rivals if decisions else forms)])


def _fullest_first(record: Record) -> tuple[object, ...]:
    name = record.name.direct_order
    accents = sum(not letter.isascii() for letter in name)
    rank = (record.deprecated, -len(name), -accents, -len(record.name.titles), -record.confidence)
    return *rank, record.heading.text, record.convention.tag


def _decisions(ranked: Sequence[Catalogued], cataloguer: Cataloguer) -> list[Catalogued]:
    """Return the rows whose heading a cataloguer chose. The first of them wins.

    A review sheet has our heading on every row, so a decision is a heading that is not ours. Rows
    that were given one id only now each show the heading that we made for that row alone.
    """
    given = [(record, row) for record, row in ranked if row.heading]
    if len({row.heading for _, row in given}) < 2 or not all(row.name for _, row in given):
        return given
    shown_together: dict[str, list[Row]] = {}
    for _, row in ranked:
        shown_together.setdefault(row.sheet_record or (row.id and row.name), []).append(row)
    ours: dict[Row, str] = {}
    for rows in shown_together.values():
        ours |= dict.fromkeys(rows, _our_heading(rows, cataloguer))
    return [(record, row) for record, row in given if ours[row] not in ("", row.heading)] or given


def _our_heading(rows: Sequence[Row], cataloguer: Cataloguer) -> str:
    with suppress(RefusedNameError):
        return _merge_rows([row._replace(heading="") for row in rows], cataloguer).heading.text
    return ""


def _pooled_dates(records: Sequence[Record]) -> list[Dates]:
    """Return the fullest dates that agree with the first record's, then those that conflict."""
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
        variant_names=_union(other.variant_names for other in [row, *rows]),
        same_as=_union(other.same_as for other in rows),
        identities=_union(other.identities for other in rows),
        facts=tuple(dict.fromkeys(fact for other in [row, *rows] for fact in other.facts)),
    )


def _several_forms(forms: Iterable[str]) -> list[ReviewFlag]:
    quoted = [f"“{form}”" for form in dict.fromkeys(forms)]
    return [review_flag("SeveralForms", ", ".join(quoted[:_FORMS_QUOTED]))] if quoted else []


def _flag(record: Record, flags: Sequence[ReviewFlag]) -> Record:
    return edit(record, flags=tuple(dict.fromkeys([*record.flags, *flags])))


def _union(groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(value for group in groups for value in group))
