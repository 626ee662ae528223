"""JSON Lines: one object for each input row."""

from collections.abc import Iterable
from typing import Any, BinaryIO

import orjson

from lodnames.authority.identifiers import record_iri
from lodnames.authority.record import Authority
from lodnames.doubts import doubt
from lodnames.names.units import text_of
from lodnames.rows import HINTS, NO_HINTS, Row
from lodnames.text import printable
from lodnames.writers.dataset import Dataset


def result(record: Authority, row: Row, base: str) -> dict[str, Any]:
    """The keys are a public contract."""
    name = record.name
    found: dict[str, Any] = {
        "id": record.id,
        "uri": record_iri(base, record.id),
        "convention": record.convention.tag,
        "name": row.name or row.typed_name,
        "heading": record.heading.text,
        "variants": record.variants,
        "forenames": name.forenames,
        "surnames": text_of(name.surnames),
        "dates": name.dates.text if name.dates else "",
        "rule": record.heading.rule.iri,
        "confidence": record.shown_confidence,
        "alternatives": record.alternatives,
        "review": record.review if record.doubts else (),
    }
    if record.deprecated:
        found["review"] = [*record.review, doubt("Withdrawn").say()]
    if row[HINTS] != NO_HINTS:
        # Input that the results do not show is repeated, so that it can be read back whole.
        hints = ((key, getattr(row, key)) for key in Row._fields[HINTS])
        found |= {key: cell for key, cell in hints if cell and key not in found}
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


def render(record: Authority, row: Row, dataset: Dataset) -> bytes:
    # Not OPT_APPEND_NEWLINE: what orjson returns holds on to 4 kB, however short it is.
    return orjson.dumps(result(record, row, dataset.base)) + b"\n"


def render_refusal(row: Row, reason: str) -> bytes:
    return orjson.dumps(refusal(row, reason)) + b"\n"


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.writelines(pieces)
