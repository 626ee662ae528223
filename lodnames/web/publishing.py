"""A site as plain files, for any host."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import unquote, urljoin

from lodnames.authority.record import Record
from lodnames.messages import LANGUAGES
from lodnames.web.documents import BESIDE, DATA, DUMPS, node_document, packed
from lodnames.web.folders import Draft, replacing
from lodnames.web.pages import Links, Page, way_up
from lodnames.web.shards import search_files
from lodnames.web.site import Site


def write_site(
    site: Site, folder: Path, language: str, advance: Callable[[int], None] = lambda records: None
) -> dict[str, str]:
    """`language` is that of each index.html. Gives the ids whose IRIs lead nowhere, and why."""
    with replacing(folder) as draft:
        publication = _Publication(site, draft, language)
        publication.write_own_files()
        publication.write_records(advance)
    return publication.unresolved


class _Publication:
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
            self._write_page(page, unquote(folder), way_up(folder))
        for path, content in self._own_files():
            self._draft.write(path, content)

    def _own_files(self) -> Iterator[tuple[str, bytes]]:
        site = self._site
        void = site.void(urljoin(site.dataset.base, ".") if site.addresses.resolves else "")
        yield from ((f"index.{extension}", node_document(void, extension)) for extension in BESIDE)
        yield DATA + "void.ttl", node_document(void, "ttl")
        yield from site.files.items()
        yield from search_files(site.search_index, site.addresses)
        yield ".nojekyll", b""  # or GitHub Pages leaves out the folder _

    def write_records(self, advance: Callable[[int], None]) -> None:
        """And the dumps, in the same pass."""
        site, addresses, detoured = self._site, self._site.addresses, []
        with ExitStack() as stack:
            streams = {}
            for extension, name in DUMPS.items():
                file = stack.enter_context(self._draft.place(DATA + name).open("xb"))
                streams[extension] = stack.enter_context(packed(file, name))
            for record, pieces in site.documents.dump(site.ordered, streams):
                folder = addresses.folder(record.id)
                self._write_record(record, pieces, unquote(folder), way_up(folder))
                if addresses.is_detoured(record.id) and record.id not in self.unresolved:
                    detoured.append(record)
                advance(1)
        for record in detoured:
            self._write_at_iri(record)

    def _write_at_iri(self, record: Record) -> None:
        """A second copy, where a host looks when it is asked for the IRI."""
        site = self._site
        name = site.addresses.name(record.id)
        if (self._draft.root / name / "index.html").exists():
            self.unresolved[record.id] = "this disk takes its folder for that of another id"
            return
        # Hosts differ on whether a%2Fb is one step or two, so there is no one way up.
        root = site.addresses.base_path if "/" in name else way_up(name + "/")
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
