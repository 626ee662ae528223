"""From Authority to each output format.

A format is a module with two functions. `render` turns one record or row into bytes, and can run
in any process. `write` puts those pieces together. It may get several joined into one, unless its
Format says `one_by_one`.
"""

from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import BinaryIO, NamedTuple, Protocol, cast

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.errors import InputError
from lodnames.model import Row

__all__ = ["FORMATS", "Dataset", "Format", "choose_format", "write_records"]


class Writer(Protocol):
    render: Callable[[Record, Row, Dataset], bytes]
    render_refusal: Callable[[Row, str], bytes]  # only where each row is written
    write: Callable[[Iterable[bytes], BinaryIO, Dataset], None]


class Format(NamedTuple):
    name: str
    module: str
    extensions: tuple[str, ...]
    per_row: bool = False  # one piece for each input row, and not for each record
    authorities: bool = False  # it holds authority records, which the shapes apply to
    rdf: bool = False
    one_by_one: bool = False  # its writer cannot take several pieces joined into one

    @property
    def writer(self) -> Writer:
        return cast(Writer, import_module(f"lodnames.formats.{self.module}"))


FORMATS = {
    format.name: format
    for format in (
        Format("ttl", "rdf.turtle", (".ttl",), authorities=True, rdf=True),
        Format("nt", "rdf.ntriples", (".nt",), authorities=True, rdf=True),
        Format("jsonld", "rdf.jsonld", (".jsonld",), authorities=True, rdf=True),
        Format("rdfxml", "rdf.rdfxml", (".rdf", ".owl"), authorities=True, rdf=True),
        Format("jsonl", "tables.jsonl", (".jsonl", ".ndjson"), per_row=True),
        Format("csv", "tables.csv_sheet", (".csv",), per_row=True, one_by_one=True),
        Format("xlsx", "tables.xlsx_sheet", (".xlsx",), per_row=True, one_by_one=True),
        Format("marc", "marc.iso2709", (".mrc", ".marc"), authorities=True),
        Format("marcxml", "marc.marcxml", (".marcxml", ".xml"), authorities=True),
        Format("csl-json", "csl", (".json",), one_by_one=True),
        Format("biblatex", "biblatex", (".bib",)),
    )
}


def choose_format(name: str, output: Path | None) -> Format:
    """The one named, else the one that the output's extension stands for, else Turtle."""
    suffix = output.suffix.lower() if output else ""
    for format in FORMATS.values():
        if format.name == name.lower() or (not name and suffix in format.extensions):
            return format
    if not name and not suffix:
        return FORMATS["ttl"]
    problem = f'"{name}" is no format' if name else f"{output}: its extension names no format"
    raise InputError(f"{problem}: give --to with one of {', '.join(FORMATS)}")


def write_records(
    records: Iterable[Record], format_name: str, stream: BinaryIO, dataset: Dataset
) -> None:
    """For records that are already in memory."""
    writer = FORMATS[format_name].writer
    rows = ((record, Row(record.direct_order)) for record in records)
    writer.write([writer.render(record, row, dataset) for record, row in rows], stream, dataset)
