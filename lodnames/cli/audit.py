"""The command `lodnames audit`."""

from typing import TYPE_CHECKING

import typer

from lodnames.cli import options
from lodnames.cli.files import (
    check_output,
    format_of,
    named,
)
from lodnames.cli.reporting import progress, say, say_nothing_written, say_refused, write_findings
from lodnames.errors import InputError, RefusedNameError
from lodnames.files import open_output
from lodnames.messages import counted
from lodnames.model import as_row
from lodnames.text import printable

if TYPE_CHECKING:
    from lodnames.authority.audit import Finding

_COLUMNS = (
    "file",
    "row",
    "id",
    "convention",
    "heading",
    "expected",
    "verdict",
    "rule",
    "section",
)


def audit(
    files: options.Files,
    format: options.ListFormat = None,
    output: options.Output = None,
    *,
    reading: options.Reading,
    cataloguing: options.Conventions,
) -> None:
    """Check existing headings against a convention, and propose the right forms."""
    from lodnames.authority.audit import audit as audit_row
    from lodnames.authority.cataloguer import Cataloguer

    check_output(output, [*files, *cataloguing.files])
    chosen = format or format_of(output, "csv", "json") or "text"
    cataloguer = Cataloguer(cataloguing.settings())
    findings: list[Finding] = []
    checked = refused = 0
    with progress("headings") as advance:
        for item in reading.read(files):
            try:
                findings += filter(None, [audit_row(item, cataloguer)])
                checked += 1
            except RefusedNameError as error:
                say_refused(as_row(item), str(error))
                refused += 1
            advance(1)
    if not checked and not refused:
        raise InputError(f"{named(files)}: there is no heading to check")
    if not checked and output and output.is_file():
        say_nothing_written(output)
        raise typer.Exit(1)
    with open_output(output) as stream:
        if chosen == "text":
            stream.writelines(_sentence(finding).encode() for finding in findings)
        else:
            write_findings(list(map(_fields, findings)), _COLUMNS, chosen, stream)
    wrong = sum(finding.certain for finding in findings)
    say(
        f"Checked {counted(checked, 'heading')}: {wrong:,} wrong, "
        f"{len(findings) - wrong:,} doubtful; {counted(refused, 'row')} refused."
    )
    raise typer.Exit(1 if wrong or refused else 0)


def _sentence(finding: "Finding") -> str:
    verb, rule = "should be" if finding.certain else "may need to be", finding.proposed.rule
    return printable(
        f'{finding.row.location}: "{finding.heading}" {verb} "{finding.proposed.text}"\n'
        f"    {rule.labels['en']} ({rule.citation})\n"
    )


def _fields(finding: "Finding") -> dict[str, object]:
    row, proposed = finding.row, finding.proposed
    values = (
        printable(row.source),
        row.number,
        row.id,
        finding.convention.tag,
        finding.heading,
        proposed.text,
        "wrong" if finding.certain else "doubtful",
        proposed.rule.iri,
        proposed.rule.citation,
    )
    return dict(zip(_COLUMNS, values, strict=True))
