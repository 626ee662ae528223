"""Load our conventions and the user's from Turtle, and resolve what each one inherits."""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from pyoxigraph import Quad, RdfFormat, Triple, parse

from lodnames.conventions.model import Convention, Particle, Rule, TitleForm, Usage, title_key
from lodnames.errors import ConventionError
from lodnames.files import ONTOLOGY
from lodnames.rdf.namespaces import DCT, LN, OWL, RDFS, SKOS
from lodnames.rdf.subjects import Description, SubjectMap, local_name
from lodnames.text import fold, tidy

T = TypeVar("T")


class ConventionFile(NamedTuple):
    """This holds a file's content, so that it can be sent to a worker on another machine."""

    source: str
    turtle: str


class Conventions:
    def __init__(self, own_files: tuple[ConventionFile, ...] = ()) -> None:
        self.own_files = own_files
        self.files = (*_shipped_files(), *own_files)
        self.graph = SubjectMap()
        for source, turtle in self.files:
            self.graph.add(_parse(turtle, source))
        self._described = {d.value("tag").lower(): d for d in self.graph.instances("Convention")}
        self._built: dict[str, Convention] = {}
        self._found: dict[str, Convention] = {}

    def __iter__(self) -> Iterator[Convention]:
        return map(self._build, self._described)

    def get(self, name: str = "") -> Convention:
        """Find a convention by its tag, IRI, country or language. No name gives the default."""
        if name not in self._found:
            self._found[name] = self._find(name)
        return self._found[name]

    def _find(self, name: str) -> Convention:
        key = fold(tidy(name) or self._vocabulary("defaultConvention")).replace("_", "-")
        if key in self._described:
            return self._build(key)
        candidates = [c for c in self if key in c.aliases or name == c.iri]
        for candidate in candidates:
            # A country with several languages means the convention that its others build on.
            if all(candidate.iri in other.lineage for other in candidates):
                return candidate
        tags = ", ".join(convention.tag for convention in candidates or self)
        problem = "fits several conventions" if candidates else "is not a known convention"
        raise ConventionError(f'"{name}" {problem}: choose one of {tags}, or add --conventions')

    def _build(self, tag: str) -> Convention:
        if tag not in self._built:
            self._built[tag] = Inheritance(self.graph, self._described[tag]).convention()
        return self._built[tag]

    def label(self, term: str, language: str = "en") -> str:
        """Return the label of a term of the vocabulary, which is given by its local name."""
        described = self.graph[LN + term]
        property = SKOS + "prefLabel" if described.terms(SKOS + "prefLabel") else RDFS + "label"
        labels = described.by_language(property)
        return labels.get(language, labels["en"])

    def _vocabulary(self, property: str) -> str:
        return self.graph[LN.rstrip("#")].value(property)

    @cached_property
    def version(self) -> str:
        return self._vocabulary(OWL + "versionInfo")

    @cached_property
    def date(self) -> str:
        return self._vocabulary(DCT + "modified")

    def turtle(self) -> Iterator[str]:
        """Yield Turtle documents that hold the whole ontology, with the derived ln:follows."""
        yield from (file.turtle for file in self.files)
        yield "".join(
            f"<{convention.iri}> <{LN}follows> <{iri}> .\n"
            for convention in self
            for iri in sorted(convention.in_force)
        )


def _parse(turtle: str, source: str) -> Iterator[Quad]:
    try:
        for quad in parse(turtle, RdfFormat.TURTLE, rename_blank_nodes=True):
            if isinstance(quad.object, Triple):
                raise ConventionError(f"{source}: a convention cannot hold a quoted triple")
            yield quad
    except SyntaxError as error:
        raise ConventionError(f"{source}, line {error.lineno}: {error.msg}") from error


def _shipped_files() -> Iterator[ConventionFile]:
    for path in (*sorted(ONTOLOGY.glob("*.ttl")), *sorted(ONTOLOGY.glob("conventions/*.ttl"))):
        yield ConventionFile(str(path.relative_to(ONTOLOGY)), path.read_text(encoding="utf-8"))


def _read(path: Path) -> ConventionFile:
    try:
        return ConventionFile(str(path), path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise ConventionError(f"{path}: cannot be read: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise ConventionError(f"{path}: is not in UTF-8, as Turtle must be") from error


@lru_cache(maxsize=8)
def conventions_with(own_files: tuple[ConventionFile, ...]) -> Conventions:
    """Load files that `load_conventions` has already checked."""
    return Conventions(own_files)


@lru_cache(maxsize=8)
def _load_and_check(own_files: tuple[ConventionFile, ...]) -> Conventions:
    conventions = conventions_with(own_files)
    if own_files:
        from lodnames.conventions.checks import check_files

        check_files(conventions.files[: -len(own_files)], own_files)
        list(conventions)  # Building them reveals any that extend each other.
    return conventions


def load_conventions(paths: Iterable[Path | str] = ()) -> Conventions:
    """Load the built-in conventions, and those in the given Turtle files or folders."""
    files: list[Path] = []
    for path in map(Path, paths):
        found = sorted(path.glob("*.ttl")) if path.is_dir() else [path]
        if not found:
            raise ConventionError(f"{path}: the folder holds no .ttl file")
        files += found
    return _load_and_check(tuple(map(_read, files)))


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
            in_force=frozenset(self._in_force),
        )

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
