"""Detect the encoding of a text and convert it to UTF-8. Detect text that is already garbled."""

import codecs
import re
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import IO

from lodnames.errors import InputError
from lodnames.inputs.mending import damaged_word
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

IMPLAUSIBLE = 6  # the score of a character in a place where nobody would write it

_COMMON = "áéíóúñüçàèòï"
_OCCASIONAL = "ãõâêôäöëîûùìøåßšž"
_VOWELS = "aeiouáéíóúàèòãõ"
_FOLLOWERS = {"ñ": _VOWELS, "ç": "aouáóúàòãõ"}
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
# In mojibake, each UTF-8 byte of an accented letter is a character of Windows-1252 or Mac Roman.
_TRAIL = bytes(range(0x80, 0xC0))
_MISREAD = re.compile(
    f"Ã[\x80-\xbf{_TRAIL.decode('cp1252', 'ignore')}]|Â[·ªº]|â€|√[{_TRAIL.decode('mac_roman')}]"
)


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


def oddness(word: str) -> int:
    """Score how unlikely a word looks. Muñoz scores 0, and MuÒoz scores IMPLAUSIBLE or more."""
    padded = f"  {word} "
    return sum(
        _cost(padded[at - 2 : at], padded[at], padded[at + 1])
        for at in map(re.Match.start, _NON_ASCII.finditer(padded))
    )


def garbled_letters(name: str) -> str:
    """Return the "Ã±" of "MuÃ±oz", or a word with damaged letters, or "" if the name is sound."""
    return _misread(name) or damaged_word(name)


def _misread(name: str) -> str:
    found = ("Ã" in name or "Â" in name or "€" in name or "√" in name) and _MISREAD.search(name)
    return found[0] if found else ""


def garbling(name: str) -> str:
    """Return the reason to refuse a garbled name, or "" if the name is not garbled."""
    if _misread(name):
        return "the name has garbled accents (UTF-8 that was once read as a code page); retype it"
    return ""


def _cost(before: str, character: str, after: str) -> int:
    if character in "ªº°":
        # These are normal in Mª, M.ª and nº, but not inside a word or after a long one.
        return IMPLAUSIBLE if after.islower() or before.isalpha() else int(character == "°")
    if unicodedata.combining(character):
        return 0 if before[1].isalpha() and character < "\u0370" else IMPLAUSIBLE
    if character.isalpha():
        return _letter_cost(before, character, after)
    return _sign_cost(before, character, after)


def _letter_cost(before: str, letter: str, after: str) -> int:
    small, previous = letter.lower(), before[1]
    cost = 0 if small in _COMMON else 2 if small in _OCCASIONAL else 4
    if letter.isupper():
        misplaced = previous.islower() or (previous.isupper() and after.islower())
    else:
        misplaced = after.isupper() or (before.isalpha() and before.isupper())
    crowded = not any(map(str.isascii, previous + after))
    if misplaced or crowded:
        cost += IMPLAUSIBLE
    if not previous.isalpha():
        cost += 1 if letter.islower() else 0
        cost += 0 if after.isalpha() else 2
    if small in _FOLLOWERS and after.isalpha() and after.lower() not in _FOLLOWERS[small]:
        cost += 4
    if small == "ç" and previous.lower() not in _VOWELS + "lnr":
        cost += 3
    return cost


def _sign_cost(before: str, sign: str, after: str) -> int:
    category, previous = unicodedata.category(sign), before[1]
    if category.startswith("C") or sign == "\ufffd":
        return 2 * IMPLAUSIBLE
    if category == "Zs":
        return 3 if after.islower() else 1
    if previous.isalpha() and after.isalpha():
        if sign == "·" and (previous + after).lower() == "ll":
            return 0
        if sign in "’´" and (after.isupper() or after == "s" or not before[0].isalpha()):
            return 0 if after.isupper() else 2
        return 3 if category == "Pd" and after.isupper() else IMPLAUSIBLE + 2
    if after.isalpha():
        return 2 if category in ("Pi", "Pd") or sign in "¿¡" else IMPLAUSIBLE
    if previous.isalpha():
        return 3 if category in ("Pf", "Pd") or sign in "…®™" else IMPLAUSIBLE
    return 1 if category[0] == "P" or sign in "€£©" else 4
