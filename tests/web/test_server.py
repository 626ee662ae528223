import csv
import io
import json
import subprocess
import sys
from urllib.parse import urljoin

import pymarc
import pytest
import requests
from rdflib import SKOS, VOID, Graph, URIRef
from rdflib.compare import isomorphic

from tests.support import run
from tests.web.support import MARKUP, ODD_IDS, Html, Server, iri, with_ids

RDF_TYPES = ["text/turtle", "application/ld+json", "application/rdf+xml", "application/n-triples"]
HEADING = "Toro, Guillermo del, 1964-"


def test_rdflib_dereferences_a_record(server):
    address = URIRef(server.root + "p1")
    assert str(Graph().parse(address).value(address, SKOS.prefLabel)) == HEADING


def test_each_form_of_a_record_says_the_same(server):
    replies = {t: server.get("p1", t) for t in [*RDF_TYPES, "application/marcxml+xml", "text/html"]}
    for media_type, reply in replies.items():
        assert reply.headers["Content-Type"].startswith(media_type)
        assert "Accept" in reply.headers["Vary"].split(", ")
    first, *others = (Graph().parse(data=replies[t].content, format=t) for t in RDF_TYPES)
    assert len(first) and all(isomorphic(first, other) for other in others)
    (marc,) = pymarc.parse_xml_to_array(io.BytesIO(replies["application/marcxml+xml"].content))
    assert marc["100"].value() == HEADING
    assert len({reply.headers["ETag"] for reply in replies.values()}) == len(replies)
    assert server.get("p1/index.ttl").content == replies["text/turtle"].content


@pytest.mark.parametrize(
    ("accept", "given"),
    [
        ("*/*", "text/html"),
        ("text/html;q=0.5, text/turtle", "text/turtle"),
        ("application/rdf+xml, */*", "application/rdf+xml"),
        ("text/html;q=0, text/*", "text/turtle"),
        ('application/ld+json;profile="x"', "application/ld+json"),
    ],
)
def test_the_clients_preference_decides(server, accept, given):
    assert server.get("p1", accept).headers["Content-Type"].startswith(given)


def test_true_statuses(server):
    assert server.get("p1", "image/png").status_code == 406
    for path in ("nobody", "p1/more", "P1", "_/assets/none.css", "_/data/index.ttl"):
        assert {
            server.get(path, t).status_code for t in ("text/html", "text/turtle", "image/png")
        } == {404}
    for method in ("PUT", "DELETE", "POST"):
        assert requests.request(method, server.root + "p1").status_code == 405
    assert requests.head(server.root + "p1").status_code == 200


@pytest.mark.parametrize("path", ["p1", "_/data/dump.ttl", "_/assets/style.css"])
def test_what_is_unchanged_is_not_sent_again(server, path):
    tag = server.get(path).headers["ETag"]
    again = server.get(path, headers={"If-None-Match": f'"other", W/{tag}'})
    assert (again.status_code, again.content, again.headers["ETag"]) == (304, b"", tag)
    assert server.get(path, headers={"If-None-Match": '"other"'}).status_code == 200


def test_the_language_is_the_browsers_unless_another_is_chosen(server):
    english = {"Accept-Language": "de, en-GB;q=0.8, es;q=0.5"}
    assert "Variants" in server.get("p1", headers=english).text
    chosen = Html(server.get("p1", headers=english, lang="es").text)
    assert "Variantes" in chosen.text and "./_/browse/?lang=es" in chosen.values("href")


def test_the_base_describes_the_dataset(server):
    void, dataset = Graph().parse(server.root), URIRef(server.root)
    assert str(void.value(dataset, VOID.sparqlEndpoint)) == server.root + "sparql"
    dump = Graph().parse(server.root + "_/data/dump.ttl")
    assert len(dump) == void.value(dataset, VOID.triples).value
    assert isomorphic(void, Graph().parse(server.root + ".well-known/void"))


