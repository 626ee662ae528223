"""lodnames duplicates"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import typer

from lodnames.cli import options
from lodnames.cli.messages import aligned, counted, say
from lodnames.cli.tables import ListFormat, write_findings
from lodnames.files import open_output

if TYPE_CHECKING:
    from lodnames.authority.duplicates import Group

_COLUMNS = ("group", "id", "heading", "reasons")


def duplicates(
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
    style: options.Style = None,
) -> None:
    """List records that are likely to be one person's, with the reasons. Nothing is merged."""
    from lodnames.authority.cataloguer import Settings
    from lodnames.authority.duplicates import find_duplicates

    options.check_output(files, output, also_read=options.local_files(conventions, lexicon))
    chosen = format or options.format_of(output, "csv", "json") or "text"
    settings = Settings.load(convention, conventions, lexicon, style)
    records, refused = options.read_records(
        options.read_files(files, from_, encoding, sheet, column), settings
    )
    groups = find_duplicates(records)
    with open_output(output) as stream:
        if chosen == "text":
            stream.writelines(f"{line}\n".encode() for line in _lines(groups))
        else:
            write_findings(list(_members(groups)), _COLUMNS, chosen, stream)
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
                zip(_COLUMNS, (number, record.id, record.heading.text, reasons), strict=True)
            )
