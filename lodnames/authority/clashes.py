"""Find the headings and variants that collide under NACO comparison, in linear time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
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


def repeated(values: Iterable[str]) -> set[str]:
    """Return the values that occur twice. A rare collision of hashes may add another."""
    return _repeated(values, set())


def _repeated(values: Iterable[str], seen: set[int]) -> set[str]:
    """Remember only the hash of each value, which takes far less memory."""
    again = set()
    for value in values:
        if (hashed := hash(value)) in seen:
            again.add(value)
        seen.add(hashed)
    return again


def contested_keys(keys: Iterable[str], variant_keys: Iterable[Iterable[str]]) -> set[str]:
    """Return the keys of headings that another heading or some variant has too."""
    headings: set[int] = set()
    contested = _repeated(keys, headings)
    return contested | {key for key in chain.from_iterable(variant_keys) if hash(key) in headings}


def find_clashes(records: Callable[[], Iterable[Labels]]) -> Iterator[Clash]:
    """The records are asked for several times, so that they need not all be held in memory."""
    keys, variant_keys = (r.key for r in records()), (r.variant_keys for r in records())
    return clashes_among(records, contested_keys(keys, variant_keys))


def clashes_among(records: Callable[[], Iterable[Labels]], contested: set[str]) -> Iterator[Clash]:
    """Yield a clash for each heading or variant that equals another record's heading."""
    if not contested:
        return
    holders: dict[str, tuple[str, ...]] = {}  # two are enough to show each record another
    for record, _, key, _, _ in records():
        if key in contested and len(known := holders.get(key, ())) < 2 and record not in known:
            holders[key] = (*known, record)
    for record, heading, key, variants, keys in records():
        if key not in contested and contested.isdisjoint(keys):
            continue
        for at, (label, claim) in enumerate(zip((heading, *variants), (key, *keys), strict=True)):
            if other := next((h for h in holders.get(claim, ()) if h != record), None):
                yield Clash(record, label, at > 0, other)
