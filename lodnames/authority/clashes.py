"""Headings and variants that collide under NACO comparison, found in linear time."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain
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


def _seen_and_repeated(values: Iterable[Hashable]) -> tuple[set[int], set[int]]:
    seen: set[int] = set()
    again: set[int] = set()
    for hashed in map(hash, values):
        (again if hashed in seen else seen).add(hashed)
    return seen, again


def repeated(values: Iterable[Hashable]) -> set[int]:
    """The hashes of the values that occur twice: far less to hold than the values."""
    return _seen_and_repeated(values)[1]


def contested_keys(keys: Iterable[str], variant_keys: Iterable[Iterable[str]]) -> set[int]:
    """The hashes of the headings' keys that another heading or some variant has too."""
    headings, contested = _seen_and_repeated(keys)
    return contested | headings.intersection(map(hash, chain.from_iterable(variant_keys)))


def find_clashes(records: Callable[[], Iterable[Labels]]) -> Iterator[Clash]:
    """The records are asked for several times, so that they need not all be held in memory."""
    keys, variant_keys = (r.key for r in records()), (r.variant_keys for r in records())
    return clashes_among(records(), contested_keys(keys, variant_keys))


def clashes_among(
    records: Iterable[tuple[str, str, str, Sequence[str], Sequence[str]]], contested: set[int]
) -> Iterator[Clash]:
    """One for each heading or variant that equals another record's heading."""
    if not contested:
        return
    holders: dict[str, list[str]] = defaultdict(list)
    claims: list[tuple[str, str, bool, str]] = []
    for record, heading, key, variants, variant_keys in records:
        if hash(key) in contested:
            holders[key].append(record)
            claims.append((record, heading, False, key))
        if not contested.isdisjoint(map(hash, variant_keys)):
            pairs = zip(variants, variant_keys, strict=True)
            claims += ((record, variant, True, key) for variant, key in pairs)
    for record, label, is_variant, key in claims:
        if other := next((h for h in holders.get(key, ()) if h != record), None):
            yield Clash(record, label, is_variant, other)
