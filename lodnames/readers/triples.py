"""The one place where RDF is parsed. Nothing is fetched, and no other file is opened."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from typing import IO

from pyoxigraph import Quad, RdfFormat, parse

from lodnames import limits
from lodnames.errors import InputError
from lodnames.readers.encodings import as_utf8
from lodnames.readers.formats import RDF_FORMATS, detect_format, named_format
from lodnames.readers.markup import check_xml, open_xml
from lodnames.readers.options import ReadOptions
from lodnames.readers.sources import chunks, extension, head, open_input, source_name

_SYNTAXES = {
    "ttl": RdfFormat.TURTLE,
    "nt": RdfFormat.N_TRIPLES,
    "nq": RdfFormat.N_QUADS,
    "trig": RdfFormat.TRIG,
    "jsonld": RdfFormat.JSON_LD,
    "rdfxml": RdfFormat.RDF_XML,
}
_STEPS = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_NOT_BRACKETS = bytes(byte for byte in range(256) if byte not in _STEPS)
# Brackets, then what may hide them: IRIs, comments, escapes, long strings and short strings.
_TURTLE_TOKEN = re.compile(
    rb"(?P<open><<)|(?P<close>>>)|<[^<>\s]*+>|#[^\r\n]*+|\\."
    rb"""|(?P<quote>"{3}|'{3}|"|')(?:\\.|(?!(?P=quote)).)*+(?P=quote)?""",
    re.S,
)
_POSITION = re.compile(r"^Parser error (at|between) line [^:]*: ")


def read_triples(path: Path | str, format: str = "") -> Iterator[Quad]:
    """The statements of an RDF file, in its order. "-" is standard input; gzip is unpacked."""
    with open_input(path) as stream:
        format = named_format(format, RDF_FORMATS) if format else _rdf_format(stream, path)
        yield from parse_triples(stream, path, ReadOptions(format=format))


def parse_triples(stream: IO[bytes], path: Path | str, options: ReadOptions) -> Iterator[Quad]:
    """The same from an open file, in the syntax that the options name."""
    source, format = source_name(path), options.format
    with (open_xml if format == "rdfxml" else as_utf8)(stream, source, options) as text:
        if format == "rdfxml":
            check_xml(text, source)
        else:
            _check_nesting(text, source, format)
        try:
            yield from parse(text, _SYNTAXES[format], base_iri=Path(path).absolute().as_uri())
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


def _syntax_error(error: SyntaxError, source: str, format: str) -> InputError:
    if "LoadDocumentCallback" in error.msg:
        return InputError(
            f"{source}: its JSON-LD context is in another document, which is never fetched; "
            "put the context in the file"
        )
    place = f"{source}, line {error.lineno}" if error.lineno else source
    cause = _POSITION.sub("", error.msg)[:300]
    return InputError(f"{place}: is not valid {_SYNTAXES[format].name}: {cause}")


def _check_nesting(text: IO[bytes], source: str, format: str) -> None:
    """The parser recurses in native code, where running out of stack ends the process."""
    steps = _json_steps(text) if format == "jsonld" else _triple_term_steps(text)
    if any(depth > limits.NESTING for depth in accumulate(steps)):
        raise InputError(
            f"{source}: is nested more than {limits.NESTING} levels deep, which is the limit"
        )
    text.seek(0)


def _json_steps(text: IO[bytes]) -> Iterator[int]:
    """+1 for each bracket that opens outside a string, -1 for each that closes."""
    in_string, escape = False, b""
    for chunk in chunks(text):
        plain = (escape + chunk).replace(b"\\\\", b"").replace(b'\\"', b"")
        escape = b"\\" if plain.endswith(b"\\") else b""
        parts = plain.split(b'"')
        brackets = b"".join(parts[in_string::2]).translate(None, _NOT_BRACKETS)
        yield from map(_STEPS.__getitem__, brackets)
        in_string ^= len(parts) % 2 == 0


def _triple_term_steps(text: IO[bytes]) -> Iterable[int]:
    """The same for << and >>, which few files have. Turtle's other brackets need no stack."""
    if sum(chunk.count(b"<<") for chunk in chunks(text)) <= limits.NESTING:
        return ()
    text.seek(0)
    tokens = _TURTLE_TOKEN.finditer(text.read())
    return (bool(token["open"]) - bool(token["close"]) for token in tokens)
