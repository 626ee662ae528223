"""What a name is read by: a convention's words, and how many people bear each name."""

from dataclasses import dataclass
from functools import cached_property

from lodnames.conventions import Convention, terms
from lodnames.names.boundary import Prior
from lodnames.names.lexicon import NOBODY, Lexicon
from lodnames.names.words import Word

_LIKELY = 0.5
_SURE = 0.85
_NEXT_TO_NOBODY = 1 / 200  # as a share of those who bear the word as a surname
_COMMON = 1000  # bearers


@dataclass(frozen=True, eq=False)
class Knowledge:
    convention: Convention
    lexicon: Lexicon
    prior: Prior

    @cached_property
    def articles(self) -> tuple[str, ...]:
        particles = self.convention.particles.items()
        return tuple(key for key, particle in particles if particle.kind == terms.ARTICLE)

    @cached_property
    def endings(self) -> tuple[str, ...]:
        """Its case endings, if the language declines names."""
        after_vowel = self.convention.words("EndingAfterVowel")
        return (*after_vowel, *self.convention.words("EndingAfterConsonant")) if after_vowel else ()

    def is_forename(self, key: str) -> bool:
        return self.lexicon.forename_probability(key) > _LIKELY

    def is_surely_forename(self, key: str) -> bool:
        return self.lexicon.forename_probability(key) > _SURE

    def is_plain_surname(self, key: str) -> bool:
        """A known surname that next to nobody bears as a forename."""
        bearers = self.lexicon.bearers(key)
        return bearers.forename < _NEXT_TO_NOBODY * bearers.surname

    def is_common_surname(self, key: str) -> bool:
        return self.lexicon.surname_count(key) > _COMMON

    def is_known(self, key: str) -> bool:
        return self.lexicon.bearers(key) != NOBODY

    def is_particle(self, word: Word, kind: str) -> bool:
        particle = self.convention.particles.get(word.key)
        return particle is not None and particle.kind == kind

    def is_preposition(self, word: Word) -> bool:
        return self.is_particle(word, terms.PREPOSITION)

    def lists(self, role: str, key: str) -> bool:
        return key in self.convention.words(role)
