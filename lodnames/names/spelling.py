"""What its letters say of a word: -berto and -lyn end forenames, -ez and -aga end surnames."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import repeat

from lodnames.files import ONTOLOGY

SPELLING = ONTOLOGY / "lexicon/spelling.tsv"


def letter_groups(word: str) -> Iterator[str]:
    """The runs of two to four letters in a word, whose ends are marked ^ and $."""
    return map(f"^{word}$".__getitem__, _runs(len(word) + 2))


@lru_cache(maxsize=64)
def _runs(length: int) -> list[slice]:
    return [slice(at, at + size) for size in (2, 3, 4) for at in range(length - size + 1)]


@lru_cache(maxsize=1 << 10)  # a word is asked about twice in a row
def spelling_odds(word: str) -> float:
    """The log-odds that a folded word is a forename and not a surname, by its letters alone."""
    return sum(map(_weights().get, letter_groups(word), repeat(0.0)))


@cache
def _weights() -> dict[str, float]:
    cells = SPELLING.read_text("utf-8").split()
    return dict(zip(cells[::2], map(float, cells[1::2]), strict=True))
