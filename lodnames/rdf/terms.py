"""RDF terms as text, in the syntax of N-Triples."""

import re
from functools import lru_cache
from json import loads

# JSON's escapes are valid in N-Triples and Turtle, and its encoder is the fastest that we have.
from json.encoder import encode_basestring as quoted

from lodnames.rdf.namespaces import PREFIXES, prefixed

__all__ = ["compact", "expand", "is_literal", "language_of", "node_term", "quoted", "text_of"]

_PREFIXED_NAME = re.compile(r"\w+:[A-Za-z]\w*", re.ASCII)


@lru_cache(maxsize=4096)
def expand(name: str) -> str:
    """Turn a prefixed name into an <IRI>. An <IRI> stays as it is."""
    if name[0] == "<":
        return name
    prefix, _, local = name.partition(":")
    return f"<{PREFIXES[prefix]}{local}>"


@lru_cache(maxsize=4096)
def compact(term: str) -> str:
    """Turn an <IRI> into a prefixed name, if it has one that every syntax accepts."""
    name = prefixed(term[1:-1])
    return name if _PREFIXED_NAME.fullmatch(name) else term


def node_term(subject: str) -> str:
    """Turn an IRI, or the label of a blank node, into a term."""
    return subject if subject[:2] == "_:" else f"<{subject}>"


def is_literal(term: str) -> bool:
    return term[0] == '"'


def text_of(term: str) -> str:
    """Return the text of a literal, an IRI without its brackets, or the label of a blank node."""
    if is_literal(term):
        text = term[1 : term.rindex('"')]
        return str(loads(f'"{text}"', strict=False)) if "\\" in text else text
    return term[1:-1] if term[0] == "<" else term


def language_of(term: str) -> str:
    suffix = term.rpartition('"')[2] if is_literal(term) else ""
    return suffix[1:] if suffix.startswith("@") else ""
