"""Reads BibTeX and BibLaTeX. bibtexparser finds the entries, and pylatexenc decodes the accents."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import IO

from bibtexparser.middlewares.names import split_multiple_persons_names
from bibtexparser.model import Entry, ParsingFailedBlock, String
from bibtexparser.splitter import Splitter
from pylatexenc.latex2text import LatexNodes2Text, get_default_latex_context_db

from lodnames import limits
from lodnames.formats.bibliographies.authors import (
    Author,
    Publication,
    chosen_fields,
    rows_of_authors,
)
from lodnames.formats.tables.coauthors import plain_list
from lodnames.inputs.streams import ReadOptions
from lodnames.model import FORENAMES_FIRST, Row

_OTHERS = ("editor", "translator", "bookauthor", "collaborator")
_TOKEN = re.compile(r"\\.|.", re.S)
_MACRO = re.compile(r"\\([A-Za-z]+)")
_MIDDLE_DOT = re.compile(r"\\(?:textperiodcentered|cdot)\b\s*")  # pylatexenc gives a dot above
_NAME_PART = re.compile(r"\s*([a-z-]+)\s*=(.*)", re.S)
_DECODER, _MACROS = LatexNodes2Text(), get_default_latex_context_db()
_TYPESETTING = ("relax", "it", "em", "bf", "sc", "rm", "protect", "mbox", "textbf", "textit")

# Their faults become refusals, so the libraries need not print them.
for _library in ("bibtexparser", "pylatexenc"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


def rows_from_bibtex(text: IO[str], source: str, options: ReadOptions) -> Iterator[Row]:
    fields = [field.lower() for field in chosen_fields(options, source)] or ["author"]
    return rows_of_authors(_publications(text, fields), "BibTeX", FORENAMES_FIRST, source, options)


def _publications(text: IO[str], wanted: Sequence[str]) -> Iterator[Publication]:
    strings: dict[str, str] = {}
    for found in Splitter(re.sub("\r\n?", "\n", text.read())).split().blocks:
        # A repeated key or field does no harm to the names.
        block = found.ignore_error_block if isinstance(found, ParsingFailedBlock) else found
        number = (found.start_line or 0) + 1
        if isinstance(block, String):
            strings[block.key.lower()] = _expand(block.value, strings)
        elif isinstance(block, Entry):
            yield _publication(block, number, wanted, strings)
        elif block is None:
            opening = (found.raw or "").strip().partition("\n")[0][:60]
            cause = "the entry cannot be read: a brace, a quotation mark or a comma is missing"
            yield Publication([Author(opening, number, refusal=cause)])


def _publication(
    entry: Entry, number: int, wanted: Sequence[str], strings: Mapping[str, str]
) -> Publication:
    fields = [(field.key.lower(), str(field.value)) for field in entry.fields]
    authors = [
        author
        for key, value in fields
        if key in wanted
        for name in split_multiple_persons_names(_expand(value, strings))
        for author in _authors(name, number)
    ]
    title = _expand(dict(fields).get("title", "")[: limits.NAME_LENGTH], strings)
    unread = [key for key, value in fields if key in _OTHERS and key not in wanted and value[2:]]
    return Publication(authors, _decode(title) or title, unread)


def _split_outside_braces(text: str, separator: str, quotes: bool = False) -> list[str]:
    parts, start, depth, is_quoted = [], 0, 0, False
    for token in _TOKEN.finditer(text):
        depth += (token[0] == "{") - (token[0] == "}")
        is_quoted ^= quotes and not depth and token[0] == '"'
        if token[0] == separator and not (depth or is_quoted):
            parts.append(text[start : token.start()].strip())
            start = token.end()
    return [*parts, text[start:].strip()]


def _expand(value: str, strings: Mapping[str, str]) -> str:
    """Join the pieces of a value. One that no @string defines is kept as an unknown command."""
    pieces, size = [], 0
    for piece in _split_outside_braces(value, "#", quotes=True):
        is_text = piece[:1] in '{"'
        pieces.append(piece[1:-1] if is_text else strings.get(piece.lower(), f"\\{piece}"))
        size += len(pieces[-1])
        if size > len(value) + 10 * limits.NAME_LENGTH:  # strings can double each other without end
            return "".join(pieces).replace(" ", "~")[: limits.NAME_LENGTH + 1]
    return "".join(pieces)


def _authors(typed: str, number: int) -> list[Author]:
    typed = " ".join(typed.split())
    if len(typed) > limits.NAME_LENGTH:
        return [Author(typed, number)]  # it is refused for its length
    unknown = (
        macro for macro in _MACRO.findall(_MIDDLE_DOT.sub("", typed)) if not _is_known(macro)
    )
    if macro := next(unknown, ""):
        cause = f'has "{macro}", which is no @string of the file and no LaTeX command that we know'
        return [Author(typed, number, refusal=cause)]
    name = _decode(_in_our_order(typed))
    if not name:
        return [Author(typed, number, refusal="its LaTeX gives no name")]
    if _is_one_group(typed):
        cause = "is all in braces, which in BibTeX mark a corporate body, not a person"
        return [Author(name, number, refusal=cause)]
    return [Author(each, number) for each in plain_list(name)]


def _is_known(macro: str) -> bool:
    return macro in _TYPESETTING or _MACROS.get_macro_spec(macro) is not None


def _is_one_group(text: str) -> bool:
    """{Banco de España} is one, but {Paz} {Soto} and the accent in {\\'A} are not."""
    if not (text.startswith("{") and text.endswith("}")):
        return False
    depth = 0
    for token in _TOKEN.findall(text)[:-1]:
        depth += (token == "{") - (token == "}")
        if not depth:
            return False
    return not re.fullmatch(r"\{\\[^{}]*\}", text)


def _in_our_order(typed: str) -> str:
    """Invert a name whose braces show its surnames, and put a suffix after the forenames."""
    parts = _split_outside_braces(typed, ",")
    if all(named := list(map(_NAME_PART.fullmatch, parts))):  # family=Paz, given=Ana
        given = {found[1]: found[2].strip() for found in named if found}
        surnames = f"{given.get('prefix', '')} {given.get('family', '')}".strip()
        parts = [surnames, given.get("suffix", ""), given.get("given", "")]
    if len(parts) == 3 and " " not in parts[1]:
        parts = [parts[0], parts[2], parts[1]]
    elif len(parts) == 1:
        *words, last = _split_outside_braces(typed, " ")
        if words and " " in last and _is_one_group(last):
            parts = [last, " ".join(words)]
    return ", ".join(filter(None, parts))


@lru_cache(maxsize=4096)
def _decode(latex: str) -> str:
    """Return plain text, or "" if the LaTeX cannot be read."""
    text = _MIDDLE_DOT.sub("·", latex)
    if "\\" not in text:
        return " ".join(re.sub("[{}]", "", text).replace("~", " ").split())
    try:
        # A bare % or & is a slip, and must not hide the rest of the name.
        return " ".join(_DECODER.latex_to_text(re.sub(r"(?<!\\)([%&])", r"\\\1", text)).split())
    except Exception:  # pylatexenc raises errors of many classes on commands without arguments
        return ""
