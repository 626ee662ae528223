"""Turn a code and its arguments into a sentence, in English or in Spanish.

The texts are in messages.toml. Reasons for review are terms of the vocabulary, so their texts are
in ontology/doubts.ttl, and they form the section "review" of the catalogue.
"""

import re
from functools import cache, lru_cache
from pathlib import Path

from msgspec import Struct

from lodnames.errors import InputError
from lodnames.files import ONTOLOGY

LANGUAGES = ("en", "es")

Translations = tuple[tuple[str, str], ...]  # pairs of a language tag and a text

_REVIEW = "review"
_FREE_TEXT = "Noted"  # the reason for review whose text is only its argument


def message(code: str, language: str, *arguments: object) -> str:
    """Return the sentence for a code, which is a section and a key, such as "report.checked"."""
    section, _, key = code.partition(".")
    return section_texts(section, language)[key].format(*arguments)


def translations(code: str, *arguments: object) -> Translations:
    return tuple((language, message(code, language, *arguments)) for language in LANGUAGES)


@lru_cache(maxsize=1024)
def choose_translation(texts: Translations, language: str) -> str:
    """Prefer the given language, then a text with no language, then English, then any other."""
    known = {tag.partition("-")[0]: text for tag, text in texts}
    return next((known[tag] for tag in (language, "", "en", *known) if tag in known), "")


def counted(number: int, noun: str, *, language: str = "en") -> str:
    """Write a number with its noun, as in "1,200 records".

    A noun that is not in the catalogue stays in English, and takes an "s" in the plural.
    """
    forms = section_texts("noun", language).get(noun, f"{noun}|{noun}s")
    singular, plural = forms.split("|")
    figure = f"{number:,}".replace(",", message("number.thousands", language))
    return f"{figure} {singular if number == 1 else plural}"


@cache
def section_texts(section: str, language: str) -> dict[str, str]:
    """Return the texts of one section of the catalogue, by key."""
    if language not in LANGUAGES:
        raise InputError(f'Unknown language "{language}". Choose one of {", ".join(LANGUAGES)}')
    entries = _load_review_texts() if section == _REVIEW else _load_sections()[section]
    return {key: texts[language] for key, texts in entries.items()}


class ReviewFlag(Struct, frozen=True, gc=False):
    """A reason for a cataloguer to review a heading."""

    reason: str  # the local name of an ln:Doubt
    details: tuple[str, ...] = ()

    def say(self, language: str = "en") -> str:
        return section_texts(_REVIEW, language)[self.reason].format(*self.details)


def review_flag(reason: str, *details: str) -> ReviewFlag:
    return ReviewFlag(reason, details)


def flag_from_note(note: str) -> ReviewFlag:
    """Recover the flag from the English note in a stored file, so that it can be translated."""
    for reason, pattern in _review_patterns():
        if found := pattern.fullmatch(note):
            return ReviewFlag(reason, found.groups())
    return review_flag(_FREE_TEXT, note)


def is_known_reason(note: str) -> bool:
    return flag_from_note(note).reason != _FREE_TEXT


@cache
def _review_patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [
        (reason, re.compile("(.*?)".join(map(re.escape, re.split(r"\{\d\}", text)))))
        for reason, text in section_texts(_REVIEW, "en").items()
        if reason != _FREE_TEXT
    ]


@cache
def _load_sections() -> dict[str, dict[str, dict[str, str]]]:
    import tomllib

    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _load_review_texts() -> dict[str, dict[str, str]]:
    from pyoxigraph import Literal, NamedNode, parse

    texts: dict[str, dict[str, str]] = {}
    for subject, property, text, _ in parse(path=ONTOLOGY / "doubts.ttl"):
        if property.value.endswith("#wording"):
            assert isinstance(subject, NamedNode) and isinstance(text, Literal)
            texts.setdefault(subject.value.rpartition("#")[2], {})[text.language or ""] = text.value
    return texts
