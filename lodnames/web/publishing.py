"""A site as plain files, for any host."""

from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote, urljoin

from lodnames.authority.record import Authority
from lodnames.web import documents
from lodnames.web.folders import Draft, replacing
from lodnames.web.pages import LANGUAGES, Links, Page, way_up
from lodnames.web.shards import search_files
from lodnames.web.site import Site


def write_site(
    site: Site, folder: Path, language: str, advance: Callable[[int], None] = lambda records: None
) -> dict[str, str]:
    """`language` is that of each index.html. Gives the ids whose IRIs lead nowhere, and why."""
    with replacing(folder) as draft:
        publication = _Publication(site, draft, language)
        publication.write_own_pages()
        publication.write_data()
        for id in sorted(site.records):
            publication.write_record(site.records[id])
            advance(1)
    return publication.unresolved


class _Publication:
    def __init__(self, site: Site, draft: Draft, language: str) -> None:
        self._site = site
        self._draft = draft
        self._page_files = {
            other: "index.html" if other == language else f"index.{other}.html"
            for other in LANGUAGES
        }
        self.unresolved = dict(site.addresses.obstacles)

    def write_own_pages(self) -> None:
        site = self._site
        for folder, page in {"": site.front_page(), **site.pages}.items():
            self._write_page(page, unquote(folder), way_up(folder))
        for path, content in site.files.items():
            self._draft.write(path, content)
        for path, content in search_files(site.finder, site.addresses):
            self._draft.write(path, content)
        self._draft.write(".nojekyll", b"")  # or GitHub Pages leaves out the folder _

    def write_data(self) -> None:
        site = self._site
        void = site.void(urljoin(site.dataset.base, ".") if site.addresses.resolves else "")
        for extension in documents.BESIDE:
            self._draft.write(f"index.{extension}", documents.node_document(void, extension))
        self._draft.write(documents.DATA + "void.ttl", documents.node_document(void, "ttl"))
        for name in documents.DUMPS:
            with self._draft.place(documents.DATA + name).open("xb") as stream:
                documents.write_dump(name, site.ordered, site.dataset, stream)

    def write_record(self, record: Authority) -> None:
        addresses = self._site.addresses
        folder, name = addresses.folder(record.id), addresses.name(record.id)
        self._write_record_at(record, unquote(folder), way_up(folder))
        if not addresses.is_detoured(record.id) or record.id in self.unresolved:
            return
        if (self._draft.root / name / "index.html").exists():
            self.unresolved[record.id] = "this disk takes its folder for that of another id"
        else:
            # Hosts differ on whether a%2Fb is one step or two, so there is no one way up.
            root = addresses.base_path if "/" in name else way_up(name + "/")
            self._write_record_at(record, name + "/", root)

    def _write_record_at(self, record: Authority, folder: str, root: str) -> None:
        self._write_page(self._site.record_page(record), folder, root)
        for extension in documents.BESIDE:
            document = documents.record_document(record, extension, self._site.dataset)
            self._draft.write(f"{folder}index.{extension}", document)

    def _write_page(self, page: Page, folder: str, root: str) -> None:
        for language, file in self._page_files.items():
            links = Links(language, root, file, self._page_files)
            self._draft.write(folder + file, self._site.render(page, links))
