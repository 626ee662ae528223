"""A site holds the records with their indexes, pages and data, for `publish` and for `serve`."""

from collections.abc import Collection, Iterable
from functools import cached_property
from urllib.parse import unquote

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import record_iri
from lodnames.authority.kinds import kinds
from lodnames.authority.record import Record
from lodnames.conventions import Conventions
from lodnames.formats.rdf.description import describe_dataset
from lodnames.messages import LANGUAGES
from lodnames.web.addresses import OWN, Addresses
from lodnames.web.documents import DATA, Documents, node_document
from lodnames.web.indexes import SearchIndex, current_records, index_entries, index_pages
from lodnames.web.pages import ASSETS, CONVENTIONS, VOCABULARY, Links, Page, Reference, Renderer


class Site:
    def __init__(
        self,
        records: Iterable[Record],
        dataset: Dataset,
        conventions: Conventions,
        services: Collection[str] = (),
    ) -> None:
        """`services` are the paths that a server answers at; a static site has none."""
        self.dataset = dataset
        self.conventions = conventions
        self.served = bool(services)
        self.records = {record.id: record for record in records}
        present = {record.other_kind for record in self.records.values()}
        self.other_kinds = [name for name in kinds() if name in present]
        self.addresses = Addresses(dataset.base, self.records, services)
        entries = index_entries(self.records.values())
        self.letters = index_pages(entries)
        self.current = [entry.record for entry in entries if not entry.reference]
        retired = (record for _, record in sorted(self.records.items()) if record.deprecated)
        self.ordered = [*self.current, *retired]
        self.reference_count = len(entries) - len(self.current)
        self.documents = Documents(self.ordered, dataset)
        self.search_index = SearchIndex(self.current, self.records)
        self.reference = Reference(conventions)
        self.pages = self._pages()
        title = dataset.title or ("" if self.records else "lodnames")
        self._renderers = {
            language: Renderer(language, self.reference, title, self) for language in LANGUAGES
        }

    def render(self, page: Page, links: Links) -> bytes:
        return self._renderers[links.language].render(page, links)

    def owns_iri(self, id: str) -> bool:
        """Tell whether the record's IRI is the base and its id, as a kept IRI may not be."""
        return self.dataset.iri_of(self.records[id]) == record_iri(self.dataset.base, id)

    def record_of(self, iri: str) -> Record | None:
        base = self.dataset.base
        by_id = self.records.get(unquote(iri.removeprefix(base))) if iri.startswith(base) else None
        return by_id or self._by_source_iri.get(iri)

    @cached_property
    def _by_source_iri(self) -> dict[str, Record]:
        return {record.iri: record for record in self.records.values() if record.iri}

    def _pages(self) -> dict[str, Page]:
        """Return the pages by folder, apart from the root's and those of the records."""
        pages = {
            CONVENTIONS: Page("conventions"),
            VOCABULARY: Page("vocabulary"),
            DATA: Page("data"),
        }
        for source in self.reference.sources:
            pages[self.reference.folder(source.iri)] = Page("convention", {"source": source})
        if self.records:
            pages[OWN + "browse/"] = self.front_page()
            pages[OWN + "search/"] = Page("search", {"query": "", "found": []})
        for letter, run in self.letters.items():
            for number, page in enumerate(run):
                pages[page.folder] = Page("browse", {"letter": letter, "run": run, "at": number})
        return pages

    def front_page(self) -> Page:
        return Page("front", {"data": node_document(describe_dataset(self.dataset), "jsonld")})

    def record_page(self, record: Record, json_ld: bytes) -> Page:
        context = {
            "record": record,
            "iri": self.dataset.iri_of(record),
            "kind": kinds()[record.kind].labels,
            "data": json_ld,
            "successors": current_records(record, self.records) if record.deprecated else [],
        }
        return Page("record", context)

    @cached_property
    def files(self) -> dict[str, bytes]:
        """Return by path the files that are the same for every authority file."""
        files = {f"{OWN}assets/{path.name}": path.read_bytes() for path in sorted(ASSETS.iterdir())}
        return files | {VOCABULARY + "ontology.ttl": _one_document(self.conventions.turtle())}


def _one_document(turtles: Iterable[str]) -> bytes:
    """Turtle may bind a prefix anew, so the files need only stand one after another."""
    return "\n".join(turtles).encode()
