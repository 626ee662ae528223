"""The style of a list: whether it gives names as their bearers sign them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from math import sqrt

from lodnames.authority.cataloguer import Cataloguer, Settings, cataloguer_for
from lodnames.authority.tidying import normalize_row
from lodnames.errors import RefusedNameError
from lodnames.model import Row
from lodnames.names.pipeline import read_name
from lodnames.names.scorer import DEFAULT_SHARE, SHARE

SAMPLE = 1000  # rows
FEWEST = 150  # names: in a shorter list, each is read as it would be alone
_CLEAR = 3  # standard errors


def with_style(settings: Settings, rows: Iterable[Row]) -> tuple[Settings, Iterator[Row]]:
    """Unless the policy pins a style, the first rows choose one. They are not used up."""
    rows = iter(rows)
    if settings.style:
        return settings, rows
    sample = list(islice(rows, SAMPLE))
    settings = settings._replace(style="mixed")  # the likelier, whose cataloguer is then kept
    if _has_many_single_surnames(sample, cataloguer_for(settings)):
        settings = settings._replace(style="title-page")
    return settings, chain(sample, rows)


def _has_many_single_surnames(rows: list[Row], cataloguer: Cataloguer) -> bool:
    """Clearly more than their conventions lead one to expect."""
    if len(rows) < FEWEST:
        return False
    singles, shares = 0, []
    for row in rows:
        with suppress(RefusedNameError):
            parser = cataloguer.parser(row.convention)
            name = read_name(normalize_row(Row(row.name)), parser)
            share = parser.convention.shares.get(SHARE, DEFAULT_SHARE)
            # Where one surname is usual anyway, it shows nothing of the list.
            if share < 0.5 and name.forenames and name.surnames and not name.titles:
                singles += len(name.surnames) == 1
                shares.append(share)
    error = sqrt(sum(share * (1 - share) for share in shares))
    return len(shares) >= FEWEST and singles - sum(shares) > _CLEAR * error
