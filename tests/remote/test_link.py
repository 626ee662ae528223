"""The command `link`, as a cataloguer uses it."""

import csv
import json
import signal
import subprocess
import threading
from itertools import chain, repeat
from pathlib import Path

import pymarc
import pytest
from pyoxigraph import RdfFormat, parse

from lodnames.rdf.namespaces import OWL, SKOS
from tests.remote.commands import run
from tests.remote.loopback import Reply
from tests.remote.outside import LC, VIAF, WD
from tests.support import command

BASE = "https://example.org/authorities/"
NAMES = """id,name,dates,shelf
p1,Guillermo del Toro,1964-,A
p2,Juan Martín Ruiz,,B
p3,Nilda Quispe Larrea,1970-,C
"""


@pytest.fixture(autouse=True)
def names(outside):
    Path("names.csv").write_text(NAMES, encoding="utf-8")
    outside.wikidata("Q1", "Guillermo del Toro", 1964, P214="1")
    outside.loc("n1", "Toro, Guillermo del, 1964-")
    outside.wikidata("Q2", "Juan Martín Ruiz", 1283, 1350, P244="n2")
    outside.wikidata("Q3", "Juan Martín Ruiz", 1950)


def link(*arguments, status=0):
    done = run("link", *arguments, "--rate", 10_000)
    assert done.returncode == status, done.stderr
    return done


def statements(turtle):
    return {tuple(term.value for term in quad.triple) for quad in parse(turtle, RdfFormat.TURTLE)}


def links(turtle):
    return {s for s in statements(turtle) if s[1] in (OWL + "sameAs", SKOS + "exactMatch")}


def table(path="links-review.csv"):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def accept(candidate, cell=None, path="links-review.csv"):
    rows = table(path)
    next(row for row in rows if row["candidate"] == candidate)["same_as"] = cell or candidate
    with Path(path).open("w", encoding="utf-8-sig", newline="") as file:
        sheet = csv.DictWriter(file, rows[0], delimiter=";")  # as a Spanish spreadsheet saves it
        sheet.writeheader()
        sheet.writerows(rows)


def test_records_are_linked_to_the_concept_and_identities_to_the_agent():
    done = link("names.csv")
    assert links(done.stdout) == {
        (BASE + "p1", SKOS + "exactMatch", LC + "n1"),
        (BASE + "p1#agent", OWL + "sameAs", WD + "Q1"),
        (BASE + "p1#agent", OWL + "sameAs", VIAF + "1"),
    }
    plain = run("convert", "names.csv").stdout
    assert statements(done.stdout) - links(done.stdout) == statements(plain)
    assert "3 records: 1 linked, with 3 new links; 1 for review; 1 with no match" in done.stderr
    assert [(row["id"], row["candidate"], row["candidate_dates"]) for row in table()] == [
        ("p2", WD + "Q2", "born 1283, died 1350"),
        ("p2", WD + "Q3", "born 1950"),
    ]


def test_marc_gets_024():
    link("names.csv", "-o", "out.mrc")
    first = next(pymarc.MARCReader(Path("out.mrc").read_bytes()))
    fields = first.get_fields("024")
    assert [field["0"] for field in fields if field.get("0")] == [LC + "n1"]
    assert {field["1"] for field in fields if field.get("1")} == {WD + "Q1", VIAF + "1"}
    assert len(table("out-review.csv")) == 2


def test_a_table_keeps_its_columns_and_gains_the_links():
    link("names.csv", "-o", "out.csv")
    first = table("out.csv")[0]
    assert first["shelf"] == "A"
    assert set(first["same_as"].split(" | ")) == {WD + "Q1", VIAF + "1", LC + "n1"}


def test_json_lines_hold_the_links():
    first = json.loads(link("names.csv", "--to", "jsonl").stdout.splitlines()[0])
    assert set(first["same_as"]) == {WD + "Q1", VIAF + "1", LC + "n1"}


@pytest.mark.parametrize("records", ["names.csv", "names.ttl", "names.mrc"])
@pytest.mark.parametrize("again", ["link", "convert"])
def test_an_accepted_candidate_comes_back_and_changes_nothing_else(records, again):
    if records != "names.csv":
        run("convert", "names.csv", "-o", records)
    before = link(records).stdout
    assert "reviewNote" in before or records == "names.mrc"
    accept(WD + "Q2")
    files = (records, "links-review.csv")
    after = (link(*files) if again == "link" else run("convert", *files)).stdout
    assert (BASE + "p2#agent", OWL + "sameAs", WD + "Q2") in links(after)
    assert statements(after) - links(after) == statements(before) - links(before)
    if again == "link":
        assert (BASE + "p2", SKOS + "exactMatch", LC + "n2") in links(after)
        assert [row["same_as"] for row in table()] == [WD + "Q2"]


def test_the_sheet_is_valid_input_alone():
    link("names.csv")
    accept(WD + "Q3")
    done = run("convert", "links-review.csv")
    assert (done.returncode, len(links(done.stdout))) == (0, 1)


