import json

import pytest

from lodnames.cli import COMMANDS
from tests.support import run


def test_only_the_heading_goes_to_standard_output():
    done = run("heading", "Manuel Salvador Carmona")
    assert (done.returncode, len(done.stdout.splitlines())) == (0, 1)
    assert "Review: " in done.stderr and "Or: " in done.stderr


def test_explain_gives_the_elements_the_rule_and_its_section():
    shown = run("heading", "Fray Bartolomé de las Casas", "-c", "AR", "--explain").stdout
    for text in (
        "Casas (entry element)",
        "Fray (not shown",
        "es-AR#religious-surname",
        "Argentina, General rule",
    ):
        assert text in shown


def test_compare_reads_a_title_that_only_one_convention_knows():
    done = run("heading", "sant Fermí Olalla Prats", "-c", "ca", "--compare", "--json")
    compared = json.loads(done.stdout)["comparison"]
    assert len(compared) == 14 and compared["pt"].endswith(", sant")
    assert compared["ca-ES"] == "Olalla Prats, Fermí, sant"
    assert compared["es-ES"].startswith("Fermí Olalla Prats, ")


def test_json_is_the_object_of_convert():
    done = run("heading", "Ana Paz Soto", "--birth", "1900", "--id", "p", "--json")
    listed = run("convert", "-", "--to", "jsonl", input="name,dates,id\nAna Paz Soto,1900-,p\n")
    assert json.loads(done.stdout) == json.loads(listed.stdout)


def test_dates_in_parentheses():
    done = run("heading", "Philip Sidney", "--dates", "1934-", "--date-style", "parentheses")
    assert done.stdout == "Sidney, Philip (1934- )\n"


def test_a_local_lexicon_decides_a_rare_word(tmp_path):
    for role, expected in (
        ("forename", "Ruiz, Ana Xochiquetza"),
        ("surname", "Xochiquetza Ruiz, Ana"),
    ):
        (tmp_path / "local.csv").write_text(f"Xochiquetza,{role}\n")
        done = run("heading", "Ana Xochiquetza Ruiz", "--lexicon", tmp_path / "local.csv")
        assert done.stdout == expected + "\n"


@pytest.mark.parametrize(
    ("arguments", "code"), [(["Anónimo"], 1), ([], 2), (["Ana", "-c", "xx"], 2)]
)
def test_exit_codes(arguments, code):
    done = run("heading", *arguments)
    assert (done.returncode, done.stdout) == (code, "")


def test_the_help_names_every_command():
    shown = run("--help").stdout
    assert [name for name in COMMANDS if f"  {name} " not in shown] == []


def test_the_conventions_are_listed_and_shown():
    assert "extends es-PE" in run("conventions").stdout
    assert "Biblioteca de Catalunya" in run("conventions", "catalán").stdout
