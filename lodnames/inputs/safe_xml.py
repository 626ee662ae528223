"""Checks that XML is safe to parse: no external entities, and limited expansion and nesting."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, NoReturn
from xml.parsers import expat

from lodnames import limits
from lodnames.errors import InputError
from lodnames.inputs.encodings import as_utf8
from lodnames.inputs.streams import CHUNK, ReadOptions, head

_DECLARATION = re.compile(rb"\s*(<\?xml\s[^>]*\?>)?")
_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["'](?!utf-?(?:8|16))([\w.-]+)""", re.I)
_REFERENCE = re.compile(rb"&([^&;\s]+);")


@contextmanager
def open_xml(stream: IO[bytes], source: str, options: ReadOptions) -> Iterator[IO[bytes]]:
    """Give the document in UTF-8, without its declaration, whose encoding may now be wrong."""
    declared = _ENCODING.match(head(stream))
    with as_utf8(stream, source, options, declared[1].decode() if declared else "") as text:
        declaration = _DECLARATION.match(head(text))
        text.seek(declaration.end() if declaration else 0)
        yield text


def check_xml(document: IO[bytes], source: str) -> None:
    """Refuse a document that is not well formed or not safe. The stream is left where it was."""
    start = document.tell()
    parser = expat.ParserCreate("utf-8")
    depth = 0

    def refuse(cause: str) -> NoReturn:
        raise InputError(f"{source}, line {parser.CurrentLineNumber}: {cause}")

    def enter(name: str, attributes: object) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.NESTING:
            refuse(f"is nested more than {limits.NESTING} levels deep, which is the limit")

    def leave(name: str) -> None:
        nonlocal depth
        depth -= 1

    def declare(name: str, is_parameter: bool, value: str | None, *identifiers: object) -> None:
        if value is None:
            refuse(f'the entity "{name}" stands for another file, and other files are never read')

    def measure_entities() -> None:
        position = document.tell()
        document.seek(start)
        prolog = document.read(parser.CurrentByteIndex)
        document.seek(position)
        if _longest_entity(prolog) > limits.ENTITY_LENGTH:
            refuse(f"an entity expands to more than {limits.ENTITY_LENGTH:,} characters, the limit")

    parser.StartElementHandler = enter
    parser.EndElementHandler = leave
    parser.EntityDeclHandler = declare
    parser.EndDoctypeDeclHandler = measure_entities
    parser.SkippedEntityHandler = lambda name, _: refuse(f'the entity "{name}" is not declared')
    try:
        while chunk := document.read(CHUNK):
            parser.Parse(chunk)
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(
            f"{source}, line {error.lineno}: is not well-formed XML: {cause}"
        ) from None
    document.seek(start)


def _longest_entity(prolog: bytes) -> int:
    # This reads the raw text, since parsers differ on repeated and commented-out declarations.
    lengths: dict[bytes, int] = {}
    for declaration in prolog.split(b"<!ENTITY")[1:]:
        name, *value = declaration.partition(b"<")[0].replace(b"%", b" ").split() or [b""]
        text = b" ".join(value)
        length = len(text) + sum(lengths.get(other, 0) for other in _REFERENCE.findall(text))
        if length > limits.ENTITY_LENGTH:
            return length
        lengths[name] = max(length, lengths.get(name, 0))
    return max(lengths.values(), default=0)
