"""BibLaTeX: one entry for each record, with its author in Biber's extended name format."""

import re
from collections.abc import Iterable
from typing import BinaryIO

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.csl import csl_name
from lodnames.model import Row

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


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    if record.deprecated:
        return b""
    name = csl_name(record)
    if "literal" in name:
        author = f"{{{name['literal'].translate(_ESCAPES)}}}"
    else:
        author = ", ".join(_name_part(_KEYS[field], text) for field, text in name.items())
        author += ", useprefix=false" * ("dropping-particle" in name)
    key = re.sub(r"[^\w.:/-]", lambda found: f"+{ord(found[0]):x}+", record.id)
    title = record.heading.text.translate(_ESCAPES)
    return f"@misc{{{key},\n  author = {{{author}}},\n  title = {{{title}}},\n}}\n\n".encode()


def _name_part(key: str, text: str) -> str:
    text = text.translate(_ESCAPES)
    # Unprotected, these would end the part or the name.
    return f'"{key}={{{text}}}"' if re.search(r"[,=]|\band\b", text, re.I) else f"{key}={text}"


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.writelines(pieces)
