"""Dates of change come from the records and from --date, and never from the clock."""

import pytest
from rdflib import DCTERMS, Graph

from tests.formats.marc.records import iso2709, lines, parsed, record
from tests.support import run

FIRST = """\
id,name,dates,fuller_form,sources,related
same,Pablo Picasso,1881-1973,Pablo Ruiz Picasso,"Vida, 1990",other
other,Sor Ana de Jesús,fl. 1600-1620,,,
renamed,Ana Paz,,,,
sourced,Luis Gil,,,Obras,
gone,Eva Roca,,,,
"""
SECOND = (
    FIRST.replace("Ana Paz", "Ana Paz Soto").replace("Obras", "Obra poética").replace("gone", "new")
)


def dates_in(path):
    graph = Graph().parse(data=run("convert", path).stdout)
    return {
        iri.rpartition("/")[2]: (str(graph.value(iri, DCTERMS.created)), str(modified))
        for iri, modified in graph.subject_objects(DCTERMS.modified)
    }


def edition(folder, name, table, *options):
    done = run("convert", "-", "-o", name, *options, input=table, cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder / name


@pytest.mark.parametrize("format", ["ttl", "mrc"])
def test_without_a_date_a_record_has_none(tmp_path, format):
    assert not dates_in(edition(tmp_path, f"1.{format}", FIRST))


@pytest.mark.parametrize("format", ["ttl", "mrc"])
def test_only_new_and_changed_records_get_the_new_date(tmp_path, format):
    then, now = "2025-03-01", "2026-04-02"
    first = edition(tmp_path, f"1.{format}", FIRST, "--date", then)
    second = edition(tmp_path, f"2.{format}", SECOND, "--date", now, "--previous", first)
    expected = dict.fromkeys(["same", "other"], (then, then))
    expected |= dict.fromkeys(["renamed", "sourced", "gone"], (then, now)) | {"new": (now, now)}
    assert dates_in(second) == expected
    assert "Obras" not in second.read_text("utf-8")
    third = edition(tmp_path, f"3.{format}", SECOND, "--date", "2027-01-01", "--previous", second)
    assert dates_in(third) == expected


def test_a_record_that_is_only_carried_keeps_its_dates_and_an_edited_one_does_not(tmp_path):
    fields = [[f"001 {n}", "005 20200312073105.0", f"100 1  $aGil, Ana,$d190{n}-"] for n in "12"]
    (tmp_path / "in.mrc").write_bytes(iso2709(*(record(*each) for each in fields)))
    (tmp_path / "more.csv").write_text('id,heading,occupation\n2,"Gil, Ana, 1902-",Poeta\n')
    done = run(
        "convert", "in.mrc", "more.csv", "--to", "marcxml", "--date", "2026-04-02", cwd=tmp_path
    )
    one, two = ([x for x in lines(m) if x[:3] != "024"] for m in parsed(done.stdout.encode()))
    assert one == fields[0]
    assert two == ["001 2", "005 20260402000000.0", fields[1][2], "374    $aPoeta"]
