"""lodnames publish"""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer
from typer import Option

from lodnames.cli import options
from lodnames.cli.messages import counted, progress, say
from lodnames.errors import InputError
from lodnames.model import Row

if TYPE_CHECKING:
    from lodnames.authority.cataloguer import Settings
    from lodnames.authority.dataset import Dataset
    from lodnames.authority.record import Record
    from lodnames.web.site import Site

_ID_SHOWN = 60  # characters


def publish(
    files: options.Files,
    output: Annotated[
        Path,
        Option("--output", "-o", metavar="DIR", help="The folder that the base will stand for."),
    ],
    base: options.Base = "",
    language: Annotated[
        Literal["es", "en"], Option("--lang", help="The language that pages open in.")
    ] = "es",
    title: options.Title = "",
    description: options.Description = "",
    licence: options.Licence = "",
    publisher: options.Publisher = "",
    convention: options.Convention = "",
    from_: options.From = "",
    encoding: options.Encoding = "",
    sheet: options.Sheet = "",
    column: options.Columns = None,
    conventions: options.ConventionFiles = None,
    lexicon: options.Lexicon = None,
    style: options.Style = None,
    date_style: options.DateStyle = "comma",
) -> None:
    """Write a static site of the records and the conventions, for any file host."""
    from lodnames.authority.cataloguer import Settings
    from lodnames.authority.dataset import Dataset
    from lodnames.conventions import conventions_with
    from lodnames.web.folders import check_replaceable
    from lodnames.web.publishing import write_site
    from lodnames.web.site import Site

    settings = Settings.load(convention, conventions, lexicon, style, date_style)
    check_replaceable(output)
    rows = options.read_files(files, from_, encoding, sheet, column)
    given = Dataset(base, title, description, licence, publisher, "")
    records, dataset, refused = read_authority_file(files, rows, given, settings)
    site = Site(records, dataset, conventions_with(settings.convention_files))
    with progress("records", lambda: len(records)) as advance:
        unresolved = write_site(site, output, language, advance)
    say(
        f"Published {counted(len(records), 'record')} in {output}"
        + f"; {counted(refused, 'row')} refused" * bool(refused)
        + "."
    )
    for id, twin in site.addresses.twins.items():
        if id not in unresolved:
            say(
                f'The ids "{twin}" and "{id}" differ only in case: on a host that ignores case, '
                "one of their IRIs will not resolve."
            )
    keys = Counter(record.key for record in site.current)
    if shared := sum(count for count in keys.values() if count > 1):
        say(f"{shared:,} records share their heading with another: `lodnames validate` lists them.")
    say_unresolved(site, unresolved)
    raise typer.Exit(1 if refused or unresolved else 0)


def read_authority_file(
    files: list[Path], rows: Iterator[Row], given: "Dataset", settings: "Settings"
) -> tuple[list["Record"], "Dataset", int]:
    """The records, what their file says of itself, and how many rows were refused."""
    from lodnames.conversion.settling import settle

    rows, settings, dataset, _ = settle(rows, settings, given)
    records, refused = options.read_records(rows, settings)
    if files and not records:
        raise InputError(f"{', '.join(map(str, files))}: there is no name to make a record of")
    return records, dataset, refused


def say_unresolved(site: "Site", reasons: dict[str, str]) -> None:
    from lodnames.authority.identifiers import DEFAULT_BASE

    for id, reason in reasons.items():
        folder = site.addresses.folder(id)
        shown = id if len(id) <= _ID_SHOWN else id[:_ID_SHOWN] + "…"
        say(f'The IRI of "{shown}" will not resolve: {reason}. Its page is {folder}')
    if site.dataset.base == DEFAULT_BASE:
        say(f"IRIs begin with {DEFAULT_BASE}: set your own with --base.")
    elif not site.addresses.resolves:
        say(f"IRIs under {site.dataset.base} are no paths on the web, and will not resolve.")
