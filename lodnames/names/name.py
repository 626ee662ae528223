"""A name, read into its elements."""

from msgspec import Struct
from msgspec.structs import replace

from lodnames.conventions import TitleForm, terms
from lodnames.dates import Dates
from lodnames.messages import ReviewFlag
from lodnames.names.units import Unit, text_of

_NOT_HONOURS = (terms.FAMILY, terms.QUALIFIER, terms.GLOSS)
_BYNAMES = frozenset([terms.PLACE, terms.APPELLATION, terms.SOBRIQUET])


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
    surnames: tuple[Unit, ...] = ()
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

    @property
    def full_surname(self) -> str:
        return text_of(self.surnames)

    @property
    def direct_order(self) -> str:
        if self.forenames and self.surnames and not (self.numeral or self.byname):
            return f"{self.forenames} {text_of(self.surnames)}"
        elements = (self.phrase, self.forenames, self.numeral, self.byname, self.full_surname)
        return " ".join(filter(None, elements))

    @property
    def honours(self) -> list[str]:
        """The terms of rank, honour or office among its additions."""
        return sorted([t.text for t in self.titles if t.form.element not in _NOT_HONOURS])

    def title(self, element: str) -> Title | None:
        return next((title for title in self.titles if title.form.element == element), None)

    def read_as(self, reading: "Name") -> "Name":
        """With the name proper of another reading, and the same additions."""
        return replace(
            self,
            forenames=reading.forenames,
            surnames=reading.surnames,
            byname=reading.byname,
            traits=self.traits - _BYNAMES | reading.traits,
        )

    def having(self, *traits: str) -> "Name":
        return replace(self, traits=self.traits.union(traits))

    def flagged(self, doubt: ReviewFlag, *readings: "Name") -> "Name":
        """For a doubt that no model has weighed, and that counts as even odds."""
        return replace(
            self,
            confidence=min(self.confidence, 0.5),
            flags=(*self.flags, doubt),
            readings=(*readings, *self.readings),
        )
