"""Infer the style, base IRI and title from the first rows."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from math import sqrt
from typing import Any, NamedTuple
from urllib.parse import unquote

from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer, Settings, cataloguer_for
from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import DEFAULT_BASE
from lodnames.authority.normalization import normalize_row
from lodnames.errors import RefusedNameError
from lodnames.model import Input, MarcSource, Row, SourceRecord, as_row
from lodnames.names.pipeline import read_name
from lodnames.names.scorer import DEFAULT_SHARE, SHARE

SAMPLE = 1000  # rows
FEWEST = 150  # names: in a shorter list, each is read as it would be alone
_CLEAR = 3  # standard errors


class Inferred(NamedTuple):
    items: Iterator[Input]  # all of them, those that were looked at included
    settings: Settings
    dataset: Dataset
    is_empty: bool


def infer_defaults(
    items: Iterable[Input],
    settings: Settings,
    given: Dataset,
    earlier: Input | None = None,
    notify: Callable[[str], None] = lambda note: None,
) -> Inferred:
    """What the user gave is kept. `earlier` is a record of the previous edition."""
    items = iter(items)
    sample = list(islice(items, SAMPLE))
    if not settings.style:
        settings = settings._replace(style="mixed")  # the likelier, whose cataloguer is then kept
        rows = [item for item in sample if isinstance(item, Row)]
        if _has_many_single_surnames(rows, cataloguer_for(settings)):
            settings = settings._replace(style="title-page")
    known = {"base": DEFAULT_BASE, "language": cataloguer_for(settings).default.language}
    first = next((item for item in sample if not as_row(item).refusal), None)
    for record in (first, earlier):
        if isinstance(record, SourceRecord) and record.base:
            known |= dict(record.scheme) | {"base": record.base}
    missing: dict[str, Any] = {k: v for k, v in known.items() if not getattr(given, k, True)}
    language = cataloguer_for(settings).default.marc_language
    dataset = given._replace(**missing, marc_language=language).checked()
    identified = (_with_id_under(dataset.base, item) for item in chain(sample, items))
    return Inferred(identified, settings, dataset, not sample)


def _with_id_under(base: str, item: Input) -> Input:
    """A record keeps its IRI under the base, even if a library system has changed its 001."""
    if isinstance(item, Row) or item.base or not isinstance(item.content, MarcSource):
        return item
    stated = [field.value("a") for field in item.content.tagged("024") if not field.values("01")]
    iris = [iri for iri in stated if iri.startswith(base) and "/" not in iri.removeprefix(base)]
    if len(iris) != 1 or iris == [base]:
        return item
    id, matches = (
        unquote(iris[0].removeprefix(base)),
        tuple(m for m in item.matches if m != iris[0]),
    )
    return replace(item, id=id, spare_ids=(), iri=iris[0], base=base, matches=matches)


def _has_many_single_surnames(rows: list[Row], cataloguer: Cataloguer) -> bool:
    """Tell whether clearly more names have one surname than their conventions would expect."""
    if len(rows) < FEWEST:
        return False
    singles, shares = 0, []
    for row in rows:
        with suppress(RefusedNameError):
            context = cataloguer.context(row.convention)
            name = read_name(normalize_row(Row(row.name)), context)
            share = context.convention.shares.get(SHARE, DEFAULT_SHARE)
            # Where one surname is usual anyway, it shows nothing of the list.
            if share < 0.5 and name.forenames and name.surnames and not name.titles:
                singles += len(name.surnames) == 1
                shares.append(share)
    error = sqrt(sum(share * (1 - share) for share in shares))
    return len(shares) >= FEWEST and singles - sum(shares) > _CLEAR * error
