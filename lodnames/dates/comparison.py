"""Compare the dates of two people.

An uncertain year, such as "ca. 1500" or "1495?", stands for a range of years. Two years
conflict only if their ranges do not overlap, and they agree only if both are certain.
"""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from lodnames.dates.edtf import month_and_day, read_edtf, year_range
from lodnames.dates.notation import LONGEST_LIFE, Dates, date_mark
from lodnames.rdf.namespaces import RDFS

CIRCA_MARGIN = 10  # An uncertain year may be this many years too early or too late.

_FULL_YEAR = re.compile(r"[0-9]{4}")
_NUMBER = re.compile(r"\d+")


class Agreement(IntEnum):
    """How well two lifespans agree. A lower value is better."""

    BOTH_YEARS = 0
    ONE_YEAR = 1  # The other year is unknown or uncertain on one side.
    UNCERTAIN = 2  # They may agree, but no year is certain on both sides.
    UNDATED = 3  # There is nothing to compare.
    PARTIAL = 4  # A year differs, but only by one, or the other year agrees.
    DIFFERENT = 5


class Year(NamedTuple):
    """The range of years in which something happened. There is a year 0, as in EDTF."""

    earliest: int
    latest: int

    @classmethod
    def around(cls, year: int, margin: int = 0) -> "Year":
        return cls(year - margin, year + margin)

    @classmethod
    def from_edtf(cls, coded: str) -> "Year | None":
        """Read a coded date. If the text is not one, any year in it counts as uncertain."""
        year = read_edtf(coded)
        is_range = ".." in coded or "X" in coded[:4]
        if is_range and (ends := year_range(coded, LONGEST_LIFE)):
            return cls(*ends)
        if not year:
            return cls.guess(coded)
        return cls.around(year.number, CIRCA_MARGIN if year.uncertain or year.approximate else 0)

    @classmethod
    def guess(cls, text: str) -> "Year | None":
        """Take the first year of a free text as an uncertain year."""
        found = _FULL_YEAR.search(text)
        return cls.around(int(found[0]), CIRCA_MARGIN) if found else None

    @classmethod
    def covering(cls, years: Iterable["Year | None"]) -> "Year | None":
        """Join the years that a source gives for one event. If they differ, none is certain."""
        ends = [end for year in years if year for end in year]
        return cls(min(ends), max(ends)) if ends else None

    @property
    def is_certain(self) -> bool:
        return self.earliest == self.latest

    def gap(self, other: "Year") -> int:
        """Return the years between two ranges, or 0 if they overlap."""
        return max(0, self.earliest - other.latest, other.earliest - self.latest)

    def __str__(self) -> str:
        return str(self.earliest) if self.is_certain else f"[{self.earliest}..{self.latest}]"


