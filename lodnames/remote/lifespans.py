"""Years of birth and death, ours and the services', and how far two people's agree."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from lodnames.dates import Dates

CIRCA = 10  # years either way that an uncertain date may be out
LONGEST_LIFE = 125


class Agreement(IntEnum):
    """The best first."""

    BOTH_YEARS = 0
    ONE_YEAR = 1  # the other is unknown or uncertain on one side
    UNCERTAIN = 2  # they may agree, but no year is certain on both sides
    UNDATED = 3  # there is nothing to compare
    PARTIAL = 4  # a year differs, but only by one, or while the other agrees
    DIFFERENT = 5


class Year(NamedTuple):
    """The span in which something happened. There is a year 0, as in EDTF."""

    earliest: int
    latest: int

    @classmethod
    def around(cls, year: int, margin: int = 0) -> "Year":
        return cls(year - margin, year + margin)

    @classmethod
    def covering(cls, years: Iterable["Year | None"]) -> "Year | None":
        """Where a source gives several years, none of them is certain."""
        ends = [end for year in years if year for end in year]
        return cls(min(ends), max(ends)) if ends else None

    @property
    def is_certain(self) -> bool:
        return self.earliest == self.latest

    def gap(self, other: "Year") -> int:
        return max(0, self.earliest - other.latest, other.earliest - self.latest)

    def __str__(self) -> str:
        return str(self.earliest) if self.is_certain else f"[{self.earliest}..{self.latest}]"


def read_year(edtf: str) -> Year | None:
    """Of 1879, 1879-08-27, 18790827 or 1495?."""
    found = re.search(r"(?:^-)?[0-9]{4}", edtf)
    if not found:
        return None
    certain = re.fullmatch(r"-?[0-9]{4}(-?[0-9]{2}){0,2}", edtf)
    return Year.around(int(found[0]), 0 if certain else CIRCA)


class Lifespan(NamedTuple):
    birth: Year | None = None
    death: Year | None = None

    @classmethod
    def of(cls, dates: Dates | None) -> "Lifespan":
        if not dates or dates.activity:
            return cls()
        if dates.birth or dates.death:
            return cls(read_year(dates.birth), read_year(dates.death))
        # "1964 October 9-" is how a file tells apart namesakes who were born in one year.
        birth, dash, death = dates.text.partition("-")
        return cls(read_year(birth + "~"), read_year(death + "~")) if dash else cls()

    @classmethod
    def covering(cls, lives: Iterable["Lifespan"]) -> "Lifespan":
        return cls(*map(Year.covering, zip(*lives, strict=True)))

    def agreement(self, other: "Lifespan") -> Agreement:
        pairs = [(a, b) for a, b in zip(self, other, strict=True) if a and b]
        equal = sum(a == b and a.is_certain for a, b in pairs)
        gap = max((a.gap(b) for a, b in pairs), default=0)
        if gap > 0 or _is_impossible(self.birth or other.birth, self.death or other.death):
            return Agreement.PARTIAL if equal or gap == 1 else Agreement.DIFFERENT
        if equal:
            return Agreement.BOTH_YEARS if equal == 2 else Agreement.ONE_YEAR
        return Agreement.UNCERTAIN if pairs else Agreement.UNDATED

    def __str__(self) -> str:
        """Worded, since a spreadsheet would take 1964-01 for a day and -1937 for a number."""
        events = zip(("born", "died"), self, strict=True)
        return ", ".join(f"{event} {year}" for event, year in events if year)


def _is_impossible(birth: Year | None, death: Year | None) -> bool:
    if not birth or not death:
        return False
    return death.latest < birth.earliest or death.earliest - birth.latest > LONGEST_LIFE
