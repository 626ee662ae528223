"""The commands that examine an authority file: `lodnames audit` and `lodnames duplicates`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import typer

from lodnames.cli import options
from lodnames.cli.files import check_output, format_of, load_records, named
from lodnames.cli.reporting import (
    aligned,
    progress,
    say,
    say_nothing_written,
    say_refused,
    write_findings,
)
from lodnames.errors import InputError, RefusedNameError
from lodnames.files import open_output
from lodnames.messages import counted
from lodnames.model import as_row
from lodnames.text import printable

if TYPE_CHECKING:
    from lodnames.authority.audit import Finding
    from lodnames.authority.duplicates import Group

_FINDING_COLUMNS = (
    *("file", "row", "id", "convention"),
    *("heading", "expected", "verdict", "rule", "section"),
    *("review", "known"),
)
_VERBS = {
    "wrong": "should be",
    "doubtful": "may need to be",
    "style": "differs only in house style from",
}
_GROUP_COLUMNS = ("group", "id", "heading", "reasons")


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
    from lodnames.authority.dataset import Dataset
    from lodnames.authority.inference import infer_defaults

    check_output(output, [*files, *cataloguing.files])
    chosen = format or format_of(output, "csv", "json") or "text"
    given = cataloguing.settings(), Dataset()
    items, settings, _, _ = infer_defaults(reading.read(files), *given, notify=say)
    cataloguer = Cataloguer(settings)
    findings: list[Finding] = []
    checked = refused = 0
    with progress("headings") as advance:
        for item in items:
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
    findings.sort(key=lambda finding: finding.verdict == "style")
    with open_output(output) as stream:
        if chosen == "text":
            stream.writelines(_sentence(finding).encode() for finding in findings)
        else:
            write_findings(list(map(_fields, findings)), _FINDING_COLUMNS, chosen, stream)
    count = Counter[str](finding.verdict for finding in findings)
    say(
        f"Checked {counted(checked, 'heading')}: {count['wrong']:,} wrong, "
        f"{count['doubtful']:,} doubtful"
        + f", {count['style']:,} in another house style" * bool(count["style"])
        + f"; {counted(refused, 'row')} refused."
    )
    raise typer.Exit(1 if count["wrong"] or count["style"] or refused else 0)


def _sentence(finding: "Finding") -> str:
    proposed, rule = finding.proposed.text, finding.proposed.rule
    lines = [flag.say() for flag in finding.flags]
    if proposed == finding.heading:
        statement = "wants review"
    else:
        statement = f'{_VERBS[finding.verdict]} "{proposed}"'
        if finding.known:
            lines.append(f"Known: {finding.known}")
        elif finding.verdict != "style":
            lines.append(f"{rule.labels['en']} ({rule.citation})")
    first = f'{finding.row.location}: "{finding.heading}" {statement}'
    return printable("\n    ".join([first, *lines]) + "\n")


def _fields(finding: "Finding") -> dict[str, object]:
    row, proposed = finding.row, finding.proposed
    values = (
        printable(row.source),
        row.number,
        row.id,
        finding.convention.tag,
        finding.heading,
        proposed.text,
        finding.verdict.value,
        proposed.rule.iri,
        proposed.rule.citation,
        [flag.say() for flag in finding.flags],
        finding.known.id if finding.known else None,
    )
    return dict(zip(_FINDING_COLUMNS, values, strict=True))


def duplicates(
    files: options.Files,
    format: options.ListFormat = None,
    output: options.Output = None,
    *,
    reading: options.Reading,
    cataloguing: options.Cataloguing,
) -> None:
    """List records that are likely to be one person's, with the reasons. Nothing is merged."""
    from lodnames.authority.dataset import Dataset
    from lodnames.authority.duplicates import find_duplicates

    check_output(output, [*files, *cataloguing.files])
    chosen = format or format_of(output, "csv", "json") or "text"
    records, _, _, refused = load_records(reading.read(files), cataloguing.settings(), Dataset())
    if refused and not records and output and output.is_file():
        say_nothing_written(output)
        raise typer.Exit(1)
    groups = find_duplicates(record for record in records if not record.other_kind)
    with open_output(output) as stream:
        if chosen == "text":
            stream.writelines(f"{line}\n".encode() for line in _lines(groups))
        else:
            write_findings(list(_members(groups)), _GROUP_COLUMNS, chosen, stream)
    found, checked = counted(len(groups), "group"), counted(len(records), "record")
    say(f"{found} of likely duplicates in {checked}.")
    raise typer.Exit(1 if refused else 0)


def _lines(groups: Sequence["Group"]) -> Iterator[str]:
    for number, group in enumerate(groups, 1):
        yield from [""] * (number > 1)
        yield f"Group {number}"
        members = zip(group.records, group.reasons, strict=True)
        yield from aligned([(r.id, r.heading.text, ", ".join(why)) for r, why in members], "  ")


def _members(groups: Sequence["Group"]) -> Iterator[dict[str, object]]:
    for number, group in enumerate(groups, 1):
        for record, reasons in zip(group.records, group.reasons, strict=True):
            yield dict(
                zip(_GROUP_COLUMNS, (number, record.id, record.heading.text, reasons), strict=True)
            )
