"""Read a file in any of the input formats. docs/input.md describes them.

A list of names gives Rows, and an authority file gives SourceRecords.

A file that cannot be read raises InputError. A row that cannot be read is given with its
`refusal`, and the next is read. Each format's module is imported when a file needs it.
"""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import IO

from lodnames.errors import InputError
from lodnames.inputs.detection import (
    BIBLIOGRAPHY_FORMATS,
    INPUT_FORMATS,
    MARC_TEXT_FORMATS,
    RDF_FORMATS,
    WORKBOOK_FORMATS,
    detect_format,
    line_format,
    named_format,
)
from lodnames.inputs.encodings import as_utf8
from lodnames.inputs.streams import HEAD, ReadOptions, head, open_input, source_name
from lodnames.model import Input, Row

__all__ = ["INPUT_FORMATS", "ReadOptions", "read_file", "read_mappings", "read_text"]

_DEFAULTS = ReadOptions()


def read_file(path: Path | str, options: ReadOptions = _DEFAULTS) -> Iterator[Input]:
    """Yield the rows or records of a file, one at a time. "-" is standard input."""
    source, named = source_name(path), options.format and named_format(options.format)
    with open_input(path) as stream:
        format = named or detect_format(head(stream), path)
        if format in RDF_FORMATS:
            from lodnames.formats.rdf.reading import read_graph
            from lodnames.rdf.parsing import parse_triples

            triples = parse_triples(stream, path, options._replace(format=format))
            yield from read_graph(triples, source, options)
        elif format in WORKBOOK_FORMATS:
            from lodnames.formats.tables.workbooks import rows_from_workbook

            yield from rows_from_workbook(stream, source, options)
        elif format == "marc":
            from lodnames.formats.marc.iso2709 import read_iso2709

            yield from read_iso2709(stream, source, options)
        elif format == "marcxml":
            from lodnames.formats.marc.marcxml import read_marcxml

            yield from read_marcxml(stream, source, options)
        else:
            with (
                as_utf8(stream, source, options) as utf8,
                io.TextIOWrapper(utf8, "utf-8", newline="") as text,
            ):
                if format in MARC_TEXT_FORMATS:
                    yield from _marc_from_text(text, format, source, options)
                else:
                    yield from _rows_from_text(text, format, source, options._replace(format=named))


def read_text(
    text: str, source: str = "", notify: Callable[[str], None] = _DEFAULTS.notify
) -> Iterator[Row]:
    """Yield the rows of a pasted list of names, table or bibliography."""
    text = text.removeprefix("\ufeff")
    format = line_format(text[:HEAD]) or "text"
    if format in MARC_TEXT_FORMATS:
        raise InputError(f"{source}: holds MARC records, which are read only from a file")
    pasted = io.StringIO(text, newline="")
    return _rows_from_text(pasted, format, source, ReadOptions(notify=notify))


def read_mappings(mappings: Iterable[Mapping[str, object]]) -> Iterator[Row]:
    """Yield a Row for each mapping, whose keys are read as a table's header is."""
    from lodnames.formats.tables.json_input import rows_from_mappings

    return rows_from_mappings(enumerate(mappings, 1), "", _DEFAULTS)


def _marc_from_text(
    text: IO[str], format: str, source: str, options: ReadOptions
) -> Iterator[Input]:
    from lodnames.formats.marc.line_formats import read_aleph, read_mrk
    from lodnames.formats.marc.marcjson import read_marcjson

    readers = {"mrk": read_mrk, "aleph": read_aleph, "marcjson": read_marcjson}
    return readers[format](text, source, options)


def _rows_from_text(text: IO[str], format: str, source: str, options: ReadOptions) -> Iterator[Row]:
    if format == "bibtex":
        from lodnames.formats.bibliographies.bibtex import rows_from_bibtex

        return rows_from_bibtex(text, source, options)
    if format == "csl":
        from lodnames.formats.bibliographies.csl import rows_from_csl

        return rows_from_csl(text, source, options)
    if format in BIBLIOGRAPHY_FORMATS:
        from lodnames.formats.bibliographies.tagged import rows_from_tagged

        return rows_from_tagged(text, format, source, options)
    if format in ("json", "jsonl"):
        from lodnames.formats.tables.json_input import rows_from_json

        return rows_from_json(text, format, source, options)

    from lodnames.formats.tables.delimited import is_plain_list, rows_from_delimited, rows_from_list

    if is_plain_list(text, format, options):
        return rows_from_list(text, source, options)
    return rows_from_delimited(text, source, options)
