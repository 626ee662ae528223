"""MARC records in ISO 2709. They are read in UTF-8, MARC-8 or a code page, and written in UTF-8.

pymarc repairs what it reads, and a record must come back as it was, so only its tables are used.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import IO

from pymarc.marc8_mapping import CODESETS, ODD_MAP

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.errors import InputError, RefusedNameError
from lodnames.formats.marc.reading import read_records
from lodnames.formats.marc.writing import marc_of
from lodnames.formats.writing import Writer, write_in_turn
from lodnames.inputs.encodings import CODE_PAGES, check_encoding, choose_code_page, oddness
from lodnames.inputs.streams import ReadOptions, chunks
from lodnames.model import Field, Input, MarcSource, Row
from lodnames.text import letters

_Entry = tuple[bytes, bytes | int, bytes | int]  # of the directory: a tag, a length and an offset

_MARC8 = "marc-8"
_FIELD_END, _RECORD_END = b"\x1e", b"\x1d"
_LONGEST_RECORD = 99_999  # the leader has five digits for it
_LONGEST_FIELD = 9_999
_DOES_NOT_FIT = "is longer than ISO 2709 allows, or malformed: use --to marcxml"
_TAG = re.compile(r"\w{3}", re.ASCII)
_FILLER = b" \t\r\n\x00\x1a\xef\xbb\xbf"
_LEADER = re.compile(rb"(?=(\d{5})[a-z ][a-z].{5}\d{5}.{7}\d{12})", re.S)
_DIRECTORY = re.compile(rb".{12}(\d{5}).{7}((?:\w{3}\d{9})+)\x1e", re.S)
_ENTRY = re.compile(rb"(...)(....)(.....)")
_ACCENTED_WORD = re.compile(rb"(?:\x1f.)?([A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*+)?")
_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31  # character sets of MARC-8
_ESCAPE = re.compile(rb"\x1b(?:\$?[(,]|(?P<upper>\$?[)-])|\$|(?=[gbps]))!?(?P<set>.)", re.S)
_CHARACTER_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4});")


def read_iso2709(stream: IO[bytes], file: str, options: ReadOptions) -> Iterator[Input]:
    if not any(map(_DIRECTORY.match, _records(stream))) and any(_records(stream)):
        raise InputError(f"{file}: holds no MARC record in ISO 2709; --from names another format")
    encoding = _MARC8 if letters(options.encoding) == "marc8" else options.encoding
    if encoding not in ("", _MARC8):
        check_encoding(encoding, file)
    encoding = encoding or _infer_encoding(stream, file, options)
    return read_records(_parse_all(stream, encoding, file, options), file, options)


def _parse_all(
    stream: IO[bytes], encoding: str, file: str, options: ReadOptions
) -> Iterator[MarcSource | Row]:
    for number, data in enumerate(_records(stream), 1):
        is_utf8 = _is_utf8(data)
        marc = _parse(data, "utf-8" if is_utf8 else encoding)
        if not is_utf8 and isinstance(marc, MarcSource) and marc.leader[6] == "z":
            for tag in (field.tag for field in marc.fields if "\ufffd" in field.data):
                cause = f"has bytes that are not {encoding}, which are read as \ufffd"
                options.notify(f"{file}, row {number}: field {tag} {cause}")
        yield marc


def _records(stream: IO[bytes]) -> Iterator[bytes]:
    """Cut at the terminators and not by the stated lengths, so that damage stays in its record."""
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
    starts = sorted({0, *(m.start() for m in _LEADER.finditer(data) if _fields(data[m.start() :]))})
    return [data[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _fields(data: bytes) -> list[tuple[bytes, bytes]] | None:
    """Return each tag with its data, or None if the directory does not lead to whole fields."""
    directory = _DIRECTORY.match(data)
    if not directory or int(directory[1]) != directory.end():
        return None
    entries, body = _ENTRY.findall(directory[2]), data[directory.end() :]
    return _cut(entries, body) or _cut(_in_bytes(entries, body), body)


def _cut(entries: Iterable[_Entry], body: bytes) -> list[tuple[bytes, bytes]] | None:
    fields = []
    for tag, length, offset in entries:
        start = int(offset)
        end = start + int(length) - 1
        if (start and body[start - 1 : start] != _FIELD_END) or body.find(_FIELD_END, start) != end:
            return None
        fields.append((tag, body[start:end]))
    return fields


def _in_bytes(entries: Sequence[_Entry], body: bytes) -> list[_Entry]:
    """Correct a directory that counts the characters of UTF-8. If it does not, return nothing."""
    places, characters, offset = {}, 0, 0
    for field in body.split(_FIELD_END, len(entries))[:-1]:
        length = len(field.decode(errors="replace")) + 1
        places[length, characters] = len(field) + 1, offset
        characters, offset = characters + length, offset + len(field) + 1
    try:
        return [(tag, *places[int(length), int(start)]) for tag, length, start in entries]
    except KeyError:
        return []


def _parse(data: bytes, encoding: str) -> MarcSource | Row:
    """The length in the leader is ignored, because some systems count it in characters."""
    fields = _fields(data)
    try:
        if not fields:
            is_whole = data.endswith(_RECORD_END)
            raise ValueError("its directory does not fit its fields" if is_whole else "cut short")
        decoded = (Field(tag.decode(), _field_text(raw, encoding)) for tag, raw in fields)
        return MarcSource(data[:24].decode("ascii"), tuple(decoded))
    except (ValueError, LookupError, TypeError) as error:
        return Row(id=_legible_id(data), refusal=f"the record is damaged: {error}")


def _legible_id(data: bytes) -> str:
    """Return the 001 of a damaged authority record, if it comes first."""
    fields = data.split(_FIELD_END, 2)
    if data[6:7] != b"z" or data[24:27] != b"001" or len(fields) < 3:
        return ""
    return fields[1][:100].decode(errors="replace").strip()


def _is_utf8(data: bytes) -> bool:
    """Judge by the bytes, since leader/09 is often wrong."""
    if data.isascii():
        return data[9:10] == b"a" or not (b"\x1b" in data or b"&#x" in data)
    with suppress(UnicodeDecodeError):
        return bool(data.decode())
    return False


def _field_text(data: bytes, encoding: str) -> str:
    if encoding != _MARC8:
        return _text(data, encoding)
    # MARC-8 starts afresh in each subfield, and its codes and indicators are plain ASCII.
    opening, *subfields = data.split(b"\x1f")
    texts = (part[:1].decode("ascii", "replace") + _text(part[1:], encoding) for part in subfields)
    return "\x1f".join([_text(opening, encoding), *texts])


def _text(data: bytes, encoding: str) -> str:
    """What cannot be decoded becomes U+FFFD, for which a name is refused."""
    if encoding != _MARC8:
        return data.decode(encoding, "replace")
    text = accents = ""
    for character, is_accent in _marc8_characters(data):
        if is_accent:  # MARC-8 puts it before its letter, and Unicode after
            accents += character
        else:
            text, accents = text + character + accents, ""
    text = unicodedata.normalize("NFC", text + "\ufffd" * len(accents))
    text = _CHARACTER_REFERENCE.sub(lambda reference: chr(int(reference[1], 16)), text)
    return re.sub("[\ud800-\udfff\x1d-\x1f]", "\ufffd", text)


def _marc8_characters(data: bytes) -> Iterator[tuple[str, bool]]:
    """Yield each character, and whether it is an accent. Escapes choose the character sets."""
    sets, at = [_ASCII, _ANSEL], 0  # for the lower and the upper half of the bytes
    while at < len(data):
        if escape := _ESCAPE.match(data, at):
            sets[bool(escape["upper"])] = _ASCII if escape[0] == b"\x1bs" else ord(escape["set"])
            at = escape.end()
            continue
        byte, width = data[at], 1
        found: tuple[int, int] | None  # a code point, and whether it combines
        if byte <= 0x20:
            found = byte, False
        elif 0x80 <= byte < 0xA0:  # the marks around non-sorting words, and the joiners
            found = CODESETS[_ANSEL].get(byte)
        elif (chosen := sets[byte >> 7]) == _EAST_ASIAN:
            code, width = int.from_bytes(data[at : at + 3]), 3
            found = CODESETS[chosen].get(code & 0x7F7F7F) or (ODD_MAP.get(code, 0xFFFD), False)
        else:  # a set may be called into either half
            table = CODESETS.get(chosen, {})
            found = table.get(byte) or table.get(byte ^ 0x80)
        yield (chr(found[0]), bool(found[1])) if found else ("\ufffd", False)
        at += width


def _infer_encoding(stream: IO[bytes], file: str, options: ReadOptions) -> str:
    """Records that are not UTF-8 are as their leaders say, unless a code page fits better."""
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
        encoding = choose_code_page(words, file)
    elif any(data[9:10] != b"a" for data in records):
        return _MARC8
    elif odd[_MARC8] < 1:
        encoding = _MARC8
    else:
        return "utf-8"
    options.notify(
        f"{file}: read as {encoding}, whatever its leaders say, which gives "
        f'"{_text(min(words), encoding)}"; --encoding names another'
    )
    return encoding


def _render(record: Record, row: Row, dataset: Dataset) -> bytes:
    leader, fields = marc_of(record, dataset)
    directory, body = [], []
    start = 0
    for tag, text in fields:
        data = text.encode() + _FIELD_END
        if len(data) > _LONGEST_FIELD or not _TAG.fullmatch(tag):
            raise RefusedNameError(f"its field {tag} {_DOES_NOT_FIT}")
        directory.append(f"{tag}{len(data):04}{start:05}")
        body.append(data)
        start += len(data)
    base = 24 + 12 * len(fields) + 1
    if base + start + 1 > _LONGEST_RECORD or not leader.isascii():
        raise RefusedNameError(f"the record {_DOES_NOT_FIT}")
    entry_map = leader[20:] if leader[20:23] == "450" else "4500"
    leader = f"{base + start + 1:05}{leader[5:9]}a22{base:05}{leader[17:20]}{entry_map}"
    return b"".join([leader.encode(), "".join(directory).encode(), _FIELD_END, *body, _RECORD_END])


WRITER = Writer(_render, write_in_turn)
