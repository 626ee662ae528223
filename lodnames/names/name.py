"""The parser returns a Name, which holds the elements that a heading is made of."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from lodnames.conventions import TitleForm, terms
from lodnames.dates import Dates
from lodnames.messages import ReviewFlag

_NOT_HONOURS = (terms.FAMILY, terms.QUALIFIER, terms.GLOSS)
_BYNAMES = frozenset([terms.PLACE, terms.APPELLATION, terms.SOBRIQUET])


class Link(IntEnum):
    """The kind of particle that a part begins with."""

    NONE = 0
    PREPOSITION = 1  # with or without an article: de la Vega, d'Ors, von Humboldt
    ARTICLE = 2  # Las Heras
    BOUND = 3  # neither article nor preposition: San Martín, Mac Gregor
    CONJUNCTION = 4  # ties the part to a surname before it: y Pelayo, i de Cortada, vda. de Paz


class NamePart(Struct, frozen=True, gc=False):
    """One forename or surname, with the particles that lead to it."""

    text: str  # as it will be written: "de la Vega"
    key: str  # folded, with its particles but no conjunction: "de la vega", "d'ors"
    word: str  # folded, without particles: "vega", "salvat-papasseit", "j." for an initial
    entry_offsets: tuple[int, ...]  # where in the text a variant could begin: (0, 3, 6)
    is_initial: bool = False
    particles: tuple[str, ...] = ()  # as they will be written: ("de", "la")
    link: Link = Link.NONE
    prefix: str = ""  # the particles that go behind the forenames in a heading

    @property
    def entry_form(self) -> str:
        """The start of a heading that is entered under this part."""
        text = self.text[len(self.prefix) :].lstrip()
        return text[0].upper() + text[1:] if self.particles else text


def join_parts(parts: Iterable[NamePart]) -> str:
    text = ""
    for part in parts:
        text = f"{text} {part.text}" if text else part.text
    return text


class Segment(NamedTuple):
    """One element of a heading as it is written, with the punctuation before it."""

    element: str
    mark: str
    text: str


class Title(Struct, frozen=True, gc=False):
    form: TitleForm
    spoken: str = ""  # its key among a convention's titles
    complement: str = ""  # de España

    @property
    def text(self) -> str:
        words = [self.form.heading_form, self.complement]
        return " ".join(reversed(words) if self.form.follows_complement else words).strip()


class Name(Struct, frozen=True, gc=False):
    forenames: str = ""
    surnames: tuple[NamePart, ...] = ()
    confidence: float = 1.0
    numeral: str = ""
    byname: str = ""  # de Granada, de Jesús, el Cigala
    phrase: str = ""
    titles: tuple[Title, ...] = ()
    dates: Dates | None = None
    nickname: str = ""
    fuller: "Name | None" = None
    fuller_addition: str = ""  # what a heading would show of the fuller form, in brackets
    entry: str = ""  # what the person is known by, if the row says so
    traits: frozenset[str] = frozenset()  # those that the elements alone do not show
    flags: tuple[ReviewFlag, ...] = ()
    readings: tuple["Name", ...] = ()  # other ways to read it, the likeliest first
    has_own_titles: bool = False  # a reading that does not share the titles of its name

    @property
    def full_surname(self) -> str:
        return join_parts(self.surnames)

    @property
    def direct_order(self) -> str:
        elements = (self.phrase, self.forenames, self.numeral, self.byname, self.full_surname)
        return " ".join(filter(None, elements))

    @property
    def honours(self) -> list[str]:
        """The terms of rank, honour or office among its additions."""
        return sorted([t.text for t in self.titles if t.form.element not in _NOT_HONOURS])

    def title(self, element: str) -> Title | None:
        return next((title for title in self.titles if title.form.element == element), None)

    def read_as(self, reading: "Name") -> "Name":
        """Take the name proper from another reading, and keep the additions that it shares."""
        return replace(
            self,
            forenames=reading.forenames,
            surnames=reading.surnames,
            numeral=reading.numeral,
            byname=reading.byname,
            phrase=reading.phrase,
            titles=reading.titles if reading.has_own_titles else self.titles,
            entry=reading.entry or self.entry,
            traits=self.traits - _BYNAMES | reading.traits,
        )

    def with_own_titles(self, *titles: Title) -> "Name":
        """Make a reading that has these titles, in place of those of its name."""
        return replace(self, titles=titles, has_own_titles=True)

    def having(self, *traits: str) -> "Name":
        return replace(self, traits=self.traits.union(traits))

    def flagged(self, flag: ReviewFlag, *readings: "Name") -> "Name":
        """Add a reason for review that the scorer cannot measure. It counts as even odds."""
        return replace(
            self,
            confidence=min(self.confidence, 0.5),
            flags=(*self.flags, flag),
            readings=(*readings, *self.readings),
        )
