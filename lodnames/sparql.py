"""Find, check and run SPARQL queries over the conventions and the records."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import (
    Literal,
    NamedNode,
    Quad,
    QueryBoolean,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
    Store,
    serialize,
)

from lodnames.conventions import Conventions
from lodnames.errors import InputError
from lodnames.files import ONTOLOGY
from lodnames.rdf.namespaces import CONVENTIONS, PREFIXES

QUERY_PREFIXES = PREFIXES | {"c": CONVENTIONS}

_ESCAPED_LETTER = re.compile(r"\\(?:u|U0000)(00[4-7][0-9])")


class NamedQuery(NamedTuple):
    name: str
    questions: dict[str, str]  # by language
    text: str

    @property
    def needs_records(self) -> bool:
        return self.questions["en"].endswith("(needs records)")


@cache
def named_queries() -> dict[str, NamedQuery]:
    """Load our queries. Each file opens with its question, in English and in Spanish."""
    queries = {}
    for path in sorted(ONTOLOGY.glob("queries/*.rq")):
        text = path.read_text(encoding="utf-8")
        questions = dict(re.findall(r"^# (\w\w): (.+)$", text, re.MULTILINE))
        queries[path.stem] = NamedQuery(path.stem, questions, text)
    return queries


def query_text(query: str) -> str:
    """Return the SPARQL for a query that is given as text, by name, or as the path of a file."""
    if query in named_queries():
        return named_queries()[query].text
    if "{" in query or re.search(r"\bdescribe\s", query, re.IGNORECASE):
        return query
    try:
        return Path(query).read_text(encoding="utf-8-sig")
    except (OSError, ValueError) as error:
        raise InputError(
            f'"{query}" is not SPARQL, a readable UTF-8 file, or one of the named queries: '
            + ", ".join(named_queries())
        ) from error


def with_prefixes(text: str) -> str:
    """Declare the missing prefixes on the first line, so that errors keep their line numbers."""
    declared = re.findall(r"(?i)\bprefix\s+([\w-]*):", text)
    used = (p for p in QUERY_PREFIXES if p not in declared and f"{p}:" in text)
    return "".join(f"PREFIX {p}: <{QUERY_PREFIXES[p]}> " for p in used) + text


def check_query(text: str) -> None:
    """Refuse bad syntax, updates, and SERVICE, which would contact another host."""
    # Once misspelled, the word is still valid in a name or a string, but fails as a keyword.
    misspelled = re.sub(r"(?i)(servic)e", r"\1x", _ESCAPED_LETTER.sub(_unescape, text))
    try:
        Store().query(misspelled, prefixes=QUERY_PREFIXES)
    except (SyntaxError, ValueError) as error:
        if re.search(r"(?i)(?<![\w?$:/#\"'])servicx\b", misspelled):
            raise InputError(
                "SERVICE is not allowed: a query cannot call on another host"
            ) from error
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"not a valid SPARQL query (updates are not accepted): {cause}") from error


def _unescape(letter: re.Match[str]) -> str:
    return chr(int(letter[1], 16))


Results = QuerySolutions | QueryBoolean | QueryTriples


def open_store(conventions: Conventions, *files: Iterable[Quad]) -> Store:
    """Load everything into the default graph. The blank nodes of each file stay its own."""
    store = Store()
    for turtle in conventions.turtle():
        store.load(turtle, RdfFormat.TURTLE)
    for quads in files:
        ntriples = serialize((quad.triple for quad in quads), format=RdfFormat.N_TRIPLES)
        store.bulk_load(ntriples, RdfFormat.N_TRIPLES, lenient=True)
    return store


def ask(store: Store, text: str) -> Results:
    check_query(text)
    try:
        return store.query(text, prefixes=QUERY_PREFIXES)
    except RuntimeError as error:
        raise InputError(f"the query cannot be answered: {error}") from error


def result_rows(results: Results, short: bool = False) -> Iterator[list[str]]:
    """Yield the header and then the rows. With `short`, write IRIs with their prefixes."""
    if isinstance(results, QueryBoolean):
        yield from (["answer"], [str(bool(results)).lower()])
    elif isinstance(results, QuerySolutions):
        yield [variable.value for variable in results.variables]
        yield from ([_cell(term, short) for term in solution] for solution in results)
    else:
        yield ["subject", "predicate", "object"]
        yield from ([_cell(term, short) for term in triple] for triple in results)


def _cell(term: object, short: bool) -> str:
    if isinstance(term, NamedNode) and short:
        for prefix, namespace in QUERY_PREFIXES.items():
            if term.value.startswith(namespace):
                return f"{prefix}:{term.value.removeprefix(namespace)}"
    return term.value if isinstance(term, NamedNode | Literal) else str(term or "")
