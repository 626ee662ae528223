"""A graph grouped by subject, keeping only the properties that a reader asks for."""

import sys
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

_LANGUAGE = "\x00"  # parts a label from its language tag
_PREFERRED_LANGUAGES = ("es", "", "ca", "gl", "eu", "en")


class Node:
    """What is said of one subject, as plain strings. Blank nodes start with _:"""

    def __init__(self, statements: list[str], keys: Mapping[str, str]) -> None:
        self._values: dict[str, list[str]] = {}
        for property, value in _pairs(statements):
            self._values.setdefault(keys[property], []).append(value)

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
        wanted = {NamedNode(iri): iri for iri in keys}
        self._keys = keys
        shared = self._properties(frozenset(repeated))
        self._unwanted: dict[NamedNode, int] = defaultdict(int)
        self._used: dict[str, Container[str]] = {}
        self._statements: dict[str, list[str]] = {}
        for triple in triples:
            if property := wanted.get(predicate := triple.predicate):
                value = _text(triple.object)
                statements = self._statements.setdefault(_text(triple.subject), [])
                statements += property, sys.intern(value) if property in shared else value
            else:
                self._unwanted[predicate] += 1

    def __getitem__(self, subject: str) -> Node:
        return Node(self._statements.get(subject, []), self._keys)

    def use(self, subject: str, keys: Container[str]) -> Node:
        """The subject's node, of which the reader will carry over these keys."""
        self._used[subject] = keys
        return self[subject]

    def unused(self, single: Container[str]) -> Counter[str]:
        """How many statements are left, by property. Of a `single` key, one value was used."""
        left = Counter({predicate.value: count for predicate, count in self._unwanted.items()})
        for subject, statements in self._statements.items():
            used, seen = self._used.get(subject, ()), set()
            for property, _ in set(_pairs(statements)):
                key = self._keys[property]
                if key not in used or (key in single and property in seen):
                    left[property] += 1
                seen.add(property)
        return left

    def having(self, *words: str) -> Iterator[str]:
        """The subjects with one of these keys or values, in the file's order."""
        wanted = self._properties(words).union(words).difference(self._keys.values())
        return (
            s for s, statements in self._statements.items() if not wanted.isdisjoint(statements)
        )

    def _properties(self, keys: Container[str]) -> set[str]:
        return {iri for iri, key in self._keys.items() if key in keys}


def _pairs(statements: list[str]) -> Iterator[tuple[str, str]]:
    return zip(statements[::2], statements[1::2], strict=True)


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
