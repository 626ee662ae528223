"""The output formats. Each format's module is imported when it is needed."""

from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.errors import InputError
from lodnames.model import MarcSource, RdfSource, Row


class Writer(NamedTuple):
    """`render` turns one record into a piece, in any process, and `write` puts them together."""

    render: Callable[[Record, Row, Dataset], bytes]
    write: Callable[[Iterable[bytes], BinaryIO, Dataset], None]
    render_refusal: Callable[[Row, str], bytes] = lambda row, reason: b""
    # The parts of a source of its own family that this syntax cannot hold.
    unwritable: Callable[[MarcSource | RdfSource], Iterable[str]] = lambda source: ()
    # Whether it gives back a source of its own family, or describes the record anew.
    keeps_source: Callable[[Record, Dataset], bool] = lambda record, dataset: True


# By family of formats, the fields of a Record that it has no place for.
_OMITTED = {
    "rdf": (),
    "marc": ("real_name",),
    "table": ("former_headings", "successors"),
    "citation": (
        "variants",
        "former_headings",
        "matches",
        "identities",
        "successors",
        "real_name",
        "facts",
    ),
}


class Format(NamedTuple):
    name: str
    family: str
    location: str  # of its Writer, under lodnames.formats
    extensions: tuple[str, ...]
    one_by_one: bool = False  # its writer cannot take several pieces joined into one

    @property
    def writer(self) -> Writer:
        module, _, name = self.location.partition(":")
        return cast(Writer, getattr(import_module(f"lodnames.formats.{module}"), name))

    @property
    def per_row(self) -> bool:
        """Whether it has a piece for each input, and not for each record."""
        return self.family == "table"

    @property
    def holds_records(self) -> bool:
        """Whether it holds authority records, to which the shapes apply."""
        return self.family in ("rdf", "marc")

    @property
    def omits(self) -> tuple[str, ...]:
        return _OMITTED[self.family]


FORMATS = {
    format.name: format
    for format in (
        Format("ttl", "rdf", "rdf.syntaxes:TURTLE", (".ttl",)),
        Format("nt", "rdf", "rdf.syntaxes:NTRIPLES", (".nt",)),
        Format("jsonld", "rdf", "rdf.syntaxes:JSONLD", (".jsonld",)),
        Format("rdfxml", "rdf", "rdf.syntaxes:RDF_XML", (".rdf", ".owl")),
        # These two are written only when they are named, since their extensions are taken.
        Format("madsrdf", "rdf", "rdf.mads:WRITER", (".ttl",)),
        Format("jsonld-readable", "rdf", "rdf.readable_jsonld:WRITER", (".jsonld",)),
        Format("jsonl", "table", "tables.jsonl:WRITER", (".jsonl", ".ndjson")),
        Format("csv", "table", "tables.review_sheet:CSV", (".csv",), one_by_one=True),
        Format("xlsx", "table", "tables.review_sheet:XLSX", (".xlsx",), one_by_one=True),
        Format("marc", "marc", "marc.iso2709:WRITER", (".mrc", ".marc")),
        Format("marcxml", "marc", "marc.marcxml:WRITER", (".marcxml", ".xml")),
        Format("csl-json", "citation", "citations:CSL", (".json",), one_by_one=True),
        Format("biblatex", "citation", "citations:BIBLATEX", (".bib",)),
    )
}


def choose_format(name: str, output: Path | None) -> Format:
    """Return the format that is named, or else that of the output's extension, or else Turtle."""
    suffix = output.suffix.lower() if output else ""
    for format in FORMATS.values():
        if format.name == name.lower() or (not name and suffix in format.extensions):
            return format
    if not name and not suffix:
        return FORMATS["ttl"]
    problem = f'Unknown format "{name}"' if name else f"{output}: its extension names no format"
    raise InputError(f"{problem}. Give --to with one of {', '.join(FORMATS)}")


def write_in_turn(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    """This is `write` for the formats that have nothing around or between their pieces."""
    stream.writelines(pieces)
