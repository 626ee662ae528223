"""The dates of a person: reading them from text, coding them in EDTF, and comparing them."""

from lodnames.dates.comparison import (
    CIRCA_MARGIN,
    LONGEST_LIFE,
    Agreement,
    Lifespan,
    Year,
    dates_conflict,
    dates_differ,
    share_a_year,
)
from lodnames.dates.edtf import activity_dates, join_years, life_dates
from lodnames.dates.parsing import PLAIN_YEARS, Dates, first_year, read_dates, set_off_dates

__all__ = [
    "CIRCA_MARGIN",
    "LONGEST_LIFE",
    "PLAIN_YEARS",
    "Agreement",
    "Dates",
    "Lifespan",
    "Year",
    "activity_dates",
    "dates_conflict",
    "dates_differ",
    "first_year",
    "join_years",
    "life_dates",
    "read_dates",
    "set_off_dates",
    "share_a_year",
]
