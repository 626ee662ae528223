"""Write a site as static files, for any host."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from lodnames.conversion.workers import Workers
from lodnames.messages import LANGUAGES
from lodnames.model import Node
from lodnames.web.discovery import FEED, SITEMAP, feed
from lodnames.web.documents import (
    BESIDE,
    BESIDE_FRONT,
    DATA,
    DUMPS,
    RecordData,
    node_document,
    triple_count,
)
from lodnames.web.drafts import Draft, replace_folder
from lodnames.web.markup import Links, path_to_root
from lodnames.web.publication import Publication
from lodnames.web.record_page import RecordPage, Setting
from lodnames.web.search import search_files
from lodnames.web.site import Site
from lodnames.web.storage import unpack

_BATCH_SIZE = 100  # records: their pieces of the dumps wait in memory for their turn


class Published(NamedTuple):
    unresolved: dict[str, str]  # the ids whose IRIs will not resolve, and why
    files: int
    unchanged: int  # files
    has_user_sitemap: bool  # which stays, in place of ours


def write_site(
    site: Site,
    folder: Path,
    language: str,
    workers: Workers,
    advance: Callable[[int], None] = lambda records: None,
) -> Published:
    """Write each index.html in `language`. The workers are shut down afterwards."""
    layout = _Layout(site.publication, language, site.addresses.root)
    with replace_folder(folder) as draft:
        try:
            triples = _write_records(site, draft, layout, workers, advance)
        finally:  # No worker may still be writing when a failed draft is removed.
            if workers.executor:
                workers.executor.shutdown(cancel_futures=True)
        has_user_sitemap = bool(layout.root) and draft.has_user_file(SITEMAP)
        for path, content in _own_files(site, layout, triples):
            draft.write(path, content)
        if layout.root and not has_user_sitemap:
            for name, write in site.sitemaps(layout.root).items():
                draft.write(name, write())
        unresolved = site.addresses.obstacles | _write_at_iris(site, draft, layout)
    owned = {id: reason for id, reason in unresolved.items() if site.owns_iri(id)}
    return Published(owned, len(draft.paths), draft.unchanged, has_user_sitemap)


class _Layout(NamedTuple):
    publication: Publication
    language: str  # of each index.html
    root: str  # the site's address, if it has one

    def pages(self, folder: str, to_root: str) -> Iterator[Links]:
        """Yield the links of a folder's page in each language. Their suffix is the page's file."""
        files = [(o, "index.html" if o == self.language else f"index.{o}.html") for o in LANGUAGES]
        address = self.root + folder
        canonical = [(o, address if o == self.language else address + file) for o, file in files]
        for language, file in files:
            yield Links(
                language, to_root, file, tuple(files), tuple(canonical) if self.root else ()
            )


class _Task(NamedTuple):
    """All that a worker needs to write one record."""

    packed: bytes
    setting: Setting
    shared_nodes: list[Node]

    @classmethod
    def of(cls, id: str, site: Site) -> "_Task":
        return cls(
            site.stored.packed(id), site.setting_of(site.listings[id]), site.shared_nodes(id)
        )


class _Written(NamedTuple):
    draft: Draft
    pieces: dict[str, bytes]  # for each dump
    triples: int
    records: int


def _write_records(
    site: Site, draft: Draft, layout: _Layout, workers: Workers, advance: Callable[[int], None]
) -> int:
    """Write the folders of the records and the dumps in one pass, and count the triples."""
    batches = (
        [_Task.of(listing.id, site) for listing in site.ordered[start : start + _BATCH_SIZE]]
        for start in range(0, len(site.ordered), _BATCH_SIZE)
    )
    triples = 0
    with ExitStack() as stack:
        files = {e: stack.enter_context(draft.open(DATA + name)) for e, name in DUMPS.items()}
        dumps = {e: stack.enter_context(site.data.dump(file, e)) for e, file in files.items()}
        for written in workers.map(partial(_write_batch, draft.part(), layout), batches):
            draft.include(written.draft)
            for extension, stream in dumps.items():
                stream.write(written.pieces[extension])
            triples += written.triples
            advance(written.records)
    return triples


def _write_batch(whole: Draft, layout: _Layout, tasks: Sequence[_Task]) -> _Written:
    """Each step runs over the whole batch, so that its code stays in the processor's cache."""
    draft, publication = whole.part(), layout.publication
    conventions = publication.conventions
    batch = [RecordData(unpack(t.packed, conventions), publication, t.shared_nodes) for t in tasks]
    triples = sum(triple_count(data.nodes) for data in batch)
    pieces = {extension: b"".join([data.piece(extension) for data in batch]) for extension in DUMPS}
    pages = list(map(RecordPage, batch, [task.setting for task in tasks]))
    files = [
        file
        for page in pages
        for file in _record_files(
            page, layout, unquote(page.setting.folder), path_to_root(page.setting.folder)
        )
    ]
    for path, content in files:
        draft.write(path, content)
    return _Written(draft, pieces, triples, len(tasks))


def _record_files(
    page: RecordPage, layout: _Layout, folder: str, to_root: str
) -> Iterator[tuple[str, bytes]]:
    for links in layout.pages(page.setting.folder, to_root):
        yield folder + links.suffix, page.render(links)
    for extension in BESIDE:
        yield f"{folder}index.{extension}", page.data.document(extension)


def _write_at_iris(site: Site, draft: Draft, layout: _Layout) -> dict[str, str]:
    """Copy each record that has a hashed folder to where a host looks for its IRI.

    Return the ids for which that cannot be done, and why.
    """
    addresses, failures = site.addresses, {}
    for listing in site.ordered:
        if not addresses.has_hashed_folder(listing.id) or listing.id in addresses.obstacles:
            continue
        name = addresses.name(listing.id)
        if (draft.root / name / "index.html").exists():
            failures[listing.id] = "this file system cannot tell its folder from that of another id"
            continue
        # Hosts differ on whether a%2Fb is one segment or two, so relative links would break.
        to_root = addresses.base_path if "/" in name else path_to_root(name + "/")
        page = RecordPage(site.data_of(listing.id), site.setting_of(listing))
        for path, content in _record_files(page, layout, name + "/", to_root):
            draft.write(path, content)
    return failures


def _own_files(site: Site, layout: _Layout, triples: int) -> Iterator[tuple[str, bytes]]:
    for folder, page in {"": site.front_page(), **site.pages}.items():
        for links in layout.pages(folder, path_to_root(folder)):
            yield unquote(folder) + links.suffix, site.render(page, links)
    void = site.data.void(triples, layout.root)
    yield from ((f"index.{ending}", node_document(void, ending)) for ending in BESIDE_FRONT)
    yield DATA + "void.ttl", node_document(void, "ttl")
    root, suffix = (layout.root, "") if layout.root else (path_to_root(FEED), "index.html")
    yield FEED, feed(site.changes, site.dataset, layout.language, root, suffix)
    yield from site.files.items()
    yield from search_files(site.search_index, site.identifier_index, site.dataset.base)
    yield ".nojekyll", b""  # without it, GitHub Pages leaves out the folder _
