"""The options that several commands share, so that they are spelled and explained alike."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from lodnames.cli.messages import progress, say, say_refused, style_note
from lodnames.errors import InputError
from lodnames.model import Row

if TYPE_CHECKING:
    from lodnames.authority.cataloguer import Settings
    from lodnames.authority.record import Record

Files = Annotated[list[Path], Argument(metavar="FILE...", help="Input files; - is standard input.")]
Output = Annotated[
    Path | None, Option("--output", "-o", metavar="OUT", help="Write here, not to standard output.")
]

Convention = Annotated[
    str,
    Option(
        "--convention",
        "-c",
        metavar="ID",
        help="A tag, country or language; `lodnames conventions` lists them.",
    ),
]
ConventionFiles = Annotated[
    list[Path] | None,
    Option("--conventions", metavar="PATH", help="Your own convention file, or a folder of them."),
]
Lexicon = Annotated[
    list[Path] | None, Option("--lexicon", metavar="FILE", help="Local forenames and surnames.")
]
Style = Annotated[
    Literal["register", "title-page", "mixed"] | None,
    Option("--style", help="How the list gives names; a long one is looked at, if not given."),
]
DateStyle = Annotated[
    Literal["comma", "parentheses"], Option("--date-style", help="How a heading shows dates.")
]
Language = Annotated[Literal["en", "es"], Option("--lang", help="The language of the report.")]
Engine = Annotated[Literal["auto", "pyshacl", "fast"], Option("--engine", help="The SHACL engine.")]

From = Annotated[
    str, Option("--from", metavar="FORMAT", help="The input's format, if not plain from the file.")
]
Encoding = Annotated[
    str, Option("--encoding", metavar="NAME", help="The input's encoding, such as cp1252.")
]
Sheet = Annotated[str, Option("--sheet", metavar="NAME", help="The sheet of a workbook to read.")]
Columns = Annotated[
    list[str] | None,
    Option(
        "--column", metavar="[FIELD=]HEADER", help="The column that holds the name, or that field."
    ),
]

Base = Annotated[str, Option("--base", metavar="IRI", help="What the records' IRIs begin with.")]
Title = Annotated[str, Option("--title", metavar="TEXT", help="The title of the authority file.")]
Description = Annotated[
    str, Option("--description", metavar="TEXT", help="What the authority file holds.")
]
Licence = Annotated[
    str, Option("--licence", "--license", metavar="IRI", help="The licence of the records.")
]
Publisher = Annotated[
    str, Option("--publisher", metavar="TEXT", help="Who publishes them: a name or an IRI.")
]
Agency = Annotated[
    str, Option("--agency", metavar="CODE", help="Your MARC organization code, for 003 and 040.")
]
Date = Annotated[
    str, Option("--date", metavar="YYYY-MM-DD", help="The date entered, for MARC's 008.")
]


def format_of(output: Path | None, *formats: str) -> str:
    """The one among them that the output's extension names, if any."""
    extension = output.suffix[1:].lower() if output else ""
    return extension if extension in formats else ""


def local_files(
    conventions: Iterable[Path] | None, lexicon: Iterable[Path] | None = None
) -> list[Path]:
    """What --conventions and --lexicon stand for."""
    groups = (path.glob("*.ttl") if path.is_dir() else [path] for path in conventions or ())
    return [*chain.from_iterable(groups), *(lexicon or ())]


def is_among(path: Path, files: Iterable[Path | None]) -> bool:
    return path.resolve() in {file.resolve() for file in files if file}


def check_output(
    files: Sequence[Path], output: Path | None, format: str = "", also_read: Sequence[Path] = ()
) -> None:
    """Before any work, which can take hours."""
    if format == "xlsx" and output is None and sys.stdout.isatty():
        raise InputError("a workbook cannot be shown on a terminal: name a file with -o")
    # A CSV sheet repeats every cell of its input, so it alone may take the input's place.
    repeats_input = output and (format, output.suffix) == ("csv", ".csv")
    if output and is_among(output, also_read if repeats_input else [*files, *also_read]):
        raise InputError(f"{output}: is also the input, and would be lost: name another file")


def read_files(
    files: Sequence[Path],
    from_: str = "",
    encoding: str = "",
    sheet: str = "",
    columns: Iterable[str] | None = None,
) -> Iterator[Row]:
    from lodnames.formats.reading import ReadOptions, read_rows

    options = ReadOptions(
        format=from_, encoding=encoding, sheet=sheet, columns=tuple(columns or ()), notify=say
    )
    for file in files:
        yield from read_rows(file, options)


def read_records(rows: Iterable[Row], settings: "Settings") -> tuple[list["Record"], int]:
    """All the records, and how many rows were refused. Each refusal is reported."""
    from lodnames.authority.cataloguer import Cataloguer
    from lodnames.authority.compilation import compile_records
    from lodnames.authority.styles import with_style

    settings, rows = with_style(settings, rows)
    if settings.style != "mixed":
        say(style_note(settings.style))
    with progress("rows") as advance:
        records, refusals = compile_records(_counted(rows, advance), Cataloguer(settings))
    for row, reason in refusals:
        say_refused(row, reason)
    return records, len(refusals)


def _counted(rows: Iterable[Row], advance: Callable[[int], None]) -> Iterator[Row]:
    for row in rows:
        yield row
        advance(1)
