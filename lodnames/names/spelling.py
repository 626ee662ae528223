"""What its letters say of a word: -berto and -lyn end forenames, -ez and -aga end surnames."""

from functools import cache

from lodnames.files import ONTOLOGY

SPELLING = ONTOLOGY / "lexicon/spelling.tsv"


def letter_groups(word: str) -> list[str]:
    """The runs of two to four letters in a word, whose ends are marked ^ and $."""
    marked = f"^{word}$"
    return [marked[at : at + size] for size in (2, 3, 4) for at in range(len(marked) - size + 1)]


def spelling_odds(word: str) -> float:
    """The log-odds that a folded word is a forename and not a surname, by its letters alone."""
    weights = _weights()
    return sum([weights.get(group, 0.0) for group in letter_groups(word)])


@cache
def _weights() -> dict[str, float]:
    cells = SPELLING.read_text("utf-8").split()
    return dict(zip(cells[::2], map(float, cells[1::2]), strict=True))
