"""Parses RDF files. It never fetches a document or opens another file."""

import re
from collections import deque
from collections.abc import Iterator
from io import SEEK_END
from pathlib import Path
from typing import IO

from pyoxigraph import Quad, RdfFormat, parse

from lodnames.errors import InputError
from lodnames.inputs.detection import RDF_FORMATS, detect_format, named_format
from lodnames.inputs.encodings import as_utf8
from lodnames.inputs.safe_xml import check_xml, open_xml
from lodnames.inputs.streams import ReadOptions, extension, head, open_input, source_name
from lodnames.rdf.nesting import check_nesting

_SYNTAXES = {
    "ttl": RdfFormat.TURTLE,
    "nt": RdfFormat.N_TRIPLES,
    "nq": RdfFormat.N_QUADS,
    "trig": RdfFormat.TRIG,
    "jsonld": RdfFormat.JSON_LD,
    "rdfxml": RdfFormat.RDF_XML,
}
_LARGE_JSON_LD = 2_000_000  # bytes
_POSITION = re.compile(r"^Parser error (at|between) line [^:]*: ")


def read_triples(path: Path | str, format: str = "") -> Iterator[Quad]:
    """Yield the statements of an RDF file in order. "-" is standard input; gzip is unpacked."""
    with open_input(path) as stream:
        format = named_format(format, RDF_FORMATS) if format else _rdf_format(stream, path)
        yield from parse_triples(stream, path, ReadOptions(format=format))


def parse_triples(stream: IO[bytes], path: Path | str, options: ReadOptions) -> Iterator[Quad]:
    """Yield the statements of an open file, in the syntax that `options.format` names."""
    source, format = source_name(path), options.format
    with (open_xml if format == "rdfxml" else as_utf8)(stream, source, options) as text:
        if format == "rdfxml":
            check_xml(text, source)
        else:
            check_nesting(text, source, format)
        base = Path(path).absolute().as_uri()
        streams = format == "jsonld" and _can_be_streamed(text, base)
        syntax = RdfFormat.STREAMING_JSON_LD if streams else _SYNTAXES[format]
        try:
            yield from parse(text, syntax, base_iri=base)
        except SyntaxError as error:
            raise _syntax_error(error, source, format) from None
        except MemoryError as error:
            raise InputError(f"{source}: holds a term that is too long: {error}") from None


def _rdf_format(stream: IO[bytes], path: Path | str) -> str:
    format = detect_format(head(stream), path)
    if format in RDF_FORMATS:
        return format
    if format == "json":
        return "jsonld"
    if format == "csv" and extension(path) != "csv":
        return "ttl"
    raise InputError(
        f"{source_name(path)}: is not RDF (Turtle, N-Triples, JSON-LD or RDF/XML); "
        "lodnames convert makes RDF from lists of names and from MARC"
    )


def _can_be_streamed(text: IO[bytes], base: str) -> bool:
    """Unless its keys are in streaming order, JSON-LD takes 20 times its size in memory."""
    large = text.seek(0, SEEK_END) > _LARGE_JSON_LD
    text.seek(0)
    try:
        return large and bool(deque(parse(text, RdfFormat.STREAMING_JSON_LD, base_iri=base), 1))
    except (SyntaxError, MemoryError):
        return False
    finally:
        text.seek(0)


def _syntax_error(error: SyntaxError, source: str, format: str) -> InputError:
    if "LoadDocumentCallback" in error.msg:
        return InputError(
            f"{source}: its JSON-LD context is in another document, which is never fetched; "
            "put the context in the file"
        )
    place = f"{source}, line {error.lineno}" if error.lineno else source
    cause = _POSITION.sub("", error.msg)[:300]
    return InputError(f"{place}: is not valid {_SYNTAXES[format].name}: {cause}")
