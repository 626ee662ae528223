"""Check existing headings against a convention, with the converter's reading and its doubts."""

import re
from contextlib import suppress
from typing import NamedTuple

from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.existing import (
    expected_heading,
    expected_name,
    is_access_point,
    written_like,
)
from lodnames.authority.matching import without_additions
from lodnames.authority.normalization import NAME_KINDS, normalize_row, usable_row
from lodnames.authority.record import Match, Record
from lodnames.authority.screening import screen_heading
from lodnames.authority.verdicts import Verdict, has_same_entry, is_plainly_direct, judge
from lodnames.conventions import Convention, terms
from lodnames.errors import RefusedNameError
from lodnames.headings.heading import Heading, make_heading
from lodnames.headings.keys import naco_key
from lodnames.messages import ReviewFlag, review_flag
from lodnames.model import Input, Row, SourceRecord
from lodnames.names.context import ParseContext
from lodnames.names.name import Name
from lodnames.names.pipeline import read_name
from lodnames.text import fold

_ABBREVIATED = re.compile(r"([^\W\d]{2,})\.")
_ABOUT_THE_KNOWN_FILE = ("SeveralKnown", "MayBeKnown", "KnownWithdrawn")


class Finding(NamedTuple):
    row: Row
    convention: Convention
    heading: str
    proposed: Heading  # the heading itself, if there is a doubt but no better form
    verdict: Verdict
    flags: tuple[ReviewFlag, ...] = ()
    known: Match | None = None  # the record that the proposal comes from


def audit(item: Input, cataloguer: Cataloguer) -> Finding | None:
    """Return None if the heading follows its convention. Raise RefusedNameError if it is no name.

    A list with no heading column is taken to hold headings in its name column.
    """
    row = normalize_row(usable_row(item))
    if row.kind not in ("", *NAME_KINDS):
        return None
    context = cataloguer.context(row.convention)
    if not row.heading:
        cataloguer.catalogue(row)  # It is refused if the converter would refuse it.
        row = row._replace(
            heading=row.name or ", ".join(filter(None, [row.surnames, row.forenames]))
        )
    screened = screen_heading(Name(), row, context, may_refuse=is_access_point(item))
    if cataloguer.settings.known:
        stated = row._replace(source="")  # Even a bibliographic heading is compared, not replaced.
        if (given := _catalogued(stated, cataloguer)) and given.known:
            return None
        listed = _catalogued(_as_name(row), cataloguer)
        if listed and (finding := _by_known_file(row, listed, context)):
            return finding
    rule = item.rule if isinstance(item, SourceRecord) else ""
    return _by_convention(row, rule, screened, cataloguer, context)


def _catalogued(row: Row, cataloguer: Cataloguer) -> Record | None:
    with suppress(RefusedNameError):
        return cataloguer.catalogue(row)
    return None


def _as_name(row: Row) -> Row:
    return row._replace(name=row.heading, heading="", forenames="", surnames="")


def _by_known_file(row: Row, listed: Record, context: ParseContext) -> Finding | None:
    found = Finding(row, context.convention, row.heading, listed.heading, Verdict.DOUBTFUL)
    if listed.known and listed.flags:
        return found._replace(flags=listed.flags, known=listed.known)
    if listed.known:
        is_style = listed.key == naco_key(row.heading)
        verdict = Verdict.STYLE if is_style else Verdict.WRONG
        return found._replace(verdict=verdict, known=listed.known)
    if flags := tuple(flag for flag in listed.flags if flag.reason in _ABOUT_THE_KNOWN_FILE):
        return found._replace(proposed=replace(listed.heading, text=row.heading), flags=flags)
    return None


def _by_convention(
    row: Row, rule: str, screened: Name, cataloguer: Cataloguer, context: ParseContext
) -> Finding | None:
    flags = screened.flags
    try:
        name, proposed = expected_name(row, context, rule), expected_heading(row, context, rule)
    except RefusedNameError:
        if not flags:
            raise
        name = Name(phrase=row.heading, entry="phrase")
        proposed = make_heading(name, context.convention)
    found = Finding(row, context.convention, row.heading, proposed, Verdict.DOUBTFUL, flags)
    if any(flag.reason == "WouldBeRefused" for flag in flags):
        return found._replace(proposed=replace(proposed, text=row.heading))
    is_vouched = row.entry or row.place or rule
    is_direct = terms.KNOWN_BY_SURNAME not in name.traits
    if is_direct and not is_vouched and (inverted := _inverted(found, cataloguer)):
        return inverted
    proposed, unknown = _with_stops(row.heading, proposed, context)
    if proposed.text in (row.heading, row.heading.removesuffix(".")):
        if screened.readings:
            proposed = make_heading(name.read_as(screened.readings[0]), context.convention)
        return found._replace(proposed=proposed) if flags and not rule else None
    flags = tuple(dict.fromkeys([*flags, *unknown]))
    if flags:
        return found._replace(proposed=proposed, flags=flags)
    if name.flags and not has_same_entry(row.heading, proposed, context):
        return found._replace(proposed=proposed, flags=name.flags)
    verdict = judge(row.heading, name, proposed, context, cataloguer.conventions)
    return found._replace(proposed=proposed, verdict=verdict)


def _inverted(found: Finding, cataloguer: Cataloguer) -> Finding | None:
    """Luis de Granada is right as it stands, and Miguel de Cervantes is not."""
    row, context = found.row, cataloguer.context(found.row.convention)
    name = read_name(Row(row.heading, order=row.order), context, screened=False)
    if not (name.forenames and name.surnames) or any(t.form.signals for t in name.titles):
        return None
    entered = _as_name(row)._replace(entry="surname")
    inverted = written_like(row.heading, cataloguer.catalogue_alone(entered).name, context)
    flags = tuple(dict.fromkeys([*found.flags, *name.flags]))
    # "Silva, Antonio Costa e" has its surnames apart, as is right in Portuguese.
    is_apart = "," in without_additions(row.heading) and not name.titles
    is_sure = not (flags or is_apart) and is_plainly_direct(name, context)
    verdict = Verdict.WRONG if is_sure else Verdict.DOUBTFUL
    return found._replace(proposed=inverted, verdict=verdict, flags=flags)


def _with_stops(
    typed: str, proposed: Heading, context: ParseContext
) -> tuple[Heading, list[ReviewFlag]]:
    """Put back the stop of each unknown abbreviation, which the parser takes for a full stop."""
    text, flags = proposed.text, []
    for short in _ABBREVIATED.finditer(typed):
        if short.end() == len(typed) and context.is_known(fold(short[1])):
            continue
        text, count = re.subn(rf"\b{short[1]}\b(?!\.)", short[0], text, count=1)
        flags += [review_flag("UnknownAbbreviation", short[0])] * count
    return replace(proposed, text=text), flags
