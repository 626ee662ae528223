"""The command `lodnames duplicates`."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import typer

from lodnames.cli import options
from lodnames.cli.files import (
    check_output,
    format_of,
    load_records,
)
from lodnames.cli.reporting import aligned, say, say_nothing_written, write_findings
from lodnames.files import open_output
from lodnames.messages import counted

if TYPE_CHECKING:
    from lodnames.authority.duplicates import Group

_COLUMNS = ("group", "id", "heading", "reasons")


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
