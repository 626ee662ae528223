"""Fit ontology/lexicon/weights.json and ontology/priors.ttl to lists of names with known surnames.

The fit never sees the held-out third of the names. benchmarks/accuracy.py describes the lists.
"""

import argparse
import json
import re
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from lodnames.conventions import load_conventions
from lodnames.files import ONTOLOGY
from lodnames.names.evidence import WEIGHTS, Weights
from lodnames.names.lexicon import load_lexicon
from lodnames.names.particles import read_parts
from lodnames.names.scorer import DEFAULT_SHARE, SHARE, Prior, Scorer, likeliest_style, prior_for

try:
    import numpy as np
    from scipy.optimize import minimize

    from benchmarks.accuracy import entry_element, is_held_out, percent, print_table, read_list
except ModuleNotFoundError as error:
    remedy = 'Run pip install -e ".[benchmarks]", and then python -m scripts.fit_scorer.'
    raise SystemExit(f"{error}. {remedy}") from None

PRIORS = ONTOLOGY / "priors.ttl"
FEATURES = Weights.__struct_fields__
ADDITION = re.compile('[«“"(,]')  # a nickname or the like, which the parser sets aside
PENALTY = 1.0  # on the squares of the weights
SOURCE_ERRORS = 0.003  # the share of names that their source is taken to have split at random
CATALOGUE_WORTH = 1.5  # of a register's name: catalogues have the harder cases
SELDOM = -6.0  # the log-odds of a foreign name, from which the fit starts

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
    foreign: np.ndarray | None  # a row for each language, if the last word can stand alone
    answer: int  # the row of the source's split


def read_examples(paths: list[Path]) -> list[Example]:
    """Read the names without additions whose surnames begin at a possible split."""
    conventions, zeros = load_conventions(), np.zeros(len(FEATURES))
    # Scores are linear, so with unit vectors for weights the scorer returns its own features.
    scorer, prior = Scorer(load_lexicon(), Weights(*np.eye(len(FEATURES)))), Prior(1, 1)
    examples = []
    for path in paths:
        for sample in read_list(path):
            parts = read_parts(sample.name, conventions.get(sample.convention))
            scores, *foreign = scorer.score(parts, prior) if parts else ([],)
            splits = [split for _, split in scores]
            entries = [
                entry_element(" ".join(part.text for part in parts[split:])) for split in splits
            ]
            if entry_element(sample.surnames) in entries and not ADDITION.search(sample.name):
                answer = entries.index(entry_element(sample.surnames))
                may_be_foreign = splits[-1] == len(parts) - 1
                example = Example(
                    source=path.stem,
                    convention=sample.convention,
                    key=tuple(part.key for part in parts),
                    held_out=is_held_out(sample.name),
                    catalogued=bool(sample.heading),
                    single_surname=splits[answer] == len(parts) - 1,
                    features=np.array([zeros + score for score, _ in scores]),
                    foreign=np.array(foreign) if may_be_foreign else None,
                    answer=answer,
                )
                examples.append(example)
    return examples


def example_weights(examples: list[Example]) -> np.ndarray:
    """A name counts for less in a long list, so that the longest do not dominate."""
    lengths = Counter(example.source for example in examples)
    worth = np.array([lengths[example.source] ** -0.25 for example in examples])
    worth *= [CATALOGUE_WORTH if example.catalogued else 1 for example in examples]
    return worth / worth.mean()


def fit_shares(examples: list[Example]) -> dict[str, float]:
    """A share below the default only shows that the lists are registers, which a style covers."""
    single, total = Counter(), Counter()
    for example, worth in zip(examples, example_weights(examples), strict=True):
        single[example.convention] += worth * example.single_surname
        total[example.convention] += worth
    return {tag: round(max(single[tag] / total[tag], DEFAULT_SHARE), 2) for tag in sorted(total)}


