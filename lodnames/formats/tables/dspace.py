"""Reads DSpace's metadata export, where each line is an item with several contributors."""

import re
from collections.abc import Iterable, Iterator, Sequence

from lodnames import limits
from lodnames.authority.normalization import corrected
from lodnames.errors import InputError
from lodnames.formats.tables.cells import Line
from lodnames.formats.tables.coauthors import split_people
from lodnames.formats.tables.columns import Cells, chosen_columns, quote_cells
from lodnames.formats.tables.vocabulary import (
    CONTRIBUTOR,
    is_listed,
    is_other_qualifier,
    placeholders,
)
from lodnames.inputs.encodings import garbling
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row

_AUTHORITY = re.compile(r"::(.*?)(?:::-?\d+)?$", re.S)
# DSpace writes this before an outside identifier for which it has no authority record yet.
_OUTSIDE_KEY = re.compile(r"will be (?:generated|referenced)(?:::([^:]*)(?:::(.*))?)?", re.S)
_ORCID = re.compile(r"(?:\d{4}-){3}\d{3}[\dX]", re.I)
# Repositories in Mexico add a person's number to the name, as in "Paz Soto, Ana%456789".
_NUMBERED = re.compile(r"(.*[^\W\d][.\s]*)[;%#*]+ ?([A-Z]{0,4}\d[\dA-Z-]{3,20})", re.S)
_CODE = re.compile(r"\S*[\d@]\S*")


def rows_from_dspace(
    header: Cells, sample: Sequence[Cells], lines: Iterable[Line], source: str, options: ReadOptions
) -> Iterator[Row]:
    """Yield a Row for each contributor. The rows have no id, since that column is the item's."""
    chosen = chosen_columns(header, options.columns, source).get("name")
    columns = chosen or _name_columns(header, sample, source, options)
    separators = ["||", options.split] if options.split else ["||"]
    roles: set[str] = set()
    nameless = 0
    for number, cells, refusal in lines:
        filled = (cells[at] for at in columns if at < len(cells))
        values = [value for cell in filled for value in split_people(cell, separators)]
        if "".join(cells[len(header) :]).strip():
            refusal = f"has {len(cells)} cells, but the header has {len(header)}"
        if refusal:
            yield Row("||".join(values), source=source, number=number, refusal=refusal)
            continue
        names = [value for value in values if not is_listed("roleWord", value)]
        roles.update(set(values).difference(names))
        nameless += not names
        for value in names:
            yield _contributor(value, source, number)._replace(order=options.order)
    if nameless:
        options.notify(f"{source}: items without a contributor: {nameless:,}")
    if roles:
        options.notify(f"{source}: roles that were not read as names: {quote_cells(sorted(roles))}")


def _name_columns(
    header: Cells, sample: Sequence[Cells], source: str, options: ReadOptions
) -> list[int]:
    found = {at: m for at, text in enumerate(header) if (m := CONTRIBUTOR.fullmatch(text.strip()))}
    if not found:
        raise InputError(
            f"{source}: is not a DSpace export: it has no dc.contributor or dc.creator column"
        )
    columns = [
        at
        for at, match in found.items()
        if not (match[1] and (is_other_qualifier(match[1]) or _holds_codes(at, sample)))
    ]
    # Fields outside Dublin Core may well name people, as Peru's renati.juror does.
    others = [text for at, text in enumerate(header) if at not in found and "." in text]
    if local := [text for text in others if _may_name_people(text)]:
        options.notify(
            f"{source}: columns not used: {quote_cells(local, len(local))}; "
            "repeat --column to choose all the columns of names"
        )
    if left_out := [header[at] for at in found if at not in columns]:
        options.notify(
            f"{source}: these columns do not name persons, and were not read: {', '.join(left_out)}"
        )
    return columns


def _may_name_people(header: str) -> bool:
    schema, element, *qualifiers = f"{header.strip().partition('[')[0].lower()}.".split(".")
    is_standard = schema in ("dc", "dcterms") and element not in ("contributor", "creator")
    return not is_standard or any(is_listed("roleWord", word) for word in (element, *qualifiers))


def _holds_codes(at: int, sample: Sequence[Cells]) -> bool:
    values = [v.strip() for cells in sample for v in "".join(cells[at : at + 1]).split("||") if v]
    codes = [value for value in values if _CODE.fullmatch(value.partition("::")[0][:200])]
    return len(codes) == len(values) > 0


def _contributor(value: str, source: str, number: int) -> Row:
    """Read one value, which is a name or "name::authority::confidence"."""
    name, *suffix = _AUTHORITY.split(value)
    row = Row(name.strip(), source=source, number=number, refusal=garbling(name))
    system, key = "dspace", "".join(suffix).strip()
    if len(name) <= limits.NAME_LENGTH and (numbered := _NUMBERED.fullmatch(row.name)):
        # A name with a semicolon is refused as it stands, so no id was derived from it.
        bare = numbered[1].strip()
        row = row._replace(name=bare) if ";" in name else corrected(row, name=bare)
        system, key = (
            (system, key) if key else ("number" if numbered[2].isdecimal() else "code", numbered[2])
        )
    if outside := _OUTSIDE_KEY.fullmatch(key):
        system, key = (part.strip() for part in outside.groups(""))
    if key.startswith(("http://", "https://")):
        return row._replace(same_as=(key,))
    # "virtual::123" numbers the relationship between one item and its author, not the author.
    if not key or key.partition("::")[0] == "virtual" or key.lower() in placeholders():
        return row
    if _ORCID.fullmatch(key):
        system, key = "orcid", key.upper()
    return row._replace(authority_keys=(f"({system.lower()}){key}",))
