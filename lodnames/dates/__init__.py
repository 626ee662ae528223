"""Read a person's dates, code them in EDTF, and compare them with another person's."""

from lodnames.dates.comparison import (
    CIRCA_MARGIN,
    Agreement,
    Lifespan,
    Year,
    dates_conflict,
    dates_differ,
    share_a_year,
)
from lodnames.dates.notation import (
    LONGEST_LIFE,
    PLAIN_YEARS,
    Dates,
    activity_dates,
    first_year,
    join_years,
    life_dates,
    read_dates,
    read_full_dates,
    set_off_dates,
)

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
    "read_full_dates",
    "set_off_dates",
    "share_a_year",
]
