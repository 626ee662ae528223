"""Detects the format of a file from its content and its extension."""

import re
from pathlib import Path

from lodnames.errors import InputError
from lodnames.inputs.encodings import wide_encoding
from lodnames.inputs.streams import extension, source_name

RDF_FORMATS = ("ttl", "nt", "jsonld", "rdfxml", "nq", "trig")
TABLE_FORMATS = ("csv", "tsv", "text", "dspace")
WORKBOOK_FORMATS = ("xlsx", "xls", "ods")
INPUT_FORMATS = (
    *TABLE_FORMATS,
    *("json", "jsonl"),
    *WORKBOOK_FORMATS,
    *("marc", "marcxml"),
    *RDF_FORMATS,
)

_ALIASES = {
    "txt": "text",
    "tab": "tsv",
    "ndjson": "jsonl",
    "xlsm": "xlsx",
    "mrc": "marc",
    "turtle": "ttl",
    "ntriples": "nt",
    "json-ld": "jsonld",
    "rdf": "rdfxml",
    "owl": "rdfxml",
}
_SIGNATURES = {b"PK\x03\x04": "xlsx", b"\xd0\xcf\x11\xe0": "xls"}
_OTHER_KINDS = {
    r"%PDF-": "a PDF document",
    r"\{\\rtf": "an RTF document",
    r"(?i)(<\?xml[^>]*>\s*)?<(!doctype html|html|table)\b": "a web page",
    r"=LDR  ": "MARC in MarcEdit's text form; compile it to .mrc or MARCXML",
}
_LEADER = re.compile(r"\d{5}[a-z ][a-z].{5}\d{5}.{7}\d{12}", re.S)
_XML = re.compile(r"<(\?xml|!DOCTYPE|!--|[\w.-]+(:[\w.-]+)?\s+[\w:.-]+\s*=|\w+>\s*<\w+[\s>])")
_MARCXML = re.compile(r"MARC21/slim|marcxchange|<(\w+:)?(leader|controlfield|datafield)\b")
_TURTLE = re.compile(
    r"(#[^\r\n]*+\s*+)*+(@prefix\s|@base\s|(?i:prefix)\s+\S*:\s*<|(?i:base)\s+<|(<\S*>|_:\S+)\s+[<a])"
)
_JSON = re.compile(r'\{\s*["}]|\[\s*[]["{]')
_JSON_LD = re.compile(r'"@(context|graph|id)"\s*:')


def named_format(name: str, formats: tuple[str, ...] = INPUT_FORMATS) -> str:
    """Return the format that the user means by this name, which may be an alias."""
    format = _ALIASES.get(name.lower(), name.lower())
    if format not in formats:
        raise InputError(f'Unknown format "{name}". Choose one of {", ".join(formats)}')
    return format


def detect_format(start: bytes, path: Path | str) -> str:
    """Return the format of a file that starts with these bytes. The default is CSV."""
    for signature, format in _SIGNATURES.items():
        if start.startswith(signature):
            return format
    suffix = _ALIASES.get(extension(path), extension(path))
    text = start.decode(wide_encoding(start) or "utf-8", "replace").lstrip("\ufeff \t\r\n")
    if _LEADER.match(text) or ("\x1e" in text and "\x1fa" in text):
        return "marc"
    for pattern, kind in _OTHER_KINDS.items():
        if re.match(pattern, text):
            raise InputError(f"{source_name(path)}: cannot be read: it is {kind}")
    if _TURTLE.match(text):
        return suffix if suffix in ("nt", "nq", "trig") else "ttl"
    if _XML.match(text):
        if "22-rdf-syntax-ns#" in text and re.search(r"<(\w+:)?RDF\b", text):
            return "rdfxml"
        if _MARCXML.search(text):
            return "marcxml"
        return "rdfxml" if suffix == "rdfxml" or "22-rdf-syntax-ns#" in text else "marcxml"
    if _JSON.match(text):
        if suffix == "jsonld" or _JSON_LD.search(text):
            return "jsonld"
        return "jsonl" if suffix == "jsonl" else "json"
    if "\x00" in text and len(re.findall("[\x00-\x08\x0e-\x19]", text)) * 20 > len(text):
        raise InputError(f"{source_name(path)}: is neither text nor in a format that we read")
    # Many programs export a table of text under the name of a workbook.
    return suffix if suffix in INPUT_FORMATS and suffix not in WORKBOOK_FORMATS else "csv"
