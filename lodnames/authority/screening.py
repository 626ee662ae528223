"""Give a heading that already exists the doubts and refusals that its text would get in a list."""

from msgspec.structs import replace

from lodnames.conventions import terms
from lodnames.errors import RefusedNameError
from lodnames.messages import review_flag
from lodnames.model import Row
from lodnames.names.context import ParseContext
from lodnames.names.name import Name
from lodnames.names.pipeline import read_name

# A heading in direct order states its entry element, so only these doubts remain about it.
_ABOUT_THE_TEXT = (
    *("OddCharacters", "UnknownAbbreviation", "UnknownAddition", "MayBeBody"),
    *("UnreadDates", "UnlikelyDates", "ConflictingDates"),
)


def screen_heading(name: Name, row: Row, context: ParseContext, may_refuse: bool = False) -> Name:
    """Add the doubts to `name`, which is the analysis of the row's heading.

    A name in a bibliographic record can be refused. Any other heading is somebody's decision, so
    it is only flagged, and not even that once a cataloguer has cleared its review.
    """
    if row.sheet_record and not row.pending:
        return name
    try:
        listed = read_name(Row(row.heading, kind=row.kind), context)
    except RefusedNameError as error:
        if may_refuse:
            raise
        return name.flagged(review_flag("WouldBeRefused", str(error)))
    is_inverted = terms.KNOWN_BY_SURNAME in listed.traits
    flags = [flag for flag in listed.flags if is_inverted or flag.reason in _ABOUT_THE_TEXT]
    if not flags:
        return name
    return replace(
        name,
        flags=tuple(dict.fromkeys([*flags, *name.flags])),
        confidence=min(name.confidence, listed.confidence, 0.5),
        readings=listed.readings if is_inverted else (),
    )
