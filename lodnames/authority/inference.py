"""Infer the order of the names, the style, base IRI and title from the first rows."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, groupby, islice
from typing import Any, NamedTuple, TypeGuard
from urllib.parse import unquote

from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer, Settings, cataloguer_for
from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import DEFAULT_BASE
from lodnames.authority.normalization import normalize_row
from lodnames.errors import RefusedNameError
from lodnames.model import FORENAMES_FIRST, Input, MarcSource, Row, SourceRecord, as_row
from lodnames.names.context import Draft
from lodnames.names.order import detect_order
from lodnames.names.pipeline import make_draft, read_draft
from lodnames.names.scorer import DEFAULT_SHARE, SHARE, likeliest_style
from lodnames.names.tokens import Has

SAMPLE = 1000  # rows
ORDER_SAMPLE = 300  # rows of each file
FEWEST = 150  # names: in a shorter list, each is read as it would be alone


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
    mixed = cataloguer_for(settings._replace(style=settings.style or "mixed"))  # the likeliest
    files = groupby(items, lambda item: item.source if isinstance(item, Row) else None)
    items = chain.from_iterable(_in_detected_order(rows, mixed, notify) for _, rows in files)
    sample = list(islice(items, SAMPLE))
    if not settings.style:
        rows = [item for item in sample if isinstance(item, Row)]
        settings = settings._replace(style=_detect_style(rows, mixed))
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


def _in_detected_order(
    items: Iterator[Input], cataloguer: Cataloguer, notify: Callable[[str], None]
) -> Iterable[Input]:
    """Mark the rows of one file as having their surnames first, if its first names show that."""
    sample = list(islice(items, ORDER_SAMPLE))
    rows = list(filter(_may_have_surnames_first, sample))
    order = detect_order([d for d in _drafts(rows, cataloguer) if not d.flags & Has.COMMA])
    if not order:
        return chain(sample, items)
    if not all(row.order for row in rows):
        names = f"The names in {rows[0].source}" if rows[0].source else "The names"
        notify(f"{names} were read with their surnames first; --order surnames-first pins it.")
    return (
        item._replace(order=order) if _may_have_surnames_first(item) else item
        for item in chain(sample, items)
    )


def _may_have_surnames_first(item: Input) -> TypeGuard[Row]:
    is_whole = isinstance(item, Row) and not (item.forenames or item.surnames)
    return is_whole and as_row(item).order != FORENAMES_FIRST


def _drafts(rows: Iterable[Row], cataloguer: Cataloguer) -> Iterator[Draft]:
    """Yield the draft of each name, without the columns that would settle how it is read."""
    for row in rows:
        with suppress(RefusedNameError):
            bare = normalize_row(Row(row.name, order=row.order))
            yield make_draft(bare, cataloguer.context(row.convention))


def _detect_style(rows: list[Row], cataloguer: Cataloguer) -> str:
    """Choose the style that best explains how many of the names have one surname."""
    seen = []
    for draft in _drafts(rows if len(rows) >= FEWEST else (), cataloguer):
        with suppress(RefusedNameError):
            name = read_draft(draft)
            if name.forenames and name.surnames and not name.titles:
                share = draft.context.convention.shares.get(SHARE, DEFAULT_SHARE)
                seen.append((share, len(name.surnames) == 1))
    return likeliest_style(seen) if len(seen) >= FEWEST else "mixed"
