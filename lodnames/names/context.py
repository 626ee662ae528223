"""The parser's stages work with the context of a list and with the draft of one name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from msgspec import Struct

from lodnames.conventions import Convention, terms
from lodnames.model import Row
from lodnames.names.lexicon import NOBODY, Lexicon, lexicon_with
from lodnames.names.name import Name, NamePart, Title
from lodnames.names.scorer import Prior, Scorer, scorer_for
from lodnames.names.tokens import Token

_LIKELY = 0.5
_SURE = 0.85
_NEGLIGIBLE = 1 / 200  # as a share of those who bear the word as a surname
_COMMON = 1000  # bearers


@dataclass(eq=False)
class ParseContext:
    """This holds a convention, a lexicon, and how usual a single surname is in the list."""

    convention: Convention
    lexicon: Lexicon
    prior: Prior

    def __post_init__(self) -> None:
        if self.convention.lexicon == "ForeignLexicon":
            self.lexicon = lexicon_with(self.lexicon.entries, is_foreign=True)

    @cached_property
    def scorer(self) -> Scorer:
        return scorer_for(self.lexicon)

    def is_forename(self, key: str) -> bool:
        return self.lexicon.forename_probability(key) > _LIKELY

    def is_surely_forename(self, key: str) -> bool:
        return self.lexicon.forename_probability(key) > _SURE

    def is_plain_surname(self, key: str) -> bool:
        """Tell whether the word is a known surname that almost nobody bears as a forename."""
        bearers = self.lexicon.bearers(key)
        return bearers.forename < _NEGLIGIBLE * bearers.surname

    def is_common_surname(self, key: str) -> bool:
        return self.lexicon.surname_count(key) > _COMMON

    def is_known(self, key: str) -> bool:
        return self.lexicon.bearers(key) != NOBODY

    def is_particle(self, token: Token, kind: str) -> bool:
        particle = self.convention.particles.get(token.key)
        return particle is not None and particle.kind == kind

    def is_preposition(self, token: Token) -> bool:
        return self.is_particle(token, terms.PREPOSITION)

    def lists(self, role: str, key: str) -> bool:
        return key in self.convention.words(role)


class Draft(Struct, frozen=True, gc=False):
    """A draft holds what remains to be read of a name, as it passes through the stages."""

    row: Row
    context: ParseContext
    screened: bool  # whether to refuse text that is not the name of one person
    flags: int  # those of its words and its row, which choose the stages
    text: str
    tokens: list[Token]  # the words that remain to be read, up to the first comma
    forenames: Sequence[Token] = ()  # those after the comma of an inverted name
    byname: Sequence[Token] = ()  # one that follows a comma
    titles: tuple[Title, ...] = ()  # those that follow a comma
    signals: frozenset[str] = frozenset()  # the traits that its titles and hints suggest
    parts: Sequence[NamePart] = ()  # the tokens, once they are grouped with their particles

    @property
    def is_under_surname(self) -> bool:
        """Whether the row says that the person is entered under a surname."""
        return self.row.entry == "surname" or bool(self.row.surnames)


Reader = Callable[[Draft], Name]
