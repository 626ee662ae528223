"""Prepare the ontology for the pages that describe the conventions and the vocabulary."""

from collections import defaultdict
from functools import cache, cached_property
from urllib.parse import quote

from pyoxigraph import RdfFormat, parse

from lodnames.conventions import Convention, Conventions, Rule
from lodnames.rdf.namespaces import DCT, LN, RDF, RDFS, SKOS
from lodnames.rdf.subjects import Description, local_name
from lodnames.web.addresses import OWN

CONVENTIONS = OWN + "conventions/"
VOCABULARY = OWN + "vocabulary/"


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
            key=lambda c: (
                c.is_editorial,
                c.country != default.country,
                c.country,
                len(c.lineage),
                c.tag,
            ),
        )

    @cached_property
    def compared(self) -> list[Convention]:
        """The tables leave out the editorial conventions, which differ only in their prefixes."""
        return [convention for convention in self.countries if not convention.is_editorial]

    @cached_property
    def rules_compared(self) -> dict[str, list[list[Rule]]]:
        """Map each type of name to each country's rules for it, or for its broader type."""
        types = sorted(self.graph.instances("NameType"), key=lambda t: -int(t.value("precedence")))
        table = {t.iri: [self._rules_for(t, country) for country in self.compared] for t in types}
        return {name_type: cells for name_type, cells in table.items() if any(cells)}

    def _rules_for(self, name_type: Description, convention: Convention) -> list[Rule]:
        rules = [rule for rule in convention.rules if rule.name_type == local_name(name_type.iri)]
        broader = name_type.value(SKOS + "broader")
        return rules or (self._rules_for(self.graph[broader], convention) if broader else [])

    @cached_property
    def additions_compared(self) -> dict[str, list[list[str]]]:
        """Map each addition to the traits that make each country's headings show it."""
        usages = [{u.element: sorted(u.included_when) for u in c.additions} for c in self.compared]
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


@cache
def reference_for(conventions: Conventions) -> Reference:
    return Reference(conventions)
