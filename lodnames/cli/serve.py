"""The command `lodnames serve`."""

import gc
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from lodnames.cli import options
from lodnames.cli.files import (
    load_public_records,
)
from lodnames.cli.publish import say_unresolved
from lodnames.cli.reporting import say
from lodnames.errors import InputError
from lodnames.messages import counted

_EXTRA = ("starlette", "uvicorn", "python_multipart")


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
        app = application(site, settings, query_timeout)
        gc.freeze()  # the records stay for good, and each sweep over them would hold up requests
        if records:
            say_unresolved(site, shadowed_ids(site))
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        served = counted(len(records), "record") if records else "the form and the conventions"
        say(f"Serving {served} at {address} until Ctrl-C.")
        run(app, listener)
