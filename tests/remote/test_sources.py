"""`link` and `push` carry a library's own records whole."""

import csv
from pathlib import Path

import pytest
import requests
from pyoxigraph import Quad, RdfFormat, Store

from lodnames.model import BATCH_SIZE
from lodnames.rdf.namespaces import OWL, SKOS
from tests.formats.marc.records import iso2709, parsed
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
from tests.remote.commands import run
from tests.remote.outside import LC, WD
from tests.support import shared

BASE = "https://library.example/names/"
ONTOLOGY = "<https://w3id.org/"
FLAGS = ("--all-kinds", "--base", BASE)


@pytest.fixture(autouse=True)
def library(outside):
    write_marc("library.mrc")
    write_turtle("library.ttl")
    outside.wikidata("Q1", "Inés Quiroga Lema", 1901, 1980, P244="n1")
    outside.wikidata("Q2", "Inés Solano", 1901)


def succeed(command, *arguments):
    done = run(command, *arguments, *(("--rate", 10_000) if command == "link" else ()))
    assert done.returncode == 0, done.stderr
    return done


def accept_all(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    with Path("accepted.csv").open("w", encoding="utf-8", newline="") as file:
        sheet = csv.DictWriter(file, rows[0])
        sheet.writeheader()
        sheet.writerows(row | {"same_as": row["candidate"]} for row in rows)


def added_iris(path, *sources):
    """Check that every field came back in its order, and return the IRIs of the new 024s."""
    before = field_lists(b"".join(Path(source).read_bytes() for source in sources))
    after = field_lists(Path(path).read_bytes())
    assert without_added_024(after, before) == before
    return {
        id: sorted(field.split("$")[1][1:] for field in fields if field not in before[id])
        for id, fields in after.items()
    }


@pytest.mark.parametrize("output", ["out.mrc", "out.marcxml"])
def test_link_adds_only_024_to_marc(outside, output):
    done = succeed("link", "library.mrc", "-o", output, *FLAGS)
    added = added_iris(output, "library.mrc")
    assert added.pop("n  001") == [LC + "n1", WD + "Q1", BASE + "n%20001"]
    assert added.pop("n  002") == [BASE + "n%20002"]
    assert added == {id: [BASE + id] for id in ("body", "meeting", "place", "title", "work")}
    assert "Skipped 5 records" in done.stderr and "not carried" not in done.stderr
    assert all("Inés" in r.query.get("search", "Inés") for r in outside.requests)


@pytest.mark.parametrize("again", ["link", "convert"])
def test_the_sheet_of_a_marc_file_adds_only_what_was_accepted(again):
    succeed("link", "library.mrc", "-o", "out.mrc", *FLAGS)
    accept_all("out-review.csv")
    succeed(again, "accepted.csv", "out.mrc", "-o", "final.mrc", *FLAGS)
    added = added_iris("final.mrc", "out.mrc")
    assert {id: iris for id, iris in added.items() if iris} == {"n  002": [WD + "Q2"]}


def test_the_sheet_finds_a_record_whose_number_another_library_uses_too():
    write_marc("one.mrc", "001 7\n003 Uno\n100 1_$aRuiz Gil, Ana")
    write_marc("two.mrc", "001 7\n003 Dos\n100 1_$aSolano, Inés")
    succeed("link", "one.mrc", "two.mrc", "-o", "out.mrc", *FLAGS)
    accept_all("out-review.csv")
    for records in (["one.mrc", "two.mrc"], ["out.mrc"]):
        final = succeed("link", *records, "accepted.csv", *FLAGS).stdout
        links = {(t.subject.value, t.object.value) for t in triples(final) if WD in str(t.object)}
        assert links == {(BASE + "Dos-7#agent", WD + "Q2")}


def test_link_reports_what_another_family_of_formats_loses():
    assert " 034 (1)" in succeed("link", "library.mrc", *FLAGS).stderr
    assert "dct:source (" in succeed("link", "library.ttl", "-o", "out.mrc", *FLAGS).stderr


@pytest.mark.parametrize("keep_iris", [False, True])
def test_link_adds_only_links_to_rdf(keep_iris):
    flags, home = (*FLAGS, *["--keep-iris"] * keep_iris), THEIRS if keep_iris else BASE
    before = TURTLE if keep_iris else succeed("convert", "library.ttl", *flags).stdout
    succeed("link", "library.ttl", "-o", "out.ttl", *flags)
    before += f"<{THEIRS}ines> <{OWL}sameAs> <{WD}Q1> . <{home}a1> <{SKOS}exactMatch> <{LC}n1> ."
    assert canonical(triples(Path("out.ttl").read_bytes())) == canonical(triples(before))

    accept_all("out-review.csv")
    before += f"<{home}a2> foaf:focus <{home}a2#agent> . <{home}a2#agent> <{OWL}sameAs> <{WD}Q2> ."
    for command, records in (("link", "library.ttl"), ("link", "out.ttl"), ("convert", "out.ttl")):
        final = succeed(command, records, "accepted.csv", *flags).stdout
        assert canonical(triples(final)) == canonical(triples(before))


@pytest.mark.parametrize("name", ["lc-authorities-100-utf8.mrc", "koha-fiuba-authorities.mrc"])
def test_real_marc_is_linked_whole(outside, name):
    path = shared("samples/" + name)
    outside.wikidata("Q3", "H. Yıldırım Erbil")
    outside.wikidata("Q4", "Angel Salto Dolla")
    succeed("link", path, "-o", "out.mrc", "--service", "wikidata", *FLAGS)
    accept_all("out-review.csv")
    succeed("link", "out.mrc", "accepted.csv", "-o", "final.mrc", "--service", "wikidata", *FLAGS)
    added = [iri for iris in added_iris("final.mrc", path).values() for iri in iris]
    assert [iri for iri in added if not iri.startswith(BASE)] in ([WD + "Q3"], [WD + "Q4"])


def pushed(url, *arguments):
    """Push a file, and return the store's statements without the conventions, and the messages."""
    said = succeed("push", arguments[0], url, "--replace", *arguments[1:]).stderr
    headers = {"Accept": "application/n-triples"}
    held = triples(
        requests.get(f"{url}/store", {"graph": BASE}, headers=headers, timeout=30).content
    )
    return {t for t in held if not str(t.subject).startswith(ONTOLOGY)}, said


def as_stored(statements):
    """A store writes numbers and dates in their canonical form."""
    store = Store()
    store.extend(Quad(*triple) for triple in statements)
    return canonical(quad.triple for quad in store)


@pytest.mark.parametrize("flags", [FLAGS, (*FLAGS, "--keep-iris")])
def test_push_sends_every_statement_with_blank_nodes_that_batches_share(oxigraph, flags):
    source = TURTLE + "".join(
        f':m{n} skos:inScheme :scheme ; skos:prefLabel "Gil, Ana, {1000 + n}-"@es ;'
        " dct:source _:book .\n"
        for n in range(BATCH_SIZE + 1)
    )
    write_turtle("long.ttl", source)
    converted = succeed("convert", "long.ttl", *flags).stdout
    held, said = pushed(oxigraph, "long.ttl", *flags)
    assert canonical(held) == as_stored(triples(source if "--keep-iris" in flags else converted))
    assert f"with {BATCH_SIZE + 4} records" in said and "not carried" not in said


def test_what_convert_made_of_others_rdf_is_pushed_as_it_is(oxigraph):
    succeed("convert", "library.ttl", "-o", "ours.ttl", *FLAGS)
    held, said = pushed(oxigraph, "ours.ttl")
    assert canonical(held) == as_stored(triples(Path("ours.ttl").read_bytes()))
    assert "with 3 records" in said


def test_push_says_that_the_names_of_graphs_are_lost(oxigraph):
    ours = succeed("convert", "library.ttl", "--to", "nt", *FLAGS).stdout
    write_turtle("ours.nq", f'{ours}<{BASE}a1> <{SKOS}note> "Una" <urn:x:notes> .')
    held, said = pushed(oxigraph, "ours.nq")
    assert any(str(triple.object) == '"Una"' for triple in held)
    assert "statements whose graph's name is not pushed: 1" in said


def test_push_counts_the_private_and_the_lost_fields_of_marc(oxigraph):
    held, said = pushed(oxigraph, "library.mrc", *FLAGS)
    records = parsed(Path("library.mrc").read_bytes())
    for record in records:
        for field in record.get_fields("670"):
            field.subfields = [s for s in field.subfields if SECRET not in s.value]
        record.fields = [f for f in record.fields if f.value() and SECRET not in f.value()]
    Path("public.mrc").write_bytes(iso2709(*records))
    assert canonical(held) == as_stored(triples(succeed("convert", "public.mrc", *FLAGS).stdout))
    assert not any(SECRET in str(triple) for triple in held)
    assert f"Left out {PRIVATE_FIELDS} private fields" in said and "with 7 records" in said
    (lost,) = (line for line in said.splitlines() if "not carried over to the store" in line)
    assert lost.endswith(": 034 (1).")


def test_without_all_kinds_nothing_is_pushed(serve):
    store = serve(None)
    done = run("push", "library.mrc", store.url)
    assert (done.returncode, "--all-kinds carries it" in done.stderr) == (1, True)
    assert not store.requests


def test_real_records_are_pushed(oxigraph):
    path = shared("samples/loc-person-valim.madsrdf.rdf")
    held, _ = pushed(oxigraph, path, "--keep-iris", *FLAGS)
    assert canonical(held) == as_stored(triples(path.read_bytes(), RdfFormat.RDF_XML))
    _, said = pushed(oxigraph, shared("samples/lc-authorities-100-utf8.mrc"), *FLAGS)
    assert "with 100 records" in said
