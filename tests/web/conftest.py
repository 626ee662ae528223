from types import SimpleNamespace

import pytest

from tests.support import run
from tests.web.support import Server, authority_file, file_host, free_port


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
