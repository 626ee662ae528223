"""The command line: thin functions that read the options and call the library."""

import atexit
import gc
import io
import os
import signal
import sys
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from lodnames.cli.options import with_groups
from lodnames.cli.reporting import say
from lodnames.errors import LodnamesError

COMMANDS = (
    "heading",
    "convert",
    "validate",
    "audit",
    "duplicates",
    "conventions",
    "query",
    "shapes",
    "publish",
    "serve",
    "link",
    "push",
)

# Any other command is in the module of its own name.
_MODULES = {"duplicates": "audit", "conventions": "query", "shapes": "validate", "serve": "publish"}

COULD_NOT_RUN = 2


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"lodnames {version('lodnames')}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Personal names as library headings and validated authority records, by IFLA's conventions.

    Exit 0: done. Exit 1: done, but rows were refused or the data has faults. Exit 2: could not run.
    """


def application(names: tuple[str, ...] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        callback=_overview,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in names:
        module = import_module(f"{__name__}.{_MODULES.get(name, name)}")
        app.command(name)(with_groups(getattr(module, name)))
    return app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    gc.set_threshold(50_000, 50, 100)  # records are millions of tuples, with no cycles
    atexit.register(gc.freeze)  # else Python searches every cache for them once more, as it leaves
    # Unwinding, unlike the default, removes a half-written file.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    asked = tuple(name for name in sys.argv[1:2] if name in COMMANDS)
    command = typer.main.get_command(application(asked or COMMANDS))
    try:
        try:
            command(prog_name="lodnames")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        _leave_closed_pipe()
    except SystemExit as leaving:
        if isinstance(leaving.__context__, BrokenPipeError):  # typer would call that a fault
            _leave_closed_pipe()
        raise
    except LodnamesError as error:
        _fail(str(error))
    except OSError as error:
        _fail(
            f"{error.filename}: {error.strerror}"
            if error.filename
            else error.strerror or str(error)
        )
    except Exception as error:
        if os.environ.get("LODNAMES_DEBUG"):
            raise
        _fail(f"a fault in lodnames itself ({error!r}); LODNAMES_DEBUG=1 shows where")


def _fail(message: str) -> NoReturn:
    say(f"Error: {message}")
    _silence_output()
    sys.exit(COULD_NOT_RUN)


def _leave_closed_pipe() -> NoReturn:
    """A program such as `head` has closed the pipe, which is not an error."""
    _silence_output()
    sys.exit(0)


def _silence_output() -> None:
    # Python flushes once more as it exits, and would fail again.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
