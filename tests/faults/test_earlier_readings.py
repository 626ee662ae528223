"""A better reading of a list changes nothing in silence that an earlier one had right."""

import json

import pytest

from tests.support import run


def convert(text, *options):
    done = run("convert", "-", "--to", "jsonl", *options, input=text)
    return [json.loads(line) for line in done.stdout.splitlines()], done


def test_a_sheet_keeps_its_doubt_about_a_name_that_is_now_read_otherwise(tmp_path):
    names, sheet = tmp_path / "names.txt", tmp_path / "sheet.csv"
    names.write_text("Juan Bautista Ceballos\n")
    run("convert", names, "-c", "MX", "--style", "mixed", "-o", sheet, check=True)
    (record,), _ = convert(sheet.read_text("utf-8-sig"), "-c", "MX", "--style", "title-page")
    assert record["heading"] == "Bautista Ceballos, Juan"
    assert record["review"] == ["“Bautista” could be a forename or a surname"]


def test_a_stored_forename_that_is_now_a_title_stays_a_forename(tmp_path):
    stored, rule = tmp_path / "stored.mrk", "https://w3id.org/lodnames/conventions/es-ES#surname"
    stored.write_text(
        "=LDR  00000nz  a2200000n  4500\n=001  p1\n=100  1\\$aGarcilaso de la Vega, Inca\n"
        f"=670  \\\\$alodnames, after IFLA$bes-ES$u{rule}\n"
    )
    done = run("convert", stored, "--to", "jsonl")
    assert (done.returncode, json.loads(done.stdout)["forenames"]) == (0, "Inca")


@pytest.mark.parametrize("country", ["Estados Unidos", "Brasil", "BR"])
def test_a_country_does_not_choose_a_language(country):
    (record,), done = convert(f"name,country\nMario Vargas Llosa,{country}\n", "-c", "PE")
    assert (record["heading"], record["convention"]) == ("Vargas Llosa, Mario", "es-PE")
    assert country in done.stderr


def test_sole_authors_keep_their_ids_and_dates_beside_co_authors():
    table = 'id,Autor,fechas\na1,"Mora, Eva",1950-\na2,"Gil, Luis / Paz, Ana",\n'
    records, _ = convert(table + 'a3,"Lope de Rueda, 1510/11-1565",\n')
    assert (records[0]["id"], records[0]["heading"]) == ("a1", "Mora, Eva, 1950-")
    assert [record["id"] for record in records[3:]] == ["a3"]


def test_a_conjunction_between_surnames_separates_nobody():
    records, _ = convert("name\nJosé Ortega y Gasset\nAna Ruiz y Luis Gil\n", "--split", "y")
    assert [record["surnames"] for record in records] == ["Ortega y Gasset", "Ruiz", "Gil"]


def test_a_column_of_towns_with_no_header_is_no_second_surname():
    records, _ = convert("Nombres,Apellidos,\nAna,Paz,Lima\nLuis,Gil,Cuenca\nEva,Ruiz,Córdoba\n")
    assert [record["surnames"] for record in records] == ["Paz", "Gil", "Ruiz"]
