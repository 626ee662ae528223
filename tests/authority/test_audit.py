import csv
import json
import re

import pytest

from lodnames.authority.audit import audit
from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.model import Row
from tests.support import ROOT, converted, ifla_examples, run


def finding(heading, tag="", **columns):
    return audit(Row(heading=heading, convention=tag, **columns), cataloguer_for(Settings()))


@pytest.mark.parametrize(
    ("tag", "heading", "proposed"),
    [
        ("es-MX", "Del Toro, Guillermo, 1964-", "Toro, Guillermo del, 1964-"),
        ("es-ES", "Heras, Manuel Las (1900-1950)", "Las Heras, Manuel (1900-1950)"),
        ("es-ES", "Gabriel García Márquez", "García Márquez, Gabriel"),
        ("es-ES", "Ana Robles Gil (1900-1950)", "Robles Gil, Ana (1900-1950)"),
        ("es-ES", "GABRIEL GARCÍA MÁRQUEZ", "García Márquez, Gabriel"),
        ("es-ES", "De la Torre Rodríguez, R.", "Torre Rodríguez, R. de la"),
        ("es-ES", "San Juan de la Cruz", "Juan de la Cruz, Santo"),
        ("es-ES", "Hurtado Cruchaga, Alberto, Santo", "Alberto Hurtado Cruchaga, Santo"),
        ("es-CL", "Alberto Hurtado Cruchaga, Santo", "Hurtado Cruchaga, Alberto, Santo"),
        ("ca-ES", "D'Ors, Eugeni", "Ors, Eugeni d'"),
    ],
)
def test_a_wrong_heading_gets_its_right_form(tag, heading, proposed):
    found = finding(heading, tag)
    assert (found.proposed.text, found.verdict) == (proposed, "wrong")


@pytest.mark.parametrize(
    ("tag", "heading", "proposed"),
    [
        ("es-ES", "GARCÍA MÁRQUEZ, GABRIEL", "García Márquez, Gabriel"),
        ("es-MX", "Juan Diego, Santo", "Juan Diego, San"),
        ("es-ES", "Calvet, Rosa Mª", "Calvet, Rosa María"),
        ("es-MX", "Robles Soto, Ing. Luis", "Robles Soto, Luis"),
        ("es-ES", "Garcilaso de la Vega, El Inca", "Garcilaso de la Vega, Inca"),
        ("es-ES", "Sierra , J.C.", "Sierra, J. C."),
        ("es-ES", "Fdez. Soto, Ana", "Fernández Soto, Ana"),
    ],
)
def test_house_style_is_told_from_a_wrong_entry_element(tag, heading, proposed):
    found = finding(heading, tag)
    assert (found.proposed.text, found.verdict) == (proposed, "style")


@pytest.mark.parametrize(
    "heading",
    [
        *("van Gogh, Vincent", "Van Gogh, Vincent", "De Quincey, Thomas", "Stefano, Alfredo Di"),
        *("De Palma, Brian", "De Lorenzo, Renata", "De Armas, Frederick", "Del Vecchio, Gilles"),
        *("Manuel Salvador Carmona", "Juan Manuel", "Tirso de Molina", "Padre Miguel Hidalgo"),
        *("Cruickshank, Don William", "Tuan, San Fu", "Silva, Antonio Costa e"),
        *('Guevara, Ernesto "Che"', "Borja, Francisco de, Príncipe de Esquilache"),
    ],
)
def test_a_guess_or_a_foreign_prefix_is_never_certain(heading):
    found = finding(heading, "es-ES")
    assert found is None or found.verdict == "doubtful"


@pytest.mark.parametrize("dates", ["", ", 1900-1950"])
def test_an_unknown_abbreviation_keeps_its_stop(dates):
    found = finding(f"Robles, Fco. Xtbal.{dates}")
    assert (found.proposed.text, found.verdict) == (f"Robles, Francisco Xtbal.{dates}", "doubtful")
    assert finding("Robles, Ana.") is None


def test_a_forename_with_a_place_is_only_doubtful_unless_the_row_vouches_for_it():
    assert finding("Luis de Granada").verdict == "doubtful"
    assert finding("Luis de Granada", entry="forename") is None


def test_each_format_keeps_the_verdicts_apart():
    names = "Calvet, Rosa Mª\nDe Quincey, Thomas\nDel Toro, Guillermo\nRobles R3y, Ana\n"
    text, table, objects = (
        run("audit", "-", "--from", "text", "--format", format, input=names)
        for format in ("text", "csv", "json")
    )
    verdicts = ["doubtful", "wrong", "doubtful", "style"]
    assert [found["verdict"] for found in json.loads(objects.stdout)] == verdicts
    assert [found["verdict"] for found in csv.DictReader(table.stdout.splitlines())] == verdicts
    verbs = re.findall("should be|may need to be|wants review|in house style", text.stdout)
    assert verbs == ["may need to be", "should be", "wants review", "in house style"]
    assert "1 wrong, 2 doubtful, 1 in another house style" in text.stderr


@pytest.mark.parametrize(("heading", "code"), [("De Quincey, Thomas", 0), ("Calvet, Rosa Mª", 1)])
def test_only_a_doubt_does_not_fail_the_run(heading, code):
    assert run("audit", "-", "--from", "text", input=heading).returncode == code


@pytest.mark.parametrize("heading", ["Charles II, King of Navarre, 1332-1387", "John Paul I, Pope"])
def test_additions_in_another_language_are_left_alone(heading):
    found = finding(heading, entry="forename")
    assert found is None or (found.proposed.text, found.verdict) == (heading, "doubtful")


@pytest.mark.parametrize("format", ["ttl", "marc"])
def test_our_own_records_pass(tmp_path, format):
    (tmp_path / "all").write_bytes(converted([row for row, *_ in ifla_examples()], format)[0])
    done = run("audit", tmp_path / "all", "--from", format)
    assert (done.returncode, done.stdout) == (0, "")
    assert "Checked 171 headings" in done.stderr


def test_the_command_lists_findings_with_their_rules_and_fails():
    done = run("audit", ROOT / "examples/catalogue.csv", "--format", "json")
    first = json.loads(done.stdout)[0]
    assert (done.returncode, first["row"], first["expected"]) == (1, 2, "Toro, Guillermo del")
    assert first["rule"].endswith("es-ES#preposition")
    assert first["file"].endswith("catalogue.csv")