class Lifespan(NamedTuple):
    birth: Year | None = None
    death: Year | None = None

    @staticmethod
    @lru_cache(maxsize=4096)
    def of(dates: Dates | None) -> "Lifespan":
        if not dates or dates.activity:
            return Lifespan()
        if dates.birth or dates.death:
            return Lifespan(Year.from_edtf(dates.birth), Year.from_edtf(dates.death))
        # Dates in a form that we do not know may still hold years.
        birth, dash, death = dates.text.partition("-")
        return Lifespan(Year.guess(birth), Year.guess(death)) if dash else Lifespan()

    @classmethod
    def covering(cls, lives: Iterable["Lifespan"]) -> "Lifespan":
        return cls(*map(Year.covering, zip(*lives, strict=True)))

    @property
    def when_alive(self) -> Year | None:
        """The years in which the person could have lived."""
        birth, death = self
        if birth:
            return Year(birth.earliest, death.latest if death else birth.latest + LONGEST_LIFE)
        return Year(death.earliest - LONGEST_LIFE, death.latest) if death else None

    def conflicts(self, other: "Lifespan") -> bool:
        """Tell whether they cannot be the years of one life."""
        if pairs := self._pairs(other):
            return any(ours.gap(theirs) for ours, theirs in pairs)
        return self._is_impossible_with(other)

    def agreement(self, other: "Lifespan") -> Agreement:
        """Grade the evidence that they are one life. An impossible life is weak evidence."""
        pairs = self._pairs(other)
        equal = sum(ours == theirs and ours.is_certain for ours, theirs in pairs)
        if self.conflicts(other) or self._is_impossible_with(other):
            gap = max((ours.gap(theirs) for ours, theirs in pairs), default=0)
            return Agreement.PARTIAL if equal or gap == 1 else Agreement.DIFFERENT
        if equal:
            return Agreement.BOTH_YEARS if equal == 2 else Agreement.ONE_YEAR
        return Agreement.UNCERTAIN if pairs else Agreement.UNDATED

    def _pairs(self, other: "Lifespan") -> list[tuple[Year, Year]]:
        return [(ours, theirs) for ours, theirs in zip(self, other, strict=True) if ours and theirs]

    def _is_impossible_with(self, other: "Lifespan") -> bool:
        birth, death = self.birth or other.birth, self.death or other.death
        if not birth or not death:
            return False
        return death.latest < birth.earliest or death.earliest - birth.latest > LONGEST_LIFE

    def __str__(self) -> str:
        """Use words, because a spreadsheet would take 1964-01 for a day and -1937 for a number."""
        return ", ".join(
            f"{date_mark(role).by_language(RDFS + 'label')['en']} {year}"
            for role, year in zip(("BornMark", "DiedMark"), self, strict=True)
            if year
        )


def dates_conflict(one: Dates, other: Dates) -> bool:
    """Tell whether they cannot be one person's. "1900-" and "ca. 1902-1980" do not conflict."""
    ours, theirs = Lifespan.of(one), Lifespan.of(other)
    if any(ours) and any(theirs):
        return ours.conflicts(theirs) or _days_conflict(one, other)
    first, second = ours.when_alive or _when_active(one), theirs.when_alive or _when_active(other)
    if not first or not second:
        return False
    # Activity must fall within a life, but two periods of activity need not overlap.
    return first.gap(second) > (0 if any(ours) or any(theirs) else LONGEST_LIFE // 2)


def dates_differ(one: Dates, other: Dates) -> bool:
    """Tell whether they would conflict if every year were certain, as "1495?-" and "1497-" do.

    Use it when only one of the two can be kept, so that the other is not lost in silence.
    """
    return all(
        dates_conflict(ours, theirs) for ours in _as_certain(one) for theirs in _as_certain(other)
    )


def share_a_year(one: Dates, other: Dates) -> bool:
    """Tell whether both give one year for the same event, or for an event that is not named."""
    if (one.birth or one.death) and (other.birth or other.death):
        years = zip(one.years, other.years, strict=True)
        return one == other or any(ours is not None and ours == theirs for ours, theirs in years)
    numbers = set(_NUMBER.findall(one.text))
    return one.text == other.text or not numbers.isdisjoint(_NUMBER.findall(other.text))


def _days_conflict(one: Dates, other: Dates) -> bool:
    """Files give days in order to tell apart namesakes who were born in one year."""
    return any(
        ours != theirs
        for events in ((one.birth, other.birth), (one.death, other.death))
        for ours, theirs in zip(*map(month_and_day, events), strict=False)
    )


def _as_certain(dates: Dates) -> list[Dates]:
    """Return the dates without their doubts, once for each year of a choice such as [1510,1511]."""
    births, deaths = (
        [coded] if ".." in coded else [date.rstrip("?~%") for date in coded.strip("[]").split(",")]
        for coded in (dates.birth, dates.death)
    )
    return [replace(dates, birth=birth, death=death) for birth in births for death in deaths]


def _when_active(dates: Dates) -> Year | None:
    if period := [int(year) for year in dates.period]:
        return Year(min(period), max(period))
    centuries = dates.centuries
    return Year(100 * min(centuries) - 99, 100 * max(centuries)) if centuries else None
