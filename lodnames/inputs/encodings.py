"""Detects the encoding of a text, and converts it to UTF-8."""

import codecs
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import IO

from lodnames.errors import InputError
from lodnames.inputs.mojibake import IMPLAUSIBLE, oddness
from lodnames.inputs.streams import ReadOptions, chunks, head

CODE_PAGES = ("windows-1252", "mac-roman", "cp850")

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WORD = re.compile(rb"([A-Za-z\x80-\xff]+)")
_WORDS_APART = bytes(byte if _WORD.match(bytes([byte])) else 32 for byte in range(256))
_UTF8_BY_CHANCE = re.compile("[\u05a4\u05a5][A-Za-z]")  # Íñ and ÍÑ in CP850 spell Hebrew accents
_LONGEST_WORD = 200
_CLEAR_LEAD = 2  # the least difference in oddness that decides between two code pages
_MOST_ODDNESS = 4  # the right code page gives less than this per character, on average


@contextmanager
def as_utf8(
    stream: IO[bytes], source: str, options: ReadOptions, declared: str = ""
) -> Iterator[IO[bytes]]:
    """Give the stream as valid UTF-8 without a byte-order mark.

    The whole file is checked first, so a fault in its last line stops the run before any row is
    read. `declared` is the encoding that the file states. It is used unless the bytes are UTF-8.
    """
    start = head(stream)
    marked = start.startswith(codecs.BOM_UTF8)
    encoding = wide_encoding(start) or ("" if marked else options.encoding)
    if not encoding and _is_utf8(stream):
        if not marked:
            stream.seek(0)
            yield stream
            return
        encoding = "utf-8"
    if encoding := encoding or declared:
        pieces = _decode(stream, encoding, source)
    else:
        pieces = _detect_and_decode(stream, source, options)
    with tempfile.TemporaryFile() as copy:
        for piece in pieces:
            copy.write((piece if copy.tell() else piece.lstrip("\ufeff")).encode(errors="replace"))
        copy.seek(0)
        yield copy


def wide_encoding(start: bytes) -> str:
    """Detect UTF-16 or UTF-32 by a byte-order mark, or by a zero in every other byte."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def check_encoding(encoding: str, source: str) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise InputError(
            f'{source}: "{encoding}" is not an encoding. '
            f"--encoding takes names such as utf-8, utf-16, {', '.join(CODE_PAGES)}"
        ) from None


def choose_code_page(words: Iterable[bytes], source: str) -> str:
    """Return the code page in which these words, which are not UTF-8, look most natural."""
    costs = {
        word: {page: oddness(word.decode(page, "replace")) for page in CODE_PAGES}
        for word in sorted(words)
    }
    totals = {page: sum(cost[page] for cost in costs.values()) for page in CODE_PAGES}
    best, *others = sorted(CODE_PAGES, key=totals.__getitem__)
    characters = sum(byte > 127 for word in costs for byte in word)
    if totals[best] >= _MOST_ODDNESS * characters:
        word = max(costs, key=lambda word: costs[word][best])
        raise _encoding_error(
            source, "is not UTF-8, nor a code page that we know", word, CODE_PAGES
        )
    for other in others:
        differing = [w for w in costs if w.decode(best, "replace") != w.decode(other, "replace")]
        if differing and totals[other] - totals[best] < _CLEAR_LEAD:
            raise _encoding_error(source, "its encoding is unclear", differing[0], (best, other))
        for word in differing:
            if costs[word][other] == 0 and costs[word][best] >= IMPLAUSIBLE:
                raise _encoding_error(source, "seems to mix code pages", word, (best, other))
    return best


def _encoding_error(source: str, cause: str, word: bytes, pages: Iterable[str]) -> InputError:
    readings = ", ".join(f'"{word.decode(page, "replace")}" in {page}' for page in pages)
    return InputError(
        f"{source}: {cause}: one word reads {readings}. "
        "Name the right one with --encoding, or save the file as UTF-8"
    )


def _is_utf8(stream: IO[bytes]) -> bool:
    try:
        pieces = codecs.iterdecode(chunks(stream), "utf-8")
        suspect = (piece for piece in pieces if "\u05a4" in piece or "\u05a5" in piece)
        return not any(map(_UTF8_BY_CHANCE.search, suspect))
    except UnicodeDecodeError:
        return False


def _decode(stream: IO[bytes], encoding: str, source: str) -> Iterator[str]:
    check_encoding(encoding, source)
    line = 1
    try:
        for piece in codecs.iterdecode(chunks(stream), encoding):
            line += piece.count("\n")
            yield piece
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            line += error.object[: error.start].count(b"\n")
        raise InputError(
            f"{source}, line {line}: is not {encoding}; name the right encoding with --encoding"
        ) from error


def _detect_and_decode(stream: IO[bytes], source: str, options: ReadOptions) -> Iterator[str]:
    """Decode a file that is in a code page, or that mixes a code page with UTF-8."""
    words = {
        word[:_LONGEST_WORD]
        for chunk in _whole_words(stream)
        for word in set(chunk.translate(_WORDS_APART).split())
        if not word.isascii()
    }
    legacy = {word for word in words if not _reads_as_utf8(word)}
    mixed = len(legacy) < len(words)
    try:
        page = choose_code_page(legacy, source) if legacy else "utf-8"
    except InputError:
        if len(legacy) * 2 > len(words):
            raise
        page = "utf-8"
    if page == "utf-8":
        options.notify(f"{source}: is UTF-8 with damaged characters, which are shown as \ufffd")
    else:
        encoding = f"a mixture of UTF-8 and {page}" if mixed else page
        options.notify(
            f"{source}: read as {encoding}, which gives "
            f'"{min(legacy).decode(page, "replace")}"; --encoding names another'
        )
    for chunk in _whole_words(stream):
        if mixed:
            yield "".join([_decode_word(word, page) for word in _WORD.split(chunk)])
        else:
            yield chunk.decode(page, "replace")


def _whole_words(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield the stream in chunks that never end inside a word."""
    rest = b""
    for chunk in chunks(stream):
        end = chunk.translate(_WORDS_APART).rfind(b" ") + 1 or len(chunk)
        yield rest + chunk[:end]
        rest = chunk[end:]
    yield rest


def _reads_as_utf8(word: bytes) -> bool:
    """Tell whether the word is valid UTF-8, and does not look better in a code page."""
    with suppress(UnicodeDecodeError):
        cost = oddness(word.decode())
        return cost < IMPLAUSIBLE or all(oddness(word.decode(p, "replace")) for p in CODE_PAGES)
    return False


@lru_cache(maxsize=1 << 14)
def _decode_word(word: bytes, page: str) -> str:
    return word.decode("utf-8" if _reads_as_utf8(word) else page, "replace")
