"""The commands `lodnames publish` and `lodnames serve`, which give the same site."""

import gc
from collections import Counter
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer
from typer import Argument, Option

from lodnames.cli import options
from lodnames.cli.files import load_public_records
from lodnames.cli.reporting import progress, say, say_losses
from lodnames.errors import InputError
from lodnames.messages import counted

if TYPE_CHECKING:
    from lodnames.web.site import Site

_ID_SHOWN = 60  # characters

_EXTRA = ("starlette", "uvicorn", "python_multipart")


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
    from lodnames.web.publishing import check_replaceable, write_site
    from lodnames.web.site import Site

    settings = cataloguing.settings()
    check_replaceable(output)
    items = reading.read(files)
    records, _, dataset, refused = load_public_records(
        files, items, settings, description.dataset()
    )
    site = Site(records, dataset, conventions_with(settings.convention_files))
    _say_unwritable(site, ["jsonld"])
    with progress("records", lambda: len(records)) as advance:
        unresolved = write_site(site, output, language, advance)
    say(
        f"Published {counted(len(records), 'record')} in {output}"
        + f"; {counted(refused, 'row')} refused" * bool(refused)
        + "."
    )
    for id, twin in site.addresses.twins.items():
        if id not in unresolved and (site.owns_iri(id) or site.owns_iri(twin)):
            say(
                f'The ids "{twin}" and "{id}" differ only in case: on a host that ignores case, '
                "one of their IRIs will not resolve."
            )
    keys = Counter(record.key for record in site.current)
    if shared := sum(count for count in keys.values() if count > 1):
        say(f"{shared:,} records share their heading with another: `lodnames validate` lists them.")
    _say_unresolved(site, unresolved)
    raise typer.Exit(1 if refused or unresolved else 0)


def serve(
    files: Annotated[
        list[Path] | None,
        Argument(metavar="[FILE...]", help="Records to serve. The form for names needs none."),
    ] = None,
    port: Annotated[
        int, Option("--port", metavar="N", min=0, max=65535, help="The port; 0 takes any free one.")
    ] = 8000,
    host: Annotated[
        str,
        Option(
            "--host",
            metavar="ADDRESS",
            help="The address to listen on; 0.0.0.0 lets other machines in.",
        ),
    ] = "127.0.0.1",
    query_timeout: Annotated[
        float,
        Option(
            "--query-timeout", metavar="SECONDS", min=0.5, help="How long a SPARQL query may run."
        ),
    ] = 10,
    *,
    cataloguing: options.Cataloguing,
    reading: options.Reading,
    description: options.Description,
) -> None:
    """Serve a form for names, the records as linked data, SPARQL and OpenRefine reconciliation."""
    if not all(map(find_spec, _EXTRA)):
        raise InputError("serve needs starlette and uvicorn: install lodnames with its serve extra")
    from lodnames.conventions import conventions_with
    from lodnames.web.server.app import SERVICES, application, listen, run, shadowed_ids
    from lodnames.web.site import Site

    settings = cataloguing.settings()
    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        items, given = reading.read(files or []), description.dataset()
        records, _, dataset, _ = load_public_records(files or [], items, settings, given)
        site = Site(records, dataset, conventions_with(settings.convention_files), SERVICES)
        _say_unwritable(site, ["jsonld", "rdf"])
        app = application(site, settings, query_timeout)
        gc.freeze()  # the records stay for good, and each sweep over them would hold up requests
        if records:
            _say_unresolved(site, shadowed_ids(site))
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        served = counted(len(records), "record") if records else "the form and the conventions"
        say(f"Serving {served} at {address} until Ctrl-C.")
        run(app, listener)


def _say_unresolved(site: "Site", reasons: dict[str, str]) -> None:
    from lodnames.authority.identifiers import DEFAULT_BASE

    for id, reason in reasons.items():
        folder = site.addresses.folder(id)
        shown = id if len(id) <= _ID_SHOWN else id[:_ID_SHOWN] + "…"
        say(f'The IRI of "{shown}" will not resolve: {reason}. Its page is {folder}')
    kept = sum(not site.owns_iri(id) for id in site.records)
    if kept:
        say(
            f"Kept the IRIs of {counted(kept, 'record')}. They do not lead to this site, "
            "where each page is under its record's id."
        )
    if kept == len(site.records):
        return
    if site.dataset.base == DEFAULT_BASE:
        say(f"IRIs begin with {DEFAULT_BASE}: set your own with --base.")
    elif not site.addresses.resolves:
        say(f"IRIs under {site.dataset.base} are not web addresses, and will not resolve.")


def _say_unwritable(site: "Site", extensions: list[str]) -> None:
    from lodnames.web.documents import SYNTAXES

    for extension in extensions:
        say_losses(site.documents.unwritable(extension), f"the site's {SYNTAXES[extension].label}")
