"""`publish` and `serve` give a library's own records whole, less their private fields."""

import gzip
import json
from types import SimpleNamespace

import pytest
from pyoxigraph import Quad, RdfFormat, Store

from lodnames.conventions import load_conventions
from lodnames.rdf.namespaces import SKOS, VOID
from tests.library_files import (
    PRIVATE_FIELDS,
    SECRET,
    THEIRS,
    TURTLE,
    canonical,
    field_lists,
    triples,
    without_added_024,
    write_marc,
    write_turtle,
)
from tests.support import run, shared
from tests.web.support import Html, Server, candidates, contents, matched, write_list

BASE = "https://library.example/names/"
FLAGS = ("--all-kinds", "--base", BASE)
SYNTAXES = {
    "ttl": RdfFormat.TURTLE,
    "jsonld": RdfFormat.JSON_LD,
    "rdf": RdfFormat.RDF_XML,
    "nt": RdfFormat.N_TRIPLES,
}
DUMPS = ("dump.ttl", "dump.jsonld", "dump.nt.gz")


def both_sites(source, *flags):
    folder = source.parent / "site"
    said = run("publish", source, "-o", folder, *flags, check=True).stderr
    with Server(source, *flags) as server:
        yield SimpleNamespace(source=source, folder=folder, server=server, said=said, flags=flags)


@pytest.fixture(scope="module")
def marc(tmp_path_factory):
    yield from both_sites(write_marc(tmp_path_factory.mktemp("marc") / "library.mrc"), *FLAGS)


@pytest.fixture(scope="module", params=[(), ("--keep-iris",)], ids=["moved", "kept"])
def rdf(tmp_path_factory, request):
    source = write_turtle(tmp_path_factory.mktemp("rdf") / "library.ttl")
    yield from both_sites(source, *FLAGS, *request.param)


def copies(site, path):
    """Return the file of the static site, and the server's reply for the same path."""
    return (site.folder / path).read_bytes(), site.server.get(path).content


def graph_in(content, name):
    content = gzip.decompress(content) if name.endswith(".gz") else content
    return triples(content, SYNTAXES[name.split(".")[1]])


def about_records(statements):
    """Leave out what the site says of itself."""
    return {triple for triple in statements if getattr(triple.subject, "value", "") != BASE}


def expected_graph(site):
    if "--keep-iris" in site.flags:
        return triples(site.source.read_bytes())
    return about_records(triples(run("convert", site.source, *site.flags).stdout))


def public(fields):
    text = (field.replace(f"$x{SECRET} del catalogador", "") for field in fields)
    return [field for field in text if SECRET not in field]


def test_marcxml_has_every_public_field_in_its_order(marc):
    source = {id: public(fields) for id, fields in field_lists(marc.source.read_bytes()).items()}
    for dump in copies(marc, "_/data/dump.marcxml"):
        assert without_added_024(field_lists(dump), source) == source
    for id, fields in field_lists(dump).items():
        assert len(fields) == len(source[id]) + 1
        path = " ".join(id.split()) + "/index.marcxml"
        assert field_lists(marc.server.get(path).content) == {id: fields}


def test_private_fields_are_counted_and_appear_nowhere(marc):
    server, secret = marc.server, SECRET.lower().encode()
    assert all(f"Left out {PRIVATE_FIELDS} private" in said for said in (marc.said, server.said))
    files = {path: path.read_bytes() for path in marc.folder.rglob("*") if path.is_file()}
    bodies = [gzip.decompress(b) if path.suffix == ".gz" else b for path, b in files.items()]
    paths = [f"n 00{n}/index.{e}" for n in (1, 2) for e in (*SYNTAXES, "html", "marcxml", "mrc")]
    paths += ["_/changes/", "_/changes/feed.atom", "sitemap.xml", "n 001/?lang=en"]
    replies = [
        *map(server.get, [*paths, "_/data/dump.marcxml", "_/data/dump.ttl", "_/browse/q/"]),
        server.get("sparql", query="SELECT * { ?s ?p ?o }"),
        server.get("reconcile/preview", id="n 001"),
    ]
    assert all(reply.ok for reply in replies)
    assert not any(secret in body.lower() for body in [*bodies, *(r.content for r in replies)])
    assert not candidates(server, SECRET)
    assert not server.get("reconcile/suggest/entity", prefix=SECRET).json()["result"]


@pytest.mark.parametrize("stored_as", ["csv", "ttl", "mrc"])
def test_a_cataloguers_note_is_private_in_any_format(tmp_path, stored_as):
    source = write_list(tmp_path / "list.csv", [{"id": "a", "name": "Ana Ruiz", "note": SECRET}])
    if stored_as != "csv":
        run("convert", source, "-o", source := tmp_path / f"file.{stored_as}", check=True)
    assert SECRET.encode() in source.read_bytes()
    said = run("publish", source, "-o", tmp_path / "site", check=True).stderr
    assert "Left out 1 private" in said
    assert not any(SECRET.encode() in content for content in contents(tmp_path / "site").values())


