"""An authority file over time: repeated ids, namesakes, and an earlier edition."""

import json
from itertools import permutations

import pytest
from rdflib import DCTERMS, OWL, SKOS, Graph, Literal, Namespace

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.authority.file import Compilation
from lodnames.model import BATCH_SIZE, Row
from tests.support import converted, run

at = Namespace("https://example.org/authorities/")


def results(rows, **job):
    return [json.loads(line) for line in converted(rows, **job)[0].splitlines()]


def filler(count):
    return [Row("Luis Gil", id=f"f{year}", dates=f"{year}-") for year in range(1000, 1000 + count)]


def test_rows_with_one_id_are_one_record_whatever_their_order():
    rows = [
        Row("María del Rosario Tejada Ibarra", id="p", same_as=("http://viaf.org/viaf/1",)),
        Row("M. Rosario Tejada Ibarra", id="p", dates="1950-"),
        Row("Sala Puig, Joan", id="q"),
        Row("Sala Puig, Juan", id="q"),
    ]
    files = {converted(list(order), "nt", sort=True)[0] for order in permutations(rows)}
    assert len(files) == 1
    graph = Graph().parse(data=files.pop(), format="nt")
    assert str(graph.value(at.p, SKOS.prefLabel)) == "Tejada Ibarra, María del Rosario, 1950-"
    assert (at.p, SKOS.altLabel, Literal("Tejada Ibarra, M. Rosario, 1950-", "es")) in graph
    assert (at["p#agent"], OWL.sameAs, None) in graph
    assert (at.q, SKOS.altLabel, Literal("Sala Puig, Juan", "es")) in graph


def test_the_cataloguers_heading_wins_among_rows_with_one_id():
    rows = [
        Row("Sala Puig, Joan", id="q"),
        Row("Sala Puig, Juan", id="q", heading="Sala Puig, Juan"),
    ]
    for result in results(rows):
        assert (result["heading"], result["review"]) == ("Sala Puig, Juan", [])
        assert "Sala Puig, Joan" in result["variants"]


def test_rows_with_one_id_and_different_dates_want_review():
    rows = [Row("Ana Paz", id="p", dates=dates) for dates in ("1902-", "1961-")]
    assert all("two sets of dates" in result["review"][0] for result in results(rows))


def test_a_repeated_name_is_one_record_even_across_batches():
    rows = [Row("Ana Paz"), *filler(BATCH_SIZE), Row("ANA PAZ")]
    data, outcome = converted(rows, "nt")
    assert (outcome.read, outcome.records, outcome.repeats) == (len(rows), len(rows) - 1, 1)
    assert data.count(b'core#prefLabel> "Paz, Ana"') == 1
    assert len(results(rows)) == len(rows)


def test_one_name_under_two_conventions_shows_both_headings():
    made = results([Row("San Fermín Olalla Prats", convention=tag) for tag in ("es-ES", "es-CL")])
    assert [r["heading"] for r in made] == [
        "Fermín Olalla Prats, Santo",
        "Olalla Prats, Fermín, Santo",
    ]


@pytest.mark.parametrize(
    ("tag", "one", "other", "headings"),
    [
        (
            "es-ES",
            {"name": "Juan B. Paz", "fuller_form": "Juan Bautista Paz"},
            "Juan B. Paz",
            "Paz, Juan B. (Juan Bautista)",
        ),
        ("es-AR", {"name": "General Juan Paz"}, "Juan Paz", "Paz, Juan, General"),
        ("ca-ES", {"name": "Pere Soler, S.J."}, "Pere Soler", "Soler, Pere, S.J."),
    ],
)
def test_namesakes_are_told_apart_as_their_convention_says(tag, one, other, headings):
    rows = [
        Row(id="a", convention=tag, **one),
        *filler(BATCH_SIZE),
        Row(other, id="b", convention=tag),
    ]
    assert results(rows[:1])[0]["heading"] == results(rows)[-1]["heading"]
    assert results(rows)[0]["heading"] == headings
    assert not converted(rows)[1].faults
    records = Compilation(rows, cataloguer_for(Settings())).records
    assert [r.heading.text for r in records] == [r["heading"] for r in results(rows)]


