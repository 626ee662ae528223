import gzip
import json
import os
import re
import signal
import subprocess
import time
from urllib.parse import unquote, urldefrag, urljoin

import pymarc
import pyshacl
import pytest
import requests
from rdflib import DCTERMS, OWL, SKOS, VOID, Graph, Literal, URIRef
from rdflib.compare import isomorphic

from benchmarks.names import write_names
from lodnames.conventions import load_conventions
from lodnames.rdf.namespaces import LN
from tests.library_files import write_marc
from tests.support import command, run, shared
from tests.web.support import (
    DESCRIBED,
    MARKUP,
    ODD_IDS,
    PEOPLE,
    WIKIDATA,
    Html,
    contents,
    file_host,
    iri,
    with_ids,
    write_list,
)


def page(site, path):
    return Html((site.folder / path).read_bytes())


def test_a_records_iri_leads_to_its_page(site):
    shown = Html(requests.get(site.base + "p1").content)
    for text in ("Toro, Guillermo del, 1964-", "Del Toro, Guillermo", "Names of Persons: Mexico"):
        assert text in shown.text
    assert WIKIDATA in shown.values("href")
    assert "../_/conventions/es-MX/index.html#preposition" in shown.values("href")


def test_pages_are_in_both_languages(site):
    assert "Variantes" in page(site, "p1/index.html").text
    assert "Variants" in page(site, "p1/index.en.html").text


@pytest.mark.parametrize("id", ["p1", "x"])
def test_embedded_data_is_the_data_beside_the_page(site, id):
    source = (site.folder / id / "index.html").read_text("utf-8")
    embedded = re.search(r'<script type="application/ld\+json">(.*?)</script>', source, re.S)[1]
    turtle = Graph().parse(site.folder / id / "index.ttl")
    assert isomorphic(turtle, Graph().parse(site.folder / id / "index.jsonld"))
    assert isomorphic(turtle, Graph().parse(data=embedded, format="json-ld"))


def test_markup_stays_text_and_only_web_links_can_be_followed(site):
    for path in ("x/index.html", "_/browse/r/index.html"):
        shown = page(site, path)
        assert MARKUP in shown.text and "Autores <i>&" in shown.text
        assert not shown.values("onerror")
        assert not any(link.startswith("javascript:") for link in shown.values("href"))


def test_every_link_has_its_file_and_its_anchor(site):
    pages = {p.as_uri(): Html(p.read_bytes()) for p in site.folder.rglob("*.html")}
    anchors = {address: set(shown.values("id")) for address, shown in pages.items()}
    files = {unquote(path.as_uri()) for path in site.folder.rglob("*")}
    for address, shown in pages.items():
        assert len(anchors[address]) == len(shown.values("id")), address
        for link in shown.own_links():
            target, fragment = urldefrag(urljoin(address, link))
            assert unquote(target) in files, (address, link)
            assert not fragment or fragment in anchors[target], (address, link)


def test_the_index_is_in_spanish_order_with_references(site):
    letters = [link for link in page(site, "index.html").values("href") if "browse/" in link][1:]
    text = " ".join(page(site, link).text for link in letters)
    places = [
        text.index(name) for name in ("Álvarez", "Ávalos", "Azcona", "Nuño", "Ñahui", "Zubiri")
    ]
    assert places == sorted(places)
    assert "Del Toro, Guillermo, 1964- véase Toro, Guillermo del, 1964-" in text
    assert "Ñahui" not in page(site, "_/browse/n/index.html").text
    assert "Montoro" not in text


def test_a_merged_record_stays_and_points_to_its_successor(site):
    assert "../p5/index.en.html" in page(site, "p12/index.en.html").values("href")
    assert "No other takes its place" in page(site, "p13/index.en.html").text
    graph, old = Graph().parse(site.folder / "p12/index.ttl"), URIRef(site.base + "p12")
    assert graph.value(old, OWL.deprecated) == Literal(True)
    assert graph.value(old, DCTERMS.isReplacedBy) == URIRef(site.base + "p5")
    assert not any("/p12/" in p.read_text("utf-8") for p in site.folder.glob("_/browse/*/*.html"))


def test_void_leads_to_dumps_that_hold_the_whole_file(site):
    void, dataset = Graph().parse(site.base + "_/data/void.ttl"), URIRef(site.base)
    source = set(Graph().parse(site.source))
    dumps = list(void.objects(dataset, VOID.dataDump))
    assert len(dumps) == 3
    for address in dumps:
        body = requests.get(address).content
        body = gzip.decompress(body) if address.endswith(".gz") else body
        dump = Graph().parse(data=body, format="json-ld" if "json" in address else "turtle")
        assert len(dump) == void.value(dataset, VOID.triples).value
        assert {triple for triple in dump if triple[1] != SKOS.hasTopConcept} == source
    marc = pymarc.parse_xml_to_array(str(site.folder / "_/data/dump.marcxml"))
    assert len(marc) == void.value(dataset, VOID.entities).value == len(PEOPLE) + 2


def test_the_dump_passes_skohubs_shapes(site):
    shapes = Graph().parse(shared("standards/skohub/skohub.shacl.ttl"))
    conforms, _, report = pyshacl.validate(
        Graph().parse(site.folder / "_/data/dump.ttl"), shacl_graph=shapes
    )
    assert conforms, report


def test_every_term_and_rule_of_the_ontology_has_its_place(site):
    ontology = Graph().parse(site.folder / "_/vocabulary/ontology.ttl")
    terms = {subject.removeprefix(LN) for subject in ontology.subjects() if subject.startswith(LN)}
    assert terms and terms <= set(page(site, "_/vocabulary/index.html").values("id"))
    compared = page(site, "_/conventions/index.en.html")
    for convention in load_conventions():
        assert convention.labels["en"] in compared.text
        text = page(site, f"_/conventions/{convention.tag}/index.en.html").text
        assert all(rule.labels["en"] in text for rule in convention.rules)


