"""Consult the known file: a name that matches exactly one of its records takes that heading."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from msgspec.structs import replace

from lodnames.authority.existing import is_access_point
from lodnames.authority.known import KnownFile, KnownRecord, index_of
from lodnames.authority.normalization import NAME_KINDS, normalize_row, usable_row
from lodnames.authority.recognition import Candidate, Fit, find_candidates
from lodnames.authority.record import Match, Record
from lodnames.dates import read_dates
from lodnames.errors import InputError, RefusedNameError
from lodnames.messages import ReviewFlag, counted, review_flag
from lodnames.model import Input, Row, SourceRecord, as_row
from lodnames.names.context import ParseContext

if TYPE_CHECKING:
    from lodnames.authority.cataloguer import Cataloguer

_QUOTED = 5  # headings
_ABOUT_THE_ROW = ("ConflictingDates", "UnreadDates", "UnlikelyDates")  # no record settles these


def load_known(
    items: Iterable[Input], name: str, cataloguer: "Cataloguer", notify: Callable[[str], None]
) -> KnownFile:
    """Index the persons and families of a file. `notify` is told of those that are left out."""
    faults: list[str] = []
    known = KnownFile.of(name, _known_records(items, cataloguer, faults))
    if not known.size:
        cause = f" ({faults[0]})" if faults else ""
        raise InputError(f"{name}: --known found no record of a person or a family{cause}")
    if faults:
        notify(f"--known leaves out {counted(len(faults), 'row')}. The first is {faults[0]}")
    return known


def _known_records(
    items: Iterable[Input], cataloguer: "Cataloguer", faults: list[str]
) -> Iterator[tuple[KnownRecord, ParseContext]]:
    for item in items:
        try:
            row = normalize_row(usable_row(item))
            if row.kind in ("", *NAME_KINDS):
                record = _known_record(item, row, cataloguer)
                yield record, _context_of(record, cataloguer, cataloguer.context(""))
        except RefusedNameError as error:
            faults.append(f"{as_row(item).location}: {error}")


def _known_record(item: Input, row: Row, cataloguer: "Cataloguer") -> KnownRecord:
    record = KnownRecord(
        row.id,
        row.heading,
        variants=row.variant_names,
        convention=row.convention,
        entry=row.entry,
        kind=row.kind,
        place=row.place,
        dates=row.dates,
        links=row.same_as + row.identities,
    )
    if isinstance(item, SourceRecord):
        successors = (text for s in item.successors for text in (s.id.replace(" ", ""), s.iri))
        return replace(
            record,
            iri=item.iri,
            variants=tuple(dict.fromkeys([*record.variants, *item.former_headings])),
            rule=item.rule,
            is_pending=bool(item.review),
            deprecated=item.deprecated,
            successors=tuple(filter(None, successors)),
        )
    made = cataloguer.catalogue(row)  # A sheet's variants are results, which are made again.
    return replace(
        record,
        id=made.id,
        heading=made.heading.text,
        variants=tuple(dict.fromkeys([*made.variants, *filter(None, [row.name])])),
        entry=row.entry or made.heading.entry,
        rule=made.heading.rule.iri,
        is_pending=bool(made.flags and (row.pending or not row.heading)),
        deprecated=review_flag("Withdrawn").say() in row.pending,
    )


def _context_of(record: KnownRecord, cataloguer: "Cataloguer", usual: ParseContext) -> ParseContext:
    """A record may name a convention of its library's own, which is not loaded."""
    with suppress(RefusedNameError):
        return cataloguer.context(record.convention) if record.convention else usual
    return usual


