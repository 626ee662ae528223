"""The cataloguer makes a Record from a row, or from a record that a file already has."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache, lru_cache, partial, reduce

from msgspec.structs import replace

from lodnames.authority.cells import with_cells
from lodnames.authority.consultation import consult
from lodnames.authority.countries import find_convention
from lodnames.authority.existing import (
    disagreement,
    expected_heading,
    is_access_point,
    plain_heading,
    read_heading,
    read_our_heading,
)
from lodnames.authority.identifiers import derived_id, sort_links
from lodnames.authority.normalization import NAME_KINDS, normalize_row, usable_row
from lodnames.authority.record import Record
from lodnames.authority.screening import screen_heading
from lodnames.authority.settings import Settings
from lodnames.conventions import Convention, conventions_with, terms
from lodnames.errors import ConventionError, RefusedNameError
from lodnames.headings.heading import Heading, make_heading
from lodnames.headings.keys import naco_key
from lodnames.headings.variant_kinds import Kind
from lodnames.headings.variants import VariantMaker, translate_titles
from lodnames.inputs.encodings import garbled_letters
from lodnames.messages import flag_from_note, review_flag
from lodnames.model import Fact, Input, Row, SourceRecord
from lodnames.names.context import Draft, ParseContext
from lodnames.names.lexicon import lexicon_with
from lodnames.names.name import Name
from lodnames.names.pipeline import make_draft, read_draft, read_name
from lodnames.names.scorer import prior_for
from lodnames.text import memoize, printable, tidy

__all__ = ["Cataloguer", "Settings", "cataloguer_for"]

_SETTLED = 0.9999  # the confidence that a hint or a local lexicon gives
_ABOUT_THE_SPLIT = ("UnclearBoundary", "NoSurname", "SurnameFirst", "MayBePlace", "MayBeSurname")


class Cataloguer:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.conventions = conventions_with(settings.convention_files)
        self.default = self.conventions.get(settings.convention)
        self.lexicon = lexicon_with(settings.lexicon)
        self.context = cache(self._context)
        self._variants = memoize(partial(VariantMaker, self.conventions))

    def catalogue(self, item: Input, distinguish: bool = False) -> Record:
        """Make the record of a row, or analyse an existing record. Raise RefusedNameError.

        With `distinguish`, a new heading gets the additions that tell the person from a namesake.
        """
        if known := self.settings.known:
            return consult(known, item, self, distinguish)
        return self.catalogue_alone(item, distinguish)

    def catalogue_alone(self, item: Input, distinguish: bool = False) -> Record:
        """Do the same without consulting the known file."""
        draft = self._start(item)
        if isinstance(draft, Record):
            return draft
        name = read_draft(draft)
        if distinguish:
            name = name.having(terms.TO_DISTINGUISH)
        return with_cells(self._from_name(draft.row, name, draft.context), draft.row)

    def catalogue_all(self, items: Iterable[Input]) -> list[Record | str]:
        """Return the record of each item, or the reason why it is refused.

        These are the steps of `catalogue`. Each runs over the whole batch, with similar names
        together, which is a quarter faster because its code stays in the processor's cache.
        """
        if self.settings.known:
            return list(map(self._record_or_refusal, items))
        results: dict[int, Record | str] = {}
        drafts: dict[int, Draft] = {}
        names: dict[int, Name] = {}
        for at, item in enumerate(items):
            try:
                started = self._start(item)
            except RefusedNameError as error:
                results[at] = str(error)
                continue
            if isinstance(started, Draft):
                drafts[at] = started
            else:
                results[at] = started
        for at in sorted(drafts, key=lambda at: (drafts[at].flags, len(drafts[at].tokens))):
            try:
                names[at] = read_draft(drafts[at])
            except RefusedNameError as error:
                results[at] = str(error)
        for at, name in names.items():
            try:
                row = drafts[at].row
                results[at] = with_cells(self._from_name(row, name, drafts[at].context), row)
            except RefusedNameError as error:
                results[at] = str(error)
        return [results[at] for at in range(len(results))]

    def _record_or_refusal(self, item: Input) -> Record | str:
        try:
            return self.catalogue(item)
        except RefusedNameError as error:
            return str(error)

    def under_heading(self, row: Row, context: ParseContext, rule: str, nickname: str) -> Record:
        """Make the record of a row whose heading is settled, and so is not judged."""
        try:
            name, heading = read_heading(row, context, rule)
        except RefusedNameError:
            name, heading = plain_heading(row.heading)
        record = self._record(row, replace(name, nickname=nickname), heading, context)
        return with_cells(record, row)

    def _start(self, item: Input) -> Record | Draft:
        """Return the record of an item that has a heading, or else the draft of its name."""
        row = normalize_row(usable_row(item))
        context = self.context(row.convention)
        if isinstance(item, SourceRecord):
            return self._from_source(item, row, context)
        if row.heading:
            return with_cells(self._from_heading(row, context), row)
        return make_draft(row, context)

    def compare(self, row: Row) -> dict[Convention, Heading]:
        """Return the name's heading under each convention."""
        row = normalize_row(row)
        row = row._replace(name=row.name or ("" if row.surnames or row.forenames else row.heading))
        own, names = self.context(row.convention), {}
        for convention in self.conventions:
            with suppress(RefusedNameError):  # Its language may take a word for that of a body.
                names[convention] = read_name(row, self.context(convention.tag))
        # A convention that does not know a title would take it for a forename.
        first = [names[own.convention]] if own.convention in names else []
        best = max([*first, *names.values()], key=lambda name: len(name.titles), default=Name())
        return {
            convention: make_heading(
                name
                if len(name.titles) == len(best.titles)
                else translate_titles(best, convention),
                convention,
                self.settings.date_style,
            )
            for convention, name in names.items()
        }

    def _context(self, convention_name: str) -> ParseContext:
        try:
            named = tidy(convention_name) or self.default.tag
            convention = find_convention(self.conventions, named) or self.default
        except ConventionError as error:
            raise RefusedNameError(str(error)) from error
        if convention_name != convention.tag:
            return self.context(convention.tag)
        return ParseContext(
            convention, self.lexicon, prior_for(convention.shares, self.settings.style)
        )

    def variant_kinds(self, record: Record, row: Row) -> dict[str, str]:
        """Return the kind of each variant. One that no rule makes was given by a cataloguer."""
        made = self.possible_variants(record, normalize_row(row))
        return {variant: made.get(variant, Kind.GIVEN) for variant in record.variants}

    def possible_variants(self, record: Record, row: Row) -> dict[str, str]:
        """Return the variants of every kind, even of those that the convention leaves out."""
        maker = self._variants(self.context(record.convention.tag))
        return {} if record.other_kind else maker.all_forms(row, record.name, record.heading)

    def _heading(self, name: Name, context: ParseContext) -> Heading:
        return make_heading(name, context.convention, self.settings.date_style)

    def _from_name(self, row: Row, name: Name, context: ParseContext) -> Record:
        record = self._record(row, name, self._heading(name, context), context)
        if name.flags or (name.titles and name.confidence < 1):
            return self._with_alternatives(record, context)
        return record

    def _from_heading(self, row: Row, context: ParseContext) -> Record:
        """Keep the row's heading, and flag it if the other columns or the convention differ."""
        if row.kind and row.kind not in NAME_KINDS:
            return self._of_other_kind(row, context)
        own = None
        if row.name or row.forenames or row.surnames:
            with suppress(RefusedNameError):  # the heading overrules a refusal too
                own = self._from_name(row, read_name(row, context), context)
        if own and own.heading.text == row.heading:
            if row.pending and not own.flags:
                is_unsettled = own.confidence < _SETTLED
                return self._from_name(row, _still_pending(own.name, row, is_unsettled), context)
            confirmed = own.flags and not row.pending
            return replace(own, confidence=1.0, flags=(), alternatives=()) if confirmed else own
        name, heading = read_heading(row, context)
        if own and (reason := disagreement(row, name, own.name, own.heading)):
            name = name.flagged(reason)
            row = row._replace(variant_names=(*row.variant_names, own.heading.text))
        else:
            name = _flag_departure(name, row, context)
        if own:
            name = replace(name, dates=name.dates or own.name.dates, nickname=own.name.nickname)
        if own or not (row.name or row.forenames or row.surnames):
            name = screen_heading(name, row, context, may_refuse=is_access_point(row))
        if not own or _was_offered(own.heading.text, row):
            name = _still_pending(name, row, bool(own))
        return self._with_other_headings(self._record(row, name, heading, context), context)

    def _from_source(self, source: SourceRecord, row: Row, context: ParseContext) -> Record:
        record = self._analyse(source, row, context)
        given = record.name_facts
        if source.is_ours:  # in MARC, we write only the part that is fuller
            given.append(Fact("fullerForm", record.name.fuller_addition))
        given += (f for f in source.facts if (f.mapping, f.value) == ("variant", row.heading))
        matches, identities = sort_links(row.same_as, row.identities)
        return replace(
            record,
            matches=matches,
            identities=identities,
            facts=tuple(fact for fact in source.facts if fact not in given),
            former_headings=source.former_headings,
            deprecated=source.deprecated,
            successors=source.successors,
            iri=source.iri,
            source=source,
        )

    def _analyse(self, source: SourceRecord, row: Row, context: ParseContext) -> Record:
        """What the parser refuses in a list is no reason to refuse a library's record."""
        if source.kind not in NAME_KINDS:
            return self._of_other_kind(row, context)
        for attempt in (row, row._replace(dates="", fuller_form="")):
            with suppress(RefusedNameError):
                return self._analyse_name(source, attempt, context)
        record = self._of_other_kind(row._replace(kind=source.kind), context)
        return replace(record, flags=(review_flag("UnknownWords", row.heading),))

    def _analyse_name(self, source: SourceRecord, row: Row, context: ParseContext) -> Record:
        if source.is_ours:
            name, heading = read_our_heading(row, source, context)
            return self._record(row, name, heading, context, own_variants=True)
        name, heading = read_heading(row, context)
        name = screen_heading(_flag_departure(name, row, context), row, context)
        is_odd = any(flag.reason == "OddCharacters" for flag in name.flags)
        if not is_odd and (garbled := garbled_letters(row.heading)):
            name = name.flagged(review_flag("OddCharacters", garbled))
        record = self._record(row, name, heading, context, own_variants=bool(row.variant_names))
        return self._with_other_headings(record, context)

    def _of_other_kind(self, row: Row, context: ParseContext) -> Record:
        record = self._record(row, *plain_heading(row.heading), context, own_variants=True)
        return replace(record, other_kind=row.kind)

    def _record(
        self,
        row: Row,
        name: Name,
        heading: Heading,
        context: ParseContext,
        own_variants: bool = False,
    ) -> Record:
        """With `own_variants`, the row's variants are a cataloguer's, and none is added."""
        key = naco_key(heading.text)
        if own_variants:
            variants = tuple(f for f in dict.fromkeys(row.variant_names) if f != heading.text)
            keys = tuple(map(naco_key, variants))
        else:
            keys, variants = self._variants(context).make(row, name, heading, key)
        id, convention = row.id or derived_id(row), context.convention
        record = Record(
            id, convention, name, heading, key, variants, keys, name.confidence, name.flags
        )
        return replace(record, real_name=row.real_name) if row.real_name else record

    def _with_other_headings(self, record: Record, context: ParseContext) -> Record:
        name = record.name
        if not name.readings:
            return record
        headings = (self._heading(name.read_as(reading), context).text for reading in name.readings)
        others = tuple(h for h in dict.fromkeys(headings) if h != record.heading.text)
        return replace(record, alternatives=others)

    def _with_alternatives(self, record: Record, context: ParseContext) -> Record:
        record, name = self._with_other_headings(record, context), record.name
        if (
            record.alternatives
            or name.confidence == 1
            or (record.heading.entry == "surname" and not name.readings)
        ):
            return record
        # Where the surnames begin makes no difference to this heading.
        flags = tuple(d for d in name.flags if d.reason not in _ABOUT_THE_SPLIT)
        return replace(record, flags=flags, confidence=name.confidence if flags else 1.0)


def _still_pending(name: Name, row: Row, is_unsettled: bool) -> Name:
    """Give a name the doubts in its row's review cell, unless reading it again has settled them.

    A sheet made from records has no name as it was typed, which would show the doubts again.
    """
    if name.flags or not row.pending or (row.name and not is_unsettled):
        return name
    notes = map(str.strip, printable(row.pending).split("|"))
    return reduce(Name.flagged, map(flag_from_note, notes), name)


def _was_offered(heading: str, row: Row) -> bool:
    """Tell whether a sheet has this heading as an alternative.

    Then the sheet was made by another release or in another style, and its own was not corrected.
    """
    cells = dict(zip(row.columns, row.cells, strict=False))
    return heading in map(str.strip, cells.get("alternatives", "").split("|"))


def _flag_departure(name: Name, row: Row, context: ParseContext) -> Name:
    expected = expected_heading(row, context).text
    return (
        name if expected == row.heading else name.flagged(review_flag("HeadingDeparts", expected))
    )


@lru_cache(maxsize=4)
def cataloguer_for(settings: Settings) -> Cataloguer:
    return Cataloguer(settings)
