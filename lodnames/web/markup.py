"""The small pieces of HTML that many pages share. Each function escapes the text that it is given.

A site repeats them for every record, where a template would cost several times as much. A
parameter that is named `html` is taken as it is.
"""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from html import escape as _escape
from typing import NamedTuple

from lodnames.web.listings import IndexEntry, Listing

_WEB_ADDRESS = re.compile(r"(?i)https?://[^\s/]\S*")

escape = lru_cache(maxsize=1024)(_escape)  # a record's texts come up again in each language


class Links(NamedTuple):
    """Makes the links from one page, in one language, to the rest of the site."""

    language: str
    root: str  # the relative path from the page to the site's root
    suffix: str  # follows a folder's path to choose its page in this language
    translations: tuple[tuple[str, str], ...] = ()  # each language, and this page's address in it
    canonical: tuple[tuple[str, str], ...] = ()  # the same with full addresses, if they are known

    def plain(self) -> "Links":
        """Drop what belongs to one page, so that many pages can share a cached fragment."""
        return Links(self.language, self.root, self.suffix)

    def page(self, folder: str, fragment: str = "") -> str:
        address = f"{self.root}{folder}{self.suffix}"
        return f"{address}#{fragment}" if fragment else address


def path_to_root(path: str) -> str:
    """Return the relative path from a page to the site's root."""
    return "../" * path.count("/") or "./"


def is_web_address(text: str) -> bool:
    return _WEB_ADDRESS.fullmatch(text) is not None


def outside(address: str, text: str = "") -> str:
    """Addresses come from users, so only those of the web become links."""
    html = escape(text or address)
    if not is_web_address(address):
        return html
    return f'<a class="iri" href="{escape(address)}" rel="external noreferrer">{html}</a>'


def record_link(links: Links, listing: Listing) -> str:
    address, language = escape(links.page(listing.folder)), escape(listing.language)
    return f'<a href="{address}" lang="{language}">{escape(listing.heading)}</a>'


def index_items(
    links: Links, entries: Iterable[IndexEntry], listings: Mapping[str, Listing], see: str
) -> str:
    items = []
    for _, text, id, is_reference in entries:
        link = record_link(links, listings[id])
        if is_reference:
            items.append(
                f'<li class="reference"><bdi>{escape(text)}</bdi> <i>{see}</i> {link}</li>'
            )
        else:
            items.append(f"<li>{link}</li>")
    return "\n".join(items)


def row(label: str, html: Iterable[str]) -> str:
    """Return a term of a list of facts with its values, or nothing if it has none."""
    values = "</dd><dd>".join(html)
    return f"<dt>{escape(label)}</dt><dd>{values}</dd>\n" if values else ""


def canonical_links(links: Links) -> str:
    lines = ""
    for language, address in links.canonical:
        href = escape(address)
        lines += f'<link rel="canonical" href="{href}">\n' if language == links.language else ""
        lines += f'<link rel="alternate" hreflang="{language}" href="{href}">\n'
    return lines


def json_ld(document: bytes) -> str:
    """The JSON is escaped, so that no text in it can close the element."""
    text = document.decode().replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026")
    return f'<script type="application/ld+json">{text}</script>\n'
