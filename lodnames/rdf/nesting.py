"""Measures how deeply JSON-LD and Turtle are nested, before they are parsed.

The parser recurses in native code, where a stack overflow would end the process.
"""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain
from typing import IO

from lodnames import limits
from lodnames.errors import InputError
from lodnames.inputs.streams import CHUNK, chunks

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
