"""How many people bear a word as a forename, and how many as a surname."""

import math
from collections import Counter
from functools import cache, lru_cache
from pathlib import Path

from msgspec import Struct
from msgspec.structs import astuple, replace

from lodnames.files import ONTOLOGY
from lodnames.memo import memoize
from lodnames.names.local_names import FORENAME, SURNAME, Entry, local_entries
from lodnames.names.sorted_lines import SortedLines
from lodnames.names.spelling import spelling_odds

__all__ = ["COUNTS", "Bearers", "Entry", "Lexicon", "lexicon_with", "load_lexicon", "local_entries"]

COUNTS = ONTOLOGY / "lexicon/counts.tsv"
_RAREST = 20  # INE lists no name with fewer bearers
_UNCOUNTED = 2000  # the bearers of a local entry that gives no count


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
        """The fewer the bearers, the more the log-odds of the spelling count."""
        by_spelling = (1 + math.tanh(spelling / 2)) / 2
        people = self.forename + self.surname / 2
        return (self.forename + _RAREST * by_spelling) / (people + _RAREST)


NOBODY = Bearers()


class Lexicon:
    """The built-in counts and the user's entries. Keys are folded, and may be several words."""

    def __init__(self, entries: tuple[Entry, ...] = ()) -> None:
        self.bearers = memoize(self._bearers)
        self.forename_probability = memoize(self._forename_probability)
        self.compounds = memoize(self._compounds)
        self._counts = _counts()
        added: Counter[tuple[str, str]] = Counter()
        for key, role, bearers in entries:
            added[key, role] += bearers or _UNCOUNTED
        self._local = {
            key: _with_added(self._built_in(key), added[key, FORENAME], added[key, SURNAME])
            for key, _ in added
        }
        # The names that the user gave in one role only, and with no count.
        self.decided_roles = {
            key: role
            for key, role, bearers in entries
            if bearers is None and not (added[key, FORENAME] and added[key, SURNAME])
        }

    def forename_count(self, key: str) -> int:
        """For one word, this includes its use inside compound forenames."""
        count = self.bearers(key).forename
        if count or key.count(" ") < 2:
            return count
        # INE drops particles: it counts María del Pino as María Pino.
        first, *inner, last = key.split(" ")
        kept = [word for word in inner if self.bearers(word).forename]
        return self.bearers(" ".join([first, *kept, last])).forename

    def surname_count(self, key: str) -> int:
        """As first or as second surname."""
        return self.bearers(key).surname

    def _bearers(self, key: str) -> Bearers:
        """A hyphenated word is judged by its parts."""
        if "-" not in key or key in self._local:
            return self._local.get(key) or self._built_in(key)
        parts = map(self.bearers, key.split("-"))
        forename, first, second, first_sex, later_sex = zip(*map(astuple, parts), strict=True)
        return Bearers(_mean(forename), _mean(first), _mean(second), first_sex[0], later_sex[0])

    def _forename_probability(self, word: str) -> float:
        """That a lone word is a forename and not a surname."""
        if word in self.decided_roles:
            return float(self.decided_roles[word] == FORENAME)
        return self.bearers(word).forename_probability(spelling_odds(word))

    def _compounds(self, first: str) -> dict[str, int]:
        """The bearers of each compound forename that begins with the word, by what follows it."""
        start = first.replace("·", "") + " "
        listed = (rest.split("\t") for rest in self._counts.following(start))
        return {cells[0]: int(cells[1]) for cells in listed} | {
            key.removeprefix(start): found.forename
            for key, found in self._local.items()
            if key.startswith(start)
        }

    def _built_in(self, key: str) -> Bearers:
        found = self._counts.first_following(key.replace("·", "") + "\t")
        return Bearers(*map(int, found.split())) if found else NOBODY


@lru_cache(maxsize=8)
def lexicon_with(entries: tuple[Entry, ...]) -> Lexicon:
    return Lexicon(entries)


@lru_cache(maxsize=8)
def load_lexicon(paths: tuple[Path, ...] = ()) -> Lexicon:
    """The built-in lexicon, with the entries of the user's files."""
    return lexicon_with(local_entries(paths))


@cache
def _counts() -> SortedLines:
    return SortedLines(COUNTS.read_text("utf-8"))


def _with_added(bearers: Bearers, forenames: int, surnames: int) -> Bearers:
    return replace(
        bearers,
        forename=bearers.forename + forenames,
        first_surname=bearers.first_surname + surnames - surnames // 2,
        second_surname=bearers.second_surname + surnames // 2,
    )


def _mean(counts: tuple[int, ...]) -> int:
    """The geometric mean, which one very common part does not swamp."""
    return round(math.expm1(sum(map(math.log1p, counts)) / len(counts)))
