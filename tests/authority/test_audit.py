import json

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
        ("es-ES", "GARCÍA MÁRQUEZ, GABRIEL", "García Márquez, Gabriel"),
        ("es-ES", "San Juan de la Cruz", "Juan de la Cruz, Santo"),
        ("es-MX", "Juan Diego, Santo", "Juan Diego, San"),
        ("es-ES", "Hurtado Cruchaga, Alberto, Santo", "Alberto Hurtado Cruchaga, Santo"),
        ("es-CL", "Alberto Hurtado Cruchaga, Santo", "Hurtado Cruchaga, Alberto, Santo"),
        ("ca-ES", "D'Ors, Eugeni", "Ors, Eugeni d'"),
    ],
)
def test_a_wrong_heading_gets_its_right_form(tag, heading, proposed):
    found = finding(heading, tag)
    assert (found.proposed.text, found.certain) == (proposed, True)


def test_a_forename_with_a_place_is_only_doubtful_unless_the_row_vouches_for_it():
    assert not finding("Luis de Granada").certain
    assert finding("Luis de Granada", entry="forename") is None


@pytest.mark.parametrize("heading", ["Charles II, King of Navarre, 1332-1387", "John Paul I, Pope"])
def test_additions_in_another_language_are_left_alone(heading):
    assert finding(heading, entry="forename") is None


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
