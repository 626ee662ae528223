"""JSON Lines: one object for each input row."""

from collections.abc import Iterable, Sequence
from typing import Any, BinaryIO

from msgspec import Struct, json
from msgspec.structs import asdict

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import record_iri
from lodnames.authority.record import Record
from lodnames.messages import review_flag
from lodnames.model import HINTS, NO_HINTS, Row
from lodnames.names.name import join_parts
from lodnames.text import printable

_encode = json.Encoder().encode


class Result(Struct, gc=False):
    """The keys are a public contract. The defaults are those of a refused row."""

    id: str | None = None
    uri: str | None = None
    convention: str | None = None
    name: str = ""
    heading: str | None = None
    variants: Sequence[str] = ()
    forenames: str = ""
    surnames: str = ""
    dates: str = ""
    rule: str | None = None
    confidence: float = 0
    alternatives: Sequence[str] = ()
    review: Sequence[str] = ()


def _result(record: Record, row: Row, base: str) -> Result:
    name, review = record.name, record.review if record.flags else ()
    return Result(
        record.id,
        record_iri(base, record.id),
        record.convention.tag,
        row.name or row.typed_name,
        record.heading.text,
        record.variants,
        name.forenames,
        join_parts(name.surnames),
        name.dates.text if name.dates else "",
        record.heading.rule.iri,
        record.shown_confidence,
        record.alternatives,
        [*review, review_flag("Withdrawn").say()] if record.deprecated else review,
    )


def result(record: Record, row: Row, base: str) -> dict[str, Any]:
    """Input that the results do not show is repeated, so that it can be read back whole."""
    found = asdict(_result(record, row, base))
    hints = ((key, getattr(row, key)) for key in Row._fields[HINTS])
    return found | {key: cell for key, cell in hints if cell and key not in found}


def refusal(row: Row, reason: str) -> dict[str, Any]:
    id, convention = printable(row.id) or None, printable(row.convention) or None
    name, review = printable(row.typed_name), [printable(reason)]
    return asdict(Result(id=id, convention=convention, name=name, review=review))


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    if row[HINTS] == NO_HINTS:  # a struct is written faster than a dictionary
        return _encode(_result(record, row, dataset.base)) + b"\n"
    return _encode(result(record, row, dataset.base)) + b"\n"


def render_refusal(row: Row, reason: str) -> bytes:
    return _encode(refusal(row, reason)) + b"\n"


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.writelines(pieces)
