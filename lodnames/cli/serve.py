"""lodnames serve"""

import gc
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from lodnames.cli import options
from lodnames.cli.messages import counted, say
from lodnames.cli.publish import read_authority_file, say_unresolved
from lodnames.errors import InputError

_EXTRA = ("starlette", "uvicorn", "python_multipart")


def serve(
    files: Annotated[
        list[Path] | None,
        Argument(metavar="[FILE...]", help="Records to serve. The form for names needs none."),
    ] = None,
    port: Annotated[
        int, Option("--port", metavar="N", min=0, max=65535, help="0 takes any free port.")
    ] = 8000,
    host: Annotated[
        str, Option("--host", metavar="ADDRESS", help="0.0.0.0 lets other machines in.")
    ] = "127.0.0.1",
    query_timeout: Annotated[
        float,
        Option(
            "--query-timeout", metavar="SECONDS", min=0.5, help="When a SPARQL query is stopped."
        ),
    ] = 10,
    base: options.Base = "",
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
    """Serve a form for names, the records as linked data, SPARQL and OpenRefine reconciliation."""
    if not all(map(find_spec, _EXTRA)):
        raise InputError("serve needs starlette and uvicorn: install lodnames with its serve extra")
    from lodnames.authority.cataloguer import Settings
    from lodnames.authority.dataset import Dataset
    from lodnames.conventions import conventions_with
    from lodnames.web.server.app import SERVICES, application, listen, run, shadowed_ids
    from lodnames.web.site import Site

    settings = Settings.load(convention, conventions, lexicon, style, date_style)
    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        rows = options.read_files(files or [], from_, encoding, sheet, column)
        given = Dataset(base, title, description, licence, publisher, "")
        records, dataset, _ = read_authority_file(files or [], rows, given, settings)
        site = Site(records, dataset, conventions_with(settings.convention_files), SERVICES)
        app = application(site, settings, query_timeout)
        gc.freeze()  # the records stay for good, and each sweep over them would hold up requests
        if records:
            say_unresolved(site, shadowed_ids(site))
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        served = counted(len(records), "record") if records else "the form and the conventions"
        say(f"Serving {served} at {address} until Ctrl-C.")
        run(app, listener)
