"""Reading the user's files for a command, and making sure that none of them is overwritten."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lodnames.cli.reporting import progress, say, say_losses, say_private, say_refused, style_note
from lodnames.errors import InputError
from lodnames.model import Input

if TYPE_CHECKING:
    from lodnames.authority.cataloguer import Settings
    from lodnames.authority.dataset import Dataset
    from lodnames.authority.record import Record
    from lodnames.conversion.workers import Workers
    from lodnames.web.publication import Publication
    from lodnames.web.storage import StoredRecords


def local_files(
    conventions: Iterable[Path] | None, lexicon: Iterable[Path] | None = None
) -> list[Path]:
    """Return the files that --conventions and --lexicon stand for."""
    groups = (path.glob("*.ttl") if path.is_dir() else [path] for path in conventions or ())
    return [*chain.from_iterable(groups), *(lexicon or ())]


def is_among(path: Path | None, files: Iterable[Path | None]) -> bool:
    """A file may have several names, and standard input may be redirected from it."""
    if path is None or str(path) == "-":
        return False
    for file in filter(None, files):
        with suppress(OSError):
            other = os.fstat(0) if str(file) == "-" else file.stat()
            if path.is_file() and os.path.samestat(path.stat(), other):
                return True
        if path.resolve() == file.resolve():
            return True
    return False


def check_output(output: Path | None, inputs: Iterable[Path | None], format: str = "") -> None:
    """Call this before any work, which can take hours."""
    if format == "xlsx" and output is None and sys.stdout.isatty():
        raise InputError("a workbook cannot be shown on a terminal: name a file with -o")
    if is_among(output, inputs):
        raise InputError(f"{output}: is also the input, and would be lost: name another file")


def format_of(output: Path | None, *formats: str) -> str:
    """Return the format among these that the output's extension names, if any."""
    extension = output.suffix[1:].lower() if output else ""
    return extension if extension in formats else ""


def named(files: Sequence[Path]) -> str:
    return ", ".join(map(str, files))


def public_inputs(items: Iterable[Input]) -> Iterator[Input]:
    """Leave out what a library keeps to itself, and say how much that was."""
    from lodnames.formats.privacy import without_private_parts

    total = 0
    for item, count in map(without_private_parts, items):
        total += count
        yield item
    say_private(total)


class Loaded(NamedTuple):
    records: list["Record"]
    settings: "Settings"
    dataset: "Dataset"
    refused: int


def load_records(items: Iterable[Input], settings: "Settings", dataset: "Dataset") -> Loaded:
    """Make all the records in memory, and report each refusal."""
    from lodnames.authority.cataloguer import cataloguer_for
    from lodnames.authority.file import Compilation
    from lodnames.authority.inference import infer_defaults

    items, settings, dataset, _ = infer_defaults(items, settings, dataset, notify=say)
    if settings.style != "mixed":
        say(style_note(settings.style))
    with progress("rows") as advance:
        file = Compilation(_counted(items, advance), cataloguer_for(settings))
    for row, reason in file.refusals:
        say_refused(row, reason)
    dataset = dataset._replace(sources=file.file_statements)
    return Loaded(file.records, settings, dataset, len(file.refusals))


def load_public_records(
    files: Sequence[Path], items: Iterable[Input], publication: "Publication", workers: "Workers"
) -> "StoredRecords":
    """Store the records for a site, and report the refusals and what each format will lack."""
    from lodnames.authority.inference import infer_defaults
    from lodnames.web.storage import StoredRecords

    given = publication.settings, publication.dataset
    items, settings, dataset, _ = infer_defaults(public_inputs(items), *given, notify=say)
    if settings.style != "mixed":
        say(style_note(settings.style))
    with progress("rows") as advance:
        publication = publication._replace(settings=settings, dataset=dataset)
        stored = StoredRecords(items, publication, workers, advance)
    for row, reason in stored.refusals:
        say_refused(row, reason)
    if files and not stored:
        raise InputError(f"{named(files)}: there is no name to make a record of")
    for label in sorted({label for label, _ in stored.losses}):
        losses = {name: count for (form, name), count in stored.losses.items() if form == label}
        say_losses(losses, f"the site's {label}")
    return stored


def _counted(items: Iterable[Input], advance: Callable[[int], None]) -> Iterator[Input]:
    for item in items:
        yield item
        advance(1)
