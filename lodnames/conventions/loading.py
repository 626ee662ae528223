"""Load our conventions and the user's from Turtle, and find one by any of its names."""

from collections.abc import Container, Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import Literal, Quad, RdfFormat, Triple, parse

from lodnames.conventions.inheritance import Inheritance
from lodnames.conventions.model import Convention
from lodnames.errors import ConventionError
from lodnames.files import ONTOLOGY
from lodnames.rdf.namespaces import DCT, LN, OWL, RDFS, SKOS
from lodnames.rdf.subjects import SubjectMap
from lodnames.text import fold, tidy


class ConventionFile(NamedTuple):
    """This holds a file's content, so that it can be sent to a worker on another machine."""

    source: str
    turtle: str


class Conventions:
    def __init__(self, own_files: tuple[ConventionFile, ...] = ()) -> None:
        self.own_files = own_files
        self._own_tags = set(_tags_in(own_files))
        self.files = (*_shipped_files(self._own_tags), *own_files)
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
        # The user's own pt-PT goes before our pt, unless it builds on it.
        own = [self._build(tag) for tag in self._described if tag in self._own_tags]
        own = [convention for convention in own if key in convention.aliases]
        if key in self._described:
            named = self._build(key)
            own = [c for c in own if named.is_editorial and named.iri not in c.lineage]
            if len(own) != 1:
                return named
        candidates = [c for c in self if key in c.aliases or name == c.iri]
        if own:
            candidates = [c for c in candidates if c in own or not c.is_editorial]
        language, _, region = key.partition("-")
        if not candidates and len(region) == 2 and language in self._described:
            return self.get(language)  # pt-BR, en-US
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


def _tags_in(files: Iterable[ConventionFile]) -> Iterator[str]:
    for source, turtle in files:
        for _, property, tag, _ in _parse(turtle, source):
            if property.value == LN + "tag" and isinstance(tag, Literal):
                yield tag.value.lower()


def _shipped_files(own_tags: Container[str]) -> Iterator[ConventionFile]:
    """A convention of the user's takes the place of an editorial one with the same tag."""
    editorial = (p for p in ONTOLOGY.glob("conventions/editorial/*.ttl") if p.stem not in own_tags)
    groups = ONTOLOGY.glob("*.ttl"), ONTOLOGY.glob("conventions/*.ttl"), editorial
    for path in chain.from_iterable(map(sorted, groups)):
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
