"""What lodnames writes is valid input."""

import json

import pytest

from lodnames.formats.reading import read_file
from tests.support import run

NAMES = """\
Identificador;Nombre;País;Nacimiento;Muerte;Variantes;same_as
=1+1;Ana Gil Roca;Chile;;1937;Nita Gil;http://viaf.org/viaf/1|https://example.com/names/1
a/b ñ;Guillermo del Toro;México;1964;;;
'@x;Fray Luis de Granada;;ca. 1504;1588;;
"""


def converted(path, *keys):
    done = run("convert", path, "--to", "jsonl", "--no-validate")
    assert done.returncode == 0, done.stderr
    return [[record[key] for key in keys] for record in map(json.loads, done.stdout.splitlines())]


@pytest.fixture(scope="module")
def names(tmp_path_factory):
    path = tmp_path_factory.mktemp("names") / "names.csv"
    path.write_text(NAMES, encoding="cp1252")
    return path


@pytest.mark.parametrize(
    "format", ["csv", "xlsx", "jsonl", "marc", "marcxml", "ttl", "jsonld", "rdfxml"]
)
def test_output_reads_back(names, tmp_path, format):
    run("convert", names, "--to", format, "-o", tmp_path / "out", "--no-validate")
    keys = ["id", "uri", "convention", "heading"] + ["variants"] * (format != "jsonl")
    assert converted(tmp_path / "out", *keys) == converted(names, *keys)


def test_a_scheme_that_the_user_did_not_describe_says_nothing(names, tmp_path):
    run("convert", names, "-o", tmp_path / "out.ttl", "--no-validate")
    assert {key for record in read_file(tmp_path / "out.ttl") for key, _ in record.scheme} == {
        "version"
    }