class Table:
    """The features of all the splits of all the names, each under the style of its list."""

    def __init__(self, examples: list[Example], shares: dict[str, float]) -> None:
        seen = defaultdict(list)
        for e in examples:
            seen[e.source].append((shares.get(e.convention, DEFAULT_SHARE), e.single_surname))
        styles = {source: likeliest_style(names) for source, names in seen.items()}
        features, foreign = [], []
        for e in examples:
            prior = prior_for({SHARE: shares.get(e.convention, DEFAULT_SHARE)}, styles[e.source])
            scale = [prior.single_surname_odds if f.endswith("_prior") else 1 for f in FEATURES]
            features.append(e.features * scale)
            foreign.append(np.zeros((2, len(FEATURES))) if e.foreign is None else e.foreign * scale)
        self.features, self.foreign = np.vstack(features), np.array(foreign)
        self.may_be_foreign = np.array([[e.foreign is not None] for e in examples])
        self.sizes = np.array([len(e.features) for e in examples])
        self.starts = self.sizes.cumsum() - self.sizes
        self.answers = self.starts + [e.answer for e in examples]
        self.lasts = self.starts + self.sizes - 1

    def chances(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return each split's chance, its chance in a native name, and each language's chance."""
        scores = self.features @ weights
        native = np.exp(scores - np.logaddexp.reduceat(scores, self.starts).repeat(self.sizes))
        odds = np.exp(self.foreign @ weights) * self.may_be_foreign
        languages = odds / (1 + odds.sum(axis=1, keepdims=True))
        chances = native * (1 - languages.sum(axis=1)).repeat(self.sizes)
        chances[self.lasts] += languages.sum(axis=1)
        return chances, native, languages


def fit_weights(examples: list[Example], shares: dict[str, float]) -> np.ndarray:
    """Maximise the likelihood of the sources' splits, allowing for errors in the sources."""
    table, worth = Table(examples, shares), example_weights(examples)
    start = np.array([SELDOM * (name in ("english", "portuguese")) for name in FEATURES])

    def loss(weights):
        chances, native, languages = table.chances(weights)
        right = chances[table.answers]
        likelihood = (1 - SOURCE_ERRORS) * right + SOURCE_ERRORS / table.sizes
        pull = worth * (1 - SOURCE_ERRORS) / likelihood
        as_native = pull * native[table.answers] * (1 - languages.sum(axis=1))
        by_split = native * as_native.repeat(table.sizes)
        by_split[table.answers] -= as_native
        by_language = languages * (pull * (right - (table.answers == table.lasts)))[:, None]
        slope = by_split @ table.features + np.einsum("nl,nlf->f", by_language, table.foreign)
        value = PENALTY * (weights - start) @ (weights - start) / 2 - worth @ np.log(likelihood)
        return value, slope + PENALTY * (weights - start)

    return minimize(loss, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-12}).x.round(2)


def accuracy(examples: list[Example], shares: dict[str, float], weights: np.ndarray) -> str:
    table = Table(examples, shares)
    chances = table.chances(weights)[0]
    return percent(chances[table.answers] == np.maximum.reduceat(chances, table.starts))


def score_left_out(source: str, examples: list[Example]) -> list[str]:
    """Measure a whole list under a fit that saw none of its names."""
    own = [example for example in examples if example.source == source]
    keys = {example.key for example in own}
    others = [example for example in examples if not example.held_out and example.key not in keys]
    shares = fit_shares(others)
    return [source, f"{len(own):,}", accuracy(own, shares, fit_weights(others, shares))]


def main() -> None:
    parser = argparse.ArgumentParser("python -m scripts.fit_scorer", description=__doc__)
    parser.add_argument("lists", nargs="+", type=Path, metavar="LIST.tsv", help="A list of names.")
    parser.add_argument(
        "--leave-out", action="store_true", help="Also measure each list under a fit without it."
    )
    arguments = parser.parse_args()
    paths = arguments.lists
    examples = read_examples(paths)
    training = [example for example in examples if not example.held_out]
    shares = fit_shares(training)
    weights = dict(zip(FEATURES, fit_weights(training, shares), strict=True))
    WEIGHTS.write_bytes(f"{json.dumps(weights, indent=2)}\n".encode())
    triples = [f"c:{tag} ln:{SHARE} {share:.2f} .\n" for tag, share in shares.items()]
    PRIORS.write_bytes((PRIORS_HEAD + "".join(triples)).encode())
    if arguments.leave_out:
        rows = [score_left_out(path.stem, examples) for path in paths]
        print_table(["List left out", "Names", "Split right"], rows)


if __name__ == "__main__":
    main()
