"""Count how many people bear a word as a forename, and how many as a surname.

The built-in counts are in ontology/lexicon/. The user adds local names with --lexicon.
"""

import csv
import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import astuple, replace

from lodnames.errors import InputError
from lodnames.files import ONTOLOGY
from lodnames.text import fold, memoize, tidy

COUNTS = ONTOLOGY / "lexicon/counts.tsv"
FOREIGN = ONTOLOGY / "lexicon/foreign.tsv"
SPELLING = ONTOLOGY / "lexicon/spelling.tsv"
FORENAME, SURNAME = "forename", "surname"

_RAREST = 20  # INE lists no name with fewer bearers
_UNCOUNTED = 2000  # the bearers of a local entry that gives no count
_MAX_DIGITS = 10  # in the count of a local entry
_STRIDE = 512  # characters between the lines that SortedLines indexes


class LocalName(NamedTuple):
    key: str  # folded
    role: str  # FORENAME or SURNAME
    bearers: int | None = None  # with no count, the entry is a decision and not mere evidence


class Bearers(Struct, frozen=True, gc=False):
    """The people who bear a name. Sex runs from -100 (all women) to 100 (all men)."""

    forename: int = 0
    first_surname: int = 0
    second_surname: int = 0
    sex_as_first_forename: int = 0
    sex_as_later_forename: int = 0  # María is a woman, but José María is a man

    @property
    def surname(self) -> int:
        return self.first_surname + self.second_surname

    def forename_probability(self, spelling: float) -> float:
        """Combine the counts with the log-odds of the spelling, which matter most when rare."""
        by_spelling = (1 + math.tanh(spelling / 2)) / 2
        people = self.forename + self.surname / 2
        return (self.forename + _RAREST * by_spelling) / (people + _RAREST)


class ForeignBearers(Struct, frozen=True, gc=False):
    """The people who bear a name in other countries, for a population the size of Spain's."""

    european_forename: int = 0  # in English, French, German, Italian or Dutch
    european_surname: int = 0
    portuguese_forename: int = 0
    portuguese_surname: int = 0

    @property
    def forename(self) -> int:
        return max(self.european_forename, self.portuguese_forename)


NOBODY, NOBODY_ABROAD = Bearers(), ForeignBearers()


class SortedLines:
    """A sorted table that is searched as one text, since parsing it would slow every start."""

    def __init__(self, text: str) -> None:
        """Each line must end with a line break."""
        self._text = text = "\n" + text
        # The index holds some of the lines, and the place of the line break before each.
        breaks = [text.rindex("\n", 0, at) for at in range(_STRIDE, len(text), _STRIDE)]
        self._indexed = [text[at + 1 : text.index("\n", at + 1)] for at in breaks]
        self._breaks = [0, *breaks, len(text)]

    def following(self, opening: str) -> list[str]:
        """Return the rest of each line that has this opening."""
        text, sought, rests = self._text, "\n" + opening, []
        at = self._first_break(opening)
        while at >= 0 and text.startswith(sought, at):
            start, at = at + len(sought), text.index("\n", at + 1)
            rests.append(text[start:at])
        return rests

    def first_following(self, opening: str) -> str:
        """Return the rest of the first line that has this opening, or an empty string."""
        text, at = self._text, self._first_break(opening) + 1
        return text[at + len(opening) : text.index("\n", at)] if at else ""

    def _first_break(self, opening: str) -> int:
        stretch, sought = bisect_left(self._indexed, opening), "\n" + opening
        return self._text.find(
            sought, self._breaks[stretch], self._breaks[stretch + 1] + len(sought)
        )


class Lexicon:
    """The built-in counts and the user's entries. Keys are folded, and may be several words."""

    def __init__(self, entries: tuple[LocalName, ...] = (), is_foreign: bool = False) -> None:
        """A foreign lexicon takes the counts of other countries where they are the larger."""
        self.entries, self.is_foreign = entries, is_foreign
        self.abroad = memoize(_bearers_abroad)
        self.bearers = memoize(self._bearers)
        self.forename_probability = memoize(self._forename_probability)
        self.compounds = memoize(self._compounds)
        self._counts = _counts()
        added: Counter[tuple[str, str]] = Counter()
        for key, role, bearers in entries:
            added[key, role] += bearers or _UNCOUNTED
        self._local = {
            key: _add_bearers(self._built_in(key), added[key, FORENAME], added[key, SURNAME])
            for key, _ in added
        }
        # A name is decided if the user gave it in one role only, and with no count.
        self.decided_roles = {
            key: role
            for key, role, bearers in entries
            if bearers is None and not (added[key, FORENAME] and added[key, SURNAME])
        }

    def forename_count(self, key: str) -> int:
        """Count the bearers of a forename, also where it is part of a compound forename."""
        count = self.bearers(key).forename
        if count or key.count(" ") < 2:
            return count
        # INE drops particles: it counts María del Pino as María Pino.
        first, *inner, last = key.split(" ")
        kept = [word for word in inner if self.bearers(word).forename]
        return self.bearers(" ".join([first, *kept, last])).forename

    def surname_count(self, key: str) -> int:
        """Count the bearers of a surname, as their first or as their second."""
        return self.bearers(key).surname

    def _bearers(self, key: str) -> Bearers:
        """A hyphenated word is judged by its parts."""
        if "-" not in key or key in self._local:
            return self._local.get(key) or self._built_in(key)
        parts = map(self.bearers, key.split("-"))
        forename, first, second, first_sex, later_sex = zip(*map(astuple, parts), strict=True)
        return Bearers(_mean(forename), _mean(first), _mean(second), first_sex[0], later_sex[0])

    def _forename_probability(self, word: str) -> float:
        """Return the probability that a word on its own is a forename and not a surname."""
        if word in self.decided_roles:
            return float(self.decided_roles[word] == FORENAME)
        return self.bearers(word).forename_probability(spelling_odds(word))

    def _compounds(self, first: str) -> dict[str, int]:
        """Count the bearers of each compound forename that begins with the word, by its rest."""
        start = first.replace("·", "") + " "
        listed = (rest.split("\t") for rest in self._counts.following(start))
        return {cells[0]: int(cells[1]) for cells in listed} | {
            key.removeprefix(start): found.forename
            for key, found in self._local.items()
            if key.startswith(start)
        }

    def _built_in(self, key: str) -> Bearers:
        found = self._counts.first_following(key.replace("·", "") + "\t")
        bearers = Bearers(*map(int, found.split())) if found else NOBODY
        if not self.is_foreign:
            return bearers
        abroad = self.abroad(key)
        surnames = max(abroad.european_surname, abroad.portuguese_surname) * 2
        more = max(abroad.forename - bearers.forename, 0), max(surnames - bearers.surname, 0)
        return _add_bearers(bearers, *more)


