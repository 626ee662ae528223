"""`--hide-review` leaves no sign of a doubt."""

import re

import pymarc
import pytest

from tests.support import catalogue, run
from tests.web.support import Server, contents, write_list

DOUBTFUL = "Juan Martín García"
SIGNS = re.compile(rb"reviewNote|confidence|Review: |class=.notice|Confianza|Por revisar")


@pytest.fixture(scope="module", params=["csv", "ttl", "mrc"])
def source(request, tmp_path_factory):
    assert catalogue(DOUBTFUL).flags
    path = tmp_path_factory.mktemp("review") / "list.csv"
    write_list(path, [{"id": "a", "name": DOUBTFUL}])
    if request.param != "csv":
        run("convert", path, "-o", path := path.with_suffix(f".{request.param}"), check=True)
    return path


def files_with_signs(source, *flags):
    folder = source.with_name("site")
    said = run("publish", source, "-o", folder, *flags, check=True).stderr
    assert "not carried" not in said
    files = {str(p): data for p, data in contents(folder).items() if "vocabulary" not in p.parts}
    return {path for path, data in files.items() if SIGNS.search(data)}


def test_a_static_site_hides_its_doubts_on_request(source):
    shown = {"a/index.html", "a/index.ttl", "a/index.marcxml", "_/data/dump.nt.gz"}
    assert shown < files_with_signs(source)
    assert files_with_signs(source, "--hide-review") <= {
        "_/search/index.html",
        "_/search/index.en.html",
    }
    (record,) = pymarc.parse_xml_to_array(str(source.with_name("site") / "a/index.marcxml"))
    assert record["008"].data[33] == "a"
    run("validate", source.with_name("site") / "_/data/dump.ttl", check=True)


def test_a_server_hides_its_doubts_on_request(source):
    with Server(source, "--hide-review") as server:
        replies = [
            *(server.get(f"a/index.{e}") for e in ("html", "ttl", "rdf", "nt", "marcxml", "mrc")),
            *(server.get(f"_/data/dump.{e}") for e in ("ttl", "jsonld", "marcxml")),
            server.get("sparql", query="SELECT ?p ?o { ?s ?p ?o FILTER CONTAINS(STR(?s), '/a#') }"),
            server.get("api/heading", name=DOUBTFUL),
            server.get(name=DOUBTFUL),
            server.post("", {"list": DOUBTFUL}),
        ]
    assert all(reply.ok and "Garc" in reply.text for reply in replies)
    assert not [reply.url for reply in replies if SIGNS.search(reply.content)]
