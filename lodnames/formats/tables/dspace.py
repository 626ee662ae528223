"""Reads DSpace's metadata export, where each line is an item with several contributors."""

import re
from collections.abc import Iterable, Iterator, Sequence

from lodnames.errors import InputError
from lodnames.formats.tables.cells import Line
from lodnames.formats.tables.vocabulary import is_other_qualifier, placeholders
from lodnames.inputs.encodings import garbling
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row

_CONTRIBUTOR = re.compile(
    r"(?:dc|dcterms)\.(?:contributor|creator)(?:\.(\w+))?(?:\[[^]]*\])?", re.I
)
_AUTHORITY = re.compile(r"::(.*?)(?:::-?\d+)?$", re.S)
# DSpace writes this before an outside identifier for which it has no authority record yet.
_OUTSIDE_KEY = re.compile(r"will be (?:generated|referenced)(?:::([^:]*)(?:::(.*))?)?", re.S)
_ORCID = re.compile(r"(?:\d{4}-){3}\d{3}[\dX]", re.I)


def is_dspace(header: Sequence[str]) -> bool:
    return any(_CONTRIBUTOR.fullmatch(text.strip()) for text in header)


def rows_from_dspace(
    header: Sequence[str],
    lines: Iterable[Line],
    source: str,
    options: ReadOptions,
) -> Iterator[Row]:
    """Yield a Row for each contributor. The rows have no id, since that column is the item's."""
    found = {at: m for at, text in enumerate(header) if (m := _CONTRIBUTOR.fullmatch(text.strip()))}
    columns = [at for at, match in found.items() if not is_other_qualifier(match[1] or "")]
    if not found:
        raise InputError(
            f"{source}: is not a DSpace export: it has no dc.contributor or dc.creator column"
        )
    if others := [header[at] for at in found if at not in columns]:
        options.notify(
            f"{source}: these columns do not name persons, and were not read: {', '.join(others)}"
        )
    nameless = 0
    for number, cells, refusal in lines:
        values = [
            v for at in columns if at < len(cells) for v in cells[at].split("||") if v.strip()
        ]
        if "".join(cells[len(header) :]).strip():
            refusal = f"has {len(cells)} cells, but the header has {len(header)}"
        if refusal:
            yield Row("||".join(values), source=source, number=number, refusal=refusal)
            continue
        nameless += not values
        for value in values:
            yield _contributor(value.strip(), source, number)
    if nameless:
        options.notify(f"{source}: items without a contributor: {nameless:,}")


def _contributor(value: str, source: str, number: int) -> Row:
    """Read one value, which is a name or "name::authority::confidence"."""
    name, *suffix = _AUTHORITY.split(value)
    row = Row(name.strip(), source=source, number=number, refusal=garbling(name))
    system, key = "dspace", "".join(suffix).strip()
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
