"""A convention holds all the rules and words in force for it, whether its own or inherited."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lodnames.conventions import terms
from lodnames.text import fold


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule says how one type of name is entered."""

    iri: str
    labels: Mapping[str, str]  # by language
    name_type: str
    conditions: tuple[frozenset[str], ...]  # the name needs a trait from each
    exclusions: frozenset[str]
    entered_under: str
    entry: str  # forename, surname, title or phrase; empty if the name decides
    parts: tuple[tuple[str, str], ...]  # punctuation and element
    document: str  # empty if the section is not in an IFLA document
    section: str
    editorial: bool  # no IFLA document gives this rule for the convention that it serves

    def fits(self, traits: frozenset[str]) -> bool:
        return traits.isdisjoint(self.exclusions) and all(traits & c for c in self.conditions)

    @cached_property
    def elements(self) -> frozenset[str]:
        return frozenset(element for _, element in self.parts)

    @property
    def citation(self) -> str:
        return f"{self.document}, {self.section}" if self.document else self.section


class Usage(NamedTuple):
    """A usage says when a heading shows an additional element, and after what punctuation."""

    element: str
    mark: str
    included_when: frozenset[str]


class Particle(NamedTuple):
    form: str
    kind: str
    placement: str
    ignored_in_filing: bool


class TitleForm(NamedTuple):
    element: str
    heading_form: str
    signals: frozenset[str]
    follows_complement: bool


@dataclass(frozen=True, eq=False)
class Convention:
    iri: str
    tag: str
    labels: Mapping[str, str]
    aliases: frozenset[str]  # folded names and codes of its country and language
    marc_language: str
    lineage: tuple[str, ...]  # the IRIs of itself, its ancestors and the baseline
    rules: tuple[Rule, ...]  # in the order in which they are tried
    additions: tuple[Usage, ...]  # in the order in which they are written
    particles: Mapping[str, Particle]  # by folded form
    titles: Mapping[str, TitleForm]  # by the title_key of each spoken form
    abbreviations: Mapping[str, str]  # by folded form
    word_lists: Mapping[str, Mapping[str, str]]  # by role, then by folded form
    shares: Mapping[str, float]  # the priors of the split between forenames and surnames
    lexicon: str  # the local name of its ln:Lexicon, if it chooses one
    split: str  # the local name of its ln:Split, if it chooses one
    is_editorial: bool  # no IFLA document stands behind it
    in_force: frozenset[str]  # the IRIs behind the rules, usages, particles and titles

    @cached_property
    def language(self) -> str:
        return self.tag.partition("-")[0].lower()

    @property
    def country(self) -> str:
        return self.tag.partition("-")[2].upper()

    @cached_property
    def particle_words(self) -> frozenset[str]:
        """Each folded word of each particle."""
        return frozenset(word for form in self.particles for word in form.split())

    @cached_property
    def articles(self) -> tuple[str, ...]:
        return tuple(key for key, found in self.particles.items() if found.kind == terms.ARTICLE)

    @cached_property
    def enters_under_last(self) -> bool:
        return any(rule.entered_under == terms.LAST_SURNAME for rule in self.rules)

    @cached_property
    def closing_words(self) -> frozenset[str]:
        """The words that may belong to the surname before them: Filho, and Branco after Castelo."""
        inseparable = (re.split("[ ']", phrase)[-1] for phrase in self.words("InseparableSurname"))
        return frozenset([*self.words("KinshipWord"), *inseparable])

    @property
    def case_endings(self) -> tuple[str, ...]:
        """The endings of declined names. Most languages have none."""
        after_vowel = self.words("EndingAfterVowel")
        return (*after_vowel, *self.words("EndingAfterConsonant")) if after_vowel else ()

    def words(self, role: str) -> Mapping[str, str]:
        return self.word_lists.get(role, {})

    def __repr__(self) -> str:
        return f"<Convention {self.tag}>"


def title_key(text: str) -> str:
    """Fold a title and remove its spaces, because people type both S.J. and S. J."""
    return fold(text).replace(" ", "")
