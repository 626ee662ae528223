"""Parse RDF files, within limits. No document is fetched, and no other file is opened."""

import json
import re
from collections import deque
from collections.abc import Iterable, Iterator
from io import SEEK_END
from itertools import accumulate, chain
from pathlib import Path
from typing import IO

from pyoxigraph import Quad, RdfFormat, parse

from lodnames import limits
from lodnames.errors import InputError
from lodnames.inputs.detection import RDF_FORMATS, detect_format, named_format
from lodnames.inputs.encodings import as_utf8
from lodnames.inputs.safe_xml import check_xml, open_xml
from lodnames.inputs.streams import (
    CHUNK,
    ReadOptions,
    chunks,
    extension,
    head,
    open_input,
    source_name,
)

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

_STEPS = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_NOT_BRACKETS = bytes(byte for byte in range(256) if byte not in _STEPS)
# This matches << and >>, and the tokens that may contain them: IRIs, comments, escapes and strings.
_TURTLE_TOKEN = re.compile(
    rb"(?P<open><<)|(?P<close>>>)|<[^<>\s]*+>|#[^\r\n]*+|\\."
    rb"""|(?P<quote>"{3}|'{3}|"|')(?:\\.|(?!(?P=quote)).)*+(?P=quote)?""",
    re.S,
)
# JSON may spell any letter of a key as an escape.
_CONTEXT = re.compile(
    b'"%b"\\s*:\\s*' % b"".join(rb"(?:%c|\\u(?i:%04x))" % (code, code) for code in b"@context")
)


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


def check_nesting(text: IO[bytes], source: str, format: str) -> None:
    """Raise InputError if the text is nested too deeply. Leave the stream at its start."""
    if format == "jsonld":
        depths = chain(accumulate(_json_steps(text)), map(_term_depth, _contexts(text, source)))
    else:
        depths = chain(accumulate(_triple_term_steps(text)))
    if any(depth > limits.NESTING for depth in depths):
        raise InputError(
            f"{source}: is nested more than {limits.NESTING} levels deep, which is the limit"
        )
    text.seek(0)


def _json_steps(text: IO[bytes]) -> Iterator[int]:
    """Yield +1 for each opening bracket outside a string, and -1 for each closing bracket."""
    in_string, escape = False, b""
    for chunk in chunks(text):
        plain = (escape + chunk).replace(b"\\\\", b"").replace(b'\\"', b"")
        escape = b"\\" if plain.endswith(b"\\") else b""
        parts = plain.split(b'"')
        brackets = b"".join(parts[in_string::2]).translate(None, _NOT_BRACKETS)
        yield from map(_STEPS.__getitem__, brackets)
        in_string ^= len(parts) % 2 == 0


def _triple_term_steps(text: IO[bytes]) -> Iterable[int]:
    """Yield +1 for each << and -1 for each >>. Turtle's other brackets do not use the stack."""
    if sum(chunk.count(b"<<") for chunk in chunks(text)) <= limits.NESTING:
        return ()
    text.seek(0)
    tokens = _TURTLE_TOKEN.finditer(text.read())
    return (bool(token["open"]) - bool(token["close"]) for token in tokens)


def _contexts(text: IO[bytes], source: str) -> Iterator[dict[str, object]]:
    start = 0
    while text.seek(start) == start and (chunk := text.read(CHUNK + 1000)):
        for key in _CONTEXT.finditer(chunk):
            value = _json_at(text, start + key.end(), source)
            for context in value if isinstance(value, list) else [value]:
                if isinstance(context, dict):
                    yield context
        start += CHUNK


def _json_at(text: IO[bytes], position: int, source: str) -> object:
    for size in (2_000, 50_000, limits.ROW_LENGTH):
        text.seek(position)
        piece = text.read(size)
        try:
            return json.JSONDecoder().raw_decode(piece.decode(errors="replace").lstrip())[0]
        except ValueError:
            if len(piece) < size:
                return None  # the parser will say what is wrong with it
    raise InputError(
        f"{source}: a JSON-LD context is not valid JSON, "
        f"or is longer than {limits.ROW_LENGTH:,} characters, which is the limit"
    )


def _term_depth(context: dict[str, object]) -> int:
    """Return the length of the longest chain of terms in which each is defined by the next."""
    needs = {}
    for term, definition in context.items():
        values = definition.values() if isinstance(definition, dict) else [definition]
        iris = [iri for iri in (term, *values) if isinstance(iri, str)]
        needs[term] = {part for iri in iris for part in (iri, iri.partition(":")[0])} - {term}
    terms, depth = set(context), 0
    while terms and depth <= limits.NESTING:
        terms, depth = {term for term in terms if needs[term] & terms}, depth + 1
    return depth
