"""The authority file that `--known` names: its records by the keys of their names."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple

from msgspec import Struct, msgpack

from lodnames.authority.matching import direct_order_key, exact_keys, without_additions, words
from lodnames.conventions import terms
from lodnames.errors import RefusedNameError
from lodnames.model import Row
from lodnames.names.context import ParseContext
from lodnames.names.name import Name
from lodnames.names.pipeline import read_name


class KnownRecord(Struct, frozen=True, gc=False, array_like=True):
    """What is needed of a record to recognise its person, and to analyse its heading."""

    id: str
    heading: str
    iri: str = ""
    variants: tuple[str, ...] = ()
    convention: str = ""
    rule: str = ""
    entry: str = ""
    kind: str = ""
    place: str = ""
    dates: str = ""  # needed only if the heading does not show them
    links: tuple[str, ...] = ()
    is_pending: bool = False  # it still wants review
    deprecated: bool = False
    successors: tuple[str, ...] = ()  # an id or an IRI for each


class Index(NamedTuple):
    records: list[KnownRecord]
    numbers: dict[str, list[int]]  # of the records that have each key
    by_identifier: dict[str, int]  # of each successor, by its id or its IRI

    def find(self, keys: Iterable[str]) -> list[KnownRecord]:
        found = {number for key in keys for number in self.numbers.get(key, ())}
        return [self.records[number] for number in sorted(found)]

    def current(self, record: KnownRecord) -> list[KnownRecord]:
        """Return the record itself, or the records that have taken its place in the end."""
        reached = [record]
        for step in reached:
            numbers = map(self.by_identifier.get, step.successors if step.deprecated else ())
            following = [self.records[number] for number in numbers if number is not None]
            reached.extend(other for other in dict.fromkeys(following) if other not in reached)
        return [step for step in reached if not step.deprecated]


@dataclass(frozen=True)
class KnownFile:
    """The index goes compressed with every batch, so a worker needs no access to the file.

    A process unpacks it once, and then recognises it by its digest.
    """

    name: str
    size: int  # in records
    digest: bytes
    packed: bytes = field(compare=False, repr=False)

    @classmethod
    def of(cls, name: str, records: Iterable[tuple[KnownRecord, ParseContext]]) -> "KnownFile":
        listed: list[KnownRecord] = []
        numbers = defaultdict(list)
        for number, (record, context) in enumerate(records):
            listed.append(record)
            for key in _index_keys(record, context):
                numbers[key].append(number)
        wanted = {successor for record in listed for successor in record.successors}
        by_identifier = {
            identifier: number
            for number, record in enumerate(listed if wanted else ())
            for identifier in wanted.intersection([record.id.replace(" ", ""), record.iri])
        }
        packed = zlib.compress(msgpack.encode(Index(listed, dict(numbers), by_identifier)))
        return cls(name, len(listed), blake2b(packed).digest(), packed)


@lru_cache(maxsize=2)
def index_of(file: KnownFile) -> Index:
    return msgpack.decode(zlib.decompress(file.packed), type=Index)


class Form(NamedTuple):
    """A heading or a variant, and the name in it."""

    text: str
    name: Name
    keys: set[str]


def read_forms(record: KnownRecord, context: ParseContext) -> Iterator[Form]:
    """Yield the heading, and then each variant. A text that we cannot parse is one phrase."""
    for text in (record.heading, *record.variants):
        name = Name(phrase=without_additions(text))
        with suppress(RefusedNameError):
            name = read_name(Row(text), context, screened=False)
        name = name.having(terms.FAMILY) if record.kind == "family" else name
        keys = keys_of(name)
        if name.title(terms.NOBILITY) and name.direct_order:  # a noble is cited by the title alone
            keys |= keys_of(Name(titles=name.titles))
        yield Form(text, name, keys)


def _index_keys(record: KnownRecord, context: ParseContext) -> set[str]:
    """Most variants only reorder the heading, and dates give no key, so neither is parsed."""
    texts = map(without_additions, (*record.variants, record.heading))
    first, *others = {direct_order_key(text): text for text in texts}.values()
    forms = read_forms(KnownRecord("", first, variants=tuple(others)), context)
    return {key for form in forms for key in form.keys}


def keys_of(name: Name) -> set[str]:
    """Return the exact keys of the name, which is its title if it has nothing else.

    The initials are repeated in each key, so that Juan A. Paz is not Juana Paz.
    """
    if not name.direct_order:
        title = name.title(terms.NOBILITY)
        return keys_of(Name(phrase=title.text)) if title else set()
    initials = [word[0] for word in name.direct_order.split() if word[1:] == "."]
    return {" ".join([key, *words(" ".join(initials))]) for key in exact_keys(name)}