@pytest.mark.parametrize(
    ("query", "id"),
    [
        ("alvarez ucha", "p3"),
        ("arguelles", "p4"),
        ("GODOY luc", "p2"),
        ("quiroz", "p5"),
        ("soler 1961", "p7"),
    ],
)
def test_search_is_blind_to_accents_and_knows_variants(server, query, id):
    links = Html(server.get("_/search/", q=query).text).values("href")
    assert [link for link in links if link.startswith("../../p")] == [f"../../{id}/"]


@pytest.mark.parametrize(
    "given",
    [
        {"name": "Sor Juana Inés de la Cruz", "convention": "México"},
        {"name": "Luis de Granada", "place": "Granada", "dates": "1504-1588"},
        {"name": "Universidad de Chile"},
    ],
)
def test_the_api_gives_what_the_command_gives(server, given):
    flags = [text for key, value in given.items() if key != "name" for text in (f"--{key}", value)]
    done = run("heading", given["name"], "--json", "--base", server.root, *flags)
    reply = server.get("api/heading", **given)
    assert reply.json() == json.loads(done.stdout)
    assert reply.status_code == (422 if done.returncode else 200)


def test_the_api_explains_a_bad_request(server):
    assert server.get("api/heading").status_code == 400
    reply = server.get("api/heading", name="Ana Ruiz", convention="Atlantis")
    assert reply.status_code == 400 and "es-MX" in reply.json()["error"]


@pytest.mark.parametrize(
    "text", [MARKUP, '"><i onerror=x>', "\x00\ufffe", "(,)", "a " * 3000, "{{ 7*7 }}"]
)
def test_whatever_is_typed_stays_text(server, text):
    replies = [
        server.get("", "text/html", name=text),
        server.get("", "text/html", name="Ana Ruiz", dates=text, entry=text),
        server.get("", "text/html", name="Ana Ruiz", convention=text),
        server.get("_/search/", "text/html", q=text),
        server.get("sparql", "text/html", query=text),
        server.post("", {"list": f"Ana Ruiz\n{text}"}),
    ]
    for reply in replies:
        shown = Html(reply.text)
        assert reply.status_code in (200, 400)
        assert not shown.values("onerror") and "script" not in dict(shown.elements)
        assert "default-src 'none'" in reply.headers["Content-Security-Policy"]


def test_only_a_title_that_the_heading_leaves_out_is_marked_so(server):
    noble = {"name": "Íñigo López de Mendoza, Marqués de Santillana", "entry": "title"}
    assert "not shown in the heading" not in server.get(lang="en", **noble).text
    assert "not shown in the heading" in server.get(lang="en", name="Dr. Ana Ruiz Gil").text


def test_a_pasted_table_shows_its_refusals_and_clashes(server):
    pasted = "id\tname\r\na\tAna Ruiz Gil\r\nb\tAna Ruiz Gil\r\nc\tUniversidad de Chile"
    text = Html(server.post("?lang=en", {"list": pasted}).text).text
    assert "Refused: 1" in text and "With faults: 2" in text and "corporate body" in text


@pytest.mark.parametrize(
    ("pasted", "status", "said"),
    [
        ("Ana Ruiz\t1900-1950", 200, "only column 1 is used, as the name."),
        ("name\tshelf\nAna Ruiz\tB", 200, 'columns not used: "shelf".'),
        ("Ana\tRuiz\nLuis\tGil", 400, 'its first row is "Ana", "Ruiz".'),
        ("id\tdates\n1\t1900-1950", 400, "The pasted list: "),
        ("nombre\tautor\nAna Ruiz\tLuis Gil", 400, "could each be name."),
    ],
)
def test_how_a_list_was_read_is_told_without_flags(server, pasted, status, said):
    reply = server.post("?lang=en", {"list": pasted})
    text = Html(reply.text).text
    assert reply.status_code == status and "--column" not in text
    assert "The pasted list: " in text and said in text and "Give each column a title" in text


