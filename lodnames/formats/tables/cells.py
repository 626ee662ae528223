"""Splits text into lines and cells, and turns typed values into the text of a cell.

A bad line is reported by itself, and never spoils the lines after it.
"""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from datetime import datetime, time
from functools import cache, partial
from typing import IO

from lodnames import limits

# A line of a table has a number, cells, and a reason for refusal if it could not be split.
Line = tuple[int, list[str], str]

SAMPLE = 200  # how many lines are examined to find the header and the columns
TOO_LONG = f"is longer than {limits.ROW_LENGTH:,} characters, which is the limit"
UNCLOSED = "has a quotation mark that is never closed"

_BLANK = " \t\r\n\xa0\ufeff\x1a"  # DOS ends a file with Ctrl-Z
_MISSING = ("nan", "NaT", "<NA>")  # how NumPy and pandas print an empty cell
# Text that already has apostrophes is guarded too, so that guarding can always be undone.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_INSIDE_QUOTES = re.compile(r'(?:[^"]++|"")*+')


def bounded_lines(text: IO[str]) -> Iterator[str]:
    """Yield each line with its ending. A line over the limit is cut one character beyond it."""
    too_long = limits.ROW_LENGTH + 1
    for line in iter(partial(text.readline, too_long), ""):
        rest = line
        while len(rest) == too_long and not rest.endswith(("\n", "\r")):
            rest = text.readline(too_long)
        yield line


def whole_lines(lines: Iterable[str]) -> Iterator[Line]:
    """Yield each line that is not empty as a single cell."""
    for number, line in enumerate(lines, 1):
        if len(line) > limits.ROW_LENGTH:
            yield number, [line[: limits.NAME_LENGTH]], TOO_LONG
        elif line.strip(_BLANK):
            yield number, [line.rstrip("\r\n\x1a")], ""


def split_lines(lines: Iterable[str], separator: str) -> Iterator[Line]:
    """Yield the cells of each row that is not empty, with the number that a spreadsheet shows.

    Quotation marks count only around a whole cell, so "Chato" Pérez keeps its own. If a cell
    opens a quotation and never closes it, only that row is refused.
    """
    lines = iter(lines)
    ahead: deque[str] = deque()
    blank, spaced_quote = _BLANK + separator, separator + ' "'
    # One reader serves every line. After an open quote it asks for another, and `pop` fails.
    held: list[str] = []
    reader = csv.reader(iter(held.pop, None), delimiter=separator, strict=True)
    number = 0
    while line := ahead.popleft() if ahead else next(lines, ""):
        number += 1
        if len(line) > limits.ROW_LENGTH:
            yield number, line[: limits.NAME_LENGTH].split(separator), TOO_LONG
        elif '"' not in line:
            if line.strip(blank):
                yield number, line.rstrip("\r\n\x1a").split(separator), ""
        else:
            held[:] = [line]
            try:
                cells = None if spaced_quote in line else next(reader)
            except (csv.Error, IndexError):
                cells = None
            cells = cells or _split_quoted(line, separator, ahead, lines)
            if cells is None:
                yield number, line.rstrip("\r\n").split(separator), UNCLOSED
            elif "".join(cells).strip():
                yield number, cells, ""


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    mark = re.escape(separator)
    return re.compile(
        rf' *"(?P<quoted>(?:[^"]++|"")*+)(?:" *(?={mark}|[\r\n]*\Z)|(?P<open>\Z))|[^{mark}\r\n]*'
    )


def _split_quoted(
    line: str, separator: str, ahead: deque[str], lines: Iterator[str]
) -> list[str] | None:
    """Return the cells of the row that starts on this line, or None if a quotation stays open.

    In that case the lines that were read after it are put back in `ahead`.
    """
    pattern, text, position = _cell_pattern(separator), line, 0
    cells: list[str] = []
    taken: list[str] = []
    continued = False
    while cell := pattern.match(text, position):
        if cell["open"] is not None:
            more = _read_to_next_quote(ahead, lines, limits.ROW_LENGTH - len(text))
            taken += more
            text, continued = text + "".join(more), True
            if not more or len(text) > limits.ROW_LENGTH:
                break
            continue
        if cell["quoted"] is None and (continued or _opens_a_quote(cell[0])):
            break
        cells.append(cell[0] if cell["quoted"] is None else cell["quoted"].replace('""', '"'))
        if not text.startswith(separator, cell.end()):
            return cells
        position, continued = cell.end() + 1, False
    ahead.extendleft(reversed(taken))
    return None


def _opens_a_quote(cell: str) -> bool:
    return cell.lstrip().startswith('"') and cell.count('"') % 2 == 1


def _read_to_next_quote(ahead: deque[str], lines: Iterator[str], room: int) -> list[str]:
    more = []
    while room >= 0 and (line := ahead.popleft() if ahead else next(lines, "")):
        more.append(line)
        room -= len(line)
        if not _INSIDE_QUOTES.fullmatch(line):
            break
    return more


def cell_text(value: object) -> str:
    """Return a value from a workbook, JSON or Python as the plain `str` that its user sees."""
    if type(value) is str and value.isascii():
        return value
    if isinstance(value, str):
        # JSON can spell half of a surrogate pair, which no output could hold.
        return value.encode(errors="surrogatepass").decode(errors="replace")
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and str(value) not in _MISSING and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None or str(value) in _MISSING else str(value)


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
