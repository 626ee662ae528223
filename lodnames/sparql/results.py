"""Query results as rows of text."""

from collections.abc import Iterator

from pyoxigraph import Literal, NamedNode, QueryBoolean, QuerySolutions

from lodnames.sparql.queries import QUERY_PREFIXES
from lodnames.sparql.store import Results


def result_rows(results: Results, short: bool = False) -> Iterator[list[str]]:
    """The header, then the rows. `short` writes IRIs with their prefixes."""
    if isinstance(results, QueryBoolean):
        yield from (["answer"], [str(bool(results)).lower()])
    elif isinstance(results, QuerySolutions):
        yield [variable.value for variable in results.variables]
        yield from ([_text(term, short) for term in solution] for solution in results)
    else:
        yield ["subject", "predicate", "object"]
        yield from ([_text(term, short) for term in triple] for triple in results)


def _text(term: object, short: bool) -> str:
    if isinstance(term, NamedNode) and short:
        for prefix, namespace in QUERY_PREFIXES.items():
            if term.value.startswith(namespace):
                return f"{prefix}:{term.value.removeprefix(namespace)}"
    return term.value if isinstance(term, NamedNode | Literal) else str(term or "")
