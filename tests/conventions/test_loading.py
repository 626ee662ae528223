import json

import pytest

from lodnames import ConventionError, heading
from lodnames.conventions import load_conventions
from tests.support import ROOT, run

PORTUGAL = ROOT / "examples/pt-PT.ttl"


@pytest.mark.parametrize(
    ("name", "tag"),
    [
        ("", "es-ES"),
        ("ES-mx", "es-MX"),
        ("es_AR", "es-AR"),
        ("México", "es-MX"),
        ("mexico", "es-MX"),
        ("catalan", "ca-ES"),
        ("Catalán", "ca-ES"),
        ("España", "es-ES"),
        ("Spanish", "es-ES"),
        ("Perú", "es-PE"),
        ("PE", "es-PE"),
        ("quechua", "qu-PE"),
        ("vasco", "eu-ES"),
        ("gl", "gl-ES"),
    ],
)
def test_a_convention_is_found_by_tag_country_or_language(name, tag):
    assert load_conventions().get(name).tag == tag


def test_an_unknown_convention_is_reported_with_the_known_ones():
    with pytest.raises(ConventionError, match=r'"Narnia" is not a known convention.*es-MX'):
        load_conventions().get("Narnia")


def rule_for(tag, name_type):
    return next(r for r in load_conventions().get(tag).rules if r.name_type == name_type)


def test_an_inherited_rule_is_editorial_only_where_the_document_is_silent():
    assert not rule_for("qu-PE", "ForenameWithSobriquet").editorial  # by way of Peru, from Spain
    assert rule_for("es-AR", "ForenameWithSobriquet").editorial
    assert rule_for("es-AR", "ForenameWithSobriquet").iri.endswith("es-ES#sobriquet")


PORTUGUESE = {
    "José Maria de Eça de Queirós": "Queirós, José Maria de Eça de",
    "Sophia de Mello Breyner Andresen": "Andresen, Sophia de Mello Breyner",
    "João Cabral de Melo Neto": "Melo Neto, João Cabral de",
    "Ana Silva e Costa": "Costa, Ana Silva e",
    "Luís de Camões": "Camões, Luís de",
    "São João de Brito": "João de Brito, Santo",
}


@pytest.mark.parametrize("extends", [False, True])
def test_a_new_country_is_one_turtle_file(tmp_path, extends):
    parent = "ln:extends <https://w3id.org/lodnames/conventions/es-ES> ; " * extends
    turtle = PORTUGAL.read_text("utf-8").replace("ln:tag", parent + "ln:tag")
    (tmp_path / "pt.ttl").write_text(turtle, "utf-8")
    (tmp_path / "names.txt").write_text("\n".join(PORTUGUESE), "utf-8")
    own = ("--conventions", tmp_path / "pt.ttl")
    done = run("convert", "names.txt", "-c", "Portugal", *own, "-o", "pt.nt", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert run("validate", "pt.nt", *own, cwd=tmp_path).returncode == 0
    again = run("convert", "pt.nt", *own, "--to", "jsonl", cwd=tmp_path)
    results = [json.loads(line) for line in again.stdout.splitlines()]
    assert [result["heading"] for result in results] == list(PORTUGUESE.values())
    assert {result["convention"] for result in results} == {"pt-PT"}


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("ln:LastSurname", "ln:Lastsurname", "needs one ln:enteredUnder.*Found: ln:Lastsurname"),
        ('ln:tag "pt-PT"', 'ln:tag "es-MX"', "Another convention has the same ln:tag"),
        ('ln:tag "pt-PT" ;', "", "needs one ln:tag"),
        ("ln:Forename ", "ln:Firstname ", "Each of ln:parts must be an element"),
        ("ln:placement", "ln:plasement", "the vocabulary has no ln:plasement"),
        ("ln:placement ln:Behind ;", "", "needs one ln:placement"),
        ("ln:NameWithSurname", "ln:Surname", "needs an ln:nameType"),
        ("ln:tag", "ln:extends :nowhere ; ln:tag", "must name one known convention"),
        ("ln:tag", "ln:extends :convention ; ln:tag", "extends itself"),
        ("ln:tag", 'ln:singleSurnameShare "few" ; ln:tag', "one number from 0 to 1"),
        ('"por" .', '"por"', r"bad\.ttl, line \d+"),
        ("lodnames/ontology#", "lodnames/vocabulary#", "describes no ln:Convention"),
    ],
)
def test_a_faulty_file_gets_a_plain_message(tmp_path, right, wrong, message):
    (tmp_path / "bad.ttl").write_text(PORTUGAL.read_text("utf-8").replace(right, wrong), "utf-8")
    with pytest.raises(ConventionError, match=message):
        load_conventions([tmp_path / "bad.ttl"])


def test_a_missing_file_stops_the_command(tmp_path):
    done = run("heading", "Ana Paz", "--conventions", tmp_path / "none.ttl")
    assert done.returncode == 2
    assert "none.ttl: cannot be read" in done.stderr


def test_a_rule_with_no_place_for_the_prefix_keeps_it_in_front(tmp_path):
    turtle = PORTUGAL.read_text("utf-8").replace("LastSurname", "PrefixEntry")
    (tmp_path / "own.ttl").write_text(turtle.replace(' " " ln:Prefix )', " )"), "utf-8")
    assert (
        str(heading("León de Greiff", "pt", conventions=[tmp_path / "own.ttl"]))
        == "De Greiff, León"
    )
