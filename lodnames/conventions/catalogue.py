"""All the conventions at hand: ours, and those in the user's own files."""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import Quad, RdfFormat, Triple, parse

from lodnames.conventions.inheritance import Inheritance
from lodnames.conventions.model import Convention
from lodnames.errors import ConventionError
from lodnames.files import ONTOLOGY
from lodnames.rdf.namespaces import DCT, LN, OWL, RDFS, SKOS
from lodnames.rdf.subjects import SubjectMap
from lodnames.text import fold, tidy


class ConventionFile(NamedTuple):
    """A file by its content, so that it can be sent to a worker on another machine."""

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
        return map(self._tagged, self._described)

    def get(self, name: str = "") -> Convention:
        """By tag or IRI, or by the name or code of a country or language; the default if empty."""
        if name not in self._found:
            self._found[name] = self._find(name)
        return self._found[name]

    def _find(self, name: str) -> Convention:
        key = fold(tidy(name) or self._vocabulary("defaultConvention")).replace("_", "-")
        if key in self._described:
            return self._tagged(key)
        candidates = [c for c in self if key in c.aliases or name == c.iri]
        for candidate in candidates:
            # "Spain" fits four conventions, and means the one that the others build on.
            if all(candidate.iri in other.lineage for other in candidates):
                return candidate
        tags = ", ".join(convention.tag for convention in candidates or self)
        problem = "fits several conventions" if candidates else "is no known convention"
        raise ConventionError(f'"{name}" {problem}: choose one of {tags}, or add --conventions')

    def _tagged(self, tag: str) -> Convention:
        if tag not in self._built:
            self._built[tag] = Inheritance(self.graph, self._described[tag]).convention()
        return self._built[tag]

    def label(self, term: str, language: str = "en") -> str:
        """Of a term of the vocabulary, such as an element, by its local name."""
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
        """Turtle documents that hold the whole ontology, with the derived ln:follows."""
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
    """For files that load_conventions has already checked."""
    return Conventions(own_files)


@lru_cache(maxsize=8)
def _checked(own_files: tuple[ConventionFile, ...]) -> Conventions:
    conventions = conventions_with(own_files)
    if own_files:
        from lodnames.conventions.checks import check_files

        check_files(conventions.files[: -len(own_files)], own_files)
        list(conventions)  # a circle of conventions shows only once they are built
    return conventions


def load_conventions(paths: Iterable[Path | str] = ()) -> Conventions:
    """Ours, with those in the given Turtle files or folders."""
    files: list[Path] = []
    for path in map(Path, paths):
        found = sorted(path.glob("*.ttl")) if path.is_dir() else [path]
        if not found:
            raise ConventionError(f"{path}: the folder holds no .ttl file")
        files += found
    return _checked(tuple(map(_read, files)))
