"""MARCXML, alone or inside an OAI-PMH or SRU reply. Each record is parsed by itself."""

import re
from collections.abc import Iterable, Iterator
from typing import IO, BinaryIO
from xml.etree import ElementTree
from xml.parsers import expat

import pymarc
from pymarc import Field, Indicators, Leader, marcxml

from lodnames import limits
from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.errors import InputError
from lodnames.formats.marc.reading import TAGS, rows_from_records
from lodnames.formats.marc.writing import marc_record
from lodnames.inputs.safe_xml import open_xml
from lodnames.inputs.streams import CHUNK, ReadOptions, head
from lodnames.model import Row

_PREFIX = rb"(?:[\w.-]{1,50}:)?"
_BOUNDARY = re.compile(rb"<!--.*?(?:-->|\Z)|<(?P<slash>/?)%brecord(?:\s[^<>]*)?>" % _PREFIX, re.S)
_CONTENT = re.compile(rb"<%b(?:leader|controlfield|datafield)[\s>]" % _PREFIX)
_ROOT = re.compile(rb"<!--.*?-->|<([\w.:-]+)[^<>]*>", re.S)
_AUTHORITY_ID = re.compile(rb"""leader>[^<]{6}z.*?tag=["']001["'][^<>]*>([^<]{1,100})<""", re.S)
_LONGEST_RECORD = 10 * limits.ROW_LENGTH


def rows_from_marcxml(stream: IO[bytes], source: str, options: ReadOptions) -> Iterator[Row]:
    with open_xml(stream, source, options) as document:
        start = head(document, CHUNK)
        if b"<!ENTITY" in start:
            raise InputError(f"{source}: declares XML entities, which MARCXML has no use for")
        yield from rows_from_records(_records(document, start, source), source, options)


def _records(document: IO[bytes], start: bytes, source: str) -> Iterator[pymarc.Record | Row]:
    root = next((tag for tag in _ROOT.finditer(start) if tag[1]), None)
    last: pymarc.Record | Row | None = None
    for piece in _pieces(document, source):
        if _CONTENT.search(piece):
            yield (last := _parse(piece))
    if root is None or (last is None and not root[1].endswith(b"collection")):
        raise InputError(f"{source}: holds neither MARCXML records nor RDF/XML")
    document.seek(max(0, document.tell() - CHUNK))
    closed = root[0].endswith(b"/>") or b"</" + root[1] in document.read()
    if not closed and not isinstance(last, Row):
        yield Row(refusal="the file is cut short here, and later records may be missing")


def _pieces(document: IO[bytes], source: str) -> Iterator[bytes]:
    """The document, cut before each <record> and after each </record>, without its comments."""
    rest = b""
    while chunk := document.read(CHUNK):
        text, start = rest + chunk, 0
        for tag in _BOUNDARY.finditer(text):
            if tag["slash"] is not None:
                cut = tag.end() if tag["slash"] else tag.start()
                yield _uncommented(text[start:cut])
                start = cut
        rest = text[start:]
        if len(rest) > _LONGEST_RECORD:
            raise InputError(
                f"{source}: has no end of a MARCXML record in {_LONGEST_RECORD // 10**6} MB, "
                "which is the limit"
            )
    yield _uncommented(rest)


def _uncommented(piece: bytes) -> bytes:
    return re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", piece) if b"<!--" in piece else piece


def _parse(piece: bytes) -> pymarc.Record | Row:
    builder = _RecordBuilder()
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.CharacterDataHandler = builder.text.append
    parser.EndElementHandler = builder.end
    try:
        if b"<!ENTITY" in piece:
            raise ValueError("it declares XML entities")
        parser.Parse(piece, True)
        if not builder.has_leader:
            raise ValueError("it has no leader")
    except (expat.ExpatError, ValueError) as error:
        cause = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
        id = _AUTHORITY_ID.search(piece[:2000])
        legible = id[1].decode(errors="replace").strip() if id else ""
        return Row(id=legible, refusal=f"the record is damaged: {cause}")
    return builder.record


class _RecordBuilder:
    """pymarc's own handler needs namespaces, which a record loses when it is cut out."""

    def __init__(self) -> None:
        self.record = pymarc.Record()
        self.has_leader = False
        self.text: list[str] = []
        self._field: Field | None = None
        self._code = ""
        self._depth = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise ValueError(f"it is nested more than {limits.NESTING} levels deep")
        if name.endswith("subfield"):
            self._code = attributes.get("code", "")
        elif name.endswith(("datafield", "controlfield")):
            self._field = None
            if (tag := attributes.get("tag", "")) in TAGS:
                indicators = Indicators(attributes.get("ind1", " "), attributes.get("ind2", " "))
                self._field = Field(tag, indicators)
                self.record.fields.append(self._field)
        elif not name.endswith("leader"):
            return
        self.text.clear()

    def end(self, name: str) -> None:
        self._depth -= 1
        if self._field is not None and name.endswith("subfield"):
            self._field.add_subfield(self._code, "".join(self.text))
        elif self._field is not None and name.endswith("controlfield"):
            self._field.data = "".join(self.text)
        elif name.endswith("leader"):
            self.record.leader = Leader("".join(self.text).ljust(24)[:24])
            self.has_leader = True


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    element = marcxml.record_to_xml_node(marc_record(record, dataset))
    return ElementTree.tostring(element, encoding="unicode").encode() + b"\n"


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write(f'<collection xmlns="{marcxml.MARC_XML_NS}">\n'.encode())
    stream.writelines(pieces)
    stream.write(b"</collection>\n")
