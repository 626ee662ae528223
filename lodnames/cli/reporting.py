"""What the commands tell the user: notes, refusals, tables and progress."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from lodnames.messages import counted
from lodnames.model import Row
from lodnames.text import printable

if TYPE_CHECKING:
    from lodnames.conversion import Outcome
    from lodnames.validation import Fault

EXAMPLES_SHOWN = 10
_SHOWN = 60  # characters of a refused name


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def aligned(rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """Lay out rows of equal length in columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [(indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows]


def say_refused(row: Row, reason: str) -> None:
    name = " ".join(row.typed_name.split())
    name = name if len(name) <= _SHOWN else name[:_SHOWN] + "…"
    say(
        f'{row.location}: refused "{name}": {reason}'
        if name
        else f"{row.location}: refused: {reason}"
    )


def style_note(style: str) -> str:
    return f"Names were read in the {style} style; --style {style} pins it."


def say_losses(losses: Mapping[str, int], target: str) -> None:
    if losses:
        names = sorted(losses, key=lambda name: (-losses[name], name))
        listed = ", ".join(f"{name} ({losses[name]:,})" for name in names)
        say(f"Fields and statements not carried over to {target}: {listed}.")


def say_private(count: int) -> None:
    if count:
        what = "nonpublic notes, addresses, gender and local fields"
        say(f"Left out {counted(count, 'private field')} ({what}).")


def say_outcome(outcome: "Outcome", format: str) -> None:
    """Report what every conversion must: the refused rows, the faults and the losses."""
    for row, reason in outcome.refusals:
        say_refused(row, reason)
    say_faults(outcome.faults, outcome.records)
    say_losses(outcome.losses, format)


def say_faults(faults: Iterable["Fault"], records: int) -> None:
    """Show a few faults of each kind. `validate` lists them all."""
    if any(faults):
        from lodnames.validation.report import report_text

        say(report_text(faults, records, most=EXAMPLES_SHOWN))


@contextmanager
def progress(
    what: str, total: Callable[[], int | None] = lambda: None
) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount done. The bar is shown only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(), "{task.completed:,.0f} " + what, TimeElapsedColumn())
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(what, total=total())
        yield lambda done: bar.advance(task, done)


def write_findings(
    findings: Sequence[Mapping[str, object]], columns: Sequence[str], format: str, stream: BinaryIO
) -> None:
    from msgspec import json

    from lodnames.formats.tables.review_sheet import cell_text, write_table

    if format == "json":
        stream.write(json.format(json.encode(findings), indent=2) + b"\n")
    else:
        rows = ([cell_text(finding[column]) for column in columns] for finding in findings)
        write_table([columns, *rows], stream)


def say_nothing_written(output: Path | None) -> None:
    kept = f", and {output} is as it was" if output and output.is_file() else ""
    say(f"Every row was refused, so nothing was written{kept}.")
