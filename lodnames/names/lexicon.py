"""How many people bear a word as a forename, and how many as a surname."""

from bisect import bisect_left
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from lodnames.files import ONTOLOGY
from lodnames.text import fold


class Entry(NamedTuple):
    key: str
    role: str
    bearers: int | None = None


class Lexicon:
    def __init__(self, entries: tuple[Entry, ...] = ()) -> None:
        self._lines = (ONTOLOGY / "lexicon/ine.tsv").read_text("utf-8").splitlines()
        self._local = {(e.key, e.role): e.bearers or 1_000_000 for e in entries}

    def _counts(self, key: str) -> list[int]:
        at = bisect_left(self._lines, key + "\t")
        found, *cells = self._lines[min(at, len(self._lines) - 1)].split("\t")
        return [int(cell or 0) for cell in cells] if found == key else []

    def forename_count(self, key: str) -> int:
        words = key.split()
        plain = " ".join(words[:1] + [w for w in words[1:-1] if len(w) > 3] + words[1:][-1:])
        return sum(self._counts(plain)[:2]) + self._local.get((key, "forename"), 0)

    def surname_count(self, key: str) -> int:
        return sum(self._counts(key)[2:]) + self._local.get((key, "surname"), 0)

    def forename_probability(self, word: str) -> float:
        forename, surname = self.forename_count(word) + 3, self.surname_count(word) + 10
        return forename / (forename + surname)


def local_entries(paths: tuple[Path, ...]) -> tuple[Entry, ...]:
    rows = (line.split(",") for path in paths for line in path.read_text("utf-8").splitlines())
    return tuple(Entry(fold(row[0]), row[1].strip()) for row in rows)


@lru_cache(maxsize=8)
def lexicon_with(entries: tuple[Entry, ...]) -> Lexicon:
    return Lexicon(entries)


def load_lexicon(paths: tuple[Path, ...] = ()) -> Lexicon:
    return lexicon_with(local_entries(paths))
