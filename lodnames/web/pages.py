"""Render the pages of a site, and prepare the ontology for those that describe it.

Links are relative, so the site works at any address.
"""

import operator
import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, cached_property, lru_cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple
from urllib.parse import quote

import jinja2
from markupsafe import Markup
from pyoxigraph import RdfFormat, parse

from lodnames.authority.identifiers import registry_of
from lodnames.conventions import Convention, Conventions, Rule
from lodnames.messages import LANGUAGES, message, section_texts
from lodnames.rdf.namespaces import DCT, LN, OWL, RDF, RDFS, SKOS, prefixed
from lodnames.rdf.subjects import Description, local_name
from lodnames.text import printable
from lodnames.web.addresses import OWN
from lodnames.web.documents import BESIDE, DATA, DUMPS, SYNTAXES

CONVENTIONS = OWN + "conventions/"
VOCABULARY = OWN + "vocabulary/"

ASSETS = Path(__file__).with_name("assets")
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'"
)

_WEB_ADDRESS = re.compile(r"(?i)https?://")


class Reference:
    def __init__(self, conventions: Conventions) -> None:
        self.conventions = conventions
        self.graph = conventions.graph
        self.ontology = self.graph[LN.rstrip("#")]
        self.sources = [*self.graph.instances("Convention"), *self.graph.instances("Baseline")]
        self.by_iri = {convention.iri: convention for convention in conventions}

    def term(self, name: str) -> Description:
        """Find a term by its IRI, or by its local name in the vocabulary."""
        return self.graph[name if ":" in name else LN + name]

    def label(self, name: str, language: str) -> str:
        term = self.term(name)
        labelled = (p for p in (SKOS + "prefLabel", DCT + "title") if term.terms(p))
        texts = term.by_language(next(labelled, RDFS + "label"))
        return texts.get(language, texts["en"])

    def folder(self, source: str) -> str:
        """Return the folder of the page of a convention or of the baseline."""
        return f"{CONVENTIONS}{quote(self.graph[source].value('tag') or local_name(source), '')}/"

    def place(self, name: str) -> tuple[str, str] | None:
        """Return the folder and the fragment at which a term or a rule is described."""
        term = self.term(name)
        if term.iri.startswith(LN):
            return VOCABULARY, local_name(term.iri)
        if term in self.sources:
            return self.folder(term.iri), ""
        source = term.value("convention")
        return (self.folder(source), local_name(term.iri)) if source else None

    def stated_by(self, source: Description, class_name: str) -> list[Description]:
        return [d for d in self.graph.instances(class_name) if source.iri in d.values("convention")]

    def inherited_rules(self, convention: Convention) -> list[Rule]:
        rules = {rule.iri: rule for rule in convention.rules}
        own = {rule.iri for rule in self.stated_by(self.graph[convention.iri], "Rule")}
        return [rule for iri, rule in rules.items() if iri not in own]

    @cached_property
    def countries(self) -> list[Convention]:
        """List the conventions by country, each after the one that it extends."""
        default = self.conventions.get()
        return sorted(
            self.conventions,
            key=lambda c: (c.country != default.country, c.country, len(c.lineage), c.tag),
        )

    @cached_property
    def rules_compared(self) -> dict[str, list[list[Rule]]]:
        """Map each type of name to each country's rules for it, or for its broader type."""
        types = sorted(self.graph.instances("NameType"), key=lambda t: -int(t.value("precedence")))
        table = {t.iri: [self._rules_for(t, country) for country in self.countries] for t in types}
        return {name_type: cells for name_type, cells in table.items() if any(cells)}

    def _rules_for(self, name_type: Description, convention: Convention) -> list[Rule]:
        rules = [rule for rule in convention.rules if rule.name_type == local_name(name_type.iri)]
        broader = name_type.value(SKOS + "broader")
        return rules or (self._rules_for(self.graph[broader], convention) if broader else [])

    @cached_property
    def additions_compared(self) -> dict[str, list[list[str]]]:
        """Map each addition to the traits that make each country's headings show it."""
        usages = [{u.element: sorted(u.included_when) for u in c.additions} for c in self.countries]
        elements = (local_name(addition.iri) for addition in self.graph.instances("Addition"))
        return {element: [when.get(element, []) for when in usages] for element in elements}

    @cached_property
    def vocabulary(self) -> dict[str, list[Description]]:
        """Group the terms of the ln: namespace by their first class."""
        groups = defaultdict(list)
        triples = (
            t for turtle in self.conventions.turtle() for t in parse(turtle, RdfFormat.TURTLE)
        )
        for term in map(self.graph.__getitem__, dict.fromkeys(t.subject.value for t in triples)):
            if term.iri.startswith(LN) and term.terms(RDF + "type"):
                groups[term.value(RDF + "type")].append(term)
        return dict(sorted(groups.items(), key=lambda pair: (pair[0].startswith(LN), pair[0])))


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
