"""Detects the format of a file from its content and its extension."""

import re
from pathlib import Path

from lodnames.errors import InputError
from lodnames.inputs.encodings import wide_encoding
from lodnames.inputs.streams import extension, source_name

RDF_FORMATS = ("ttl", "nt", "jsonld", "rdfxml", "nq", "trig")
TABLE_FORMATS = ("csv", "tsv", "text", "dspace")
WORKBOOK_FORMATS = ("xlsx", "xls", "ods")
MARC_TEXT_FORMATS = ("mrk", "marcjson", "aleph")
BIBLIOGRAPHY_FORMATS = ("ris", "bibtex", "wos", "endnote", "refworks", "medline", "csl")
INPUT_FORMATS = (
    *TABLE_FORMATS,
    *("json", "jsonl"),
    *WORKBOOK_FORMATS,
    *BIBLIOGRAPHY_FORMATS,
    *("marc", "marcxml", *MARC_TEXT_FORMATS),
    *RDF_FORMATS,
)

_ALIASES = {
    "txt": "text",
    "tab": "tsv",
    "ndjson": "jsonl",
    "xlsm": "xlsx",
    "mrc": "marc",
    "mrk8": "mrk",
    "marc-in-json": "marcjson",
    "bib": "bibtex",
    "ciw": "wos",
    "enw": "endnote",
    "nbib": "medline",
    "csl-json": "csl",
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
    r"(?s)<.{0,300}<xml>\s*<records>": "EndNote XML; export it as RIS",
    r"(?s)<.{0,500}<PubmedArticle": "PubMed XML; save it in the PubMed (MEDLINE) format",
}
# A line by which each format is known. Comments or a provider's notice may stand above it.
_TELLING_LINES = {
    "mrk": r"=(LDR|00\d)[ \t]",
    "aleph": r"\d{9} (FMT|LDR|\d{3}).. [A-Z] ",
    "medline": r"PMID- *\d|FAU - ",
    "ris": r"TY {1,2}- ?[A-Za-z]|A[U1]  - ",
    "wos": r"FN .*\n+VR \d|PT [A-Z] *\n+[A-Z]{2} ",
    "endnote": r"%0 \w.*\n+%\S |%A \w.*\n+%[A-Z] ",
    "refworks": r"RT [A-Z].*\n+(SR|ID|A1|T1) ",
    "bibtex": r"[ \t]*@[A-Za-z]+[ \t]*(\{|\([^\s,]+,)",
}
_TELLING_LINE = "|".join(f"^(?P<{format}>{line})" for format, line in _TELLING_LINES.items())
_LEADER = re.compile(r"\d{5}[a-z ][a-z].{5}\d{5}.{7}\d{12}", re.S)
_XML = re.compile(r"<(\?xml|!DOCTYPE|!--|[\w.-]+(:[\w.-]+)?\s+[\w:.-]+\s*=|\w+>\s*<\w+[\s>])")
_MARCXML = re.compile(r"MARC21/slim|marcxchange|<(\w+:)?(leader|controlfield|datafield)\b")
_TURTLE = re.compile(
    r"(#[^\r\n]*+\s*+)*+(@prefix\s|@base\s|(?i:prefix)\s+\S*:\s*<|(?i:base)\s+<|(<\S*>|_:\S+)\s+[<a])"
)
_JSON = re.compile(r'\{\s*["}]|\[\s*[]["{]')
_MARC_JSON = r'"fields"\s*:\s*\[\s*\{\s*"\d{3}"\s*:|"leader"\s*:\s*"[\d ]{5}[a-z ][a-z]'
_CSL_NAMES = r'"(author|editor)"\s*:\s*\[\s*\{[^{}]*"(family|literal)"\s*:'
_CSL_KEYS = r'"issued"\s*:\s*\{\s*"date-parts"|"type"\s*:\s*"(article-journal|paper-conference)"'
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
        if re.search(_MARC_JSON, text):
            return "marcjson"
        is_item = text.startswith("[") or re.search(r'"(title|issued|type)"\s*:', text)
        if (is_item and re.search(_CSL_NAMES, text)) or re.search(_CSL_KEYS, text):
            return "csl"
        return "jsonl" if suffix == "jsonl" else "json"
    if "\x00" in text and len(re.findall("[\x00-\x08\x0e-\x19]", text)) * 20 > len(text):
        raise InputError(f"{source_name(path)}: is neither text nor in a format that we read")
    if format := line_format(text):
        return format
    # Many programs export a table of text under the name of a workbook.
    return suffix if suffix in INPUT_FORMATS and suffix not in WORKBOOK_FORMATS else "csv"


def line_format(start: str) -> str:
    """Return the format of a text that is made of tagged lines, or "" if it is another text."""
    start = with_plain_tags(start).replace("\r", "\n")
    found = re.search(_TELLING_LINE, start, re.M)
    # A table's cell may quote a reference.
    if not found or start.count('"', 0, found.start()) % 2:
        return ""
    return found.lastgroup or ""


def with_plain_tags(text: str) -> str:
    """Undo what a web page or a word processor does to the blanks and the hyphen after a tag."""
    return (
        text if text.isascii() else re.sub("[–—]", "-", text.replace("\xa0", " ").lstrip("\ufeff"))
    )
