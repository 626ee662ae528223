"""The command `lodnames convert`."""

import gc
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, BinaryIO

import typer
from typer import Option

from lodnames.cli import options
from lodnames.cli.files import check_output, format_of, is_among, named
from lodnames.cli.reporting import (
    EXAMPLES_SHOWN,
    progress,
    say,
    say_nothing_written,
    say_outcome,
    style_note,
)
from lodnames.errors import InputError
from lodnames.files import Discarded, open_output
from lodnames.messages import counted
from lodnames.model import Input, Row

if TYPE_CHECKING:
    from lodnames.conversion import Job, Outcome


def convert(
    files: options.Files,
    output: options.Output = None,
    to: options.OutputFormat = "",
    no_validate: Annotated[bool, Option("--no-validate", help="Do not check the output.")] = False,
    engine: options.Engine = "auto",
    sort: Annotated[bool, Option("--sort", help="Write in the language's filing order.")] = False,
    previous: Annotated[
        Path | None,
        Option(
            "--previous",
            metavar="OLD",
            help="The previous edition, whose IRIs and former headings are kept.",
        ),
    ] = None,
    refused: Annotated[
        Path | None,
        Option("--refused", metavar="FILE.csv", help="Save refused rows, with their reasons."),
    ] = None,
    jobs: Annotated[
        int, Option("--jobs", metavar="N", min=1, help="How many processes to work in.")
    ] = 1,
    scheduler: Annotated[
        str, Option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.")
    ] = "",
    *,
    cataloguing: options.Cataloguing,
    reading: options.Reading,
    description: options.MarcDescription,
) -> None:
    """Make validated authority records from lists of names, or convert existing records."""
    from lodnames.authority.cataloguer import Cataloguer
    from lodnames.authority.history import History
    from lodnames.authority.inference import infer_defaults
    from lodnames.conversion import Job, run_conversion
    from lodnames.conversion.workers import open_workers
    from lodnames.formats.writing import choose_format

    gc.set_threshold(500_000)  # the pauses are then rarer and longer, and here nobody is waiting
    format = choose_format(to, output)
    # A CSV sheet repeats the cells of its input, so it alone may take the input's place.
    in_place = format.name == "csv" == format_of(output, "csv") and is_among(output, files)
    check_output(output, [*([] if in_place else files), *cataloguing.files], format.name)
    if is_among(refused, [*files, *cataloguing.files, output, previous]):
        raise InputError(f"{refused}: --refused needs a file of its own")
    settings, history = cataloguing.settings(), None
    if previous:
        earlier = options.Reading(all_kinds=reading.all_kinds).read([previous])
        history = History(earlier, Cataloguer(settings))
        if is_among(output, [previous]) and history.family != format.family:
            raise InputError(f"{output}: is the previous edition, and {format.name} cannot hold it")
    overwritten = Counter[str]()
    items = reading.read(files)
    if format.name in ("csv", "xlsx"):
        items = _noting_overwritten_cells(items, overwritten)
    items, settings, dataset, is_empty = infer_defaults(
        items, settings, description.dataset(), history.first if history else None, say
    )
    if is_empty:
        raise InputError(f"{named(files)}: there is no name to convert")
    if history and history.base not in ("", dataset.base):
        raise InputError(
            f"{previous}: its IRIs begin with {history.base}, and --base would move them all"
        )
    job = Job(settings, format.name, dataset, None if no_validate else engine, sort)
    # A sheet of refused rows is of use, unless it takes the place of an earlier file.
    needs_records = not format.per_row or bool(output and output.is_file())
    with (
        open_workers(jobs, scheduler) as workers,
        open_output(output) as stream,
        progress("rows", lambda: _line_count(files)) as advance,
    ):
        outcome = run_conversion(items, job, stream, workers, history, advance=advance)
        if in_place and output and outcome.records:
            _check_cells_survive(output, stream, reading)
        if refused:
            _save_refused(outcome, refused)
        if needs_records and not outcome.records:
            raise Discarded
    outcome.losses.update(overwritten)
    _report(outcome, job, saved=bool(refused))
    if needs_records and not outcome.records:
        say_nothing_written(output)
    raise typer.Exit(0 if outcome.is_clean else 1)