def test_what_rdf_cannot_carry_of_marc_is_reported_without_the_private_fields(marc):
    assert "not carried over to the site's RDF: 034 (1)" in marc.said
    carried_or_private = ("670", "374", "500", "678", "371", "375", "667", "942", "999")
    assert not any(f" {tag} (" in marc.said for tag in carried_or_private)
    assert "MARCXML" not in marc.said


@pytest.mark.parametrize("name", DUMPS)
def test_a_dump_has_every_statement(rdf, name):
    expected = canonical(expected_graph(rdf))
    for dump in copies(rdf, "_/data/" + name):
        assert canonical(about_records(graph_in(dump, name))) == expected


def test_void_counts_the_statements_of_the_dump(rdf):
    void, dump = (triples((rdf.folder / "_/data" / n).read_bytes()) for n in ("void.ttl", DUMPS[0]))
    counts = [int(t.object.value) for t in void if t.predicate.value == VOID + "triples"]
    assert counts == [len(dump)]


def description(statements, iri):
    """Return the statements about a record, its parts, its agent and their blank nodes."""
    found, waiting = set(), [f"<{iri}>"]
    while waiting:
        subject = waiting.pop()
        new = {triple for triple in statements if str(triple.subject) == subject} - found
        found |= new
        values = (str(triple.object) for triple in new)
        waiting += (v for v in values if v.startswith(("_:", f"<{iri}#", f"<{THEIRS}ines")))
    return found


@pytest.mark.parametrize("id", ["a1", "a2", "b1"])
def test_a_records_document_has_its_statements_and_the_blank_nodes_that_it_shares(rdf, id):
    iri = (THEIRS if "--keep-iris" in rdf.flags else BASE) + id
    expected = canonical(description(expected_graph(rdf), iri))
    documents = [(e, rdf.server.get(f"{id}/index.{e}").content) for e in SYNTAXES]
    documents += [(e, (rdf.folder / id / f"index.{e}").read_bytes()) for e in ("ttl", "jsonld")]
    for extension, document in documents:
        assert canonical(about_records(triples(document, SYNTAXES[extension]))) == expected
    assert all(iri in Html(page).text for page in copies(rdf, f"{id}/index.html"))


def test_two_records_of_one_agent_both_describe_it(tmp_path):
    text = TURTLE + ":a2 foaf:focus :ines ."
    source, folder = write_turtle(tmp_path / "a.ttl", text), tmp_path / "site"
    run("publish", source, "-o", folder, "--keep-iris", *FLAGS, check=True)
    document = about_records(triples((folder / "a2/index.ttl").read_bytes()))
    assert canonical(document) == canonical(description(triples(text), THEIRS + "a2"))


def test_sparql_has_every_statement_and_keeps_a_shared_blank_node_one(rdf):
    expected = Store()  # A store writes numbers in their canonical form.
    expected.extend(Quad(*triple) for triple in expected_graph(rdf))
    for turtle in load_conventions().turtle():
        expected.load(turtle, RdfFormat.TURTLE)
    reply = rdf.server.get("sparql", "text/turtle", query="CONSTRUCT WHERE { ?s ?p ?o }")
    held = about_records(triples(reply.content))
    assert canonical(held) == canonical(quad.triple for quad in expected)


def test_kept_iris_are_reported_and_lead_to_their_records(rdf):
    is_kept = "--keep-iris" in rdf.flags
    assert all(("Kept the IRIs of 3" in said) == is_kept for said in (rdf.said, rdf.server.said))
    assert matched(candidates(rdf.server, "", uri=THEIRS + "a2")) == ["a2"]
    asked = json.dumps({"ids": ["a2"], "properties": [{"id": "uri"}]})
    (cell,) = rdf.server.get("reconcile", extend=asked).json()["rows"]["a2"]["uri"]
    assert cell["str"] == (THEIRS if is_kept else BASE) + "a2"


def test_a_kept_iri_is_not_said_to_fail_on_this_site(tmp_path):
    source = write_turtle(tmp_path / "odd.ttl", TURTLE.replace(":a2", ":index.html"))
    moved = run("publish", source, "-o", tmp_path / "moved", "--all-kinds")
    assert (moved.returncode, "will not resolve" in moved.stderr) == (1, True)
    kept = run("publish", source, "-o", tmp_path / "kept", "--all-kinds", "--keep-iris", check=True)
    assert "resolve" not in kept.stderr and "--base" not in kept.stderr


def test_a_dump_can_be_validated_queried_and_published_again(rdf, tmp_path):
    dump = rdf.folder / "_/data/dump.nt.gz"
    report = run("validate", dump, "-c", "es-ES", "--format", "json", check=True)
    assert json.loads(report.stdout)["records"] == 3
    text = "SELECT (COUNT(*) AS ?n) { ?r dct:source/dct:creator/foaf:name 'Ana Gil' }"
    assert run("query", text, "--data", dump, "--format", "csv").stdout.split()[1] == "3"
    run("publish", dump, "-o", tmp_path / "again", *rdf.flags, check=True)
    for name in ("dump.ttl", "void.ttl"):
        first, again = (
            (f / "_/data" / name).read_bytes() for f in (rdf.folder, tmp_path / "again")
        )
        assert canonical(triples(again)) == canonical(triples(first))


