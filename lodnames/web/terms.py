"""Read ontology/site/, which holds the terms that only the pages need."""

from functools import cache

from pyoxigraph import parse

from lodnames.files import ONTOLOGY
from lodnames.rdf.namespaces import RDFS, SKOS
from lodnames.rdf.subjects import Description, SubjectMap


def descriptions(file: str) -> list[Description]:
    """Return what one file says of each of its subjects."""
    quads = list(parse(path=ONTOLOGY / "site" / file))
    graph = SubjectMap(quads)
    return [graph[iri] for iri in dict.fromkeys(quad.subject.value for quad in quads)]


@cache
def _languages() -> dict[str, Description]:
    known = descriptions("languages.ttl")
    return {code: language for language in known for code in language.values(SKOS + "notation")}


def language_name(code: str, language: str) -> str:
    """Name the language of a MARC code or of a language tag. An unknown one keeps its code."""
    primary, _, rest = code.partition("-")
    if not (known := _languages().get(primary.lower())):
        return code
    name = known.by_language(RDFS + "label")[language]
    return f"{name} ({rest})" if rest else name
