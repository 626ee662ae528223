"""From a row to its authority record."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from lodnames.authority.existing import as_recorded, disagreement, expected_heading, read_heading
from lodnames.authority.identifiers import derived_id
from lodnames.authority.links import sort_links
from lodnames.authority.record import Record
from lodnames.authority.tidying import normalize_row
from lodnames.conventions import (
    Convention,
    ConventionFile,
    conventions_with,
    load_conventions,
    terms,
)
from lodnames.errors import ConventionError, InputError, RefusedNameError
from lodnames.headings.heading import DATE_STYLES, Heading, make_heading
from lodnames.headings.keys import naco_key
from lodnames.headings.variants import drop_duplicates, make_variants, translate_titles
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.context import ParseContext
from lodnames.names.lexicon import LocalName, lexicon_with, read_local_names
from lodnames.names.name import Name
from lodnames.names.pipeline import read_name
from lodnames.names.scorer import STYLES, prior_for
from lodnames.text import tidy

_ABOUT_THE_BOUNDARY = ("UnclearBoundary", "NoSurname", "SurnameFirst", "MayBePlace", "MayBeSurname")


class Settings(NamedTuple):
    """Every choice that affects a record, as plain values that can be sent to any process."""

    convention: str = ""
    convention_files: tuple[ConventionFile, ...] = ()
    lexicon: tuple[LocalName, ...] = ()
    style: str = ""
    date_style: str = "comma"

    @classmethod
    def load(
        cls,
        convention: str = "",
        convention_paths: Iterable[Path | str] | None = None,
        lexicon_paths: Iterable[Path | str] | None = None,
        style: str | None = None,
        date_style: str = "comma",
    ) -> "Settings":
        """Reads and checks the user's files, and the convention's name."""
        conventions = load_conventions(convention_paths or ())
        lexicon = read_local_names(tuple(map(Path, lexicon_paths or ())))
        for choice, allowed in ((style or STYLES[0], STYLES), (date_style, DATE_STYLES)):
            if choice not in allowed:
                raise InputError(f'"{choice}" is no style: choose one of {", ".join(allowed)}')
        tag = conventions.get(convention).tag
        return cls(tag, conventions.own_files, lexicon, style or "", date_style)


class Cataloguer:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.conventions = conventions_with(settings.convention_files)
        self.default = self.conventions.get(settings.convention)
        self.lexicon = lexicon_with(settings.lexicon)
        self.parser = cache(self._parser)
        self._abroad = cache(self._other_countries)

    def catalogue(self, row: Row, distinguish: bool = False) -> Record:
        """Raises RefusedNameError. To `distinguish` adds what tells the person from a namesake."""
        row = normalize_row(row)
        parser = self.parser(row.convention)
        if row.heading:
            return self._established(row, parser)
        name = read_name(row, parser)
        if distinguish:
            name = name.having(terms.TO_DISTINGUISH)
        return self._made(row, name, parser)

    def catalogue_all(self, rows: Sequence[Row]) -> list[Record | str]:
        """Return each row's record, or the reason why the row is refused."""
        results: list[Record | str] = []
        for row in rows:
            try:
                results.append(self.catalogue(row))
            except RefusedNameError as error:
                results.append(str(error))
        return results

    def compare(self, row: Row) -> dict[Convention, Heading]:
        """The name's heading under each convention."""
        row = normalize_row(row)
        row = row._replace(name=row.name or ("" if row.surnames or row.forenames else row.heading))
        names = [read_name(row, self.parser(convention.tag)) for convention in self.conventions]
        # A convention that does not know a title would take it for a forename.
        best = max(names, key=lambda name: len(name.titles))
        return {
            convention: make_heading(
                name
                if len(name.titles) == len(best.titles)
                else translate_titles(best, convention),
                convention,
                self.settings.date_style,
            )
            for name, convention in zip(names, self.conventions, strict=True)
        }

    def _parser(self, convention_name: str) -> ParseContext:
        try:
            convention = self.conventions.get(tidy(convention_name) or self.default.tag)
        except ConventionError as error:
            raise RefusedNameError(str(error)) from error
        if convention_name != convention.tag:
            return self.parser(convention.tag)
        return ParseContext(
            convention, self.lexicon, prior_for(convention.shares, self.settings.style)
        )

    def _other_countries(self, home: Convention) -> list[Convention]:
        languages = {c.language for c in self.conventions if c.iri in home.lineage}
        return [
            c for c in self.conventions if c.country != home.country and c.language in languages
        ]

    def _heading(self, name: Name, parser: ParseContext) -> Heading:
        return make_heading(name, parser.convention, self.settings.date_style)

    def _made(self, row: Row, name: Name, parser: ParseContext) -> Record:
        return self._record(row, name, self._heading(name, parser), parser)

    def _established(self, row: Row, parser: ParseContext) -> Record:
        own = None
        if not row.recorded and (row.name or row.forenames or row.surnames):
            with suppress(RefusedNameError):  # the heading overrules a refusal too
                own = self._made(row, read_name(row, parser), parser)
        if own and own.heading.text == row.heading:
            confirmed = own.flags and not row.pending
            return replace(own, confidence=1.0, flags=(), alternatives=()) if confirmed else own
        name, heading = read_heading(row, parser)
        if row.recorded and row.recorded.base:
            return self._record(row, *as_recorded(row, row.recorded, name, heading, parser), parser)
        if own and (reason := disagreement(row, name, own.name, own.heading)):
            name = name.flagged(reason)
            row = row._replace(variant_names=(*row.variant_names, own.heading.text))
        elif (proposed := expected_heading(row, parser).text) != row.heading:
            name = name.flagged(review_flag("HeadingDeparts", proposed))
        if own:
            name = replace(name, dates=name.dates or own.name.dates, nickname=own.name.nickname)
        if row.recorded and row.recorded.uri:
            row = row._replace(same_as=(*row.same_as, row.recorded.uri))
        return self._record(row, name, heading, parser)

    def _record(self, row: Row, name: Name, heading: Heading, parser: ParseContext) -> Record:
        key, recorded = naco_key(heading.text), row.recorded
        if recorded and (recorded.base or row.variant_names):
            # An authority record's references are its cataloguer's, and are left as they are.
            variants = tuple(f for f in dict.fromkeys(row.variant_names) if f != heading.text)
            keys = tuple(map(naco_key, variants))
        else:
            abroad = self._abroad(parser.convention) if name.titles else ()
            keys, variants = drop_duplicates(key, make_variants(row, name, heading, parser, abroad))
        id, convention = row.id or derived_id(row), parser.convention
        authority = Record(
            id, convention, name, heading, key, variants, keys, name.confidence, name.flags
        )
        if not recorded and (name.flags or (name.titles and name.confidence < 1)):
            authority = self._with_alternatives(authority, parser)
        if row.real_name or row.same_as or row.identities:
            matches, identities = sort_links(row.same_as, row.identities)
            authority = replace(
                authority, real_name=row.real_name, matches=matches, identities=identities
            )
        if recorded:
            authority = replace(
                authority,
                former_headings=recorded.former_headings,
                deprecated=recorded.deprecated,
                replaced_by=recorded.replaced_by,
            )
        return authority

    def _with_alternatives(self, authority: Record, parser: ParseContext) -> Record:
        name = authority.name
        headings = (self._heading(name.read_as(reading), parser).text for reading in name.readings)
        alternatives = tuple(h for h in dict.fromkeys(headings) if h != authority.heading.text)
        if (
            alternatives
            or name.confidence == 1
            or (authority.heading.entry == "surname" and not name.readings)
        ):
            return replace(authority, alternatives=alternatives)
        # Where the surnames begin makes no difference to this heading.
        flags = tuple(d for d in name.flags if d.reason not in _ABOUT_THE_BOUNDARY)
        return replace(authority, flags=flags, confidence=name.confidence if flags else 1.0)


@lru_cache(maxsize=4)
def cataloguer_for(settings: Settings) -> Cataloguer:
    return Cataloguer(settings)
