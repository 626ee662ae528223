"""The user's own forenames and surnames, as given with --lexicon."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lodnames.errors import InputError
from lodnames.text import fold, tidy

FORENAME, SURNAME = "forename", "surname"
_MAX_DIGITS = 10


class Entry(NamedTuple):
    key: str  # folded
    role: str  # FORENAME or SURNAME
    bearers: int | None = None  # with no count, the entry is a decision and not mere evidence


def local_entries(paths: tuple[Path, ...]) -> tuple[Entry, ...]:
    """The entries of these files, as plain values that can be sent to another process."""
    return tuple(entry for path in paths for entry in _entries(path))


def _entries(path: Path) -> Iterator[Entry]:
    for number, line in enumerate(_lines(path), 1):
        try:
            cells = _cells(line.decode("utf-8-sig"))
            if any(cells) and not cells[0].startswith("#") and cells[:2] != ["name", "role"]:
                yield _entry(*cells)
        except UnicodeDecodeError:
            raise InputError(f"{path}, line {number}: not UTF-8; save the file as UTF-8") from None
        except (ValueError, csv.Error) as error:
            raise InputError(f"{path}, line {number}: {error}") from None


def _lines(path: Path) -> list[bytes]:
    try:
        return path.read_bytes().splitlines()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error


def _cells(line: str) -> list[str]:
    delimiter = next((mark for mark in "\t;" if mark in line), ",")
    return [fold(tidy(cell)) for cell in next(csv.reader([line], delimiter=delimiter))]


def _entry(name: str, role: str = "", count: str = "", *surplus: str) -> Entry:
    if not any(map(str.isalpha, name)):
        raise ValueError("the first column must hold a name")
    if role not in (FORENAME, SURNAME):
        raise ValueError(f"the second column must be {FORENAME} or {SURNAME}, not {role!r}")
    if count and not (count.isdecimal() and len(count) <= _MAX_DIGITS and int(count)):
        raise ValueError(f"the third column must be empty or a number of people, not {count!r}")
    if any(surplus):
        raise ValueError("there are more columns than name, role and count")
    return Entry(name, role, int(count) if count else None)
