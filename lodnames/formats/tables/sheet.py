"""The review sheet: the input's columns, then the results. It is valid input itself."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import orjson

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.formats.tables.jsonl import refusal, result
from lodnames.model import INPUT_COLUMNS, Row
from lodnames.text import printable

RESULTS = (
    "id",
    "uri",
    "convention",
    "heading",
    "variants",
    "forenames",
    "surnames",
    "rule",
    "confidence",
    "alternatives",
    "review",
)


def input_cells(row: Row) -> list[tuple[str, str]]:
    """Each header with its cell: the table's own, or the columns that would give this row."""
    if row.columns:
        headers = [*row.columns, *[""] * (len(row.cells) - len(row.columns))]
        cells = [*row.cells, *[""] * (len(row.columns) - len(row.cells))]
        pairs = zip(headers, cells, strict=True)
        return [(printable(header), printable(cell)) for header, cell in pairs]
    fields = zip(INPUT_COLUMNS, row, strict=False)
    return [(field, printable(cell_text(value))) for field, value in fields if value]


def cell_text(value: object) -> str:
    return " | ".join(value) if isinstance(value, tuple | list) else str(value or "")


def _piece(row: Row, results: Mapping[str, Any], overruling: Iterable[str]) -> bytes:
    """Results take the place of input columns of their name, but only some may replace a cell."""
    cells = input_cells(row)
    kept = {header for header, cell in cells if cell}.difference(overruling)
    return orjson.dumps(
        [cells, {key: cell_text(results[key]) for key in RESULTS if key not in kept}]
    )


def render(record: Record, row: Row, dataset: Dataset) -> bytes:
    parts = () if row.heading else ("forenames", "surnames")
    return _piece(row, result(record, row, dataset.base), set(RESULTS).difference(parts))


def render_refusal(row: Row, reason: str) -> bytes:
    stale = ("uri", "variants", "rule", "confidence", "alternatives", "review")
    return _piece(row, refusal(row, reason), stale)


def table(pieces: Iterable[bytes], results: Iterable[str] = RESULTS) -> Iterator[list[str]]:
    """The header, then the rows. The pieces are read twice: files may differ in their columns."""
    layouts = dict.fromkeys(tuple(h for h, _ in orjson.loads(piece)[0]) for piece in pieces)
    columns = dict.fromkeys(column for headers in layouts for column in _numbered(headers))
    columns |= dict.fromkeys(_numbered(results))
    yield [header for header, _ in columns]
    for piece in pieces:
        inputs, added = orjson.loads(piece)
        cells = dict(
            zip(_numbered(h for h, _ in inputs), (cell for _, cell in inputs), strict=True)
        )
        cells |= {(header, 1): cell for header, cell in added.items()}
        yield [cells.get(column, "") for column in columns]


def _numbered(headers: Iterable[str]) -> Iterator[tuple[str, int]]:
    """A header may stand twice in a table."""
    seen: Counter[str] = Counter()
    for header in headers:
        seen[header] += 1
        yield header, seen[header]


def refused_table(refused: Iterable[tuple[Row, str]]) -> Iterator[list[str]]:
    """Refused rows as they came, with where they stood and why they were refused."""
    pieces = [
        orjson.dumps(
            [
                input_cells(row),
                {
                    "source": printable(row.source),
                    "row": str(row.number),
                    "refusal": printable(reason),
                },
            ]
        )
        for row, reason in refused
    ]
    return table(pieces, ("source", "row", "refusal"))
