from types import SimpleNamespace
from urllib.parse import unquote

import pytest

from tests.library_files import write_marc
from tests.support import run
from tests.web.support import BASE, DESCRIBED, Server, authority_file, file_host, free_port


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """Published under a sub-path of a plain file host."""
    root = tmp_path_factory.mktemp("host")
    with file_host(root) as address:
        base, folder = address + "library/names/", root / "library/names"
        source = authority_file(tmp_path_factory.mktemp("source"), base)
        run("publish", source, "-o", folder, check=True)
        yield SimpleNamespace(base=base, folder=folder, source=source)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Its address is the base of its records."""
    port = free_port()
    source = authority_file(tmp_path_factory.mktemp("source"), f"http://127.0.0.1:{port}/")
    with Server(source, "--port", port) as server:
        yield server


@pytest.fixture(scope="session")
def described(tmp_path_factory):
    """The same rich records as a static site and on a server."""
    source = write_marc(tmp_path_factory.mktemp("described") / "library.mrc", DESCRIBED)
    folder, flags = source.with_name("site"), ("--all-kinds", "--base", BASE, "--title", "A <i>&")
    run("publish", source, "-o", folder, *flags, check=True)
    with Server(source, *flags) as server:

        def copies(path):
            """Return the static file and the server's reply. A page is in Spanish."""
            return (folder / unquote(path)).read_text("utf-8"), server.get(path).content.decode()

        yield SimpleNamespace(folder=folder, server=server, copies=copies)