@lru_cache(maxsize=16)
def lexicon_with(entries: tuple[LocalName, ...], is_foreign: bool = False) -> Lexicon:
    return Lexicon(entries, is_foreign)


@lru_cache(maxsize=8)
def load_lexicon(paths: tuple[Path, ...] = ()) -> Lexicon:
    """Load the built-in lexicon, and add the entries of the user's files."""
    return lexicon_with(read_local_names(paths))


@cache
def _counts() -> SortedLines:
    return SortedLines(COUNTS.read_text("utf-8"))


@cache
def _foreign_counts() -> SortedLines:
    return SortedLines(FOREIGN.read_text("utf-8"))


def _bearers_abroad(word: str) -> ForeignBearers:
    """A hyphenated word is judged by its first part."""
    found = _foreign_counts().first_following(word.partition("-")[0] + "\t")
    return ForeignBearers(*map(int, found.split())) if found else NOBODY_ABROAD


def _add_bearers(bearers: Bearers, forenames: int, surnames: int) -> Bearers:
    return replace(
        bearers,
        forename=bearers.forename + forenames,
        first_surname=bearers.first_surname + surnames - surnames // 2,
        second_surname=bearers.second_surname + surnames // 2,
    )


def _mean(counts: tuple[int, ...]) -> int:
    """Take the geometric mean, so that one very common part does not hide the others."""
    return round(math.expm1(sum(map(math.log1p, counts)) / len(counts)))


def letter_groups(word: str) -> tuple[str, ...]:
    """Return the runs of two to four letters in a word, whose ends are marked ^ and $."""
    return _runs(len(word) + 2)(f"^{word}$") if word else ()


@lru_cache(maxsize=64)
def _runs(length: int) -> Callable[[str], tuple[str, ...]]:
    runs = [slice(at, at + size) for size in (2, 3, 4) for at in range(length - size + 1)]
    return itemgetter(*runs)


@memoize
def spelling_odds(word: str) -> float:
    """Return the log-odds that a folded word is a forename, from its letters: -berto, not -ez."""
    return sum(filter(None, map(_spelling_weights().get, letter_groups(word))), 0.0)


@cache
def _spelling_weights() -> dict[str, float]:
    cells = SPELLING.read_text("utf-8").split()
    # Equal weights share one number, so that more of the table stays in the processor's cache.
    return dict(zip(cells[::2], map(memoize(float), cells[1::2]), strict=True))


def read_local_names(paths: tuple[Path, ...]) -> tuple[LocalName, ...]:
    """Read the user's files into plain values, which can be sent to another process."""
    return tuple(entry for path in paths for entry in _read_file(path))


def _read_file(path: Path) -> Iterator[LocalName]:
    for number, line in enumerate(_read_lines(path), 1):
        try:
            cells = _split_cells(line.decode("utf-8-sig"))
            if any(cells) and not cells[0].startswith("#") and cells[:2] != ["name", "role"]:
                yield _read_entry(*cells)
        except UnicodeDecodeError:
            raise InputError(f"{path}, line {number}: not UTF-8; save the file as UTF-8") from None
        except (ValueError, csv.Error) as error:
            raise InputError(f"{path}, line {number}: {error}") from None


def _read_lines(path: Path) -> list[bytes]:
    try:
        return path.read_bytes().splitlines()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error


def _split_cells(line: str) -> list[str]:
    delimiter = next((mark for mark in "\t;" if mark in line), ",")
    return [fold(tidy(cell)) for cell in next(csv.reader([line], delimiter=delimiter))]


def _read_entry(name: str, role: str = "", count: str = "", *surplus: str) -> LocalName:
    if not any(map(str.isalpha, name)):
        raise ValueError("the first column must hold a name")
    if role not in (FORENAME, SURNAME):
        raise ValueError(f"the second column must be {FORENAME} or {SURNAME}, not {role!r}")
    if count and not (count.isdecimal() and len(count) <= _MAX_DIGITS and int(count)):
        raise ValueError(f"the third column must be empty or a number of people, not {count!r}")
    if any(surplus):
        raise ValueError("there are more columns than name, role and count")
    return LocalName(name, role, int(count) if count else None)