def test_a_mark_that_is_no_iri_is_refused_and_the_record_stays():
    link("names.csv")
    accept(WD + "Q2", "yes")
    done = link("names.csv", "links-review.csv", status=1)
    assert 'the link "yes" is not a full IRI' in done.stderr
    assert (BASE + "p2", SKOS + "notation", "p2") in statements(done.stdout)


def test_accepted_candidates_are_never_overwritten():
    link("names.csv")
    accept(WD + "Q2")
    assert "holds accepted candidates" in link("names.csv", status=2).stderr


def test_a_sheet_under_a_new_name_holds_only_what_is_open():
    link("names.csv")
    accept(WD + "Q2")
    link("names.csv", "links-review.csv", "-o", "final.ttl", "--review", "next.csv")
    assert table("next.csv") == []
    link("final.ttl", "--review", "next.csv")


def test_a_formula_from_outside_stays_text(outside):
    outside.items["Q3"][1]["descriptions"]["es"]["value"] = "=1+1"
    link("names.csv")
    assert table()[1]["description"] == "'=1+1"


def test_a_service_that_is_down_is_reported_and_the_others_go_on(outside, dead_address):
    done = link("names.csv", "--loc-url", dead_address, status=1)
    assert "id.loc.gov was unavailable for 3 records: it could not be reached" in done.stderr
    assert "no match" not in done.stderr
    assert not links(done.stdout)
    assert "id.loc.gov could not be asked for namesakes" in table()[0]["evidence"]


def test_both_years_are_enough_while_a_service_is_down(dead_address):
    Path("dated.csv").write_text("name,dates\nJuan Martín Ruiz,1283-1350\n", encoding="utf-8")
    done = link("dated.csv", "--viaf-url", dead_address, status=1)
    assert {iri for _, _, iri in links(done.stdout)} == {WD + "Q2", LC + "n2"}


def test_marc_takes_the_agency_and_the_date():
    link(
        "names.csv", "-o", "a.mrc", "--agency", "SpMaBN", "--date", "2020-03-04", "--engine", "fast"
    )
    record = next(pymarc.MARCReader(Path("a.mrc").read_bytes()))
    assert (record["003"].data, record["008"].data[:6]) == ("SpMaBN", "200304")


def test_a_convention_file_is_never_overwritten():
    Path("own.ttl").touch()
    done = link("names.csv", "--conventions", "own.ttl", "-o", "own.ttl", status=2)
    assert "would be lost" in done.stderr


def test_a_second_run_needs_no_network(outside):
    first = link("names.csv").stdout
    outside.requests.clear()
    assert link("names.csv").stdout == first
    assert not outside.requests


def test_an_interrupted_run_resumes(outside):
    stalled = threading.Event()

    def stall():
        stalled.set()
        return Reply(delay=5)

    outside.faults["loc"] = chain(repeat(None, 4), iter(stall, None))
    arguments = command("link", "names.csv", "-o", "out.ttl", "--rate", 10_000)
    with subprocess.Popen(arguments, stderr=subprocess.DEVNULL) as process:
        assert stalled.wait(60)
        process.send_signal(signal.SIGTERM)
    assert not Path("out.ttl").exists()
    answered = [(request.path, request.query) for request in outside.requests[:-1]]
    outside.requests.clear()
    outside.faults["loc"] = iter(())
    assert len(links(link("names.csv").stdout)) == 3
    assert outside.requests
    assert not any((request.path, request.query) in answered for request in outside.requests)


def test_services_can_be_chosen(outside):
    link("names.csv", "--service", "loc")
    assert {request.path for request in outside.requests} == {"/loc"}


def test_families_and_deprecated_records_are_kept_and_not_looked_up(outside):
    Path("family.csv").write_text("id,name,kind\nf1,Borja,family\n")
    run("convert", "names.csv", "-o", "old.ttl")
    run("convert", "family.csv", "--previous", "old.ttl", "-o", "new.ttl")
    assert link("new.ttl").stdout == Path("new.ttl").read_text(encoding="utf-8")
    assert not outside.requests


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--contact", ""], "--contact or LODNAMES_CONTACT"),
        (["--service", "bnf"], 'Unknown service "bnf"'),
        (["--viaf-url", "nowhere"], "--viaf-url must be a URL"),
        (["-o", "names.csv"], "is also the input"),
        (["--review", "names.csv"], "is not a review sheet"),
        (["--review", "absent/sheet.csv"], "no such folder"),
        (["-o", "absent/out.ttl", "--review", "sheet.csv"], "cannot be written"),
        (["--cache", "names.csv"], "cannot hold the cache"),
    ],
)
def test_bad_settings_are_refused_before_any_request(outside, arguments, message):
    assert message in link("names.csv", *arguments, status=2).stderr
    assert not outside.requests
    assert Path("names.csv").read_text(encoding="utf-8") == NAMES
