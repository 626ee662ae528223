"""lodnames audit"""

from typing import TYPE_CHECKING

import typer

from lodnames.cli import options
from lodnames.cli.messages import counted, progress, say, say_refused
from lodnames.cli.tables import ListFormat, write_findings
from lodnames.errors import InputError, RefusedNameError
from lodnames.files import open_output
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
    convention: options.Convention = "",
    format: ListFormat = None,
    output: options.Output = None,
    from_: options.From = "",
    encoding: options.Encoding = "",
    sheet: options.Sheet = "",
    column: options.Columns = None,
    conventions: options.ConventionFiles = None,
    lexicon: options.Lexicon = None,
) -> None:
    """Check existing headings against a convention, and propose the right forms."""
    from lodnames.authority.audit import audit as audit_row
    from lodnames.authority.cataloguer import Cataloguer, Settings

    options.check_output(files, output, also_read=options.local_files(conventions, lexicon))
    chosen = format or options.format_of(output, "csv", "json") or "text"
    cataloguer = Cataloguer(Settings.load(convention, conventions, lexicon))
    findings: list[Finding] = []
    checked = refused = 0
    with progress("headings") as advance:
        for row in options.read_files(files, from_, encoding, sheet, column):
            try:
                findings += filter(None, [audit_row(row, cataloguer)])
                checked += 1
            except RefusedNameError as error:
                say_refused(row, str(error))
                refused += 1
            advance(1)
    if not checked and not refused:
        raise InputError(f"{', '.join(map(str, files))}: there is no heading to check")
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