def test_a_top_concept_that_the_user_added_stays(marc, tmp_path):
    added = f"<{BASE}> <{SKOS}hasTopConcept> <{THEIRS}top> ."
    dump = (marc.folder / "_/data/dump.ttl").read_text(encoding="utf-8") + added
    run("publish", write_turtle(tmp_path / "a.ttl", dump), "-o", tmp_path / "site", "--all-kinds")
    assert triples((tmp_path / "site/_/data/dump.ttl").read_bytes()) == triples(dump)


def test_what_a_syntax_cannot_express_is_reported(tmp_path):
    added = ":a1 :says <<( :a2 :is :a1 )>> ; <urn:x:1> 2 ."
    with Server(write_turtle(tmp_path / "a.ttl", TURTLE + added), "--all-kinds") as server:
        assert f"the site's JSON-LD: <{THEIRS}says> (1)." in server.said
        assert "the site's RDF/XML: <urn:x:1> (1)." in server.said
        assert all(server.get(f"a1/index.{extension}").ok for extension in SYNTAXES)


@pytest.mark.parametrize(
    ("id", "kind", "type", "heading"),
    [
        ("body", "Corporate name", "C10005", "Universidad de Lemos. Biblioteca"),
        ("meeting", "Meeting", "C10005", "Congreso de Poesía (3o : 1999 : Lima, Perú)"),
        ("place", "Place", "C10009", "Córdoba (España)"),
        ("title", "Title", "C10001", "Cantar de Lemos"),
        ("work", "Name with a title", "C10001", "Quiroga Lema, Inés, 1901-1980. Cantos"),
    ],
)
def test_other_kinds_are_not_shown_as_persons(marc, id, kind, type, heading):
    server = marc.server
    pages = [(marc.folder / id / "index.en.html").read_bytes(), server.get(id, lang="en").content]
    for page in [*pages, server.get("reconcile/preview", id=id, lang="en").content]:
        text = Html(page.partition(b"<main")[2].partition(b"</main>")[0]).text
        assert kind in text and heading in text
        assert not any(word in text for word in ("Person", "Rule", "Convention", "Spain", "direct"))
    best = candidates(server, heading)[0]
    assert (best["id"], best["score"], best["match"]) == (id, 100, True)
    assert best["type"][0]["id"] == type and "es-ES" not in best["description"]
    assert matched(candidates(server, heading, type)) == [id]
    assert id not in [found["id"] for found in candidates(server, heading, "C10004")]
    assert heading in Html(server.get("_/search/", q=heading).content).text.partition("registro")[2]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Inés Quiroga Lema", ["n 001"]),
        ("Quiroga Lema, Inés", ["n 001"]),
        ("corduba", ["place"]),
        ("Córdoba", []),
        ("Córdoba (Argentina)", []),
        ("Congreso de Poesía (4o : 2001 : Lima, Perú)", []),
    ],
)
def test_the_qualifiers_of_other_kinds_count_in_reconciliation(marc, text, expected):
    found = candidates(marc.server, text)
    assert found and matched(found) == expected


def test_the_manifest_lists_the_types_that_the_file_has(marc):
    types = marc.server.get("reconcile", lang="en").json()["defaultTypes"]
    assert [type["name"] for type in types] == [
        "Person",
        "Family",
        "Corporate name",
        "Place",
        "Title",
    ]


def test_without_all_kinds_the_others_are_refused_by_name(marc, tmp_path):
    done = run("publish", marc.source, "-o", tmp_path / "site")
    assert (done.returncode, done.stderr.count("--all-kinds carries it")) == (1, 5)
    assert "Published 2 records" in done.stderr


@pytest.mark.parametrize("name", ["lc-authorities-100-utf8.mrc", "koha-fiuba-authorities.mrc"])
def test_real_marc_is_published_whole(name, tmp_path):
    path = shared("samples/" + name)
    done = run("publish", path, "-o", tmp_path / "site", *FLAGS, check=True)
    whole, private = field_lists(path.read_bytes()), ("=371", "=375", "=667", "=9")
    source = {id: [f for f in fields if not f.startswith(private)] for id, fields in whole.items()}
    dump = field_lists((tmp_path / "site/_/data/dump.marcxml").read_bytes())
    assert without_added_024(dump, source) == source
    count = sum(map(len, whole.values())) - sum(map(len, source.values()))
    assert f"Left out {count} private fields" in done.stderr


def test_real_mads_is_published_whole(tmp_path):
    path = shared("samples/loc-person-valim.madsrdf.rdf")
    run("publish", path, "-o", tmp_path / "site", "--keep-iris", *FLAGS, check=True)
    dump = about_records(triples((tmp_path / "site/_/data/dump.ttl").read_bytes()))
    assert canonical(dump) == canonical(triples(path.read_bytes(), RdfFormat.RDF_XML))
