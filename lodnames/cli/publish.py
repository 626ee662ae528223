"""The command `lodnames publish`."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer
from typer import Option

from lodnames.cli import options
from lodnames.cli.files import (
    load_public_records,
)
from lodnames.cli.reporting import progress, say
from lodnames.messages import counted

if TYPE_CHECKING:
    from lodnames.web.site import Site

_ID_SHOWN = 60  # characters


def publish(
    files: options.Files,
    output: Annotated[
        Path,
        Option("--output", "-o", metavar="DIR", help="The folder to write the site to."),
    ],
    language: Annotated[
        Literal["es", "en"], Option("--lang", help="The language that pages open in.")
    ] = "es",
    *,
    cataloguing: options.Cataloguing,
    reading: options.Reading,
    description: options.Description,
) -> None:
    """Write a static site of the records and the conventions, for any file host."""
    from lodnames.conventions import conventions_with
    from lodnames.web.folders import check_replaceable
    from lodnames.web.publishing import write_site
    from lodnames.web.site import Site

    settings = cataloguing.settings()
    check_replaceable(output)
    items = reading.read(files)
    records, _, dataset, refused = load_public_records(
        files, items, settings, description.dataset()
    )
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


def say_unresolved(site: "Site", reasons: dict[str, str]) -> None:
    from lodnames.authority.identifiers import DEFAULT_BASE

    for id, reason in reasons.items():
        folder = site.addresses.folder(id)
        shown = id if len(id) <= _ID_SHOWN else id[:_ID_SHOWN] + "…"
        say(f'The IRI of "{shown}" will not resolve: {reason}. Its page is {folder}')
    if site.dataset.base == DEFAULT_BASE:
        say(f"IRIs begin with {DEFAULT_BASE}: set your own with --base.")
    elif not site.addresses.resolves:
        say(f"IRIs under {site.dataset.base} are not web addresses, and will not resolve.")
