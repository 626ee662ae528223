"""A name as a row of units: each word together with the particles that lead to it."""

from collections.abc import Sequence
from enum import IntEnum

from msgspec import Struct


class Link(IntEnum):
    """How a unit begins."""

    NONE = 0
    PREPOSITION = 1  # with or without an article: de la Vega, d'Ors, von Humboldt
    ARTICLE = 2  # Las Heras
    BOUND = 3  # neither article nor preposition: San Martín, Mac Gregor
    CONJUNCTION = 4  # ties the unit to a surname before it: y Pelayo, i de Cortada, vda. de Paz


class Unit(Struct, frozen=True, gc=False):
    text: str  # as it will be written: "de la Vega"
    particles: tuple[str, ...]  # as they will be written: ("de", "la")
    link: Link
    key: str  # folded, with its particles but no conjunction: "de la vega", "d'ors"
    word: str  # folded, alone: "vega", "salvat-papasseit", "j." for an initial
    prefix: str = ""  # the particles that go behind the forenames when the unit leads

    @property
    def is_initial(self) -> bool:
        return self.word.endswith(".")

    @property
    def entry_form(self) -> str:
        """What a heading that is entered under this unit begins with."""
        text = self.text[len(self.prefix) :].lstrip()
        return text[0].upper() + text[1:] if self.particles else text


def text_of(units: Sequence[Unit]) -> str:
    if len(units) == 2:  # most surnames and many forenames: several times faster than a join
        return f"{units[0].text} {units[1].text}"
    return units[0].text if len(units) == 1 else " ".join([unit.text for unit in units])