def test_a_list_is_downloaded_as_convert_would_write_it(server):
    pasted = "Guillermo del Toro\n=Ana Ruiz\nUniversidad de Chile\n"
    reply = server.post("", {"list": pasted, "convention": "es-MX", "to": "ttl"})
    done = run("convert", "-", "-c", "es-MX", "--base", server.root, "--no-validate", input=pasted)
    assert reply.text[reply.text.index("skos:Concept ;") :] in done.stdout
    sheet = server.post("", {"list": pasted, "to": "csv"})
    assert sheet.headers["Content-Disposition"] == 'attachment; filename="authorities.csv"'
    assert len(list(csv.DictReader(io.StringIO(sheet.text)))) == 3


@pytest.mark.parametrize("path", ["", "sparql", "reconcile"])
def test_oversized_requests_get_413(server, path):
    assert server.post(path, {"query": "x" * 5_000_000}).status_code == 413
    assert server.post(path, (b"x" * 100_000 for _ in range(20))).status_code == 413
    assert server.get(path, query="x" * 100_000).status_code == 413


def test_a_list_of_too_many_rows_gets_413(server):
    assert server.post("", {"list": "Ana Ruiz\n" * 2001}).status_code == 413


def test_records_of_another_base_keep_their_iris_and_their_paths(tmp_path):
    ids = [*ODD_IDS, "sparql", "reconcile", "_", "_/data", "n" * 300]
    with Server(
        with_ids(tmp_path / "ids.csv", ids), "--base", "https://example.org/a/b/"
    ) as server:
        for number, id in enumerate(ids):
            graph = Graph().parse(iri(server.root + "a/b/", id))
            label = graph.value(URIRef(iri("https://example.org/a/b/", id)), SKOS.prefLabel)
            assert str(label) == f"Ruiz Gil, Ana, {1900 + number}-"
        assert server.get("p1", "text/turtle").text == server.get("a/b/p1", "text/turtle").text
        assert server.get("a/b/sparql", query="ASK {}").json()["boolean"]
        assert "dump.ttl" in server.get("_/data/").text
        index = server.get("a/b/_/browse/r/")
        assert all(
            requests.get(urljoin(index.url, link)).ok for link in Html(index.text).own_links()
        )


def test_an_id_that_a_service_hides_is_reported(tmp_path):
    with Server(
        with_ids(tmp_path / "ids.csv", ["sparql"]), "--base", "https://example.org/"
    ) as server:
        assert 'The IRI of "sparql" will not resolve' in server.said
        assert "Ruiz Gil" in server.get(server.said.partition("Its page is ")[2].split()[0]).text


def test_it_works_with_no_file():
    with Server() as server:
        assert server.root.startswith("http://127.0.0.1:")
        home = server.get(name="Guillermo del Toro, 1964-")
        assert HEADING in home.text
        assert all(requests.get(urljoin(home.url, link)).ok for link in Html(home.text).own_links())
        assert server.get("sparql", query="ASK { ?c ln:tag 'es-MX' }").json()["boolean"]
        assert server.post("reconcile", {"queries": '{"q": {"query": "Anabel"}}'}).json() == {
            "q": {"result": []}
        }


def test_a_port_in_use_is_a_plain_error(server):
    done = run("serve", "--port", server.root.rpartition(":")[2].strip("/"))
    assert done.returncode == 2 and "already in use" in done.stderr


def test_without_its_extra_serve_says_so_and_publish_works(tmp_path):
    def without_extra(*arguments):
        code = "import sys; sys.modules.update(starlette=None, uvicorn=None)\n"
        code += "from lodnames.cli import main; main()"
        return subprocess.run(
            [sys.executable, "-c", code, *arguments], capture_output=True, text=True
        )

    assert "serve extra" in without_extra("serve").stderr
    source = with_ids(tmp_path / "ids.csv", ["a"])
    assert without_extra("publish", source, "-o", tmp_path / "site").returncode == 0
