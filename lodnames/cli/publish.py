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
from lodnames.cli.reporting import progress, say
from lodnames.errors import InputError
from lodnames.messages import counted

if TYPE_CHECKING:
    from lodnames.web.site import Site

_ID_SHOWN = 60  # characters

_EXTRA = ("starlette", "uvicorn", "python_multipart")

_HideReview = Annotated[
    bool,
    Option("--hide-review", help="Leave out reasons for review, confidence and other readings."),
]


def publish(
    files: options.Files,
    output: Annotated[
        Path,
        Option("--output", "-o", metavar="DIR", help="The folder to write the site to."),
    ],
    language: Annotated[
        Literal["es", "en"], Option("--lang", help="The language that pages open in.")
    ] = "es",
    jobs: Annotated[
        int, Option("--jobs", metavar="N", min=1, help="How many processes to work in.")
    ] = 1,
    hide_review: _HideReview = False,
    *,
    cataloguing: options.Cataloguing,
    reading: options.Reading,
    description: options.Description,
) -> None:
    """Write a static site of the records and the conventions, for any file host."""
    from lodnames.conversion.workers import open_workers
    from lodnames.web.drafts import check_replaceable
    from lodnames.web.publication import Publication
    from lodnames.web.publishing import write_site
    from lodnames.web.site import Site

    check_replaceable(output)
    if (known := cataloguing.known) and known.resolve().is_relative_to(output.resolve()):
        raise InputError(f"{known}: is inside {output}, and could be replaced: consult a copy")
    publication = Publication(cataloguing.settings(), description.dataset(), False, hide_review)
    with open_workers(jobs) as workers:
        stored = load_public_records(files, reading.read(files), publication, workers)
        site = Site(stored)
        with progress("records", lambda: len(stored)) as advance:
            published = write_site(site, output, language, workers, advance)
    refused, unresolved = len(stored.refusals), published.unresolved
    say(
        f"Published {counted(len(stored), 'record')} in {output}"
        + f"; {counted(refused, 'row')} refused" * bool(refused)
        + "."
    )
    if published.unchanged:
        written = counted(published.files - published.unchanged, "file")
        say(f"Wrote {written}, and kept {published.unchanged:,} that had not changed.")
    if published.has_user_sitemap:
        say(f"Kept your own sitemap.xml. Remove it from {output} to get one of all the records.")
    for id, twin in site.addresses.twins.items():
        if id not in unresolved and (site.owns_iri(id) or site.owns_iri(twin)):
            say(
                f'The ids "{twin}" and "{id}" differ only in case: on a host that ignores case, '
                "one of their IRIs will not resolve."
            )
    keys = Counter(listing.key for listing in site.current)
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
    hide_review: _HideReview = False,
    *,
    cataloguing: options.Cataloguing,
    reading: options.Reading,
    description: options.Description,
) -> None:
    """Serve a form for names, the records as linked data, SPARQL and OpenRefine reconciliation."""
    if not all(map(find_spec, _EXTRA)):
        raise InputError("serve needs starlette and uvicorn: install lodnames with its serve extra")
    from lodnames.conversion.workers import Workers
    from lodnames.web.publication import Publication
    from lodnames.web.server.app import SERVICES, application, listen, run, shadowed_ids
    from lodnames.web.site import Site

    settings = cataloguing.settings()
    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        publication = Publication(settings, description.dataset(), True, hide_review)
        items = reading.read(files or [])
        records = load_public_records(files or [], items, publication, Workers())
        site = Site(records, SERVICES)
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
