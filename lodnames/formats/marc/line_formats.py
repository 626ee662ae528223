"""MARC records written one field a line: MarcEdit's .mrk, and Aleph's sequential format."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from html.entities import html5
from itertools import groupby
from typing import IO

from pymarc.marc8_mapping import CODESETS

from lodnames import limits
from lodnames.errors import InputError
from lodnames.formats.marc.reading import damaged, read_records, whole_record
from lodnames.formats.tables.cells import TOO_LONG, bounded_lines, whole_lines
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Field, Input, MarcSource, Row

_Line = tuple[int, str]

_MRK_FIELD = re.compile(r"=(\w{3})(?:  ?|\t|$)(.*)", re.S | re.A)
_MRK_LEADER = ("=LDR", "=000")
_ALEPH_FIELD = re.compile(r"(\d{9}) (\w{3})(..) \w(?: (.*))?", re.S | re.A)
_MNEMONIC = re.compile(r"\{([\w+]{1,12})\}|&#x([0-9A-Fa-f]{2,5});|(.)", re.S)
_CODE_POINT = re.compile(r"(?:U\+)?([0-9A-Fa-f]{4,5})")
_UNWRITABLE = re.compile("[\ud800-\udfff\x1d-\x1f]")
_ANSEL = CODESETS[0x45]
# MARCMaker's names for the characters of ANSEL, in runs from a first byte. Others are as in HTML.
_RUNS = {
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn "
    "mlrhring",
    0xB0: "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth",
    0xBC: "ohorn uhorn",
    0xC0: "deg scriptl phono copy sharp iquest iexcl",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac "
    "candra cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil",
    0xE8: "diaer",
    0xFE: "commaa",
}
_BYTES = {
    name: byte for first, run in _RUNS.items() for byte, name in enumerate(run.split(), first)
}
_BYTES |= {f"{byte:02X}": byte for byte in _ANSEL if byte > 0x7F}


def read_mrk(text: IO[str], file: str, options: ReadOptions) -> Iterator[Input]:
    if not any(map(_MRK_FIELD.match, bounded_lines(text))):
        raise InputError(f"{file}: holds no MARC record in MarcEdit's form, such as =LDR")
    text.seek(0)
    return read_records((_record(lines, _mrk_field) for lines in _mrk_records(text)), file, options)


def read_aleph(text: IO[str], file: str, options: ReadOptions) -> Iterator[Input]:
    if not any(map(_ALEPH_FIELD.match, bounded_lines(text))):
        raise InputError(f"{file}: holds no MARC record in Aleph's sequential format")
    text.seek(0)
    return read_records(_aleph_records(text), file, options)


def _lines(text: IO[str]) -> Iterator[_Line]:
    for number, (line,), refusal in whole_lines(bounded_lines(text)):
        yield number, line.ljust(limits.ROW_LENGTH + 1) if refusal else line.lstrip("\ufeff")


def _record(lines: Iterable[_Line], read: Callable[[str], Field | None]) -> MarcSource | Row:
    fields, fault = [], ""
    for number, line in lines:
        if len(line) > limits.ROW_LENGTH:
            fault = fault or f"line {number} {TOO_LONG}"
        elif _UNWRITABLE.search(line) or not (field := read(line)):
            fault = fault or f"line {number} is not a field: {line[:40]}"
        else:
            fields.append(field)
    leader = next((field.data for field in fields if field.tag == "LDR"), "")
    fields = [field for field in fields if field.tag != "LDR"]
    return damaged(leader, fields, fault) if fault else whole_record(leader, fields)


def _mrk_records(text: IO[str]) -> Iterator[list[_Line]]:
    """A record begins at its leader. After an empty line, a 001 begins one that has lost it."""
    lines: list[_Line] = []
    has_number = False
    for number, line in _lines(text):
        is_number = line.startswith("=001")
        is_another = is_number and has_number and number > lines[-1][0] + 1
        if lines and (line.startswith(_MRK_LEADER) or is_another):
            yield lines
            lines, has_number = [], False
        lines.append((number, line))
        has_number |= is_number
    yield lines


def _mrk_field(line: str) -> Field | None:
    """A backslash stands for a blank, except in the text of a subfield."""
    if not (found := _MRK_FIELD.fullmatch(line)):
        return None
    tag, data = "LDR" if line.startswith(_MRK_LEADER) else found[1], found[2]
    if tag == "LDR" or tag.startswith("00") or ("$" not in data and not tag.isdigit()):
        return Field(tag, _decode_mnemonics(data.replace("\\", " ")))
    indicators, *subfields = data.split("$")
    if len(indicators) > 2:
        return None
    parts = (part[:1] + _decode_mnemonics(part[1:]) for part in subfields)
    return Field(tag, "\x1f".join([indicators.replace("\\", " ").rjust(2), *parts]))


def _decode_mnemonics(text: str) -> str:
    """Read N{acute}u{tilde}nez and N{uacute}{ntilde}ez. An unknown mnemonic stays as it is."""
    if "{" not in text and "&#x" not in text:
        return text
    decoded, accents = [], ""
    for found in _MNEMONIC.finditer(text):
        name = found[1] or ""
        if name in _BYTES:
            code, is_accent = _ANSEL[_BYTES[name]]
            character = chr(code)
            if is_accent:  # MARC-8 puts it before its letter, and Unicode after
                accents += character
                continue
        elif digits := found[2] or ((point := _CODE_POINT.fullmatch(name)) and point[1]):
            character = _UNWRITABLE.sub("\ufffd", chr(int(digits, 16)))
        else:
            character = html5.get(f"{name};", found[0])
        decoded.append(character + accents)
        accents = ""
    return unicodedata.normalize("NFC", "".join(decoded) + "\ufffd" * len(accents))


def _aleph_records(text: IO[str]) -> Iterator[MarcSource | Row]:
    """Each line begins with the system number, which serves as the 001 of a record without one."""
    current = ""

    def system_number(line: _Line) -> str:
        nonlocal current  # a line without one damages the record that it stands in
        current = line[1][:9] if line[1][:9].isdecimal() else current
        return current

    for number, lines in groupby(_lines(text), system_number):
        marc = _record((line for line in lines if line[1][10:13] != "FMT"), _aleph_field)
        if isinstance(marc, MarcSource) and not marc.tagged("001"):
            marc = marc._replace(fields=(Field("001", number), *marc.fields))
        yield marc


def _aleph_field(line: str) -> Field | None:
    if not (found := _ALEPH_FIELD.fullmatch(line)):
        return None
    _, tag, indicators, data = found.groups("")
    if data.startswith("$$"):
        return Field(tag, indicators + data.replace("$$", "\x1f"))
    if tag.isdigit() and not tag.startswith("00"):
        return None
    return Field(tag, re.sub("[-^]" if tag == "LDR" else r"\^", " ", data))
