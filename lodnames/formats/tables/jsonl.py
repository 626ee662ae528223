"""JSON Lines: one object for each input row."""

from operator import attrgetter
from typing import Any

from msgspec import json

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.tables.facts import date_columns, fact_columns, with_related_ids
from lodnames.formats.writing import Writer, write_in_turn
from lodnames.messages import review_flag
from lodnames.model import INPUT_COLUMNS, Row
from lodnames.text import printable

_encode = json.Encoder().encode
_HINTS = INPUT_COLUMNS[INPUT_COLUMNS.index("fuller_form") :]
_hints_of = attrgetter(*_HINTS)


def result(record: Record, row: Row, dataset: Dataset) -> dict[str, Any]:
    """The keys are a public contract. The row's hints are repeated, so that it reads back whole."""
    name, review = record.name, record.review
    found: dict[str, Any] = {
        "id": record.id,
        "uri": dataset.iri_of(record),
        "convention": record.convention.tag,
        "name": row.typed_name,
        "heading": record.heading.text,
        "variants": record.variants,
        "forenames": name.forenames,
        "surnames": name.full_surname,
        "dates": name.dates.text if name.dates else "",
        "rule": record.heading.rule.iri or None,
        "confidence": record.shown_confidence,
        "alternatives": record.alternatives,
        "review": [*review, review_flag("Withdrawn").say()] if record.deprecated else review,
    }
    if record.known:
        found["known"] = record.known.as_json()
    if any(cells := _hints_of(row)):
        hints = zip(_HINTS, cells, strict=True)
        found |= {key: cell for key, cell in hints if cell and key not in found}
    if row.facts:
        found |= date_columns(row.facts) | fact_columns(with_related_ids(row, record).facts)
    return found


def refusal(row: Row, reason: str) -> dict[str, Any]:
    return {
        "id": printable(row.id) or None,
        "uri": None,
        "convention": printable(row.convention) or None,
        "name": printable(row.typed_name),
        "heading": None,
        "variants": (),
        "forenames": "",
        "surnames": "",
        "dates": "",
        "rule": None,
        "confidence": 0,
        "alternatives": (),
        "review": [printable(reason)],
    }


WRITER = Writer(
    lambda record, row, dataset: _encode(result(record, row, dataset)) + b"\n",
    write_in_turn,
    render_refusal=lambda row, reason: _encode(refusal(row, reason)) + b"\n",
)
