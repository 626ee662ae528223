"""A graph grouped by subject, keeping only the properties that a reader asks for."""

import sys
from collections.abc import Iterable, Iterator, Mapping

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

_LANGUAGE = "\x00"  # parts a label from its language tag
_PREFERRED_LANGUAGES = ("es", "", "ca", "gl", "eu", "en")


class Node:
    """What is said of one subject, as plain strings. Blank nodes start with _:"""

    def __init__(self, statements: list[str]) -> None:
        self._values: dict[str, list[str]] = {}
        for key, value in zip(statements[::2], statements[1::2], strict=True):
            self._values.setdefault(key, []).append(value)

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def all(self, key: str) -> tuple[str, ...]:
        """Each value once, in the file's order."""
        if key not in self._values:
            return ()
        return tuple(dict.fromkeys([v.partition(_LANGUAGE)[0] for v in self._values[key]]))

    def one(self, key: str) -> str:
        """The value in the language that we prefer, whatever the file's order."""
        return self._preferred(key).partition(_LANGUAGE)[0]

    def language(self, key: str) -> str:
        return self._preferred(key).partition(_LANGUAGE)[2]

    def iris(self, key: str) -> tuple[str, ...]:
        return tuple(value for value in self.all(key) if not value.startswith("_:"))

    def _preferred(self, key: str) -> str:
        values = self._values.get(key, [""])
        return values[0] if len(values) == 1 else min(values, key=_preference)


class Nodes:
    """`keys` gives the short name under which each wanted property is kept."""

    def __init__(
        self,
        triples: Iterable[Quad | Triple],
        keys: Mapping[str, str],
        repeated: Iterable[str] = (),
    ) -> None:
        """Values of the `repeated` keys, such as types, are stored once for the whole graph."""
        wanted = {NamedNode(iri): key for iri, key in keys.items()}
        shared = frozenset(repeated)
        self._statements: dict[str, list[str]] = {}
        for triple in triples:
            if key := wanted.get(triple.predicate):
                value = _text(triple.object)
                statements = self._statements.setdefault(_text(triple.subject), [])
                statements += key, sys.intern(value) if key in shared else value

    def __getitem__(self, subject: str) -> Node:
        return Node(self._statements.get(subject, []))

    def having(self, *words: str) -> Iterator[str]:
        """The subjects with one of these keys or values, in the file's order."""
        wanted = frozenset(words)
        return (
            s for s, statements in self._statements.items() if not wanted.isdisjoint(statements)
        )


def _text(term: NamedNode | BlankNode | Literal | Triple) -> str:
    if isinstance(term, NamedNode):
        return term.value
    if isinstance(term, Literal):
        text = term.value.replace(_LANGUAGE, "\ufffd")
        return f"{text}{_LANGUAGE}{language}" if (language := term.language) else text
    return str(term) if isinstance(term, BlankNode) else "_:"


def _preference(value: str) -> tuple[int, str, str]:
    text, _, tag = value.partition(_LANGUAGE)
    order = (*_PREFERRED_LANGUAGES, language := tag.partition("-")[0])
    return order.index(language), tag, text
