"""What its letters say of a word: -berto and -lyn end forenames, -ez and -aga end surnames."""

from collections.abc import Callable
from functools import cache, lru_cache
from operator import itemgetter

from lodnames.files import ONTOLOGY
from lodnames.memo import memoize

SPELLING = ONTOLOGY / "lexicon/spelling.tsv"


def letter_groups(word: str) -> tuple[str, ...]:
    """The runs of two to four letters in a word, whose ends are marked ^ and $."""
    return _runs(len(word) + 2)(f"^{word}$") if word else ()


@lru_cache(maxsize=64)
def _runs(length: int) -> Callable[[str], tuple[str, ...]]:
    runs = [slice(at, at + size) for size in (2, 3, 4) for at in range(length - size + 1)]
    return itemgetter(*runs)


@memoize
def spelling_odds(word: str) -> float:
    """The log-odds that a folded word is a forename and not a surname, by its letters alone."""
    return sum(filter(None, map(_weights().get, letter_groups(word))), 0.0)


@cache
def _weights() -> dict[str, float]:
    cells = SPELLING.read_text("utf-8").split()
    # Equal weights share one number, so that more of the table stays in the processor's cache.
    return dict(zip(cells[::2], map(memoize(float), cells[1::2]), strict=True))
