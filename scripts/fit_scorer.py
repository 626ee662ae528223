"""Fit ontology/lexicon/weights.json and ontology/priors.ttl to lists of names with known surnames.

The fit never sees the held-out third of the names. benchmarks/accuracy.py describes the lists.
"""

import argparse
import json
import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from lodnames.conventions import load_conventions
from lodnames.files import ONTOLOGY
from lodnames.names.lexicon import load_lexicon
from lodnames.names.particles import read_parts
from lodnames.names.scorer import (
    DEFAULT_SHARE,
    SHARE,
    WEIGHTS,
    Prior,
    Scorer,
    Weights,
    prior_for,
)

try:
    import numpy as np
    from scipy.optimize import minimize

    from benchmarks.accuracy import entry_element, is_held_out, percent, print_table, read_list
except ModuleNotFoundError as error:
    remedy = 'Run pip install -e ".[benchmarks]", and then python -m scripts.fit_scorer.'
    raise SystemExit(f"{error}. {remedy}") from None

PRIORS = ONTOLOGY / "priors.ttl"
ADDITION = re.compile('[«“"(,]')  # a nickname or the like, which the parser sets aside
PENALTY = 0.5  # on the squares of the weights
SOURCE_ERRORS = 0.003  # the share of names that their source is taken to have split at random
CATALOGUE_WORTH = 3  # so that catalogues, though short, weigh about as much as registers
DEFAULT_WORTH = 100  # names' worth of belief that a convention has the default share

PRIORS_HEAD = f"""\
# What to expect of a name under each convention. Written by scripts/fit_scorer.py.

@prefix c: <https://w3id.org/lodnames/conventions/> .
@prefix ln: <https://w3id.org/lodnames/ontology#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

ln:{SHARE} a owl:DatatypeProperty ;
    rdfs:label "share with a single surname"@en, "proporción con un solo apellido"@es ;
    skos:definition "The share of names, from 0 to 1, that are written with one surname only."@en,
        "La proporción de nombres, de 0 a 1, que se escriben con un solo apellido."@es ;
    rdfs:domain ln:Convention ;
    rdfs:range xsd:decimal .

"""


class Example(NamedTuple):
    source: str
    convention: str
    key: tuple[str, ...]
    held_out: bool
    catalogued: bool
    single_surname: bool
    features: np.ndarray  # a row for each possible split, under a prior of 1
    answer: int  # the row of the source's split


def read_examples(paths: list[Path]) -> list[Example]:
    """Read the names without additions whose surnames begin at a possible split."""
    conventions, size = load_conventions(), len(Weights.__struct_fields__)
    # Scores are linear, so with unit vectors for weights the scorer returns its own features.
    scorer = Scorer(load_lexicon(), Weights(*np.eye(size)))
    examples = []
    for path in paths:
        for sample in read_list(path):
            parts = read_parts(sample.name, conventions.get(sample.convention))
            scores = scorer.score(parts, Prior(1))
            splits = [split for _, split in scores]
            entries = [
                entry_element(" ".join(part.text for part in parts[split:])) for split in splits
            ]
            if entry_element(sample.surnames) in entries and not ADDITION.search(sample.name):
                answer = entries.index(entry_element(sample.surnames))
                example = Example(
                    source=path.stem,
                    convention=sample.convention,
                    key=tuple(part.key for part in parts),
                    held_out=is_held_out(sample.name),
                    catalogued=bool(sample.heading),
                    single_surname=splits[answer] == len(parts) - 1,
                    features=np.array([np.zeros(size) + s for s, _ in scores]),
                    answer=answer,
                )
                examples.append(example)
    return examples


def example_weights(examples: list[Example]) -> np.ndarray:
    """A list counts as the square root of its length, so that the longest do not dominate."""
    lengths = Counter(example.source for example in examples)
    worth = np.array([lengths[example.source] ** -0.5 for example in examples])
    worth *= [CATALOGUE_WORTH if example.catalogued else 1 for example in examples]
    return worth / worth.mean()


def fit_shares(examples: list[Example]) -> dict[str, float]:
    single, total = Counter(), Counter()
    for example, worth in zip(examples, example_weights(examples), strict=True):
        single[example.convention] += worth * example.single_surname
        total[example.convention] += worth
    return {
        tag: round((single[tag] + DEFAULT_WORTH * DEFAULT_SHARE) / (total[tag] + DEFAULT_WORTH), 2)
        for tag in sorted(total)
    }


def apply_prior(example: Example, shares: dict[str, float]) -> np.ndarray:
    prior = prior_for({SHARE: shares.get(example.convention, DEFAULT_SHARE)})
    features = example.features.copy()
    features[:, Weights.__struct_fields__.index("single_surname_prior")] *= (
        prior.single_surname_odds
    )
    return features


def fit_weights(examples: list[Example], shares: dict[str, float]) -> np.ndarray:
    """Fit a conditional logit over each name's splits, which allows for errors in the sources."""
    features = np.vstack([apply_prior(example, shares) for example in examples])
    sizes = np.array([len(example.features) for example in examples])
    starts = sizes.cumsum() - sizes
    answers = starts + [example.answer for example in examples]
    worth = example_weights(examples)

    def loss(weights):
        scores = features @ weights
        chances = np.exp(scores - np.logaddexp.reduceat(scores, starts).repeat(sizes))
        explained = (1 - SOURCE_ERRORS) * chances[answers]
        likelihood = explained + SOURCE_ERRORS / sizes
        expected = np.add.reduceat(features * chances[:, None], starts)
        slope = (worth * explained / likelihood) @ (expected - features[answers])
        value = PENALTY * weights @ weights / 2 - worth @ np.log(likelihood)
        return value, slope + PENALTY * weights

    start = np.zeros(features.shape[1])
    return minimize(loss, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-14}).x.round(2)


def accuracy(examples: list[Example], shares: dict[str, float], weights: np.ndarray) -> str:
    return percent((apply_prior(e, shares) @ weights).argmax() == e.answer for e in examples)


def score_left_out(source: str, examples: list[Example], shares: dict[str, float]) -> list[str]:
    """Measure a whole list under a fit that saw none of its names."""
    own = [example for example in examples if example.source == source]
    keys = {example.key for example in own}
    others = [example for example in examples if not example.held_out and example.key not in keys]
    other_shares = fit_shares(others)
    weights = fit_weights(others, other_shares)
    figures = accuracy(own, shares, weights), accuracy(own, other_shares, weights)
    return [source, f"{len(own):,}", *figures]


def main() -> None:
    parser = argparse.ArgumentParser("python -m scripts.fit_scorer", description=__doc__)
    parser.add_argument("lists", nargs="+", type=Path, metavar="LIST.tsv", help="A list of names.")
    paths = parser.parse_args().lists
    examples = read_examples(paths)
    training = [example for example in examples if not example.held_out]
    shares = fit_shares(training)
    weights = dict(zip(Weights.__struct_fields__, fit_weights(training, shares), strict=True))
    WEIGHTS.write_bytes(f"{json.dumps(weights, indent=2)}\n".encode())
    triples = [f"c:{tag} ln:{SHARE} {share:.2f} .\n" for tag, share in shares.items()]
    PRIORS.write_bytes((PRIORS_HEAD + "".join(triples)).encode())
    if len(paths) > 1:
        header = ["List left out", "Names", "Of the weights", "Of the weights and shares"]
        print_table(header, [score_left_out(path.stem, examples, shares) for path in paths])


if __name__ == "__main__":
    main()
