"""What the commands tell the user: notes, refusals, tables and progress."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from lodnames.model import Row
from lodnames.text import printable

if TYPE_CHECKING:
    from lodnames.validation import Fault

EXAMPLES_SHOWN = 10
_SHOWN = 60  # characters of a refused name


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def aligned(rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """Rows of equal length as lines, in columns."""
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


def say_faults(faults: Iterable["Fault"], records: int) -> None:
    """A few of each kind; `validate` lists them all."""
    if found := tuple(faults):
        from lodnames.validation import Report

        say(Report(found, records).text(most=EXAMPLES_SHOWN))


@contextmanager
def progress(
    what: str, total: Callable[[], int | None] = lambda: None
) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with each amount done. Only a terminal is shown a bar."""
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
