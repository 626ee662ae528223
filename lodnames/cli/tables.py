"""Findings as CSV or JSON, for the commands that list them."""

from collections.abc import Mapping, Sequence
from typing import Annotated, BinaryIO, Literal

from typer import Option

ListFormat = Annotated[
    Literal["text", "csv", "json"] | None,
    Option("--format", help="How to list them; else by OUT's extension, or as text."),
]


def write_findings(
    findings: Sequence[Mapping[str, object]], columns: Sequence[str], format: str, stream: BinaryIO
) -> None:
    import orjson

    from lodnames.formats.tables.csv_sheet import write_table
    from lodnames.formats.tables.sheet import cell_text

    if format == "json":
        stream.write(orjson.dumps(findings, option=orjson.OPT_INDENT_2) + b"\n")
    else:
        rows = ([cell_text(finding[column]) for column in columns] for finding in findings)
        write_table([columns, *rows], stream)
