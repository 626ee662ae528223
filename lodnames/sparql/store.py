"""A store in memory that holds the ontology, and any records beside it."""

from collections.abc import Iterable

from pyoxigraph import Quad, QueryBoolean, QuerySolutions, QueryTriples, RdfFormat, Store

from lodnames.conventions import Conventions
from lodnames.errors import InputError
from lodnames.sparql.queries import QUERY_PREFIXES, check_query

Results = QuerySolutions | QueryBoolean | QueryTriples


def open_store(conventions: Conventions, data: Iterable[Quad] = ()) -> Store:
    store = Store()
    for turtle in conventions.turtle():
        store.load(turtle, RdfFormat.TURTLE)
    store.bulk_extend(Quad(*quad.triple) for quad in data)
    return store


def ask(store: Store, text: str) -> Results:
    check_query(text)
    try:
        return store.query(text, prefixes=QUERY_PREFIXES)
    except RuntimeError as error:
        raise InputError(f"the query cannot be answered: {error}") from error
