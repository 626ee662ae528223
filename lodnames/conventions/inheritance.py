"""Resolve what a convention inherits from its ancestors and from the baseline."""

from collections.abc import Iterator
from typing import TypeVar

from lodnames.conventions.model import Convention, Particle, Rule, TitleForm, Usage, title_key
from lodnames.errors import ConventionError
from lodnames.rdf.namespaces import DCT, LN, RDFS, SKOS
from lodnames.rdf.subjects import Description, SubjectMap, local_name
from lodnames.text import fold, tidy

T = TypeVar("T")


class Inheritance:
    """Build one Convention. Its own statements overrule its parent's, and so on upwards."""

    def __init__(self, graph: SubjectMap, own: Description) -> None:
        self._graph = graph
        self._own = own
        self._lineage = _lineage(graph, own)
        self._in_force: set[str] = set()

    def convention(self) -> Convention:
        own, tag = self._own, self._own.value("tag")
        names = [*own.values("country"), *own.values("language"), *own.values(RDFS + "label")]
        return Convention(
            iri=own.iri,
            tag=tag,
            labels=own.by_language(RDFS + "label"),
            aliases=frozenset(map(fold, [*names, *tag.split("-")])),
            marc_language=own.value("marcLanguage"),
            lineage=tuple(self._lineage),
            rules=self._rules(),
            additions=self._additions(),
            particles=self._particles(),
            titles=self._titles(),
            abbreviations=self._abbreviations(),
            word_lists=self._word_lists(),
            shares=self._shares(),
            lexicon=self._nearest("lexicon"),
            split=self._nearest("split"),
            is_editorial=own.name("status") == "Editorial",
            in_force=frozenset(self._in_force),
        )

    def _nearest(self, property: str) -> str:
        return next(filter(None, (self._graph[iri].name(property) for iri in self._lineage)), "")

    def _stated_by(self, iri: str, class_name: str) -> list[Description]:
        return [d for d in self._graph.instances(class_name) if iri in d.values("convention")]

    def _nearest_first(self, class_name: str) -> Iterator[Description]:
        for iri in self._lineage:
            yield from self._stated_by(iri, class_name)

    def _add_if_new(self, table: dict[str, T], key: str, value: T, source: Description) -> None:
        if key not in table:
            table[key] = value
            self._in_force.add(source.iri)

    def _rules(self) -> tuple[Rule, ...]:
        ranked: list[tuple[int, Rule]] = []
        covered: set[str] = set()  # the types that a nearer convention has rules for
        for iri, deferred in self._lineage.items():
            rules = self._stated_by(iri, "Rule")
            for rule in rules:
                for name_type in map(self._graph.__getitem__, rule.values("nameType")):
                    if covered.isdisjoint([name_type.iri, *name_type.values(SKOS + "broader")]):
                        rank = int(name_type.value("precedence"))
                        ranked.append((rank, self._rule(rule, name_type, deferred)))
                        self._in_force.add(rule.iri)
            covered.update(name_type for rule in rules for name_type in rule.values("nameType"))
        return tuple(rule for _, rule in sorted(ranked, key=lambda pair: pair[0]))

    def _rule(self, rule: Description, name_type: Description, deferred: bool) -> Rule:
        conditions = []
        for source in (name_type, rule):
            conditions += [frozenset([trait]) for trait in source.names("requires")]
            conditions += filter(None, [source.names("requiresOneOf")])
        editorial = rule.name("status") == "Editorial"
        return Rule(
            iri=rule.iri,
            labels=rule.by_language(RDFS + "label"),
            name_type=local_name(name_type.iri),
            conditions=tuple(conditions),
            exclusions=name_type.names("excludes") | rule.names("excludes"),
            entered_under=rule.name("enteredUnder"),
            entry=self._graph[rule.value("enteredUnder")].value("entryKind"),
            parts=tuple(self._parts(rule)),
            document=""
            if editorial
            else self._graph[rule.value("convention")].value(DCT + "source"),
            section=rule.value("section"),
            editorial=editorial or deferred,
        )

    def _parts(self, rule: Description) -> Iterator[tuple[str, str]]:
        mark = " "
        for member in self._graph.members(rule.value("parts")):
            if isinstance(member, str):
                yield mark, local_name(member)
            mark = " " if isinstance(member, str) else member.value

    def _additions(self) -> tuple[Usage, ...]:
        usages: dict[str, Usage] = {}
        for usage in self._nearest_first("Usage"):
            when = usage.names("includedWhen")
            found = Usage(usage.name("element"), usage.value("mark", ", "), when)
            self._add_if_new(usages, usage.value("element"), found, usage)
        additions = sorted(
            self._graph.instances("Addition"), key=lambda a: int(a.value("sequence"))
        )
        return tuple(usages[addition.iri] for addition in additions if addition.iri in usages)

    def _particles(self) -> dict[str, Particle]:
        particles: dict[str, Particle] = {}
        for group in self._nearest_first("Particle"):
            kind, placement = group.name("particleKind"), group.name("placement")
            for form in map(tidy, group.values("form")):
                particle = Particle(form, kind, placement, group.flag("ignoredInFiling"))
                self._add_if_new(particles, fold(form), particle, group)
        return particles

    def _titles(self) -> dict[str, TitleForm]:
        titles: dict[str, TitleForm] = {}
        for title in self._nearest_first("Title"):
            element, after = title.name("element"), title.flag("followsComplement")
            signals = self._graph[title.value("element")].names("signals")
            for written, spoken in (
                ("headingForm", "spokenForm"),
                ("feminineForm", "feminineSpokenForm"),
            ):
                form = TitleForm(element, tidy(title.value(written)), signals, after)
                for text in (*title.values(written), *title.values(spoken)):
                    titles.setdefault(title_key(tidy(text)), form)
                if written == "headingForm" and titles[title_key(form.heading_form)] is form:
                    self._in_force.add(title.iri)
        # An inherited abbreviation takes the nearest convention's form of the word.
        return {key: titles[title_key(form.heading_form)] for key, form in titles.items()}

    def _abbreviations(self) -> dict[str, str]:
        abbreviations: dict[str, str] = {}
        for name in self._nearest_first("Abbreviation"):
            for short in name.values("spokenForm"):
                abbreviations.setdefault(fold(short), name.value("headingForm"))
        return abbreviations

    def _word_lists(self) -> dict[str, dict[str, str]]:
        lists: dict[str, dict[str, str]] = {}
        for words in self._nearest_first("WordList"):
            for form in map(tidy, words.values("form")):
                lists.setdefault(words.name("role"), {}).setdefault(fold(form), form)
        return lists

    def _shares(self) -> dict[str, float]:
        return {
            local_name(property): float(source.value(property))
            for source in map(self._graph.__getitem__, reversed(self._lineage))
            for property in source.statements
            if property.startswith(LN) and property.endswith("Share")
        }


def _lineage(graph: SubjectMap, own: Description) -> dict[str, bool]:
    """Map each ancestor, nearest first, to whether following it is an editorial choice."""
    lineage, current, deferred = {own.iri: False}, own, False
    while parent := current.value("extends") or current.value("defersTo"):
        if parent in lineage:
            raise ConventionError(f"{own.value('tag')} extends itself, by way of <{parent}>")
        deferred = deferred or not current.value("extends")
        lineage[parent], current = deferred, graph[parent]
    return lineage | {baseline.iri: True for baseline in graph.instances("Baseline")}
