import os
import shutil
import socket
import subprocess
import sysconfig
from contextlib import ExitStack

import pytest

from lodnames.authority.cataloguer import Cataloguer, Settings
from lodnames.model import Row
from lodnames.remote.http import Cache, RequestPolicy
from lodnames.remote.linking import link_records
from lodnames.remote.services import open_services
from tests.remote.loopback import Reply, serving
from tests.remote.outside import Outside

SERVICES = ("wikidata", "viaf", "loc")


@pytest.fixture
def serve():
    with ExitStack() as servers:
        yield lambda answer: servers.enter_context(serving(answer))


@pytest.fixture(autouse=True)
def fence(monkeypatch, tmp_path, serve):
    """Whatever is not for loopback ends at a proxy of our own, and fails the test."""
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name.startswith("LODNAMES_"):
            monkeypatch.delenv(name)
    proxy = serve(lambda request: Reply(status=403))
    for name in ("http_proxy", "https_proxy", *(f"LODNAMES_{s.upper()}_URL" for s in SERVICES)):
        monkeypatch.setenv(name, proxy.url)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("NETRC", str(tmp_path / "no-netrc"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    yield
    assert not proxy.requests


@pytest.fixture
def dead_address():
    """A port that we hold, and on which nothing listens."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{holder.getsockname()[1]}"


@pytest.fixture
def outside(fence, serve, monkeypatch):
    world = Outside()
    server = serve(world)
    world.requests = server.requests
    world.addresses = {name: f"{server.url}/{name}" for name in SERVICES}
    for name, address in world.addresses.items():
        monkeypatch.setenv(f"LODNAMES_{name.upper()}_URL", address)
    monkeypatch.setenv("LODNAMES_CONTACT", "catalogue@example.org")
    return world


@pytest.fixture
def look_up(outside, tmp_path):
    """Links rows, or names, against the played services. Their ids are p1, p2 and so on."""

    def look_up(*rows):
        cataloguer = Cataloguer(Settings.load())
        rows = [Row(row) if isinstance(row, str) else row for row in rows]
        records = [cataloguer.catalogue(r._replace(id=f"p{n}")) for n, r in enumerate(rows, 1)]
        policy, cache = (
            RequestPolicy("catalogue@example.org", rate=1e4),
            Cache(tmp_path / "replies"),
        )
        services = open_services((), outside.addresses, policy, cache)
        return link_records(records, services, cataloguer)

    return look_up


@pytest.fixture
def oxigraph():
    """The address of a real, empty Oxigraph server."""
    program = shutil.which("oxigraph", path=sysconfig.get_path("scripts")) or "oxigraph"
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        host, port = probe.getsockname()
    arguments = [program, "serve", "--bind", f"{host}:{port}"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert any("Listening" in line for line in server.stderr)
            yield f"http://{host}:{port}"
        finally:
            server.terminate()
