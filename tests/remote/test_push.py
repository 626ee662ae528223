"""`push` and `query --endpoint`, against a real Oxigraph server."""

import json
from pathlib import Path

import pytest
import requests

from lodnames.remote.store import ask_endpoint
from tests.remote.commands import run

BASE = "https://example.org/people/"
HEADINGS = "SELECT ?h { ?r foaf:focus ?agent ; skos:prefLabel ?h } ORDER BY ?h"


@pytest.fixture(autouse=True)
def names(fence):
    Path("one.csv").write_text("id,name\np1,Guillermo del Toro\n", encoding="utf-8")
    Path("two.csv").write_text("id,name\np2,José Núñez Peña\n", encoding="utf-8")


def push(*arguments, status=0, **options):
    done = run("push", *arguments, **options)
    assert done.returncode == status, done.stderr
    return done


def held(url, graph=BASE):
    """The statements of a graph, asked for without our own code."""
    headers = {"Accept": "application/n-triples"}
    reply = requests.get(f"{url}/store", {"graph": graph}, headers=headers, timeout=30)
    return set(reply.content.decode().splitlines()) if reply.ok else set()


def ids(url, graph=BASE):
    return {line.split('"')[1] for line in held(url, graph) if "/p" in line and "#notation" in line}


@pytest.mark.parametrize("file", ["one.ttl", "one.jsonld", "one.rdf", "-"])
def test_our_rdf_goes_as_it_is_into_a_graph_named_after_its_base(oxigraph, file):
    run("convert", "one.csv", "--base", BASE, "-o", "one.nt" if file == "-" else file)
    if file == "-":
        note = f'<{BASE}p1> <http://www.w3.org/2004/02/skos/core#note> "kept" .'
        push("-", oxigraph, input=Path("one.nt").read_text(encoding="utf-8") + note)
        assert note in held(oxigraph)
    else:
        assert "added 1 record and the conventions" in push(file, oxigraph).stderr
    assert ids(oxigraph) == {"p1"}
    assert any("ontology#follows" in line for line in held(oxigraph))


def test_pushing_adds_and_replace_replaces(oxigraph):
    push("one.csv", oxigraph, "--base", BASE)
    once = held(oxigraph)
    push("one.csv", f"{oxigraph}/store", "--base", BASE)
    assert held(oxigraph) == once
    push("two.csv", f"{oxigraph}/query", "--base", BASE)
    assert ids(oxigraph) == {"p1", "p2"}
    push("two.csv", f"{oxigraph}/", "--base", BASE, "--replace")
    assert ids(oxigraph) == {"p2"}


def test_another_graph_and_another_library_s_rdf(oxigraph):
    Path("theirs.ttl").write_text(
        "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
        '<https://example.net/p7> a skos:Concept ; skos:prefLabel "Toro, Guillermo del"@es .'
    )
    push("theirs.ttl", oxigraph, "--base", BASE, "--graph", "urn:x:a&b#c")
    assert (ids(oxigraph, "urn:x:a&b#c"), ids(oxigraph)) == ({"p7"}, set())


def test_faulty_data_leaves_the_store_as_it_was(oxigraph):
    push("two.csv", oxigraph, "--base", BASE)
    turtle = run("convert", "one.csv", "--base", BASE).stdout
    files = {
        "invalid.ttl": (f'{turtle}<{BASE}p1> skos:prefLabel "Otro"@es .', 1, "break the shapes"),
        "cut.ttl": (turtle[:-40], 2, "not valid Turtle"),
        "refused.csv": ("name,dates\nAna Soto,\nJuan Ruiz,soon\n", 1, "1 row was refused"),
        "empty.csv": ("id,name\n", 2, "no "),
    }
    for name, (content, status, message) in files.items():
        Path(name).write_text(content, encoding="utf-8")
        assert message in push(name, oxigraph, "--base", BASE, "--replace", status=status).stderr
    assert ids(oxigraph) == {"p2"}


def test_a_store_that_is_down(dead_address):
    assert "could not be reached" in push("one.csv", dead_address, status=2).stderr


def test_what_was_pushed_answers_as_it_does_from_the_file(oxigraph):
    run("convert", "one.csv", "two.csv", "-o", "all.ttl")
    push("all.ttl", oxigraph)
    for query, address in (("rules-used", ""), ("particles", "/query"), (HEADINGS, "/store")):
        remote = run("query", query, "--endpoint", oxigraph + address, "--format", "csv").stdout
        local = run("query", query, "--data", "all.ttl", "--format", "csv").stdout
        assert sorted(remote.splitlines()) == sorted(local.splitlines())
        assert len(remote.splitlines()) > 1


def test_every_kind_of_result(oxigraph):
    push("two.csv", oxigraph, "--base", BASE)

    def query(text, *options):
        return run("query", text, "--endpoint", oxigraph, *options)

    assert json.loads(query("ASK { ?r skos:notation 'p2' }", "--format", "json").stdout)["boolean"]
    assert '"Núñez Peña, José"@es' in query(f"DESCRIBE <{BASE}p2>").stdout
    assert BASE in query("SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }").stdout
    update = query("DELETE WHERE { ?s ?p ?o }")
    assert (update.returncode, "status 400" in update.stderr) == (2, True)
    assert ids(oxigraph) == {"p2"}


def test_which_graph_is_asked(oxigraph):
    push("one.csv", oxigraph, "--graph", "urn:x:one")
    push("two.csv", oxigraph, "--graph", "urn:x:two")
    notes = []

    def count(*graphs):
        text = "SELECT ?from { ?from <http://xmlns.com/foaf/0.1/focus> ?a } # from any graph"
        return len(list(ask_endpoint(oxigraph, text, graphs, notes.append)))

    assert (count("urn:x:one"), notes) == (1, [])
    assert count() == 2
    assert "so asked urn:x:one, urn:x:two" in notes.pop()
    headers = {"Content-Type": "text/turtle"}
    requests.post(f"{oxigraph}/store?default", "<urn:a> <urn:b> 1 .", headers=headers, timeout=30)
    assert count() == 0
    assert "give --graph: urn:x:one, urn:x:two" in notes.pop()


def test_records_that_name_no_convention_are_validated_by_the_one_given(oxigraph):
    run("convert", "one.csv", "--base", BASE, "-o", "one.ttl")
    with Path("one.ttl").open("a", encoding="utf-8") as file:
        file.write(f'<{BASE}z> a skos:Concept ; skos:prefLabel "Del Río, Ana"@es .')
    assert "Río, Ana del" in push("one.ttl", oxigraph, "-c", "es-ES", status=1).stderr
    assert not held(oxigraph)


def test_only_what_is_converted_takes_a_title(oxigraph):
    flags = ("--title", "Uno", "--description", "Dos", "--publisher", "Tres", "--licence", "x:cc0")
    push("one.csv", oxigraph, "--base", BASE, *flags)
    scheme = " ".join(line for line in held(oxigraph) if line.startswith(f"<{BASE}>"))
    assert all(value in scheme for value in flags[1::2])
    run("convert", "one.csv", "-o", "one.ttl")
    assert "pushed as it is" in push("one.ttl", oxigraph, *flags, status=2).stderr