def test_the_same_records_give_the_same_bytes(site, tmp_path):
    run("publish", site.folder / "_/data/dump.ttl", "-o", tmp_path / "again", check=True)
    assert contents(tmp_path / "again") == contents(site.folder)


def test_any_number_of_jobs_gives_the_same_bytes(tmp_path):
    write_names(tmp_path / "names.csv", 600)
    sources = tmp_path / "names.csv", write_marc(tmp_path / "library.mrc", DESCRIBED)
    for jobs in (1, 2):
        run("publish", *sources, "--all-kinds", "-o", tmp_path / f"{jobs}", "--jobs", jobs)
    assert len(contents(tmp_path / "1")) > 3000
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


def test_publishing_again_writes_only_the_files_that_changed(tmp_path):
    folder, fresh = tmp_path / "site", tmp_path / "fresh"
    run("publish", write_list(tmp_path / "list.csv", PEOPLE), "-o", folder, check=True)
    before = contents(folder)
    for path in before:
        os.utime(folder / path, (1000, 1000))
    edited = [PEOPLE[0] | {"biography": "Cineasta."}, *PEOPLE[2:]]
    source = write_list(tmp_path / "list.csv", edited)
    said = run("publish", source, "-o", folder, check=True).stderr
    run("publish", source, "-o", fresh, check=True)
    after = contents(folder)
    assert after == contents(fresh) and not (folder / "p2").exists()
    written = {path for path in after if (folder / path).stat().st_mtime != 1000}
    assert written == {path for path in after if after[path] != before.get(path)}
    assert {path.parts[0] for path in written} & {person["id"] for person in PEOPLE} == {"p1"}
    assert f"Wrote {len(written)} files, and kept {len(after) - len(written)} that" in said


def test_a_see_reference_is_under_its_own_letter(tmp_path):
    source = write_list(tmp_path / "list.csv", [{"name": "Zúñiga Paz, Olga"}])
    run("publish", source, "-o", tmp_path / "site", check=True)
    shown = Html((tmp_path / "site/_/browse/p/index.html").read_bytes())
    assert "Paz, Olga Zúñiga véase Zúñiga Paz, Olga" in shown.text
    assert not (tmp_path / "site/_/browse/other").exists()


def test_odd_ids_resolve_on_a_plain_host(tmp_path):
    with file_host(tmp_path) as address:
        base = address + "site/"
        done = run(
            "publish",
            with_ids(tmp_path / "ids.csv", ODD_IDS),
            "-o",
            tmp_path / "site",
            "--base",
            base,
        )
        assert done.returncode == 0 and '"P1" and "p1" differ only in case' in done.stderr
        for number, id in enumerate(ODD_IDS):
            reply = requests.get(iri(base, id))
            shown = Html(reply.content)
            assert f"Ruiz Gil, Ana, {1900 + number}-" in shown.text, id
            assert all(
                requests.get(urljoin(reply.url, link)).ok for link in sorted(shown.own_links())[:6]
            )


def test_ids_that_can_have_no_folder_are_reported_and_kept_inside(tmp_path):
    ids = [
        "../out",
        f"{tmp_path}/out",
        ".git",
        "_",
        "_/data",
        "index.html",
        "a/index.ttl",
        "n" * 300,
    ]
    source = with_ids(tmp_path / "ids.csv", [*ids, "a"])
    done = run("publish", source, "-o", tmp_path / "site")
    assert done.returncode == 1 and done.stderr.count("will not resolve") == len(ids)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["ids.csv", "site"]
    assert len(list(tmp_path.glob("site/_/records/*/index.html"))) == len(ids)


def test_a_base_may_end_within_a_name(tmp_path):
    source = with_ids(tmp_path / "ids.csv", ["1"])
    run(
        "publish",
        source,
        "-o",
        tmp_path / "site",
        "--base",
        "https://example.org/a/n-",
        "--lang",
        "en",
        check=True,
    )
    assert '<html lang="en">' in (tmp_path / "site/n-1/index.html").read_text("utf-8")
    void = json.loads((tmp_path / "site/index.jsonld").read_bytes())["@graph"][0]
    assert {"@id": "https://example.org/a/_/data/dump.ttl"} in void["void:dataDump"]


def test_refused_rows_are_reported_and_the_rest_published(tmp_path):
    source = write_list(
        tmp_path / "list.csv", [{"id": "a", "name": "Ana Ruiz"}, {"id": "b", "name": "???"}]
    )
    done = run("publish", source, "-o", tmp_path / "site")
    assert done.returncode == 1 and "row 3" in done.stderr
    assert (tmp_path / "site/a/index.html").exists()


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_interrupted_run_leaves_the_earlier_site_whole(tmp_path, jobs):
    folder = tmp_path / "site"
    run("publish", with_ids(tmp_path / "one.csv", ["a"]), "-o", folder, check=True)
    before = contents(folder)
    many = write_list(tmp_path / "many.csv", [{"id": n, "name": "Ana Ruiz"} for n in range(1000)])
    with subprocess.Popen(command("publish", many, "-o", folder, "--jobs", jobs)) as process:
        while process.poll() is None and not list(tmp_path.glob(".lodnames-*/new/*/index.ttl")):
            time.sleep(0.01)
        process.send_signal(signal.SIGTERM)
    assert process.returncode == 128 + signal.SIGTERM
    assert contents(folder) == before and not list(tmp_path.glob(".lodnames-*"))
