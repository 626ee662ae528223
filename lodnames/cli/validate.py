"""The commands `lodnames validate` and `lodnames shapes`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer
from typer import Option

from lodnames.cli import options
from lodnames.cli.files import check_output, local_files
from lodnames.cli.reporting import progress, say
from lodnames.files import open_output

if TYPE_CHECKING:
    from lodnames.validation import Report

_FORMATS = {".json": "json", ".ttl": "ttl", ".xml": "junit"}


def validate(
    files: options.Files,
    convention: options.AssumedConvention = "",
    conventions: options.ConventionFiles = None,
    shapes: Annotated[
        list[Path] | None, Option("--shapes", metavar="FILE", help="Add your own shapes.")
    ] = None,
    engine: options.Engine = "auto",
    format: Annotated[
        Literal["text", "json", "ttl", "junit"] | None,
        Option("--format", help="The report's format. Without it, OUT's extension decides."),
    ] = None,
    language: Annotated[
        Literal["en", "es"], Option("--lang", help="The language of the report.")
    ] = "en",
    strict: Annotated[bool, Option("--strict", help="Exit 1 on warnings too.")] = False,
    output: options.Output = None,
) -> None:
    """Check authority records in RDF against the shapes and the conventions."""
    from lodnames.conventions import load_conventions
    from lodnames.errors import ConventionError
    from lodnames.validation import Report, validate_files
    from lodnames.validation.checker import is_convention_file

    check_output(output, [*files, *(shapes or ()), *local_files(conventions)])
    chosen = format or _FORMATS.get(output.suffix.lower() if output else "", "text")
    drafts = list(filter(is_convention_file, files))
    load_conventions(conventions or ())  # a fault in these stops the command; one in FILE is data
    try:
        known = load_conventions(dict.fromkeys([*(conventions or ()), *drafts]))
    except ConventionError as error:
        say(str(error))
        raise typer.Exit(1) from None
    for draft in drafts:
        say(f"{draft}: is a convention file, and a valid one.")
    records = [file for file in files if file not in drafts]
    report = Report((), 0)
    if records:
        with progress("records") as advance:
            report = validate_files(
                records,
                known,
                convention=convention,
                engine=engine,
                shapes=shapes or (),
                advance=advance,
            )
    elif chosen == "text":
        return
    with open_output(output) as stream:
        stream.write(f"{_format_report(report, chosen, language, strict)}\n".encode())
    if output or chosen != "text":
        say(report.text(language, most=0).rpartition("\n")[2])
    raise typer.Exit(int(any(fault.fails(strict) for fault in report.faults)))


def _format_report(report: "Report", format: str, language: str, strict: bool) -> str:
    match format:
        case "json":
            return report.to_json(language)
        case "ttl":
            return report.to_turtle()
        case "junit":
            return report.to_junit(language, strict)
    return report.text(language)


def shapes(
    convention: options.AssumedConvention = "",
    conventions: options.ConventionFiles = None,
    output: options.Output = None,
) -> None:
    """Write all the SHACL shapes as one Turtle file, for any engine."""
    from lodnames.conventions import load_conventions
    from lodnames.validation import export_shapes

    check_output(output, local_files(conventions))
    turtle = export_shapes(load_conventions(conventions or ()), convention)
    with open_output(output) as stream:
        stream.write(turtle.encode())
