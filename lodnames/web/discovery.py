"""Write what tells crawlers and feed readers about the records: the sitemap and the Atom feed."""

import heapq
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from html import escape

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import is_iri
from lodnames.messages import section_texts
from lodnames.model import Relation
from lodnames.web.addresses import OWN
from lodnames.web.listings import Listing

CHANGES = OWN + "changes/"
FEED = CHANGES + "feed.atom"
SITEMAP = "sitemap.xml"

MOST_CHANGES = 1_000
SITEMAP_LENGTH = 50_000  # addresses, which is the limit of the protocol

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_SITEMAP_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NEVER = "1970-01-01T00:00:00Z"  # Atom requires a date even of a feed that has no entry.


def latest_changes(listings: Iterable[Listing]) -> list[Listing]:
    """Return the records that changed last. Those of the same moment stay in their order."""
    dated = (listing for listing in listings if listing.changed)
    return heapq.nlargest(MOST_CHANGES, dated, key=lambda listing: listing.changed)


def kind_of_change(listing: Listing) -> str:
    """Return "new", "changed" or "withdrawn"."""
    if listing.deprecated:
        return "withdrawn"
    return "new" if listing.changed[:10] == listing.created[:10] else "changed"


def feed(
    changes: Sequence[Listing], dataset: Dataset, language: str, root: str, suffix: str
) -> bytes:
    """Write the Atom feed. `root` leads to the site, and `suffix` from a folder to its page."""
    texts = section_texts("page", language)
    title = dataset.title or texts["untitled"]
    is_named = dataset.publisher and not is_iri(dataset.publisher)
    lines = [
        f'<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="{language}">',
        _element("id", dataset.base + FEED),
        _element("title", f"{title}: {texts['changes_title']}"),
        _element("subtitle", texts["changes_lead" if changes else "no_changes"]),
        _element("updated", changes[0].changed if changes else _NEVER),
        f"<author>{_element('name', dataset.publisher if is_named else title)}</author>",
        f'<link rel="self" type="application/atom+xml" href="{escape(root + FEED)}"/>',
        _page_link(root + CHANGES + suffix),
    ]
    for listing in changes:
        kind = kind_of_change(listing)
        lines += [
            "<entry>",
            _element("id", dataset.iri_of(Relation(listing.id, listing.iri))),
            _element("title", listing.heading),
            _page_link(root + listing.folder + suffix),
            *([_element("published", listing.created)] if listing.created else []),
            _element("updated", listing.changed),
            f'<category term="{kind}" label="{texts["change_" + kind]}"/>',
            _element("summary", f"{texts['change_' + kind]}: {listing.id}"),
            "</entry>",
        ]
    return _document([*lines, "</feed>"])


def sitemaps(
    pages: Sequence[tuple[str, str]], root: str, length: int = SITEMAP_LENGTH
) -> Iterator[tuple[str, Callable[[], bytes]]]:
    """Yield each file's name, and a function that writes it. `pages` has folders with dates."""
    if len(pages) <= length:
        yield SITEMAP, lambda: _sitemap("urlset", "url", pages, root)
        return
    names = []
    for number, start in enumerate(range(0, len(pages), length), 1):
        names.append((f"sitemap-{number}.xml", ""))
        yield names[-1][0], partial(_sitemap, "urlset", "url", pages[start : start + length], root)
    yield SITEMAP, lambda: _sitemap("sitemapindex", "sitemap", names, root)


def _sitemap(outer: str, inner: str, paths: Iterable[tuple[str, str]], root: str) -> bytes:
    lines = []
    for path, date in paths:
        changed = _element("lastmod", date[:10]) if date else ""
        lines.append(f"<{inner}>{_element('loc', root + path)}{changed}</{inner}>")
    return _document([f'<{outer} xmlns="{_SITEMAP_NAMESPACE}">', *lines, f"</{outer}>"])


def _page_link(address: str) -> str:
    return f'<link rel="alternate" type="text/html" href="{escape(address)}"/>'


def _element(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def _document(lines: Iterable[str]) -> bytes:
    return _NOT_IN_XML.sub("\ufffd", _DECLARATION + "\n".join(lines) + "\n").encode()
