"""The search index of a static site: scripts of which a search loads one or a few.

Each shard holds the records of a run of words. Scripts, unlike JSON, also load from file://.
"""

from collections.abc import Iterator

import orjson

from lodnames.authority.matching import words
from lodnames.text import fold
from lodnames.web.addresses import OWN, Addresses
from lodnames.web.search_index import SearchIndex

_SHARD_LENGTH = 1_000  # records, unless one word has more
_LATIN_LETTERS = range(0xC0, 0x250)


def search_files(search_index: SearchIndex, addresses: Addresses) -> Iterator[tuple[str, bytes]]:
    entries = [
        orjson.dumps(
            [
                rank,
                r.heading.text,
                addresses.folder(r.id),
                " ".join(sorted(search_index.words_of(rank))),
            ]
        )
        for rank, r in enumerate(search_index.records)
    ]
    contents = []
    for number, (first_word, ranks) in enumerate(_runs(search_index)):
        contents.append((first_word, len(ranks)))
        listed = b",\n".join(entries[rank] for rank in sorted(ranks))
        yield f"{OWN}search/{number}.js", b"searchIndex.loaded[%d] = [%b];\n" % (number, listed)
    index = {"shards": contents, "letters": _spelled_out(), "loaded": {}}
    yield f"{OWN}search/shards.js", b"const searchIndex = %b;\n" % orjson.dumps(index)


def _runs(search_index: SearchIndex) -> Iterator[tuple[str, set[int]]]:
    first = ""
    ranks: set[int] = set()
    for word in search_index.vocabulary:
        if ranks and len(ranks) + len(search_index.postings[word]) > _SHARD_LENGTH:
            yield first, ranks
            first, ranks = word, set()
        ranks.update(search_index.postings[word])
    yield first, ranks


def _spelled_out() -> dict[str, str]:
    """Letters such as ø and ł, which have no accent to take off."""
    letters = {fold(chr(code)) for code in _LATIN_LETTERS if chr(code).isalpha()}
    spellings = {letter: "".join(words(letter)) for letter in sorted(letters)}
    return {letter: plain for letter, plain in spellings.items() if plain != letter}
