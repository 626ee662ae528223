"""CSL-JSON and BibLaTeX: one item for each record, with the name as its author."""

import re
from collections.abc import Iterable
from typing import BinaryIO

from msgspec import json

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.conventions import terms
from lodnames.formats.writing import Writer, write_in_turn
from lodnames.headings.heading import join_segments
from lodnames.model import Row


def _csl_name(record: Record) -> dict[str, str]:
    """A particle that moves behind is a dropping one. An article that leads stays in `family`."""
    heading = record.heading
    if heading.entry != "surname" or record.is_family:
        return {"literal": join_segments(p for p in heading.parts if p.element != terms.DATES)}
    parts = {part.element: part.text for part in heading.parts}
    fields = {
        "family": terms.SURNAME,
        "given": terms.FORENAME,
        "dropping-particle": terms.PREFIX,
        "suffix": terms.QUALIFIER,
    }
    return {field: parts[element] for field, element in fields.items() if element in parts}


def _render_csl(record: Record, row: Row, dataset: Dataset) -> bytes:
    if record.deprecated:
        return b""
    item = {
        "id": record.id,
        "type": "entry",
        "title": record.heading.text,
        "URL": dataset.iri_of(record),
        "author": [_csl_name(record)],
    }
    return json.encode(item)


def _write_csl(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(b"[")
    for index, piece in enumerate(filter(None, pieces)):
        stream.write((b",\n" if index else b"\n") + piece)
    stream.write(b"\n]\n")


_KEYS = {"family": "family", "given": "given", "dropping-particle": "prefix", "suffix": "suffix"}
_COMMANDS = {
    "\\": "textbackslash",
    "{": "textbraceleft",
    "}": "textbraceright",
    "~": "textasciitilde",
    "^": "textasciicircum",
    '"': "textquotedbl",
}
_ESCAPES = str.maketrans(
    {character: f"\\{command}{{}}" for character, command in _COMMANDS.items()}
    | {character: "\\" + character for character in "&%$#_"}
)


def _render_biblatex(record: Record, row: Row, dataset: Dataset) -> bytes:
    if record.deprecated:
        return b""
    name = _csl_name(record)
    if "literal" in name:
        author = _braced(name["literal"])
    elif any("=" in text for text in name.values()):
        author = _classic_name(name)
    else:
        author = ", ".join(_name_part(_KEYS[field], text) for field, text in name.items())
        author += ", useprefix=false" * ("dropping-particle" in name)
    key = re.sub(r"[^\w.:/-]", lambda found: f"+{ord(found[0]):x}+", record.id)
    title = record.heading.text.translate(_ESCAPES)
    return f"@misc{{{key},\n  author = {{{author}}},\n  title = {{{title}}},\n}}\n\n".encode()


def _name_part(key: str, text: str) -> str:
    text = text.translate(_ESCAPES)
    # In Biber's extended name format, these would end the part or the name.
    return f'"{key}={{{text}}}"' if re.search(r",|\band\b", text, re.I) else f"{key}={text}"


def _classic_name(name: dict[str, str]) -> str:
    """Write "prefix {Family}, {Suffix}, {Given}". The extended format cannot hold an "=" sign."""
    prefix = name.get("dropping-particle", "").translate(_ESCAPES)
    parts = (_braced(name[field]) for field in ("family", "suffix", "given") if field in name)
    unnamed = ", {}" if "suffix" in name and "given" not in name else ""
    return f"{prefix} {', '.join(parts)}{unnamed}".lstrip()


def _braced(text: str) -> str:
    # Biber takes any name that holds "family=" or the like for one in the extended format.
    text = re.sub(r"(family|given|prefix|suffix)(?=\s*=)", r"\1{}", text.translate(_ESCAPES))
    return f"{{{text}}}"


CSL = Writer(_render_csl, _write_csl)
BIBLATEX = Writer(_render_biblatex, write_in_turn)
