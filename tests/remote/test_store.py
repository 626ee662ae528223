"""Credentials, redirects, and stores that answer amiss."""

from base64 import b64encode
from io import BytesIO

import pytest

from lodnames.errors import InputError, RemoteError
from lodnames.remote.store import GRAPH_STORE, RemoteStore, ask_endpoint, upload
from tests.remote.loopback import WEB_PAGE, Reply
from tests.support import run

TRIPLE = b"<urn:a> <urn:b> <urn:c> .\n"
SECRET = "s3cr3t"
DONE = Reply(status=204)
CREDENTIALS = [
    ({"TOKEN": SECRET}, f"Bearer {SECRET}"),
    (
        {"USER": "íñigo", "PASSWORD": SECRET},
        "Basic " + b64encode(f"íñigo:{SECRET}".encode()).decode(),
    ),
]


@pytest.fixture
def credentials(monkeypatch):
    def credentials(**values):
        for name, value in values.items():
            monkeypatch.setenv(f"LODNAMES_STORE_{name}", value)

    return credentials


def send(url):
    upload(RemoteStore(url, GRAPH_STORE), BytesIO(TRIPLE), "urn:x:graph", replace=False)


@pytest.mark.parametrize(("variables", "header"), CREDENTIALS)
@pytest.mark.parametrize("status", [401, 500])
def test_credentials_are_sent_and_never_shown(serve, credentials, variables, header, status):
    credentials(**variables)
    echo = f"bad {header} ({SECRET})".encode()
    server = serve(lambda request: Reply(echo, status, type="text/plain"))
    done = run("query", "ASK {}", "--endpoint", server.url)
    assert (done.returncode, f"status {status}" in done.stderr) == (2, True)
    assert {request.headers["Authorization"] for request in server.requests} == {header}
    assert SECRET not in done.stderr
    assert header not in done.stderr


@pytest.mark.parametrize(
    "variables",
    [{"TOKEN": f"{SECRET}\nX: 1"}, {"PASSWORD": SECRET}, {"TOKEN": SECRET, "USER": "a"}],
)
def test_unusable_credentials(credentials, dead_address, variables):
    credentials(**variables)
    with pytest.raises(InputError, match="LODNAMES_STORE_") as raised:
        send(dead_address)
    assert SECRET not in str(raised.value)


@pytest.mark.parametrize(
    "form", ["http://a:{0}@{1}", "a:{0}@{1}", "http://a:{0}/?@{1}", "http://{1}/sparql?key={0}"]
)
def test_a_secret_in_the_address_is_never_shown(dead_address, form):
    with pytest.raises((InputError, RemoteError)) as raised:
        send(form.format(SECRET, dead_address.removeprefix("http://")))
    assert SECRET not in str(raised.value)


def test_a_redirect_to_another_host_is_not_followed(serve, credentials):
    credentials(TOKEN=SECRET)
    other = serve(lambda request: DONE)
    server = serve(lambda request: Reply(status=307, headers=[("Location", other.url)]))
    with pytest.raises(RemoteError, match=f"redirects to another host, {other.url}"):
        send(server.url)
    assert not other.requests


def test_a_redirect_within_the_host_keeps_the_method_and_the_data(serve):
    moved = Reply(status=301, headers=[("Location", "/new")])
    server = serve(lambda request: DONE if request.path == "/new" else moved)
    send(server.url)
    assert server.requests[-1][:3] == ("POST", "/new", {"graph": "urn:x:graph"})
    assert server.requests[-1].body == TRIPLE


@pytest.mark.parametrize(("given", "real"), [("", "/"), ("/ds", "/ds"), ("/ox/", "/ox/store")])
def test_the_service_is_found_at_or_below_the_address(serve, given, real):
    server = serve(lambda request: DONE if request.path == real else Reply(status=404))
    send(server.url + given)
    assert (server.requests[-1].path, server.requests[-1].body) == (real, TRIPLE)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (WEB_PAGE, "answers with web pages"),
        (Reply(status=404), "no such service"),
        (Reply(status=403), "LODNAMES_STORE_TOKEN"),
        (Reply(status=303, headers=[("Location", "/login")]), "status 303"),
        (Reply(status=302, headers=[("Location", "/again")]), "without end"),
    ],
)
def test_what_is_no_store_is_no_success(serve, reply, cause):
    with pytest.raises(RemoteError, match=cause):
        send(serve(lambda request: reply).url)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (WEB_PAGE, "no SPARQL results"),
        (Reply(b'{"head":{"vars":["a"]},"results":{"bindings":[{},{"a":'), "cut short"),
        (Reply(b"<urn:a> <urn:b>", type="text/turtle"), "cut short"),
        (Reply({"error": "busy"}), "damaged"),
    ],
)
def test_results_that_cannot_be_read(serve, reply, cause):
    with pytest.raises(RemoteError, match=cause):
        ask_endpoint(serve(lambda request: reply).url, "ASK {}")


@pytest.mark.parametrize("probe", [Reply(status=400), None], ids=["refused", "misunderstood"])
def test_a_store_without_named_graphs_is_asked_all_the_same(serve, probe):
    binding = {"a": {"type": "literal", "value": "x"}}
    answer = Reply({"head": {"vars": ["a"]}, "results": {"bindings": [binding]}})
    server = serve(lambda request: (b"GRAPH" in request.body and probe) or answer)
    assert [row["a"].value for row in ask_endpoint(server.url, "SELECT ?a {}")] == ["x"]
