"""Makes a Row for each author of a publication. Nothing of the publication is taken for theirs."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lodnames.authority.normalization import corrected
from lodnames.errors import InputError
from lodnames.formats.tables.coauthors import ends_with_initials, split_people
from lodnames.formats.tables.vocabulary import is_no_author
from lodnames.inputs.encodings import garbling
from lodnames.inputs.streams import ReadOptions
from lodnames.model import FORENAMES_FIRST, SURNAMES_FIRST, Row
from lodnames.text import letters

_COLUMNS = ("name", "same_as", "publication")  # of the review sheet
_TITLE_SHOWN = 200  # characters
_ORCID = re.compile(r"(?<!\d)(\d{4})-?(\d{4})-?(\d{4})-?(\d{3}[\dXx])(?!\d)")


class Author(NamedTuple):
    name: str
    number: int  # of the row, the line or the record that has the name
    orcid: str = ""  # any text that holds it
    key: str = ""  # in the index, as "(system)key"
    former: tuple[str, str] = ("", "")  # the name and the place that a plain table would give
    refusal: str = ""


class Publication(NamedTuple):
    authors: Sequence[Author]
    title: str = ""
    unread: Sequence[str] = ()  # its other fields that name people, such as editors


def rows_of_authors(
    publications: Iterable[Publication], label: str, order: str, source: str, options: ReadOptions
) -> Iterator[Row]:
    """`label` names the format, and `order` is that of its names without a comma, if it has one."""
    total = nameless = abridged = 0
    unread: Counter[str] = Counter()
    for total, publication in enumerate(publications, 1):
        if total == 1:
            options.notify(f"{source}: read as {label}, with one row for each author")
        authors = list(_split_again(publication.authors, options.split))
        named = [a for a in authors if a.refusal or not is_no_author(a.name)]
        nameless += not named
        abridged += 0 < len(named) < len(authors)
        unread.update(publication.unread)
        title = " ".join(publication.title[:_TITLE_SHOWN].split())
        for author in named:
            yield _row(author, title, options.order or _order_of(author.name, order), source)
    if not total:
        raise InputError(f"{source}: holds no publication as {label}; --from names another format")
    if nameless:
        options.notify(f"{source}: publications without an author: {nameless:,}")
    if abridged:
        options.notify(f"{source}: publications that do not name all their authors: {abridged:,}")
    if unread:
        counts = ", ".join(f'"{field}" ({count:,})' for field, count in unread.items())
        options.notify(
            f"{source}: these also name people, and were not read: {counts}; "
            "repeat --column to choose all the fields to read"
        )


def chosen_fields(options: ReadOptions, source: str) -> list[str]:
    """Return the fields that --column names. Only names are taken from a publication."""
    fields = [choice.removeprefix("name=").strip() for choice in options.columns]
    if other := next((field for field in fields if "=" in field), ""):
        raise InputError(f"{source}: --column {other}: only names are read from a bibliography")
    return fields


def with_orcids(authors: Sequence[Author], pairs: str) -> list[Author]:
    """Read "Paz, Ana/0000-…; Rey, Luis/0000-…". A name must be one author's, and have one ORCID."""
    orcids: dict[str, set[str]] = {}
    for pair in pairs.split(";"):
        name, _, orcid = pair.partition("/")
        orcids.setdefault(letters(name), set()).add("".join(orcid.split()))
    keys = [letters(author.name) for author in authors]
    bearers = Counter(keys)
    owners = Counter(orcid for key in bearers for orcid in orcids.get(key, ()))
    sure = {key: min(found) for key, found in orcids.items() if len(found) == bearers[key] == 1}
    return [
        author._replace(orcid=sure[key]) if key in sure and owners[sure[key]] == 1 else author
        for author, key in zip(authors, keys, strict=True)
    ]


def _split_again(authors: Iterable[Author], separator: str) -> Iterator[Author]:
    for author in authors:
        names = split_people(author.name, [separator]) if separator and not author.refusal else []
        yield from (Author(name, author.number) for name in names) if names[1:] else [author]


def _order_of(name: str, usual: str) -> str:
    """An index puts the surnames first, but only initials show that nobody has retyped a name."""
    if "," in name:
        return ""
    if usual == SURNAMES_FIRST:
        return usual if ends_with_initials(name) else ""
    return FORENAMES_FIRST if usual and not ends_with_initials(name) else ""


def _row(author: Author, title: str, order: str, source: str) -> Row:
    name, orcid = author.name.strip(), _ORCID.search(author.orcid)
    link = f"https://orcid.org/{'-'.join(orcid.groups()).upper()}" if orcid else ""
    if author.orcid.strip() and not orcid:
        link = f"ORCID {author.orcid.strip()}"  # it is then flagged as malformed
    row = Row(
        name,
        same_as=(link,) if link else (),
        authority_keys=(author.key,) if author.key else (),
        order=order,
        source=source,
        number=author.number,
        columns=_COLUMNS,
        cells=(name, link, title),
        refusal=author.refusal or garbling(name),
    )
    former_name, place = author.former
    if former_name and author.former != (name, ""):  # its id has always been derived from those
        return corrected(row._replace(name=former_name, place=place), name=name, place="")
    return row
