"""Templates, the interface's languages, and links that hold wherever the site is put."""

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
from lodnames.rdf.namespaces import DCT, OWL, RDF, RDFS, SKOS
from lodnames.rdf.subjects import Description, local_name
from lodnames.text import printable
from lodnames.web.addresses import OWN
from lodnames.web.documents import BESIDE, DATA, DUMPS, SYNTAXES
from lodnames.web.reference import CONVENTIONS, VOCABULARY, Reference, prefixed

ASSETS = Path(__file__).with_name("assets")
POLICY = (  # the Content-Security-Policy
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'"
)

_WEB_ADDRESS = re.compile(r"(?i)https?://")


class Page(NamedTuple):
    template: str
    context: Mapping[str, object] = {}


class Links(NamedTuple):
    """How one page, in one language, refers to the rest of the site."""

    language: str
    root: str  # the way from the page to the site's root
    suffix: str  # what makes a folder's path that of its page in this language
    translations: tuple[tuple[str, str], ...] = ()  # each language, and this page's address in it

    def plain(self) -> "Links":
        """What is the same for many pages."""
        return Links(self.language, self.root, self.suffix)

    def page(self, folder: str, fragment: str = "") -> str:
        return f"{self.root}{folder}{self.suffix}{'#' * bool(fragment)}{fragment}"


def way_up(path: str) -> str:
    """From a page at this path to the root that the path starts from."""
    return "../" * path.count("/") or "./"


class Renderer:
    """The templates in one language."""

    def __init__(self, language: str, reference: Reference, title: str, site: object) -> None:
        def local(texts: Mapping[str, str]) -> str:
            return texts.get(language, texts["en"])

        def said(term: Description, property: str) -> str:
            return local(term.by_language(property)) if term.terms(property) else ""

        def number(count: int) -> str:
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
            "local": local,
            "said": said,
            "number": number,
            "sentence": lambda text: text[:1].upper() + text[1:],
            "printable": printable,
            "prefixed": prefixed,
            "local_name": local_name,
            "registry": registry_of,
            "script": _script,
        }
        self._templates.filters |= filters
        self._templates.tests["web_address"] = lambda iri: bool(_WEB_ADDRESS.match(iri))
        self._templates.globals |= {
            "t": SimpleNamespace(**section_texts("page", language)),
            "once": lru_cache(maxsize=1024)(operator.call),  # for a macro that many pages share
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
            "POLICY": POLICY,
            "BESIDE": BESIDE,
            "DUMPS": DUMPS,
            "SYNTAXES": SYNTAXES,
            "site": site,
        }

    def render(self, page: Page, links: Links) -> bytes:
        template = self._templates.get_template(page.template + ".html")
        return template.render(page.context, links=links).encode(errors="backslashreplace")


def _script(document: bytes) -> Markup:
    """JSON that cannot close the script element that holds it."""
    text = document.decode()
    return Markup(text.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"))
