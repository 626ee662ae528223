import os
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest
import requests
from rdflib import SKOS, Graph, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from lodnames.sparql import named_queries
from tests.support import run
from tests.web.support import Server

ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
ONE = "SELECT ?heading { ?record skos:notation 'p2' ; skos:prefLabel ?heading }"
FORM = {"Content-Type": "application/sparql-query"}


def eventually(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def helpers(server):
    return psutil.Process(server.process.pid).children(recursive=True)


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def start_endless(server, pool):
    """Gives the coming reply, and the process that is at work on it."""
    assert server.get("sparql", query="ASK {}").ok
    (worker,) = (p for p in helpers(server) if "query" in p.cmdline())
    spent = worker.cpu_times().user
    reply = pool.submit(server.get, "sparql", query=ENDLESS)
    eventually(lambda: worker.cpu_times().user > spent + 0.02)
    return reply, worker


def test_rdflib_queries_records_and_conventions_as_an_ordinary_client(server):
    graph = Graph(SPARQLStore(server.root + "sparql"))
    query = "SELECT ?tag { ?record skos:notation 'p1' ; ln:convention/ln:tag ?tag }"
    assert [str(row.tag) for row in graph.query(query)] == ["es-MX"]
    assert str(graph.value(URIRef(server.root + "p2"), SKOS.prefLabel)) == "Mistral, Gabriela"
    assert len(graph.query(f"DESCRIBE <{server.root}p1>").graph) > 5


def test_the_three_ways_to_send_a_query(server):
    replies = [
        server.get("sparql", query=ONE),
        server.post("sparql", {"query": ONE}),
        server.post("sparql", ONE, headers=FORM),
    ]
    for reply in replies:
        assert reply.headers["Content-Type"] == "application/sparql-results+json"
        assert reply.json()["results"]["bindings"][0]["heading"]["value"] == "Mistral, Gabriela"


def test_results_are_negotiated(server):
    assert server.get("sparql", "text/csv", query=ONE).text == 'heading\r\n"Mistral, Gabriela"\r\n'
    assert server.get("sparql", "text/turtle", query=ONE).status_code == 406
    for media_type in ("text/turtle", "application/ld+json", "application/rdf+xml"):
        reply = server.get("sparql", media_type, query="CONSTRUCT WHERE { ?r skos:notation 'p1' }")
        assert len(Graph().parse(data=reply.content, format=media_type)) == 1


def test_the_pages_spreadsheet_holds_no_formula(server):
    reply = server.post("sparql", {"query": "SELECT ('=1+1' AS ?cell) {}", "format": "sheet"})
    assert reply.text.splitlines() == ["cell", "'=1+1"]


def test_a_dataset_that_is_not_ours_is_refused(server):
    def ask(kind, *graphs):
        return server.get("sparql", query="ASK { ?s ?p ?o }", **{f"{kind}-graph-uri": graphs})

    assert ask("default", server.root).json()["boolean"] and ask("named", "").json()["boolean"]
    for reply in (ask("default", server.root, "urn:other"), ask("named", server.root)):
        assert reply.status_code == 400 and "only the default graph" in reply.text


def test_the_command_finds_the_endpoint_from_the_root(server):
    done = run("query", "rules-used", "--endpoint", server.root)
    assert done.returncode == 0 and "preposition" in done.stdout


def test_every_named_query_is_offered_and_answered(server):
    page = server.get("sparql", "text/html").text
    for query in named_queries().values():
        assert f"<code>{query.name}</code>" in page
        assert server.get("sparql", query=query.text).ok, query.name


def test_bad_requests(server):
    assert server.get("sparql", query="SELECT {").status_code == 400
    assert server.get("sparql", query=[ONE, ONE]).status_code == 400
    assert server.post("sparql", {"other": ONE}).status_code == 400
    multipart = {"Content-Type": "multipart/form-data; boundary=x"}
    assert server.post("sparql", "broken", headers=multipart).status_code == 400
    assert server.post("sparql", b"\xff", headers=FORM).status_code == 400
    assert server.post("sparql", ONE, headers={"Content-Type": "text/plain"}).status_code == 415
    assert server.post("sparql", "ASK " + "{" * 200_000, headers=FORM).status_code in (400, 503)
    assert server.get("sparql", query=ONE).ok


def test_updates_are_refused(server):
    update = "DELETE WHERE { ?s ?p ?o }"
    assert server.post("sparql", {"update": update}).status_code == 403
    assert (
        server.post(
            "sparql", update, headers={"Content-Type": "application/sparql-update"}
        ).status_code
        == 403
    )
    assert server.get("sparql", query=update).status_code == 400
    assert "Mistral" in server.get("sparql", query=ONE).text


@pytest.mark.parametrize("keyword", ["SERVICE", "service silent", "#\nSeRvIcE", r"\u0053ERVICE"])
def test_service_is_refused_and_calls_nobody(server, keyword):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        reply = server.get("sparql", query=f"SELECT * {{ {keyword} <{address}> {{ ?s ?p ?o }} }}")
        assert reply.status_code == 400
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_a_result_past_the_size_limit_is_stopped(server):
    query = f"SELECT ?x {{ ?a ?b ?c . ?d ?e ?f BIND ('{'x' * 20_000}' AS ?x) }}"
    reply = server.post("sparql", {"query": query})
    assert reply.status_code == 503 and "bytes" in reply.text


def test_a_query_past_its_time_is_killed_while_others_are_answered():
    with Server("--query-timeout", 4) as server, ThreadPoolExecutor() as pool:
        reply, worker = start_endless(server, pool)
        assert server.get("sparql", query="ASK {}").ok and server.get().ok
        assert not reply.done()
        assert reply.result().status_code == 503 and "4 s" in reply.result().text
        assert is_gone(worker)


def test_a_query_is_killed_when_its_client_hangs_up():
    with Server("--query-timeout", 600) as server:
        assert server.get("sparql", query="ASK {}").ok
        with pytest.raises(requests.Timeout):
            requests.get(server.root + "sparql", {"query": ENDLESS}, timeout=0.5)
        eventually(lambda: len(helpers(server)) == 1)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_nothing_outlives_the_server(tmp_path, ending):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with ThreadPoolExecutor() as pool, Server("--query-timeout", 600, env=environment) as server:
        start_endless(server, pool)
        started = helpers(server)
        assert list(tmp_path.iterdir())
        server.process.send_signal(ending)
        assert server.process.wait(20) == 0 or ending != signal.SIGINT
        eventually(lambda: all(map(is_gone, started)))
        assert not list(tmp_path.iterdir())
