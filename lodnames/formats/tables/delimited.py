"""Reads CSV, TSV and plain lists, and detects the separator."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import IO

from lodnames.formats.tables.cells import (
    SAMPLE,
    UNCLOSED,
    Line,
    bounded_lines,
    split_lines,
    unguard,
    whole_lines,
)
from lodnames.formats.tables.columns import Cells, is_our_output
from lodnames.formats.tables.headers import find_header
from lodnames.formats.tables.reading import rows_from_table
from lodnames.formats.tables.vocabulary import header_fields
from lodnames.inputs.mending import unescape
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row, batches

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[\s,;]*', re.I)
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"')


def rows_from_delimited(text: IO[str], source: str, options: ReadOptions) -> Iterator[Row]:
    return rows_from_table(_split_table(text, options), source, options)


def split_text(text: IO[str], format: str, options: ReadOptions) -> Iterator[Line]:
    """Return the lines of a table or of a plain list, with the cells that the readers see."""
    if is_plain_list(text, format, options):
        return whole_lines(bounded_lines(text))
    return _split_table(text, options)


def is_plain_list(text: IO[str], format: str, options: ReadOptions) -> bool:
    """Tell whether to read one name a line. Without --from text, a .txt file may be a table."""
    if format != "text" or options.format:
        return format == "text"
    first = list(islice(bounded_lines(text), SAMPLE))
    text.seek(0)
    return not _has_columns(first, options)


def _split_table(text: IO[str], options: ReadOptions) -> Iterator[Line]:
    """A table without a separator is a single column, whose commas belong to the names."""
    lines = bounded_lines(text)
    first = list(islice(lines, SAMPLE))
    if first and (declared := _DECLARED.fullmatch(first[0])):
        first[0] = "\n"
        separator = _detect_separator(first, declared[1], options)
    else:
        separator = _detect_separator(first, _SEPARATORS, options)
    if not separator:
        return _unquote_lines(whole_lines(chain(first, lines)))
    table = split_lines(chain(first, lines), separator)
    sample = _sample(first, separator)
    if found := find_header(sample, options.columns):
        return _check_batches(table, sample[found.at], separator)
    return table


def rows_from_list(text: IO[str], source: str, options: ReadOptions) -> Iterator[Row]:
    """Read each line as one name, commas and all."""
    for row in rows_from_table(whole_lines(bounded_lines(text)), source, options):
        yield row._replace(columns=(), cells=())


def _has_columns(lines: Sequence[str], options: ReadOptions) -> bool:
    """Tell whether a text has columns, either under a header or between tabs."""
    if lines and _DECLARED.fullmatch(lines[0]):
        return True
    separator = _detect_separator(lines, _SEPARATORS, options)
    if not separator:
        return False
    has_header = find_header(_sample(lines, separator), options.columns)
    return separator == "\t" or bool(has_header or options.columns)


def _sample(lines: Sequence[str], separator: str) -> list[list[str]]:
    return [cells for _, cells, _ in split_lines(lines, separator)]


def _detect_separator(lines: Sequence[str], candidates: str, options: ReadOptions) -> str:
    """Choose the separator that gives the best header, or else one that most lines contain."""
    lines = list(map(unescape, lines))  # the semicolon of &ntilde; separates nothing
    samples = {separator: _sample(lines, separator) for separator in candidates}
    headers = {s: h for s in candidates if (h := find_header(samples[s], options.columns))}
    if split := [s for s, header in headers.items() if len(samples[s][header.at]) > 1]:
        best = max(split, key=lambda s: (headers[s].known, len(samples[s][headers[s].at])))
        header = samples[best][headers[best].at]
        # "Apellidos, Nombre" is the header of a single column.
        is_phrase = best == "," and _is_inverted_name(header) and header_fields(best.join(header))
        return "" if is_phrase else best
    if headers:
        return ""
    for separator, sample in samples.items():
        several = [cells for cells in sample if len(cells) > 1]
        if separator == "," and not options.columns:
            several = [cells for cells in several if not _is_inverted_name(cells)]
        separates_people = separator in options.split and not options.columns
        if len(several) * 2 > len(sample) and not separates_people:
            return separator
    return ""


def _is_inverted_name(cells: Cells) -> bool:
    return all(cell.startswith(" ") for cell in cells[1:]) and not re.search(r"\d", cells[0])


def _unquote_lines(lines: Iterable[Line]) -> Iterator[Line]:
    for number, (cell,), refusal in lines:
        text = cell.strip()
        if quoted := _QUOTED.fullmatch(text):
            cell = quoted[1].replace('""', '"')
        elif '"' in (text[:1], text[-1:]) and text.count('"') % 2:
            refusal = refusal or UNCLOSED
        if cell.strip(" ,;"):
            yield number, [cell], refusal


def _check_batches(lines: Iterator[Line], header: Cells, separator: str) -> Iterator[Line]:
    """Remove our own formula guards, and refuse lines that are valid CSV only by accident."""
    guarded = is_our_output(header)
    names = [at for at, text in enumerate(header) if "name" in header_fields(text)]
    unheaded = [at + 1 for at in names if separator == "," and header[at + 1 : at + 2] == [""]]

    def check(batch: list[Line]) -> Iterable[Line]:
        with suppress(IndexError):  # Bad lines are rare, so look at the whole batch first.
            texts = ("".join([cells[at] for _, cells, _ in batch]) for at in names)
            if not (guarded or unheaded or any("\n" in text for text in texts)):
                return batch
        return _check_lines(batch, guarded, names, unheaded, separator)

    return chain.from_iterable(map(check, batches(lines)))


def _check_lines(
    lines: Iterable[Line], guarded: bool, names: list[int], unheaded: list[int], separator: str
) -> Iterator[Line]:
    for number, cells, refusal in lines:
        if guarded:
            cells = list(map(unguard, cells))
        for at in names:
            if at < len(cells) and "\n" in cells[at] and separator in cells[at].partition("\n")[2]:
                refusal = "has a quotation mark that takes the rows below into the name"
        for at in unheaded:
            if at < len(cells) and cells[at].startswith(" ") and cells[at].strip():
                refusal = "has a comma in the name, without quotation marks around it"
        yield number, cells, refusal