def consult(known: KnownFile, item: Input, cataloguer: "Cataloguer", distinguish: bool) -> Record:
    """Catalogue the item, and then settle or flag its heading by the known file."""
    row = normalize_row(usable_row(item))
    context, refusal = cataloguer.context(row.convention), None
    try:
        own = cataloguer.catalogue_alone(item, distinguish)
    except RefusedNameError as error:
        if not isinstance(item, Row) or (
            row.dates and not read_dates(row.dates, context.convention)
        ):
            raise
        # The known file may show that what looks like a body is a person.
        own, refusal = cataloguer.catalogue_alone(row._replace(kind=row.kind or "person")), error
    is_kept = bool(row.heading) and not is_access_point(item)
    found = [] if own.other_kind else find_candidates(own, is_kept, index_of(known), context)
    doubt = _doubt_about(found)
    if refusal and (doubt or not found):
        raise refusal
    if not found:
        return own
    first = found[0]
    if not is_kept and not doubt:
        theirs = _context_of(first.record, cataloguer, context)
        return _take_heading(own, row, first, known, cataloguer, theirs)
    if not doubt and first.record.heading == own.heading.text:
        return _confirm(own, row, first, known, cataloguer)
    if row.sheet_record and not row.pending:
        return own  # a cataloguer has reviewed it
    headings = [c.record.heading for c in found[:_QUOTED] if not c.record.deprecated]
    others = dict.fromkeys([*headings, *own.alternatives])
    others.pop(own.heading.text, None)
    flagged = _flag(own, [doubt or review_flag("KnownDiffers", _quoted(found))])
    return replace(flagged, alternatives=tuple(others))


def _doubt_about(found: Sequence[Candidate]) -> ReviewFlag | None:
    """Records that have one heading leave no doubt about the heading."""
    if not found:
        return None
    if found[0].record.deprecated:
        return review_flag("KnownWithdrawn", _quoted(found))
    if len({candidate.record.heading for candidate in found}) > 1:
        return review_flag("SeveralKnown", _quoted(found))
    return review_flag("MayBeKnown", _quoted(found)) if found[0].fit is Fit.POSSIBLE else None


def _quoted(found: Sequence[Candidate]) -> str:
    headings = list(dict.fromkeys(f"“{candidate.record.heading}”" for candidate in found))
    more = f" (+{len(headings) - _QUOTED})" if headings[_QUOTED:] else ""
    return ", ".join(headings[:_QUOTED]) + more


def _take_heading(
    own: Record,
    row: Row,
    found: Candidate,
    known: KnownFile,
    cataloguer: "Cataloguer",
    context: ParseContext,
) -> Record:
    """The record keeps the row's id and cells. Of the known record it takes only the name."""
    theirs, dates = found.record, own.name.dates
    settled = row._replace(
        id=own.id,
        name="",
        forenames="",
        surnames="",
        heading=theirs.heading,
        entry=theirs.entry,
        kind=theirs.kind,
        place=theirs.place,
        dates=dates.text if dates else "",
        variant_names=(*row.variant_names, *{found.form} - {theirs.heading}),
    )
    record = cataloguer.under_heading(settled, context, theirs.rule, own.name.nickname)
    flags = [flag for flag in own.name.flags if flag.reason in _ABOUT_THE_ROW]
    if dates and not found.dates and found.fit is not Fit.IDENTIFIER:
        flags.append(review_flag("KnownUndated", dates.text))
    if theirs.is_pending:
        flags.append(review_flag("KnownUnreviewed"))
    return _flag(replace(record, known=Match(known.name, theirs.id, theirs.iri)), flags)


def _confirm(
    own: Record, row: Row, found: Candidate, known: KnownFile, cataloguer: "Cataloguer"
) -> Record:
    """The given heading is the known file's, which answers the doubts about its form."""
    own = replace(own, known=Match(known.name, found.record.id, found.record.iri))
    if found.record.is_pending:
        return own
    standing = list(_ABOUT_THE_ROW)
    if row.name and any(flag.reason == "HeadingDisagrees" for flag in own.flags):
        try:
            listed = cataloguer.catalogue(row._replace(heading=""))
        except RefusedNameError:
            listed = None
        if not listed or listed.heading.text != own.heading.text:
            standing.append("HeadingDisagrees")
    flags = tuple(f for f in own.flags if f.reason in standing or f not in own.name.flags)
    return replace(own, flags=flags, alternatives=(), confidence=own.confidence if flags else 1.0)


def _flag(record: Record, flags: Sequence[ReviewFlag]) -> Record:
    if not flags:
        return record
    return replace(record, flags=(*record.flags, *flags), confidence=min(record.confidence, 0.5))
