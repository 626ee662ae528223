"""Write a site as static files, for any host, and put it in the place of the earlier site.

Its search index is split into shards, and each shard holds the records for a range of words. The
shards are scripts because scripts, unlike JSON, also load from file://.
"""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import quote, unquote, urljoin

from msgspec import json

from lodnames.authority.matching import words
from lodnames.authority.record import Record
from lodnames.errors import OutputError
from lodnames.messages import LANGUAGES
from lodnames.text import fold
from lodnames.web.addresses import OWN, Addresses
from lodnames.web.documents import BESIDE, DATA, DUMPS, node_document, packed
from lodnames.web.indexes import SearchIndex
from lodnames.web.pages import Links, Page, path_to_root
from lodnames.web.site import Site

_SHARD_LENGTH = 1_000  # records, unless one word has more
_LATIN_LETTERS = range(0xC0, 0x250)

CONTENTS = ".lodnames-site"  # lists the files that lodnames wrote


def write_site(
    site: Site, folder: Path, language: str, advance: Callable[[int], None] = lambda records: None
) -> dict[str, str]:
    """Write each index.html in `language`. Return the ids whose IRIs will not resolve, and why."""
    with replace_folder(folder) as draft:
        writer = _SiteWriter(site, draft, language)
        writer.write_own_files()
        writer.write_records(advance)
    return {id: reason for id, reason in writer.unresolved.items() if site.owns_iri(id)}


class Draft:
    """The new site while it is being written."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.paths: list[str] = []
        self._folder = root

    def place(self, path: str) -> Path:
        """Add a path to the site, make its folder, and return the file to write to."""
        file = self.root / path
        if file.parent != self._folder:
            self._folder = file.parent
            self._folder.mkdir(parents=True, exist_ok=True)
        self.paths.append(path)
        return file

    def write(self, path: str, content: bytes) -> None:
        with self.place(path).open("xb") as file:
            file.write(content)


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
        root = urljoin(site.dataset.base, ".") if site.addresses.resolves else ""
        void = site.documents.void(root)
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
            for record, beside in site.documents.dump(streams, BESIDE):
                folder = addresses.folder(record.id)
                self._write_record(record, beside, unquote(folder), path_to_root(folder))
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
        beside = {extension: site.documents.of_record(record, extension) for extension in BESIDE}
        self._write_record(record, beside, name + "/", root)

    def _write_record(
        self, record: Record, beside: dict[str, bytes], folder: str, root: str
    ) -> None:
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


def check_replaceable(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise OutputError(f"{folder}: is a file, and a site needs a folder")
    if Path.cwd().is_relative_to(folder.resolve()):
        raise OutputError(
            f"{folder}: cannot be replaced from within: run the command from outside it"
        )
    if folder.exists() and not (folder / CONTENTS).is_file():
        names = sorted(path.name for path in folder.iterdir() if not path.name.startswith("."))
        if names:
            raise OutputError(
                f"{folder}: holds files that lodnames did not publish, such as {names[0]}: "
                "name a new or empty folder"
            )


@contextmanager
def replace_folder(folder: Path) -> Iterator[Draft]:
    """Make a draft beside the folder, and put it in the folder's place once it is complete."""
    check_replaceable(folder)
    target = folder.resolve()
    work = target.with_name(f".lodnames-{os.urandom(6).hex()}.part")
    draft, earlier = Draft(work / "new"), work / "earlier"
    try:
        try:
            draft.root.mkdir(parents=True)
            yield draft
            listed = "".join(f"{quote(path)}\n" for path in sorted(draft.paths))
            draft.write(CONTENTS, listed.encode())
            if target.exists():
                _keep_user_files(target, draft.root)
                shutil.copymode(target, draft.root)
                target.rename(earlier)
            draft.root.rename(target)
        finally:
            if earlier.exists() and not target.exists():
                earlier.rename(target)
            shutil.rmtree(work, ignore_errors=True)
    except OSError as error:
        raise OutputError(f"{folder}: cannot be written: {error.strerror or error}") from error


def _keep_user_files(earlier: Path, draft: Path) -> None:
    """Link or copy files such as .git or CNAME. Moving them could damage the earlier site."""
    listing = earlier / CONTENTS
    listed = listing.read_text(encoding="utf-8", errors="replace") if listing.is_file() else ""
    ours = {CONTENTS, *map(unquote, listed.split())}
    for path in _leaves(earlier, ""):
        source, copy = earlier / path, draft / path
        if path in ours or (copy.is_dir() and source.is_dir() and not source.is_symlink()):
            continue
        if copy.exists():
            if copy.is_file() and source.is_file() and copy.read_bytes() == source.read_bytes():
                continue
            raise OutputError(f"{source}: is not from lodnames, and the site needs its place")
        copy.parent.mkdir(parents=True, exist_ok=True)
        _copy(source, copy)


def _leaves(root: Path, folder: str) -> Iterator[str]:
    """Yield the paths of all files, links and empty folders."""
    with os.scandir(root / folder) as scan:
        entries = [(folder + e.name, e.is_dir(follow_symlinks=False)) for e in scan]
    if folder and not entries:
        yield folder.removesuffix("/")
    for path, is_folder in entries:
        yield from _leaves(root, path + "/") if is_folder else [path]


def _copy(source: Path, copy: Path) -> None:
    if source.is_symlink():
        copy.symlink_to(source.readlink())
    elif source.is_dir():
        copy.mkdir()
    else:
        try:
            copy.hardlink_to(source)
        except OSError:
            shutil.copy2(source, copy)
