"""MARCXML, alone or inside an OAI-PMH or SRU reply. Each record is parsed by itself."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import IO, BinaryIO
from xml.parsers import expat

from lodnames import limits
from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.errors import InputError
from lodnames.formats.marc.reading import read_records
from lodnames.formats.marc.writing import marc_of
from lodnames.formats.writing import Writer
from lodnames.inputs.safe_xml import open_xml
from lodnames.inputs.streams import CHUNK, ReadOptions, head
from lodnames.model import Field, Input, MarcSource, Row

_NAMESPACE = "http://www.loc.gov/MARC21/slim"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1e\ufffe\uffff]")
_PREFIX = rb"(?:[\w.-]{1,50}:)?"
_BOUNDARY = re.compile(rb"<!--.*?(?:-->|\Z)|<(?P<slash>/?)%brecord(?:\s[^<>]*)?>" % _PREFIX, re.S)
_CONTENT = re.compile(rb"<%b(?:leader|controlfield|datafield)[\s>]" % _PREFIX)
_ROOT = re.compile(rb"<!--.*?-->|<([\w.:-]+)[^<>]*>", re.S)
_AUTHORITY_ID = re.compile(rb"""leader>[^<]{6}z.*?tag=["']001["'][^<>]*>([^<]{1,100})<""", re.S)
_LONGEST_RECORD = 10 * limits.ROW_LENGTH


def read_marcxml(stream: IO[bytes], file: str, options: ReadOptions) -> Iterator[Input]:
    with open_xml(stream, file, options) as document:
        start = head(document, CHUNK)
        if b"<!ENTITY" in start:
            raise InputError(f"{file}: declares XML entities, which MARCXML has no use for")
        yield from read_records(_records(document, start, file), file, options)


def _records(document: IO[bytes], start: bytes, file: str) -> Iterator[MarcSource | Row]:
    root = next((tag for tag in _ROOT.finditer(start) if tag[1]), None)
    last: MarcSource | Row | None = None
    for piece in _pieces(document, file):
        if _CONTENT.search(piece):
            yield (last := _parse(piece))
    if root is None or (last is None and not root[1].endswith(b"collection")):
        raise InputError(f"{file}: holds neither MARCXML records nor RDF/XML")
    document.seek(max(0, document.tell() - CHUNK))
    closed = root[0].endswith(b"/>") or b"</" + root[1] in document.read()
    if not closed and not isinstance(last, Row):
        yield Row(refusal="the file is cut short here, and later records may be missing")


def _pieces(document: IO[bytes], file: str) -> Iterator[bytes]:
    """Cut the document before each <record> and after each </record>, and drop its comments."""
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
                f"{file}: has no end of a MARCXML record in {_LONGEST_RECORD // 10**6} MB, "
                "which is the limit"
            )
    yield _uncommented(rest)


def _uncommented(piece: bytes) -> bytes:
    return re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", piece) if b"<!--" in piece else piece


def _parse(piece: bytes) -> MarcSource | Row:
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
        if not builder.leader:
            raise ValueError("it has no leader")
        if builder.fault and builder.leader[6] == "z":
            raise ValueError(builder.fault)
    except (expat.ExpatError, ValueError) as error:
        cause = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
        id = _AUTHORITY_ID.search(piece[:2000])
        legible = id[1].decode(errors="replace").strip() if id else ""
        return Row(id=legible, refusal=f"the record is damaged: {cause}")
    return MarcSource(builder.leader, tuple(builder.fields))


class _RecordBuilder:
    """pymarc's own handler needs namespaces, which a record loses when it is cut out."""

    def __init__(self) -> None:
        self.leader = ""
        self.fields: list[Field] = []
        self.text: list[str] = []
        self.fault = ""  # in the markup of a field, which MARC could then not give back
        self._tag = self._data = ""
        self._depth = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise ValueError(f"it is nested more than {limits.NESTING} levels deep")
        if name.endswith("subfield"):
            self._data += "\x1f" + self._character(attributes, "code")
        elif name.endswith(("datafield", "controlfield")):
            self._tag = attributes.get("tag", "")
            self._data = self._character(attributes, "ind1") + self._character(attributes, "ind2")
        elif not name.endswith("leader"):
            return
        self.text.clear()

    def _character(self, attributes: dict[str, str], name: str) -> str:
        value = attributes.get(name) or " "
        if len(value) > 1:
            self.fault = f'field {self._tag} has {name}="{value[:20]}", which is not one character'
        return value[0]

    def end(self, name: str) -> None:
        self._depth -= 1
        if name.endswith("subfield"):
            self._data += "".join(self.text)
        elif name.endswith("datafield"):
            self.fields.append(Field(self._tag, self._data))
        elif name.endswith("controlfield"):
            self.fields.append(Field(self._tag, "".join(self.text)))
        elif name.endswith("leader"):
            self.leader = "".join(self.text).ljust(24)[:24]


def _render(record: Record, row: Row, dataset: Dataset) -> bytes:
    return record_element(marc_of(record, dataset))


def record_element(marc: MarcSource) -> bytes:
    leader, fields = marc
    leader = _text(f"{leader[:9]}a{leader[10:]}".replace("\x1f", " "))
    return f"<record><leader>{leader}</leader>{''.join(map(_element, fields))}</record>\n".encode()


@lru_cache(maxsize=1024)  # a file repeats its 003, 008, 040 and the like
def _element(field: Field) -> str:
    tag = _attribute(field.tag)
    if _is_control_field(field):
        return f'<controlfield tag="{tag}">{_text(field.data)}</controlfield>'
    first, second = map(_attribute, field.indicators)
    element = f'<datafield ind1="{first}" ind2="{second}" tag="{tag}">'
    for code, text in field.subfields:
        element += f'<subfield code="{_attribute(code)}">{_text(text)}</subfield>' if code else ""
    return element + "</datafield>"


def _text(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text if text.isprintable() else _NOT_IN_XML.sub("\ufffd", text).replace("\r", "&#13;")


@lru_cache(maxsize=1024)
def _attribute(text: str) -> str:
    return _text(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def _is_control_field(field: Field) -> bool:
    has_only_indicators = field.tag.isdigit() and field.tag > "009" and len(field.data) == 2
    return "\x1f" not in field.data and not has_only_indicators


def _unwritable(source: object) -> Iterator[str]:
    for field in source.fields if isinstance(source, MarcSource) else ():
        if _NOT_IN_XML.search(field.data):
            yield f"{field.tag} (a control character)"
        if field.data.find("\x1f") > 2:
            yield f"{field.tag} (text outside its subfields)"


def _write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write(f'<collection xmlns="{_NAMESPACE}">\n'.encode())
    stream.writelines(pieces)
    stream.write(b"</collection>\n")


WRITER = Writer(_render, _write, unwritable=_unwritable)
