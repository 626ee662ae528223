"""lodnames validate and lodnames shapes, as a pipeline runs them."""

import json
import socket
import subprocess
import sys

import pytest

from tests.support import ROOT, run, shared
from tests.validation.records import HEADER, SCHEME, document, ours, skos


@pytest.fixture
def write(tmp_path):
    def write(text, name="records.ttl"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def test_sound_data_faulty_data_and_a_missing_file_have_three_exit_codes(write, tmp_path):
    assert run("validate", write(document(ours()))).returncode == 0
    faulty = run("validate", write(document(ours("Del Toro, Guillermo"))), "--lang", "es")
    assert faulty.returncode == 1
    assert "debería ser “Toro, Guillermo del”" in faulty.stdout
    assert run("validate", tmp_path / "absent.ttl").returncode == 2


def test_a_warning_fails_only_if_strict(write):
    path = write(document(ours()).replace(SCHEME, "<urn:scheme> a skos:ConceptScheme .\n"))
    lenient = run("validate", path)
    assert (lenient.returncode, "--licence" in lenient.stdout) == (0, True)
    assert run("validate", path, "--strict").returncode == 1


@pytest.mark.parametrize("format", ["ttl", "jsonld", "rdfxml"])
def test_what_convert_writes_is_valid_from_standard_input(format):
    converted = run("convert", ROOT / "examples/authors.csv", "--to", format, "--no-validate")
    done = run("validate", "-", "--format", "json", input=converted.stdout)
    report = json.loads(done.stdout)
    assert (done.returncode, report["conforms"], report["records"] > 0) == (0, True, True)


def test_a_real_mads_record_is_checked_by_a_convention(write):
    sample = shared("samples/loc-person-valim.madsrdf.rdf")
    assert run("validate", sample, "-c", "es-MX", "--strict").returncode == 0
    edited = sample.read_text("utf-8").replace("Valim, Jose", "De Valim, Jose")
    assert run("validate", write(edited, "edited.rdf"), "-c", "es-MX").returncode == 1


@pytest.mark.parametrize("text", ["", HEADER + SCHEME])
def test_a_file_without_records_does_not_pass(write, text):
    done = run("validate", write(text))
    assert (done.returncode, "records.ttl" in done.stderr) == (2, True)


def test_a_syntax_error_names_file_and_line(write):
    done = run("validate", write("<urn:a> <urn:b> <urn:c> .\n<urn:a> oops .\n"))
    assert (done.returncode, "records.ttl, line 2" in done.stderr) == (2, True)


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_nothing_is_fetched(write, engine):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/"
        imports = f"<urn:o> a owl:Ontology ; owl:imports <{address}> .\n"
        query = f"SELECT $this {{ SERVICE <{address}> {{ $this ?p ?o }} }}"
        shape = f"[] sh:targetClass skos:Concept ; sh:sparql [ sh:select '{query}' ] ."
        target = f"[] sh:target [ a sh:SPARQLTarget ; sh:select '{query}' ] ; sh:minLength 1 ."
        dataset = shape.replace(query, f"SELECT $this FROM <{address}> {{ $this ?p ?o }}")
        data = write(document(ours(), imports))
        context = write(json.dumps({"@context": address, "@id": "urn:a"}), "remote.jsonld")
        assert run("validate", data, "--engine", engine, timeout=60).returncode == 0
        assert run("validate", context, "--engine", engine, timeout=60).returncode == 2
        for text in (shape, target, dataset):
            shapes = write(HEADER + imports + text, "local.ttl")
            done = run("validate", data, "--shapes", shapes, "--engine", engine, timeout=60)
            assert done.returncode == 2
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_clashes_are_found_across_files(write):
    other = document(skos()).replace("example.org/a/", "example.org/b/")
    done = run("validate", write(document(ours())), write(other, "other.ttl"))
    assert "Same heading as another record: 2 warnings" in done.stdout


def test_a_convention_file_is_checked_as_one(write):
    shipped = (ROOT / "ontology/conventions/qu-PE.ttl").read_text("utf-8")
    own = shipped.replace("qu-PE", "ay-PE")
    done = run("validate", write(own))
    assert (done.returncode, "convention file" in done.stderr) == (0, True)
    assert run("validate", write(own.replace("ln:tag", "ln:tagg"))).returncode == 1


def test_the_report_never_replaces_its_input(write):
    path = write(document(ours()))
    assert run("validate", path, "-o", path).returncode == 2
    assert path.read_text("utf-8") == document(ours())


def test_no_output_replaces_a_convention_file(write, tmp_path):
    own = (ROOT / "ontology/conventions/qu-PE.ttl").read_text("utf-8").replace("qu-PE", "ay-PE")
    path = write(own, "ay.ttl")
    for command in (["shapes"], ["validate", write(document(ours()), "records.n3")]):
        for given in (path, tmp_path):
            done = run(*command, "--conventions", given, "-o", path)
            assert (done.returncode, "would be lost" in done.stderr) == (2, True)
    assert path.read_text("utf-8") == own


@pytest.mark.parametrize(
    ("name", "flags", "start"),
    [
        ("r.json", [], "{"),
        ("r.xml", [], "<?xml"),
        ("r.ttl", [], "@prefix"),
        ("r.json", ["--format", "text"], "Checked"),
    ],
)
def test_the_reports_format_follows_its_extension(write, tmp_path, name, flags, start):
    run("validate", write(document(ours())), "-o", tmp_path / name, *flags)
    assert (tmp_path / name).read_text("utf-8").startswith(start)


def test_the_exported_shapes_run_in_plain_pyshacl(write, tmp_path):
    shapes = tmp_path / "shapes.ttl"
    assert run("shapes", "-c", "mexico", "-o", shapes).returncode == 0

    def exit_code(record):
        arguments = [sys.executable, "-m", "pyshacl", "-s", shapes, write(document(record))]
        return subprocess.run(arguments, capture_output=True).returncode

    assert (exit_code(skos()), exit_code(skos("Del Toro, Guillermo"))) == (0, 1)
