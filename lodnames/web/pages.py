"""Render the templates of a site. Links are relative, so the site works at any address."""

import operator
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

import jinja2

from lodnames.conventions import Conventions
from lodnames.messages import LANGUAGES, message, section_texts
from lodnames.rdf.namespaces import DCT, OWL, RDF, RDFS, SKOS, prefixed
from lodnames.rdf.subjects import Description, local_name
from lodnames.text import printable
from lodnames.web import markup
from lodnames.web.addresses import OWN
from lodnames.web.discovery import CHANGES, FEED, MOST_CHANGES, SITEMAP, kind_of_change
from lodnames.web.documents import BESIDE_FRONT, DATA, DUMPS, SYNTAXES
from lodnames.web.markup import Links
from lodnames.web.name_markup import NameMarkup
from lodnames.web.publication import Publication
from lodnames.web.reference import CONVENTIONS, VOCABULARY, reference_for

ASSETS = Path(__file__).with_name("assets")
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'"
)


class Page(NamedTuple):
    template: str
    context: Mapping[str, object] = {}


class Renderer:
    """Renders the templates in one language."""

    def __init__(
        self,
        language: str,
        conventions: Conventions,
        title: str,
        is_served: bool,
        hides_review: bool,
        has_records: bool,
    ) -> None:
        reference = reference_for(conventions)
        self.names = NameMarkup(language, reference, hides_review)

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
            "kind_of_change": kind_of_change,
        }
        self._templates.filters |= filters
        self._templates.globals |= {
            "t": SimpleNamespace(**section_texts("page", language)),
            "once": lru_cache(maxsize=1024)(operator.call),  # caches a macro that many pages share
            "site_title": title
            or (message("page.untitled", language) if has_records else "lodnames"),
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
            "BESIDE_FRONT": BESIDE_FRONT,
            "CHANGES": CHANGES,
            "FEED": FEED,
            "MOST_CHANGES": MOST_CHANGES,
            "SITEMAP": SITEMAP,
            "DUMPS": DUMPS,
            "SYNTAXES": SYNTAXES,
            "has_records": has_records,
            "is_served": is_served,
            "shows_review": not hides_review,
            "markup": markup,
            "names": self.names,
        }

    def render(self, page: Page, links: Links, **more: object) -> str:
        template = self._templates.get_template(page.template + ".html")
        return template.render(page.context, links=links, **more)


def renderer_for(publication: Publication, language: str, has_records: bool = True) -> Renderer:
    choices = publication.is_served, publication.hides_review, has_records
    return _renderer(language, publication.conventions, publication.dataset.title, *choices)


_renderer = lru_cache(maxsize=8)(Renderer)
