import json
import socket

import pytest

import lodnames
from lodnames.conventions import load_conventions
from lodnames.rdf.parsing import read_triples
from lodnames.sparql import ask, check_query, named_queries, open_store, result_rows
from tests.support import ROOT, run


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    path = tmp_path_factory.mktemp("query") / "authors.ttl"
    run("convert", ROOT / "examples/authors.csv", "-o", path)
    return path


@pytest.fixture(scope="module")
def answer(records):
    store = open_store(load_conventions(), read_triples(records))
    return lambda name: list(result_rows(ask(store, named_queries()[name].text)))[1:]


@pytest.mark.parametrize("name", named_queries())
def test_a_named_query_has_the_same_answers_in_both_engines(name, records, answer):
    by_rdflib = [[str(term or "") for term in row] for row in lodnames.query(name, records)]
    assert by_rdflib and sorted(by_rdflib) == sorted(answer(name))
    assert set(named_queries()[name].questions) == {"en", "es"}


def test_where_countries_disagree_on_saints(answer):
    words = {convention: word for convention, _, word, _ in answer("saints")}
    assert (words["es-ES"], words["es-MX"], words["ca-ES"]) == ("Santo", "San", "sant")
    assert ["Saint or blessed", "surname", "es-CL"] in answer("disagreements")


def test_which_particles_move_in_catalan(answer):
    moving = {particle for (particle,) in answer("catalan-particles")}
    assert {"d'", "de ses", "dels"} <= moving and "La" not in moving


def test_the_formats_of_the_command(records, tmp_path):
    select = "SELECT ?h { ?r skos:notation 'p1' ; skos:prefLabel ?h }"
    (tmp_path / "q.rq").write_text(select)
    table = run("query", tmp_path / "q.rq", "--data", records).stdout
    assert table.splitlines() == ["h", "-", "Toro, Guillermo del, 1964-"]
    as_json = json.loads(run("query", select, "--data", records, "--format", "json").stdout)
    assert as_json["results"]["bindings"][0]["h"]["xml:lang"] == "es"
    assert run("query", "ASK { c:es-MX ln:extends c:es-ES }", "--format", "csv").stdout.split() == [
        "answer",
        "true",
    ]
    assert 'ln:tag "es-MX"' in run("query", "DESCRIBE c:es-MX").stdout


@pytest.mark.parametrize("text", ["SELECT {", "INSERT DATA { ln:a ln:b ln:c }", "no-such-query"])
def test_what_is_no_query_cannot_run(text):
    assert run("query", text).returncode == 2


@pytest.mark.parametrize(
    "keyword", ["SERVICE", "service silent", "?s ?p 1SERVICE", r"\u0053ERVICE"]
)
def test_service_is_refused_before_anything_has_name(keyword):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        text = f"SELECT * {{ {keyword} <http://127.0.0.1:{port}/> {{ ?s ?p ?o }} }}"
        with pytest.raises(lodnames.InputError):
            check_query(text)
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    check_query("SELECT ?service { ?service ln:service 'SERVICE <x> {}' }")


def test_a_query_about_records_asks_for_them():
    done = run("query", "rules-used")
    assert done.returncode == 2 and "--data" in done.stderr


def test_the_blank_nodes_of_two_files_stay_apart(tmp_path):
    for name in ("one", "two"):
        (tmp_path / f"{name}.nt").write_text(f'_:b <urn:x:in> "{name}" .\n_:b <urn:x:is> "one" .')
    store = open_store(load_conventions(), *map(read_triples, tmp_path.iterdir()))
    assert len(list(ask(store, "SELECT * { ?node <urn:x:in> ?file ; <urn:x:is> ?what }"))) == 2
    assert not ask(store, "ASK { ?node <urn:x:in> 'one', 'two' }")
