"""Reasons for a cataloguer to look at a heading. Their wording is in ontology/doubts.ttl."""

import re
from functools import cache

from msgspec import Struct

from lodnames.files import ONTOLOGY

_ANY = "Noted"  # its wording is just its detail


class ReviewFlag(Struct, frozen=True, gc=False):
    reason: str  # the local name of an ln:Doubt
    details: tuple[str, ...] = ()

    def say(self, language: str = "en") -> str:
        return _wordings()[self.reason, language].format(*self.details)


def review_flag(reason: str, *details: str) -> ReviewFlag:
    return ReviewFlag(reason, details)


def flag_from_note(note: str) -> ReviewFlag:
    """The doubt that a stored note tells in English, so that it can be told in Spanish too."""
    for reason, pattern in _patterns():
        if found := pattern.fullmatch(note):
            return ReviewFlag(reason, found.groups())
    return review_flag(_ANY, note)


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [
        (reason, re.compile("(.*?)".join(map(re.escape, re.split(r"\{\d\}", wording)))))
        for (reason, language), wording in _wordings().items()
        if language == "en" and reason != _ANY
    ]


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
