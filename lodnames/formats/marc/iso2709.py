"""MARC records in their exchange format, in UTF-8, MARC-8 or a code page."""

import logging
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import IO, BinaryIO

import pymarc
from pymarc import Field, Subfield, marc8_to_unicode
from pymarc.exceptions import PymarcException
from pymarc.marc8_mapping import CODESETS

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.errors import InputError, RefusedNameError
from lodnames.formats.marc.reading import TAGS, rows_from_records
from lodnames.formats.marc.writing import marc_record
from lodnames.inputs.encodings import CODE_PAGES, check_encoding, choose_code_page
from lodnames.inputs.mojibake import oddness
from lodnames.inputs.streams import ReadOptions, chunks
from lodnames.model import Row
from lodnames.text import letters

_MARC8 = "marc-8"
_FIELD_END, _RECORD_END = b"\x1e", b"\x1d"
_LONGEST_RECORD = 99_999  # the leader has five digits for it
_FILLER = b" \t\r\n\x00\x1a\xef\xbb\xbf"
_LEADER = re.compile(rb"(?=(\d{5})[a-z ][a-z].{5}\d{5}.{7}\d{12})", re.S)
_DIRECTORY = re.compile(rb".{12}(\d{5}).{7}((?:\w{3}\d{9})+)\x1e", re.S)
_ENTRY = re.compile(rb"(...)(....)(.....)")
_ACCENTED_WORD = re.compile(rb"(?:\x1f.)?([A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*+)?")
_ANSEL = bytes(range(128)) + bytes(CODESETS[0x45])
_CHARACTER_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4});")

# pymarc logs each field with a missing indicator, which it reads well enough.
logging.getLogger("pymarc").addHandler(logging.NullHandler())


def rows_from_iso2709(stream: IO[bytes], source: str, options: ReadOptions) -> Iterator[Row]:
    if not any(map(_DIRECTORY.match, _records(stream))) and any(_records(stream)):
        raise InputError(f"{source}: holds no MARC record in ISO 2709; --from names another format")
    encoding = _MARC8 if letters(options.encoding) == "marc8" else options.encoding
    if encoding not in ("", _MARC8):
        check_encoding(encoding, source)
    encoding = encoding or _infer_encoding(stream, source, options)
    return rows_from_records((_parse(data, encoding) for data in _records(stream)), source, options)


def _records(stream: IO[bytes]) -> Iterator[bytes]:
    """Cut at the terminators, not by the stated lengths, so that damage stays in its record."""
    rest = b""
    for chunk in chunks(stream):
        *pieces, rest = (rest + chunk).split(_RECORD_END)
        for piece in pieces:
            if data := piece.lstrip(_FILLER):
                yield from _untangled(data + _RECORD_END)
        if len(rest) > 10 * _LONGEST_RECORD:
            yield rest[:-_LONGEST_RECORD]
            rest = rest[-_LONGEST_RECORD:]
    if rest.strip(_FILLER):
        yield rest.lstrip(_FILLER)


def _untangled(data: bytes) -> list[bytes]:
    """A record that lost its end runs into the next."""
    if data[:5] == b"%05d" % len(data):
        return [data]
    starts = sorted(
        {0, *(m.start() for m in _LEADER.finditer(data) if _is_sound(data[m.start() :]))}
    )
    return [data[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _is_sound(data: bytes) -> bool:
    """Whether the directory leads to whole fields. pymarc takes that on trust."""
    directory = _DIRECTORY.match(data)
    if not directory or int(directory[1]) != directory.end():
        return False
    for _, length, offset in _ENTRY.findall(directory[2]):
        start = directory.end() + int(offset)
        if data[start - 1 : start] != _FIELD_END:
            return False
        if data.find(_FIELD_END, start) != start + int(length) - 1:
            return False
    return True


def _parse(data: bytes, encoding: str) -> pymarc.Record | Row:
    if not _is_sound(data):
        cause = (
            "its directory does not fit its fields" if data.endswith(_RECORD_END) else "cut short"
        )
        return Row(id=_legible_id(data), refusal=f"the record is damaged: {cause}")
    encoding = "utf-8" if _is_utf8(data) else encoding
    try:
        with warnings.catch_warnings(action="ignore"):
            # Some systems count the record's length in characters; the directory is what matters.
            record = pymarc.Record(b"00000" + data[5:], to_unicode=False)
        record.fields = [_decoded(field, encoding) for field in record.fields if field.tag in TAGS]
    except (PymarcException, ValueError, LookupError, TypeError) as error:
        return Row(id=_legible_id(data), refusal=f"the record is damaged: {error}")
    return record


def _legible_id(data: bytes) -> str:
    """An authority record's 001, which comes first."""
    fields = data.split(_FIELD_END, 2)
    if data[6:7] != b"z" or data[24:27] != b"001" or len(fields) < 3:
        return ""
    return fields[1][:100].decode(errors="replace").strip()


def _is_utf8(data: bytes) -> bool:
    """By the bytes, since leader/09 is often wrong."""
    if data.isascii():
        return data[9:10] == b"a" or not (b"\x1b" in data or b"&#x" in data)
    with suppress(UnicodeDecodeError):
        return bool(data.decode())
    return False


def _decoded(field: Field, encoding: str) -> Field:
    if field.control_field:
        return Field(field.tag, data=_text(field.data, encoding))
    subfields = [Subfield(code, _text(value, encoding)) for code, value in field.subfields]
    return Field(field.tag, field.indicators, subfields)


def _text(raw: object, encoding: str) -> str:
    """What cannot be decoded is U+FFFD, for which a name is refused."""
    data = raw if isinstance(raw, bytes) else b""
    if encoding != _MARC8:
        return data.decode(encoding, "replace")
    if b"\x1b" not in data and (data.translate(None, _ANSEL) or data[-1:] >= b"\xe0"):
        return data.decode("ascii", "replace")  # pymarc would leave a space, or nothing
    text: str = marc8_to_unicode(data, hide_utf8_warnings=True)
    characters = _CHARACTER_REFERENCE.sub(lambda reference: chr(int(reference[1], 16)), text)
    return characters.encode(errors="replace").decode()


def _infer_encoding(stream: IO[bytes], source: str, options: ReadOptions) -> str:
    """That of the records that are not UTF-8: what their leaders say, unless a code page fits."""
    records = list(islice((data for data in _records(stream) if not _is_utf8(data)), 500))
    words = {
        w for data in records if b"\x1b" not in data for w in _ACCENTED_WORD.findall(data) if w
    }
    if not words:
        return _MARC8
    characters = sum(byte > 127 for word in words for byte in word)
    odd = {
        encoding: sum(oddness(_text(word, encoding)) for word in words) / characters
        for encoding in (_MARC8, "utf-8", *CODE_PAGES)
    }
    if odd[_MARC8] >= 3 and min(odd[page] for page in CODE_PAGES) < 1:
        encoding = choose_code_page(words, source)
    elif any(data[9:10] != b"a" for data in records):
        return _MARC8
    elif odd[_MARC8] < 1:
        encoding = _MARC8
    else:
        return "utf-8"
    options.notify(
        f"{source}: read as {encoding}, whatever its leaders say, which gives "
        f'"{_text(min(words), encoding)}"; --encoding names another'
    )
    return encoding


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    marc = marc_record(record, dataset)
    piece: bytes = marc.as_marc()
    long_field = len(piece) > 9_999 and any(len(f.as_marc("utf-8")) > 9_999 for f in marc.fields)
    if long_field or len(piece) > 99_999:
        raise RefusedNameError("the record is longer than ISO 2709 allows: use --to marcxml")
    return piece


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.writelines(pieces)
