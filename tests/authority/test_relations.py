"""Records of one file that name each other are linked."""

import json

import pytest
from rdflib import SKOS, Graph, Namespace, URIRef

from lodnames.rdf.namespaces import RDAAO
from tests.formats.marc.records import iso2709, lines, parsed, record
from tests.support import run

at = Namespace("https://example.org/authorities/")
REAL, ALTERNATE = URIRef(RDAAO + "P50429"), URIRef(RDAAO + "P50428")

PSEUDONYM = """\
id,name,real_name,dates
a,Gabriela Mistral,Lucila Godoy Alcayaga,1889-1957
b,Lucila Godoy Alcayaga,,{dates}
"""


def convert(table, *options):
    return run("convert", "-", *options, input=table)


def links(turtle):
    return set(Graph().parse(data=turtle).subject_objects(SKOS.related))


def tracings(done):
    return [[x for x in lines(marc) if x[0] == "5"] for marc in parsed(done.stdout.encode())]


@pytest.mark.parametrize("dates", ["1889-1957", "", "n. 1889"])
def test_a_pseudonym_and_its_real_name_are_linked_both_ways(dates):
    done = convert(PSEUDONYM.format(dates=dates))
    graph = Graph().parse(data=done.stdout)
    assert links(done.stdout) == {(at.a, at.b), (at.b, at.a)}
    assert graph.value(at["a#agent"], REAL) == at["b#heading"]
    assert graph.value(at["b#agent"], ALTERNATE) == at["a#heading"]
    assert "another record's heading" not in done.stderr


def test_in_marc_they_are_tracings_and_they_read_back():
    done = convert(PSEUDONYM.format(dates="1889-1957"), "--to", "marcxml")
    assert tracings(done) == [
        ["500 1  $wr$iReal identity:$aGodoy Alcayaga, Lucila,$d1889-1957$0(lodnames)b"],
        ["500 1  $wr$iAlternate identity:$aMistral, Gabriela,$d1889-1957$0(lodnames)a"],
    ]
    turtle = convert(done.stdout).stdout
    assert links(turtle) == {(at.a, at.b), (at.b, at.a)}
    assert tracings(convert(turtle, "--to", "marcxml")) == tracings(done)


@pytest.mark.parametrize("others", ["1700-1760", "\nc,Lucila Godoy Alcayaga,,1889-"])
def test_a_namesake_of_the_real_name_is_not_linked(others):
    assert not links(convert(PSEUDONYM.format(dates=others)).stdout)


def test_a_related_cell_links_both_ways_and_an_unknown_id_is_flagged():
    table = "id,name,related\na,Ana Paz,b | z\nb,Luis Gil,\n"
    assert links(convert(table).stdout) == {(at.a, at.b), (at.b, at.a)}
    first, second = map(json.loads, convert(table, "--to", "jsonl").stdout.splitlines())
    assert ["“z”" in reason for reason in first["review"]] == [True] and not second["review"]
    assert tracings(convert(table, "--to", "marcxml")) == [
        ["500 1  $aGil, Luis$0(lodnames)b"],
        ["500 1  $aPaz, Ana$0(lodnames)a"],
    ]


@pytest.mark.parametrize(
    ("tracing", "target"),
    [
        ("$aGIL, Luis", at["2"]),
        ("$aRoca, Eva$0(DLC)4", at["4"]),
        ("$aRoca, Eva", None),
        ("$aSala, Joan$0(DE-101)2", None),
    ],
)
def test_a_tracing_finds_its_record_by_heading_or_by_the_agencys_number(tmp_path, tracing, target):
    names = ["Paz, Ana", "Gil, Luis", "Roca, Eva", "Roca, Eva"]
    fields = [[f"001 {n}", "003 DLC", f"100 1  $a{name}"] for n, name in enumerate(names, 1)]
    fields[0].append(f"500 1  {tracing}")
    (tmp_path / "in.mrc").write_bytes(iso2709(*(record(*each) for each in fields)))
    found = links(run("convert", tmp_path / "in.mrc").stdout)
    assert found == ({(at["1"], target)} if target else set())


def test_links_follow_the_records_to_a_new_base():
    turtle = convert("id,name,related\na,Ana Paz,b\nb,Luis Gil,\n").stdout
    assert at not in convert(turtle, "--base", "https://id.example/").stdout
