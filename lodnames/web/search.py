"""Search for records by name or by identifier, and write the same indexes for a static site.

There they are split into shards, each of which holds a range of words or of identifiers. The
shards are scripts because scripts, unlike JSON, also load from file://.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, groupby, takewhile
from operator import itemgetter
from urllib.parse import unquote

from msgspec import json

from lodnames.authority.identifiers import Identifier, possible_identifiers, registries
from lodnames.authority.matching import words
from lodnames.text import fold
from lodnames.web.addresses import OWN
from lodnames.web.listings import Listing, current_listings

SEARCH = OWN + "search/"

_SHARD_LENGTH = 1_000  # records, unless one word has more
_LATIN_LETTERS = range(0xC0, 0x250)
_IGNORED_IN_IDENTIFIERS = re.compile(r"^https?://(?:www\.)?|[\s-]+|/$")
# In the address of one of our pages, this may follow the id.
_AFTER_ID = re.compile(r"(?:/(?:index\.[\w.]+)?)?(?:[?#].*)?$")


class SearchIndex:
    """An index from words to records, each of which is given by its rank in filing order.

    A record is also found under the names of the deprecated records that it replaces.
    """

    def __init__(self, current: Sequence[Listing], listings: Mapping[str, Listing]) -> None:
        self.listings = current
        self._inherited: dict[str, list[str]] = defaultdict(list)
        for old in (listing for listing in listings.values() if listing.deprecated):
            for successor in current_listings(old, listings):
                self._inherited[successor.id] += (
                    *old.other_names.splitlines(),
                    *old.own_names.splitlines()[:1],
                )
        self._words = [" ".join(sorted(self.words_of(rank))) for rank in range(len(current))]
        postings = defaultdict(list)
        for rank, known in enumerate(self._words):
            for word in known.split():
                postings[word].append(rank)
        self.postings: dict[str, list[int]] = dict(postings)
        self.vocabulary = sorted(postings)

    def names(self, rank: int) -> tuple[list[str], list[str]]:
        """Return the keys of the record's own name, and the keys of its other names."""
        listing = self.listings[rank]
        others = listing.other_names.splitlines() + self._inherited.get(listing.id, [])
        return listing.own_names.split("\n"), others

    def words_of(self, rank: int) -> set[str]:
        return {*" ".join(chain(*self.names(rank))).split(), *words(self.listings[rank].heading)}

    def search(self, text: str) -> list[Listing]:
        """Return the records in which each typed word begins some word of a name.

        Those whose heading begins with the typed text come first.
        """
        typed = words(text)
        if not typed:
            return []
        ranks = self._ranks_with_prefix(max(typed, key=len))
        for word in set(typed):
            ranks = ranks & self._ranks_with_prefix(word) if ranks else ranks
        opening = " ".join(typed)
        found = (self.listings[rank] for rank in sorted(ranks))
        return sorted(found, key=lambda r: not r.key.lower().replace(",", "").startswith(opening))

    def _ranks_with_prefix(self, prefix: str) -> set[int]:
        start, end = (bisect_left(self.vocabulary, prefix + last) for last in ("", "\U0010ffff"))
        return set().union(*map(self.postings.__getitem__, self.vocabulary[start:end]))

    def shards(self) -> Iterator[tuple[str, list[object]]]:
        """Yield the first word of each shard, with its lines."""
        first, ranks = "", set[int]()
        for word in self.vocabulary:
            if ranks and len(ranks) + len(self.postings[word]) > _SHARD_LENGTH:
                yield first, list(map(self._line, sorted(ranks)))
                first, ranks = word, set()
            ranks.update(self.postings[word])
        yield first, list(map(self._line, sorted(ranks)))

    def _line(self, rank: int) -> object:
        # A new record would change the ranks in every shard, but it changes no filing key.
        listing = self.listings[rank]
        return listing.filing_key, listing.heading, listing.folder, self._words[rank]


class IdentifierIndex:
    """An index of each record's id and other identifiers. A deprecated record has its own."""

    def __init__(self, listings: Mapping[str, Listing], base: str) -> None:
        self._listings, self._base = listings, base
        self._lines = sorted(
            (_identifier_key(value), _series(registry), listing.id)
            for listing in listings.values()
            for registry, value in (("", listing.id), *listing.identifiers)
        )

    def search(self, text: str) -> list[Listing]:
        """An identifier that shows its registry is looked for only there, and a bare one in all."""
        text = text.strip()
        address, base = (re.sub("^https?://", "", iri) for iri in (text, self._base))
        wanted = [Identifier("", text), *possible_identifiers(text)]
        if address.startswith(base):
            wanted.append(Identifier("", unquote(_AFTER_ID.sub("", address.removeprefix(base)))))
        ids = (id for identifier in wanted for id in self._ids_with(identifier))
        return [self._listings[id] for id in dict.fromkeys(ids)]

    def _ids_with(self, identifier: Identifier) -> Iterator[str]:
        key, lines = _identifier_key(identifier.value), self._lines
        following = map(lines.__getitem__, range(bisect_left(lines, (key,)), len(lines)))
        for _, registry, id in takewhile(lambda line: line[0] == key, following if key else ()):
            if not identifier.registry or _series(identifier.registry) == registry:
                yield id

    def shards(self) -> Iterator[tuple[str, list[object]]]:
        """Yield the first identifier of each shard, with its lines."""
        first, lines = "", list[object]()
        for key, found in groupby(self._lines, itemgetter(0)):
            if len(lines) >= _SHARD_LENGTH:
                yield first, lines
                first, lines = key, []
            for _, registry, id in found:
                lines.append((key, registry, self._listings[id].heading, self._listings[id].folder))
        yield first, lines


def _identifier_key(value: str) -> str:
    return _IGNORED_IN_IDENTIFIERS.sub("", value.lower())


@cache
def _series(registry: str) -> str:
    """Registries whose identifiers have one form share a series: LC's names and agents do."""
    pattern = next((r.pattern for r in registries() if r.prefix == registry), "")
    return next(r.prefix for r in registries() if r.pattern == pattern) if pattern else registry


def search_files(
    names: SearchIndex, identifiers: IdentifierIndex, base: str
) -> Iterator[tuple[str, bytes]]:
    """Yield the path and the content of each script that assets/search.js loads."""
    contents: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for key, stem, shards in (
        ("shards", "", names.shards()),
        ("identifierShards", "id-", identifiers.shards()),
    ):
        for number, (first, lines) in enumerate(shards):
            contents[key].append((first, len(lines)))
            name = f"{stem}{number}"
            script = b'searchIndex.loaded["%b"] = %b;\n' % (name.encode(), json.encode(lines))
            yield f"{SEARCH}{name}.js", script
    described = [
        {
            "series": _series(r.prefix),
            "names": [name.lower() for name in (r.marc_code, *r.short_names) if name],
            "pattern": r.address.pattern.replace("(?P<", "(?<"),
            "serialLength": r.serial_length,
        }
        for r in registries()
    ]
    settings = {"letters": _plain_letters(), "registries": described, "base": base, "loaded": {}}
    yield f"{SEARCH}shards.js", b"const searchIndex = %b;\n" % json.encode({**contents, **settings})


def _plain_letters() -> dict[str, str]:
    """Map letters such as ø and ł, which have no accent to remove, to plain letters."""
    letters = {fold(chr(code)) for code in _LATIN_LETTERS if chr(code).isalpha()}
    spellings = {letter: "".join(words(letter)) for letter in sorted(letters)}
    return {letter: plain for letter, plain in spellings.items() if plain != letter}
