"""lodnames convert"""

import gc
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from lodnames.cli import options
from lodnames.cli.messages import (
    EXAMPLES_SHOWN,
    counted,
    progress,
    say,
    say_faults,
    say_refused,
    style_note,
)
from lodnames.errors import InputError
from lodnames.files import open_output

if TYPE_CHECKING:
    from lodnames.conversion import Job, Outcome


def convert(
    files: options.Files,
    convention: options.Convention = "",
    output: options.Output = None,
    to: Annotated[
        str,
        Option(
            "--to",
            metavar="FORMAT",
            help="ttl, nt, jsonld, rdfxml, jsonl, csv, xlsx, marc, marcxml, csl-json or biblatex; "
            "else by OUT's extension, or ttl.",
        ),
    ] = "",
    base: options.Base = "",
    no_validate: Annotated[bool, Option("--no-validate", help="Do not check the output.")] = False,
    engine: options.Engine = "auto",
    sort: Annotated[bool, Option("--sort", help="Write in the language's filing order.")] = False,
    previous: Annotated[
        Path | None,
        Option(
            "--previous",
            metavar="OLD",
            help="The last published file, whose IRIs and headings live on.",
        ),
    ] = None,
    refused: Annotated[
        Path | None,
        Option("--refused", metavar="FILE.csv", help="Save refused rows, with their reasons."),
    ] = None,
    from_: options.From = "",
    encoding: options.Encoding = "",
    sheet: options.Sheet = "",
    column: options.Columns = None,
    conventions: options.ConventionFiles = None,
    lexicon: options.Lexicon = None,
    style: options.Style = None,
    date_style: options.DateStyle = "comma",
    title: options.Title = "",
    description: options.Description = "",
    licence: options.Licence = "",
    publisher: options.Publisher = "",
    agency: options.Agency = "",
    date: options.Date = "",
    jobs: Annotated[
        int, Option("--jobs", metavar="N", min=1, help="How many processes to work in.")
    ] = 1,
    scheduler: Annotated[
        str, Option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.")
    ] = "",
) -> None:
    """Turn lists of names into validated authority records."""
    from lodnames.authority.cataloguer import Cataloguer, Settings
    from lodnames.authority.history import History
    from lodnames.conversion import Job, convert_rows
    from lodnames.conversion.executors import open_workers
    from lodnames.conversion.settling import settle
    from lodnames.formats.writing import Dataset, choose_format

    gc.set_threshold(500_000)  # rarer and longer pauses, which here keep nobody waiting
    format = choose_format(to, output)
    local = options.local_files(conventions, lexicon)
    options.check_output(files, output, format.name, local)
    if refused and options.is_among(refused, [*files, *local, output, previous]):
        raise InputError(f"{refused}: --refused needs a file of its own")
    settings = Settings.load(convention, conventions, lexicon, style, date_style)
    history = History(options.read_files([previous]), Cataloguer(settings)) if previous else None
    rows = options.read_files(files, from_, encoding, sheet, column)
    given = Dataset(base, title, description, licence, publisher, "", agency, date)
    rows, settings, dataset, is_empty = settle(
        rows, settings, given, history.first if history else None
    )
    if is_empty:
        raise InputError(f"{', '.join(map(str, files))}: there is no name to convert")
    if history and history.base not in ("", dataset.base):
        raise InputError(
            f"{previous}: its IRIs begin with {history.base}, and --base would move them all"
        )
    job = Job(settings, format.name, dataset, None if no_validate else engine, sort)
    with (
        open_workers(jobs, scheduler) as workers,
        open_output(output) as stream,
        progress("rows", lambda: _line_count(files)) as advance,
    ):
        outcome = convert_rows(rows, job, stream, workers, history, advance)
        if refused:
            _save_refused(outcome, refused)
    _report(outcome, job, saved=bool(refused))
    raise typer.Exit(0 if outcome.is_clean else 1)


def _line_count(files: Sequence[Path]) -> int | None:
    """Near enough to the number of rows for a progress bar, where a row is a line."""
    if not all(f.suffix in (".csv", ".tsv", ".txt", ".jsonl") and f.is_file() for f in files):
        return None
    return sum(chunk.count(b"\n") for file in files for chunk in _chunks(file))


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(lambda: file.read(1 << 20), b"")


def _save_refused(outcome: "Outcome", path: Path) -> None:
    from lodnames.formats.tables.csv_sheet import write_table
    from lodnames.formats.tables.sheet import refused_table

    with open_output(path) as stream:
        write_table(refused_table(outcome.refusals), stream)


def _report(outcome: "Outcome", job: "Job", saved: bool) -> None:
    for row, reason in outcome.refusals:
        say_refused(row, reason)
    say_faults(outcome.faults, outcome.records)
    say(
        f"Read {counted(outcome.read, 'row')}: {outcome.written:,} written as "
        f"{counted(outcome.records, 'record')}, {len(outcome.refusals):,} refused."
    )
    if outcome.refusals and not saved:
        say("To save the refused rows with their reasons, add --refused FILE.csv.")
    for note in _notes(outcome, job):
        say(note)


def _notes(outcome: "Outcome", job: "Job") -> Iterator[str]:
    from lodnames.authority.identifiers import DEFAULT_BASE
    from lodnames.authority.styles import FEWEST
    from lodnames.formats.writing import FORMATS

    format = FORMATS[job.format]
    if count := outcome.repeats:
        yield f"{counted(count, 'row')} repeated an earlier id or name, and went into its record."
    if count := outcome.distinguished:
        yield f"{counted(count, 'heading')} got an addition, to tell namesakes apart."
    if count := outcome.withdrawn:
        yield f"{counted(count, 'record')} of the previous file had no row: kept as deprecated."
    if ids := outcome.unknown_replaced[:EXAMPLES_SHOWN]:
        yield f"Not replaced, being still listed or in no --previous file: {', '.join(ids)}."
    if count := outcome.doubtful:
        how = "" if format.per_row else "convert with -o review.xlsx or --to csv, and "
        yield f"{counted(count, 'row wants', 'rows want')} review: {how}see the review column."
    if job.settings.style != "mixed" or outcome.read >= FEWEST:
        yield style_note(job.settings.style)
    if format.authorities and job.engine and not outcome.faults:
        yield "The records conform to the shapes."
    if format.authorities and job.dataset.base == DEFAULT_BASE:
        yield f"IRIs begin with {DEFAULT_BASE}: set your own with --base."
