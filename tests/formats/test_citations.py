import json
import re
import shutil
import subprocess

import pytest

from lodnames.model import Row
from tests.support import converted


@pytest.mark.parametrize(
    ("name", "csl", "biblatex"),
    [
        (
            "Leandro del Solar",
            {"family": "Solar", "given": "Leandro", "dropping-particle": "del"},
            "family=Solar, given=Leandro, prefix=del, useprefix=false",
        ),
        (
            "Maribel La Rosa Condori",
            {"family": "La Rosa Condori", "given": "Maribel"},
            "family=La Rosa Condori, given=Maribel",
        ),
        ("Hermana Clotilde", {"literal": "Clotilde, Hermana"}, "{Clotilde, Hermana}"),
        (
            "Pa}z_%, Ana",
            {"family": "Pa}z_%", "given": "Ana"},
            r"family=Pa\textbraceright{}z\_\%, given=Ana",
        ),
    ],
)
def test_the_particle_has_its_own_field(name, csl, biblatex):
    assert json.loads(converted([Row(name)], "csl-json")[0])[0]["author"] == [csl]
    assert f"author = {{{biblatex}}}," in converted([Row(name)], "biblatex")[0].decode()


EQUALS = [
    (Row(forenames="Ana", surnames="Ruiz=Gil"), "{Ruiz=Gil}, {Ana}"),
    (Row(forenames="Ana=Eva", surnames="del Solar", convention="AR"), "del {Solar}, {Ana=Eva}"),
    (Row(forenames="Ana", surnames="Myfamily=Gil"), "{Myfamily{}=Gil}, {Ana}"),
]


@pytest.mark.parametrize(("row", "author"), EQUALS)
def test_a_name_with_an_equals_sign_is_in_the_classic_format(row, author):
    assert f"author = {{{author}}}," in converted([row], "biblatex")[0].decode()


@pytest.mark.skipif(not shutil.which("biber"), reason="Biber is not installed")
def test_biber_reads_a_name_with_an_equals_sign(tmp_path):
    (tmp_path / "a.bib").write_bytes(converted([row for row, _ in EQUALS], "biblatex")[0])
    command = ["biber", "--tool", "--output-format=biblatexml", "-O", "a.xml", "a.bib"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    parts = re.findall(r'namepart type="(\w+)"[^>]*>([^<]*)', (tmp_path / "a.xml").read_text())
    names = {text.replace("{}", "") for part, text in parts if part == "family"}
    assert names == {"Ruiz=Gil", "Solar", "Myfamily=Gil"}
    assert {("given", "Ana=Eva"), ("prefix", "del")} <= set(parts)
