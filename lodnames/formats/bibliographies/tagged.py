"""Reads the formats that begin each line with a tag: RIS, Web of Science, EndNote and the like.

rispy reads only some of them, and gives no line numbers.
"""

import re
from collections.abc import Iterator, Sequence
from typing import IO, NamedTuple

from lodnames import limits
from lodnames.formats.bibliographies.authors import (
    Author,
    Publication,
    chosen_fields,
    rows_of_authors,
    with_orcids,
)
from lodnames.formats.tables.cells import bounded_lines, whole_lines
from lodnames.formats.tables.coauthors import plain_list
from lodnames.inputs.detection import with_plain_tags
from lodnames.inputs.streams import ReadOptions
from lodnames.model import SURNAMES_FIRST, Row


class _Syntax(NamedTuple):
    label: str
    line: str  # a pattern for a tag and its value
    opening: str  # the tag that begins a record
    authors: tuple[str, ...]  # each holds some tags; the first that a record has is read
    others: str  # the tags of editors, translators and groups
    titles: str
    order: str = ""
    wraps: bool = False  # a line without a tag continues a name, and is not another name


_SYNTAXES = {
    "ris": _Syntax(
        "RIS",
        r"\s*([A-Z][A-Z\d])(?: {1,2}-|- )(.*)",
        "TY",
        ("AU A1",),
        "A2 A3 A4 ED",
        "TI T1",
    ),
    "wos": _Syntax(
        "Web of Science",
        r"([A-Z][A-Z\d])(?: |$)(.*)",
        "PT",
        ("AF", "AU", "BF", "BA"),
        "BE CA GP",
        "TI",
        SURNAMES_FIRST,
    ),
    "endnote": _Syntax("EndNote", r"(%\S)(?: |$)(.*)", "%0", ("%A",), "%E %Y %?", "%T"),
    "refworks": _Syntax("RefWorks", r"([A-Z][A-Z\d])(?: |$)(.*)", "RT", ("A1",), "A2 A3 A4", "T1"),
    "medline": _Syntax(
        "MEDLINE",
        r"(?=.{4}-)([A-Z]{2,4}) *-(?: |$)(.*)",
        "PMID",
        ("FAU", "AU"),
        "FED FIR CN",
        "TI BTI",
        SURNAMES_FIRST,
        True,
    ),
}
_END = "ER"
_ORCIDS, _OWN_ORCID = "OI", "AUID"  # of Web of Science, and of MEDLINE


class _Value(NamedTuple):
    tag: str
    text: str
    number: int
    is_continued: bool = False  # its line has no tag
    refusal: str = ""


def rows_from_tagged(
    text: IO[str], format: str, source: str, options: ReadOptions
) -> Iterator[Row]:
    syntax, chosen = _SYNTAXES[format], " ".join(chosen_fields(options, source)).upper()
    groups = (chosen,) if chosen else syntax.authors
    publications = (_publication(record, syntax, groups) for record in _records(text, syntax))
    return rows_of_authors(publications, syntax.label, syntax.order, source, options)


def _records(text: IO[str], syntax: _Syntax) -> Iterator[list[_Value]]:
    """What stands between records is a header or a notice, unless it names an author."""
    pattern, telling = re.compile(syntax.line), {syntax.opening, *" ".join(syntax.authors).split()}
    record: list[_Value] = []
    for number, (line,), refusal in whole_lines(bounded_lines(text)):
        found = pattern.match(with_plain_tags(line))
        if found and found[1] in (syntax.opening, _END):
            if any(value.tag in telling for value in record):
                yield record
            record = []
        if found:
            record.append(_Value(found[1], found[2].strip(), number, False, refusal))
        elif record:
            record.append(_Value(record[-1].tag, " ".join(line.split()), number, True, refusal))
    if any(value.tag in telling for value in record):
        yield record


def _publication(record: Sequence[_Value], syntax: _Syntax, groups: Sequence[str]) -> Publication:
    def joined(tags: str) -> str:
        return " ".join(value.text for value in record if value.tag in tags.split())

    tags = next((group.split() for group in groups if joined(group).strip()), [])
    authors: list[Author] = []
    is_authors = False  # whether the last person was an author, whose ORCID may follow
    for tag, text, number, is_continued, refusal in record:
        if tag in tags and is_continued and syntax.wraps and authors:
            whole = f"{authors[-1].name} {text}"[: limits.NAME_LENGTH + 1]
            authors[-1] = authors[-1]._replace(name=whole)
        elif tag in tags and text:
            names = [text] if refusal else plain_list(text)
            authors += (Author(name, number, refusal=refusal) for name in names)
            is_authors = len(names) == 1
        elif tag == _OWN_ORCID and is_authors and text.upper().startswith("ORCID"):
            authors[-1] = authors[-1]._replace(orcid=text.partition(":")[2])
        elif tag in syntax.others.split():
            is_authors = False
    unread = [tag for tag in syntax.others.split() if tag not in tags and joined(tag)]
    return Publication(with_orcids(authors, joined(_ORCIDS)), joined(syntax.titles), unread)
