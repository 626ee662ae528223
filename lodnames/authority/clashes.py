"""Headings and variants that collide under NACO comparison, found in linear time."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple


class Labels(NamedTuple):
    """A record's heading and variants, with their NACO keys."""

    record: str
    heading: str
    key: str
    variants: Sequence[str]
    variant_keys: Sequence[str]


class Clash(NamedTuple):
    record: str
    label: str  # its heading, or one of its variants
    is_variant: bool
    other: str  # a record with that heading
    other_heading: str


def repeated(values: Iterable[Hashable]) -> set[int]:
    """The hashes of the values that occur twice: far less to hold than the values."""
    seen: set[int] = set()
    again: set[int] = set()
    for hashed in map(hash, values):
        (again if hashed in seen else seen).add(hashed)
    return again


def find_clashes(records: Callable[[], Iterable[Labels]]) -> Iterator[Clash]:
    """One for each heading or variant that equals another record's heading.

    The records are asked for several times, so that they need not all be held in memory.
    """
    headings: set[int] = set()
    contested: set[int] = set()
    for labels in records():
        hashed = hash(labels.key)
        (contested if hashed in headings else headings).add(hashed)
    for labels in records():
        contested.update(headings.intersection(map(hash, labels.variant_keys)))
    del headings
    if not contested:
        return
    holders: dict[str, list[Labels]] = defaultdict(list)
    claims: list[tuple[str, str, bool, str]] = []
    for labels in records():
        if hash(labels.key) in contested:
            holders[labels.key].append(labels._replace(variants=(), variant_keys=()))
            claims.append((labels.record, labels.heading, False, labels.key))
        if not contested.isdisjoint(map(hash, labels.variant_keys)):
            variants = zip(labels.variants, labels.variant_keys, strict=True)
            claims += ((labels.record, variant, True, key) for variant, key in variants)
    for record, label, is_variant, key in claims:
        if other := next((h for h in holders.get(key, ()) if h.record != record), None):
            yield Clash(record, label, is_variant, other.record, other.heading)
