"""A site holds the records with their indexes, pages and data, for `publish` and for `serve`."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from operator import attrgetter
from urllib.parse import unquote

from lodnames.authority.identifiers import record_iri
from lodnames.authority.kinds import kinds
from lodnames.authority.record import Record
from lodnames.formats.rdf.description import describe_dataset
from lodnames.model import Node, Relation
from lodnames.rdf.terms import node_term
from lodnames.web.addresses import OWN, Addresses
from lodnames.web.discovery import CHANGES, latest_changes, sitemaps
from lodnames.web.documents import DATA, FileData, RecordData, node_document
from lodnames.web.indexes import index_pages
from lodnames.web.listings import Listing, current_listings, rdf_sources
from lodnames.web.markup import Links
from lodnames.web.pages import ASSETS, Page, renderer_for
from lodnames.web.record_page import Setting
from lodnames.web.reference import CONVENTIONS, VOCABULARY, reference_for
from lodnames.web.search import SEARCH, IdentifierIndex, SearchIndex
from lodnames.web.storage import StoredRecords


class Site:
    def __init__(self, stored: StoredRecords, services: Collection[str] = ()) -> None:
        """`services` are the paths that a server answers at; a static site has none."""
        self.stored, self.publication, self.dataset = stored, stored.publication, stored.dataset
        self.conventions = self.publication.conventions
        self.reference = reference_for(self.conventions)
        # A server needs any record at once, and from several threads.
        self.records: Mapping[str, Record] = dict(stored) if self.publication.is_served else stored
        self.listings = listings = stored.listings
        present = {listing.other_kind for listing in listings.values()}
        self.other_kinds = [name for name in kinds() if name in present]
        self.addresses = Addresses(self.dataset.base, listings, services)
        for listing in listings.values():
            listing.folder = self.addresses.folder(listing.id)
        current = (listing for listing in listings.values() if not listing.deprecated)
        self.current = sorted(current, key=attrgetter("filing_key", "heading", "id"))
        self.letters = index_pages(self.current, self.conventions)
        retired = sorted(id for id, listing in listings.items() if listing.deprecated)
        self.ordered = [*self.current, *map(listings.__getitem__, retired)]
        self.reference_count = sum(len(listing.references) for listing in self.current)
        self.changes = latest_changes(self.ordered)
        self.data = FileData(self.ordered, self.dataset)
        self.search_index = SearchIndex(self.current, listings)
        self.identifier_index = IdentifierIndex(listings, self.dataset.base)
        self.pages = self._pages()
        # Records may share an agent or a blank node, but only one has it in its source.
        self._holders = {node: r.id for r in self.ordered for node in r.held_nodes}

    def render(self, page: Page, links: Links) -> bytes:
        renderer = renderer_for(self.publication, links.language, bool(self.listings))
        return renderer.render(page, links, site=self).encode(errors="backslashreplace")

    def search(self, text: str) -> list[Listing]:
        """Return the records that have this identifier, and then those that have this name."""
        identified = self.identifier_index.search(text)
        ids = {listing.id for listing in identified}
        return identified + [r for r in self.search_index.search(text) if r.id not in ids]

    def owns_iri(self, id: str) -> bool:
        """Tell whether the record's IRI is the base and its id, as a kept IRI may not be."""
        iri = self.dataset.iri_of(Relation(id, self.listings[id].iri))
        return iri == record_iri(self.dataset.base, id)

    def listing_of(self, iri: str) -> Listing | None:
        base = self.dataset.base
        by_id = self.listings.get(unquote(iri.removeprefix(base))) if iri.startswith(base) else None
        return by_id or self._by_source_iri.get(iri)

    @cached_property
    def _by_source_iri(self) -> dict[str, Listing]:
        return {listing.iri: listing for listing in self.listings.values() if listing.iri}

    def setting_of(self, listing: Listing) -> Setting:
        """Return what the record's page needs to know of the other records."""
        listings, named = self.listings, (*listing.related, *listing.replaced_by)
        successors = current_listings(listing, listings) if listing.deprecated else []
        return Setting(
            listing.folder, {id: listings[id] for id in named if id in listings}, successors
        )

    def data_of(self, id: str) -> RecordData:
        return RecordData(self.records[id], self.publication, self.shared_nodes(id))

    def shared_nodes(self, id: str) -> list[Node]:
        """Return the nodes that this record refers to, and that another record holds."""
        if not self._holders:
            return []
        own = [node for source in rdf_sources(self.records[id]) for node in source.nodes]
        found, seen = list(own), set[str]()
        for _, pairs in found:  # The list grows as the loop runs.
            for _, value in pairs:
                if (holder := self._holders.get(value, id)) != id and value not in seen:
                    seen.add(value)
                    held = RecordData(self.records[holder], self.publication).nodes
                    found += (node for node in held if node_term(node[0]) == value)
        return found[len(own) :]

    def _pages(self) -> dict[str, Page]:
        """Return the pages by folder, apart from the root's and those of the records."""
        pages = {
            CONVENTIONS: Page("conventions"),
            VOCABULARY: Page("vocabulary"),
            DATA: Page("data"),
        }
        for source in self.reference.sources:
            pages[self.reference.folder(source.iri)] = Page("convention", {"source": source})
        if self.listings:
            pages[OWN + "browse/"] = self.front_page()
            pages[SEARCH] = Page("search", {"query": "", "found": []})
            pages[CHANGES] = Page("changes")
        for letter, run in self.letters.items():
            for number, page in enumerate(run):
                pages[page.folder] = Page("browse", {"letter": letter, "run": run, "at": number})
        return pages

    def front_page(self) -> Page:
        return Page("front", {"data": node_document(describe_dataset(self.dataset), "jsonld")})

    def sitemaps(self, root: str) -> dict[str, Callable[[], bytes]]:
        """Return a function that writes each file of the sitemap, by the file's name."""
        own = [(folder, "") for folder in ("", *self.pages) if folder != SEARCH]
        # In the order of their ids, a changed heading does not move a record to another file.
        records = sorted((listing.folder, listing.changed) for listing in self.ordered)
        return dict(sitemaps(own + records, root))

    @cached_property
    def files(self) -> dict[str, bytes]:
        """Return by path the files that are the same for every authority file."""
        files = {f"{OWN}assets/{path.name}": path.read_bytes() for path in sorted(ASSETS.iterdir())}
        return files | {VOCABULARY + "ontology.ttl": _one_document(self.conventions.turtle())}


def _one_document(turtles: Iterable[str]) -> bytes:
    """Turtle may bind a prefix anew, so the files need only stand one after another."""
    return "\n".join(turtles).encode()
