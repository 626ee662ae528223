"""Reasons for a cataloguer to look at a heading. Their wording is in ontology/doubts.ttl."""

from functools import cache
from typing import NamedTuple

from lodnames.files import ONTOLOGY


class Doubt(NamedTuple):
    reason: str  # the local name of an ln:Doubt
    details: tuple[str, ...] = ()

    def say(self, language: str = "en") -> str:
        return _wordings()[self.reason, language].format(*self.details)


def doubt(reason: str, *details: str) -> Doubt:
    return Doubt(reason, details)


@cache
def _wordings() -> dict[tuple[str, str | None], str]:
    from pyoxigraph import Literal, NamedNode, parse

    return {
        (subject.value.rpartition("#")[2], text.language): text.value
        for subject, property, text, _ in parse(path=ONTOLOGY / "doubts.ttl")
        if isinstance(subject, NamedNode)
        and isinstance(text, Literal)
        and property.value.endswith("#wording")
    }