def _noting_overwritten_cells(items: Iterator[Input], found: Counter[str]) -> Iterator[Input]:
    from lodnames.formats.tables.overwriting import overwritten_columns

    for item in items:
        if isinstance(item, Row):
            found.update(f"your column {h}" for h in overwritten_columns(item.columns, item.cells))
        yield item


def _check_cells_survive(path: Path, sheet: BinaryIO, reading: options.Reading) -> None:
    from lodnames.formats.tables.overwriting import lost_cells

    if lost := lost_cells(path, sheet, reading.options):
        raise InputError(
            f"{path}: is also the input, and some of it would be lost "
            f"({', '.join(lost[:EXAMPLES_SHOWN])}): name another file"
        )


def _line_count(files: Sequence[Path]) -> int | None:
    """Estimate the number of rows for the progress bar, in formats where a row is a line."""
    if not all(f.suffix in (".csv", ".tsv", ".txt", ".jsonl") and f.is_file() for f in files):
        return None
    return sum(chunk.count(b"\n") for file in files for chunk in _chunks(file))


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(lambda: file.read(1 << 20), b"")


def _save_refused(outcome: "Outcome", path: Path) -> None:
    from lodnames.formats.tables.review_sheet import refused_table, write_table

    with open_output(path) as stream:
        write_table(refused_table(outcome.refusals), stream)


def _report(outcome: "Outcome", job: "Job", saved: bool) -> None:
    say_outcome(outcome, job.format)
    say(
        f"Read {counted(outcome.read, 'row')}: {outcome.written:,} written as "
        f"{counted(outcome.records, 'record')}, {len(outcome.refusals):,} refused."
    )
    if outcome.refusals and not saved:
        say("To save the refused rows with their reasons, add --refused FILE.csv.")
    for note in _notes(outcome, job) if outcome.records else ():
        say(note)


def _notes(outcome: "Outcome", job: "Job") -> Iterator[str]:
    from lodnames.authority.identifiers import DEFAULT_BASE
    from lodnames.authority.inference import FEWEST
    from lodnames.formats.writing import FORMATS

    format = FORMATS[job.format]
    if known := job.settings.known:
        source = f"{known.name} ({counted(known.size, 'record')})"
        yield f"{counted(outcome.known, 'row')} took a known heading from {source}."
    if count := outcome.repeats:
        yield f"{counted(count, 'row')} repeated an earlier id or name, and went into its record."
    if count := outcome.separated:
        yield f"{counted(count, 'record')} got another id, to keep different people apart."
    if count := outcome.dropped_links:
        yield f"{counted(count, 'link')} of the previous file had no cell in the list: left out."
    if count := outcome.distinguished:
        yield f"{counted(count, 'heading')} got an addition, to tell namesakes apart."
    if count := outcome.withdrawn:
        yield f"{counted(count, 'record')} of the previous file had no row: kept as deprecated."
    if ids := outcome.unknown_replaced[:EXAMPLES_SHOWN]:
        yield f"Not replaced, being still listed or in no --previous file: {', '.join(ids)}."
    if count := outcome.flagged:
        how = "" if format.per_row else "convert with -o review.xlsx or --to csv, and "
        verb = "wants" if count == 1 else "want"
        yield f"{counted(count, 'row')} {verb} review: {how}see the review column."
    if job.settings.style != "mixed" or outcome.read >= FEWEST:
        yield style_note(job.settings.style)
    if format.holds_records and job.engine and not outcome.faults:
        yield "The records conform to the shapes."
    if format.holds_records and job.dataset.base == DEFAULT_BASE and outcome.uses_base:
        yield f"IRIs begin with {DEFAULT_BASE}: set your own with --base."
