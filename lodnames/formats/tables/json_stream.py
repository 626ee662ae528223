"""Reads the records of a JSON text or of JSON Lines, one at a time."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import IO

from lodnames import limits
from lodnames.errors import InputError
from lodnames.formats.tables.cells import TOO_LONG, bounded_lines, cell_text, whole_lines
from lodnames.inputs.streams import CHUNK
from lodnames.model import Row

# Tells whether an array in the outer object holds the records, and is not part of one record. It
# is given the array's key, the keys before it, and whether the array begins with an object.
HoldsRecords = Callable[[str, Iterable[str], bool], bool]

_DECODER = json.JSONDecoder(parse_int=str, strict=False)
_TOKEN = re.compile(r"\S")
_OBJECTS = re.compile(r"\[\s*\{")
_TOO_DEEP = "is nested too deeply"


def json_values(
    text: IO[str], source: str, holds_records: HoldsRecords, is_lines: bool = False
) -> Iterator[tuple[int, object]]:
    """Yield each record with its number. A line that cannot be read comes as a refused Row."""
    if (is_lines and _opening(text) != "[{") or _has_an_object_a_line(text):
        return _json_lines(text)
    return enumerate(_Document(text, source, holds_records).records(), 1)


def _opening(text: IO[str]) -> str:
    opening = "".join(text.read(1000).split())[:2]
    text.seek(0)
    return opening


def _has_an_object_a_line(text: IO[str]) -> bool:
    start = text.read(limits.ROW_LENGTH)
    text.seek(0)
    return re.match(r"\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{", start) is not None


def _json_lines(text: IO[str]) -> Iterator[tuple[int, object]]:
    for number, (line,), refusal in whole_lines(bounded_lines(text)):
        try:
            yield number, Row(refusal=refusal) if refusal else _DECODER.decode(line)
        except json.JSONDecodeError as error:
            cause = f"is not valid JSON ({error.msg}, column {error.colno}): {line[:200]}"
            yield number, Row(refusal=cause)
        except RecursionError:
            yield number, Row(refusal=_TOO_DEEP)


class _Document:
    """Reads a JSON text one record at a time, so that a large array needs little memory."""

    def __init__(self, text: IO[str], source: str, holds_records: HoldsRecords) -> None:
        self._text, self._source, self._holds_records = text, source, holds_records
        self._buffer, self._at, self._lines_before = "", 0, 0

    def records(self) -> Iterator[object]:
        while opening := self._peek():
            if opening == "[":
                yield from self._array()
            else:
                yield from self._object()

    def _array(self) -> Iterator[object]:
        for _ in self._members("[", "]"):
            yield self._value()

    def _object(self) -> Iterator[object]:
        """Yield the object as one record, or the records in a wrapper like {"authors": [...]}."""
        record: dict[str, object] = {}
        wrapper = False
        for _ in self._members("{", "}"):
            key = cell_text(self._value())
            self._take(":")
            is_array = self._peek() == "["
            of_objects = _OBJECTS.match(self._buffer, self._at) is not None
            if is_array and self._holds_records(key, record, of_objects):
                wrapper = True
                yield from self._array()
            else:
                record[key] = self._value()
        if not wrapper:
            yield record

    def _members(self, opening: str, closing: str) -> Iterator[None]:
        self._take(opening)
        while self._peek() != closing:
            yield
            if self._peek() != closing:
                self._take(",")
        self._take(closing)

    def _peek(self) -> str:
        """Return the next character that is not a space, and buffer enough text for a record."""
        while True:
            token = _TOKEN.search(self._buffer, self._at)
            self._at = token.start() if token else len(self._buffer)
            if len(self._buffer) - self._at > limits.ROW_LENGTH:
                break
            if not (more := self._text.read(4 * CHUNK)):
                break
            self._lines_before += self._buffer.count("\n", 0, self._at)
            self._buffer, self._at = self._buffer[self._at :] + more, 0
        return self._buffer[self._at : self._at + 1]

    def _take(self, mark: str) -> None:
        if self._peek() != mark:
            raise self._error(f"is not valid JSON: expecting '{mark}'", self._at)
        self._at += 1

    def _value(self) -> object:
        self._peek()
        try:
            value, self._at = _DECODER.raw_decode(self._buffer, self._at)
        except json.JSONDecodeError as error:
            cut_off = error.msg.startswith("Unterminated") or error.pos > len(self._buffer) - 10
            if cut_off and len(self._buffer) - self._at > limits.ROW_LENGTH:
                raise self._error(f"a record {TOO_LONG}", self._at) from None
            cause = error.msg.removesuffix(" at").lower()
            raise self._error(f"is not valid JSON: {cause}", error.pos) from None
        except RecursionError:
            raise self._error(_TOO_DEEP, self._at) from None
        return value

    def _error(self, cause: str, at: int) -> InputError:
        line = self._lines_before + self._buffer.count("\n", 0, at) + 1
        return InputError(f"{self._source}, line {line}: {cause}")