def test_namesakes_that_nothing_tells_apart_are_warned_of_and_not_merged():
    _, outcome = converted([Row("Ana Peña", id="a"), *filler(BATCH_SIZE), Row("Ana Pena", id="b")])
    assert {fault.record for fault in outcome.faults} == {str(at.a), str(at.b)}
    assert outcome.is_clean and outcome.repeats == 0


def edition(folder, number, table, *options, format="ttl"):
    (folder / "list.csv").write_text(table, "utf-8")
    previous = ["--previous", f"{number - 1}.{format}"] * (number > 1)
    done = run("convert", "list.csv", "-o", f"{number}.{format}", *previous, *options, cwd=folder)
    turtle = run("convert", f"{number}.{format}", cwd=folder).stdout
    return done, Graph().parse(data=turtle)


@pytest.mark.parametrize("format", ["ttl", "mrc"])
def test_published_iris_and_headings_live_on(tmp_path, format):
    first = "id,name\np5,Ana Paz\np12,Anita Paz Soto\np13,Luis Gil\n"
    edition(tmp_path, 1, first, format=format)
    done, graph = edition(tmp_path, 2, "id,name,replaces\np5,Ana Paz Soto,p12\n", format=format)
    assert done.returncode == 0 and "2 records of the previous file" in done.stderr
    _, later = edition(tmp_path, 3, "id,name\np5,Ana Paz Soto\np13,Luis Gil\n", format=format)
    for file in (graph, later):
        assert (at.p5, SKOS.altLabel, Literal("Paz, Ana", "es")) in file
        assert (at.p12, OWL.deprecated, Literal(True)) in file
        assert (at.p12, DCTERMS.isReplacedBy, at.p5) in file
    assert (at.p13, OWL.deprecated, Literal(True)) in graph
    assert "is withdrawn" in run("convert", f"2.{format}", "--to", "csv", cwd=tmp_path).stdout
    assert (at.p13, OWL.deprecated, None) not in later


def test_a_refused_row_does_not_withdraw_its_record(tmp_path):
    edition(tmp_path, 1, "id,name,dates\np1,Ana Paz,1900-\np2,Luis Gil,\n")
    done, graph = edition(tmp_path, 2, "id,name,dates\np1,Ana Paz,soon\np2,Luis Gil,\n")
    assert done.returncode == 1
    assert str(graph.value(at.p1, SKOS.prefLabel)) == "Paz, Ana, 1900-"
    assert (at.p1, OWL.deprecated, None) not in graph


def test_the_base_of_the_previous_file_holds(tmp_path):
    table = "id,name\np1,Ana Paz\n"
    edition(tmp_path, 1, table, "--base", "https://x.org/n/")
    assert (Namespace("https://x.org/n/").p1, None, None) in edition(tmp_path, 2, table)[1]
    done = run(
        "convert", "list.csv", "--previous", "1.ttl", "--base", "https://y.org/", cwd=tmp_path
    )
    assert done.returncode == 2 and "would move them all" in done.stderr


def test_sorting_puts_refused_rows_last():
    rows = [Row(name) for name in ("Ane Zubiri", "Anónimo", "Rita Ñahui", "Eloy Nuño")]
    headings = [result["heading"] for result in results(rows, sort=True)]
    assert headings == ["Nuño, Eloy", "Ñahui, Rita", "Zubiri, Ane", None]


def test_rows_with_one_id_merge_though_only_its_heading_saves_one_from_refusal():
    rows = [
        Row("Universidad de Chile", id="a", heading="Paz, Ana"),
        Row("Ana Paz Gil", id="a", heading="Gil, Ana"),
    ]
    first, second = results(rows)
    assert first["heading"] == second["heading"]
    assert {"Paz, Ana", "Gil, Ana"} <= {first["heading"], *first["variants"]}
