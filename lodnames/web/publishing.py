"""Write a site as static files, for any host.

Its search index is split into shards, and each shard holds the records for a range of words. The
shards are scripts because scripts, unlike JSON, also load from file://.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import unquote, urljoin

from msgspec import json

from lodnames.authority.matching import words
from lodnames.authority.record import Record
from lodnames.messages import LANGUAGES
from lodnames.text import fold
from lodnames.web.addresses import OWN, Addresses
from lodnames.web.documents import BESIDE, DATA, DUMPS, node_document, packed
from lodnames.web.folders import Draft, replace_folder
from lodnames.web.pages import Links, Page, path_to_root
from lodnames.web.search_index import SearchIndex
from lodnames.web.site import Site

_SHARD_LENGTH = 1_000  # records, unless one word has more
_LATIN_LETTERS = range(0xC0, 0x250)


def write_site(
    site: Site, folder: Path, language: str, advance: Callable[[int], None] = lambda records: None
) -> dict[str, str]:
    """Write each index.html in `language`. Return the ids whose IRIs will not resolve, and why."""
    with replace_folder(folder) as draft:
        writer = _SiteWriter(site, draft, language)
        writer.write_own_files()
        writer.write_records(advance)
    return writer.unresolved


class _SiteWriter:
    def __init__(self, site: Site, draft: Draft, language: str) -> None:
        self._site = site
        self._draft = draft
        self._page_files = tuple(
            (other, "index.html" if other == language else f"index.{other}.html")
            for other in LANGUAGES
        )
        self.unresolved = dict(site.addresses.obstacles)

    def write_own_files(self) -> None:
        site = self._site
        for folder, page in {"": site.front_page(), **site.pages}.items():
            self._write_page(page, unquote(folder), path_to_root(folder))
        for path, content in self._own_files():
            self._draft.write(path, content)

    def _own_files(self) -> Iterator[tuple[str, bytes]]:
        site = self._site
        void = site.void(urljoin(site.dataset.base, ".") if site.addresses.resolves else "")
        yield from ((f"index.{extension}", node_document(void, extension)) for extension in BESIDE)
        yield DATA + "void.ttl", node_document(void, "ttl")
        yield from site.files.items()
        yield from _search_files(site.search_index, site.addresses)
        yield ".nojekyll", b""  # without it, GitHub Pages leaves out the folder _

    def write_records(self, advance: Callable[[int], None]) -> None:
        """Write the pages of the records and the dumps, in one pass."""
        site, addresses, hashed = self._site, self._site.addresses, []
        with ExitStack() as stack:
            streams = {}
            for extension, name in DUMPS.items():
                file = stack.enter_context(self._draft.place(DATA + name).open("xb"))
                streams[extension] = stack.enter_context(packed(file, name))
            for record, pieces in site.documents.dump(site.ordered, streams):
                folder = addresses.folder(record.id)
                self._write_record(record, pieces, unquote(folder), path_to_root(folder))
                if addresses.has_hashed_folder(record.id) and record.id not in self.unresolved:
                    hashed.append(record)
                advance(1)
        for record in hashed:
            self._write_at_iri(record)

    def _write_at_iri(self, record: Record) -> None:
        """Write a second copy where a host looks when it is asked for the record's IRI."""
        site = self._site
        name = site.addresses.name(record.id)
        if (self._draft.root / name / "index.html").exists():
            self.unresolved[record.id] = (
                "this file system cannot tell its folder from that of another id"
            )
            return
        # Hosts differ on whether a%2Fb is one segment or two, so relative links would break.
        root = site.addresses.base_path if "/" in name else path_to_root(name + "/")
        self._write_record(record, site.documents.pieces(record, BESIDE), name + "/", root)

    def _write_record(
        self, record: Record, pieces: dict[str, bytes], folder: str, root: str
    ) -> None:
        beside = {
            extension: self._site.documents.framed(pieces[extension], extension)
            for extension in BESIDE
        }
        self._write_page(self._site.record_page(record, beside["jsonld"]), folder, root)
        for extension, document in beside.items():
            self._draft.write(f"{folder}index.{extension}", document)

    def _write_page(self, page: Page, folder: str, root: str) -> None:
        for language, file in self._page_files:
            links = Links(language, root, file, self._page_files)
            self._draft.write(folder + file, self._site.render(page, links))


def _search_files(search_index: SearchIndex, addresses: Addresses) -> Iterator[tuple[str, bytes]]:
    entries = [
        json.encode(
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
    for number, (first_word, ranks) in enumerate(_shards(search_index)):
        contents.append((first_word, len(ranks)))
        listed = b",\n".join(entries[rank] for rank in sorted(ranks))
        yield f"{OWN}search/{number}.js", b"searchIndex.loaded[%d] = [%b];\n" % (number, listed)
    index = {"shards": contents, "letters": _plain_letters(), "loaded": {}}
    yield f"{OWN}search/shards.js", b"const searchIndex = %b;\n" % json.encode(index)


def _shards(search_index: SearchIndex) -> Iterator[tuple[str, set[int]]]:
    """Yield the first word of each shard, with the ranks of its records."""
    first = ""
    ranks: set[int] = set()
    for word in search_index.vocabulary:
        if ranks and len(ranks) + len(search_index.postings[word]) > _SHARD_LENGTH:
            yield first, ranks
            first, ranks = word, set()
        ranks.update(search_index.postings[word])
    yield first, ranks


def _plain_letters() -> dict[str, str]:
    """Map letters such as ø and ł, which have no accent to remove, to plain letters."""
    letters = {fold(chr(code)) for code in _LATIN_LETTERS if chr(code).isalpha()}
    spellings = {letter: "".join(words(letter)) for letter in sorted(letters)}
    return {letter: plain for letter, plain in spellings.items() if plain != letter}
