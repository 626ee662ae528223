"""Render pages from the templates. Links are relative, so the site works at any address."""

import operator
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from lodnames.authority.links import registry_of
from lodnames.messages import LANGUAGES, message, section_texts
from lodnames.rdf.namespaces import DCT, OWL, RDF, RDFS, SKOS, prefixed
from lodnames.rdf.subjects import Description, local_name
from lodnames.text import printable
from lodnames.web.addresses import OWN
from lodnames.web.documents import BESIDE, DATA, DUMPS, SYNTAXES
from lodnames.web.reference import CONVENTIONS, VOCABULARY, Reference

ASSETS = Path(__file__).with_name("assets")
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'"
)

_WEB_ADDRESS = re.compile(r"(?i)https?://")


class Page(NamedTuple):
    template: str
    context: Mapping[str, object] = {}


class Links(NamedTuple):
    """Makes the links from one page, in one language, to the rest of the site."""

    language: str
    root: str  # the relative path from the page to the site's root
    suffix: str  # follows a folder's path to choose its page in this language
    translations: tuple[tuple[str, str], ...] = ()  # each language, and this page's address in it

    def plain(self) -> "Links":
        """Drop the translations, so that many pages can share one cached fragment."""
        return Links(self.language, self.root, self.suffix)

    def page(self, folder: str, fragment: str = "") -> str:
        address = f"{self.root}{folder}{self.suffix}"
        return f"{address}#{fragment}" if fragment else address


def path_to_root(path: str) -> str:
    """Return the relative path from a page to the site's root."""
    return "../" * path.count("/") or "./"


class Renderer:
    """Renders the templates in one language."""

    def __init__(self, language: str, reference: Reference, title: str, site: object) -> None:
        def in_language(texts: Mapping[str, str]) -> str:
            return texts.get(language, texts["en"])

        def text_of(term: Description, property: str) -> str:
            return in_language(term.by_language(property)) if term.terms(property) else ""

        def format_number(count: int) -> str:
            return f"{count:,}".replace(",", message("page.thousands", language))

        self._templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
            autoescape=True,
            auto_reload=False,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        filters: dict[str, Any] = {
            "label": cache(lambda name: reference.label(name, language)),
            "described": reference.term,
            "place": cache(reference.place),
            "local": in_language,
            "said": text_of,
            "number": format_number,
            "sentence": lambda text: text[:1].upper() + text[1:],
            "printable": printable,
            "prefixed": lambda iri: prefixed(iri).strip("<>"),
            "local_name": local_name,
            "registry": registry_of,
            "script": _escape_for_script,
        }
        self._templates.filters |= filters
        self._templates.tests["web_address"] = lambda iri: bool(_WEB_ADDRESS.match(iri))
        self._templates.globals |= {
            "t": SimpleNamespace(**section_texts("page", language)),
            "once": lru_cache(maxsize=1024)(operator.call),  # caches a macro that many pages share
            "site_title": title or message("page.untitled", language),
            "language": language,
            "language_names": {other: message("page.language_name", other) for other in LANGUAGES},
            "reference": reference,
            "OWN": OWN,
            "DATA": DATA,
            "CONVENTIONS": CONVENTIONS,
            "VOCABULARY": VOCABULARY,
            "DCT": DCT,
            "OWL": OWL,
            "RDF": RDF,
            "RDFS": RDFS,
            "SKOS": SKOS,
            "CONTENT_SECURITY_POLICY": CONTENT_SECURITY_POLICY,
            "BESIDE": BESIDE,
            "DUMPS": DUMPS,
            "SYNTAXES": SYNTAXES,
            "site": site,
        }

    def render(self, page: Page, links: Links) -> bytes:
        template = self._templates.get_template(page.template + ".html")
        return template.render(page.context, links=links).encode(errors="backslashreplace")


def _escape_for_script(document: bytes) -> Markup:
    """Escape JSON so that it cannot close the script element that holds it."""
    text = document.decode()
    return Markup(text.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"))
