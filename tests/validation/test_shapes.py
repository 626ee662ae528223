"""Every shape on its faulty records and near misses, in every engine."""

import json
import os
import re
import shutil
import subprocess
from collections import defaultdict
from functools import cache
from pathlib import Path

import pyshacl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdflib import DCTERMS, RDFS, SH, Graph

from lodnames.conventions import load_conventions
from lodnames.files import SHAPES
from lodnames.validation import export_shapes
from lodnames.validation.engines import compile_shapes, rdflib_graph
from lodnames.validation.regex import reversed_years
from lodnames.validation.report import SHAPES_NAMESPACE
from lodnames.validation.shapes import heading_shapes, read_shapes, record_shapes
from tests.validation.cases import ASSUMED, CASES, RECORDS
from tests.validation.records import BASE, check, document, kinds, mads, ours, skos

JS = Path(__file__).parent / "js"
DATA = document(*(record for record, _, _ in RECORDS))
CLASHING = document(
    skos("Peña-Núñez, Ana"),
    mads("PENA NUNEZ, ANA."),
    skos("Ors, Eugeni d'", "skos:altLabel 'Paz, Octavio'@es"),
    skos("Paz, Octavio"),
    # Near misses: where the comma stands, a variant like its own heading, a withdrawn record
    skos("Peña, Núñez Ana", "skos:altLabel 'Pena, Nunez Ana'@es"),
    skos("Ors, Eugeni d'", "owl:deprecated true"),
)


@cache
def shapes():
    conventions = load_conventions()
    return record_shapes(conventions, conventions.get(ASSUMED))


def case_name(shape):
    return re.sub(r"^[a-z]{2}(-[A-Z]{2})?\.", "", shape.removeprefix(SHAPES_NAMESPACE))


def by_record(pairs):
    found = defaultdict(set)
    for focus, shape in pairs:
        found[focus.partition("#")[0]].add(case_name(shape))
    return found


def in_python(engine, turtle, data):
    ntriples = rdflib_graph(data).serialize(format="nt")
    return [(r.focus[1:-1], r.shape[1:-1]) for r in compile_shapes(turtle, engine)(ntriples)]


def in_javascript(turtle, data, folder):
    if not (shutil.which("node") and (JS / "node_modules").exists()):
        reason = "shacl-engine is not installed: npm install --prefix tests/validation/js"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    files = folder / "shapes.ttl", folder / "data.ttl"
    for file, text in zip(files, (turtle, data), strict=True):
        file.write_text(text, encoding="utf-8")
    return json.loads(subprocess.check_output(["node", JS / "validate.js", *files]))


@cache
def verdicts():
    return by_record(in_python("auto", shapes(), DATA))


@pytest.mark.parametrize("shape", CASES)
def test_a_shape_trips_on_its_faulty_records_and_near_misses_conform(shape):
    for number, (record, own_shape, trips) in enumerate(RECORDS):
        found = verdicts().get(f"{BASE}{number}", set())
        if own_shape == shape:
            assert shape in found if trips else not found, record


def test_every_shape_has_cases_and_says_what_is_wrong():
    graph = Graph().parse(data=export_shapes(load_conventions(), ASSUMED))
    reporting = set(graph.subjects(SH.message))
    names = {case_name(shape) for shape in reporting}
    assert names == {*CASES, "SameHeading", "VariantIsAnotherHeading"}
    assert all(faulty and near_misses for faulty, near_misses in CASES.values())
    for shape in reporting:
        for property in (SH.message, RDFS.label):
            assert sorted(text.language for text in graph.objects(shape, property)) == ["en", "es"]
        assert graph.value(shape, SH.severity)
        assert graph.value(shape, DCTERMS.source)


def test_pyshacl_agrees_with_the_fast_engine():
    pytest.importorskip("shacl")
    assert by_record(in_python("pyshacl", shapes(), DATA)) == verdicts()


def test_shacl_engine_agrees_too(tmp_path):
    assert by_record(in_javascript(shapes(), DATA, tmp_path)) == verdicts()


@pytest.mark.parametrize("engine", ["auto", "pyshacl", "javascript"])
def test_the_exported_queries_find_each_clash_and_no_near_miss(engine, tmp_path):
    turtle = read_shapes("clashes")
    if engine == "javascript":
        results = in_javascript(turtle, CLASHING, tmp_path)
    else:
        results = in_python(engine, turtle, CLASHING)
    found = sorted(case_name(shape) for _, shape in results)
    assert found == ["SameHeading", "VariantIsAnotherHeading"]


@pytest.mark.parametrize(
    ("tag", "heading", "kind"),
    [
        ("pt", "Da Silva, Augusto", "UnderPreposition"),
        ("fr", "De Balzac, Honoré", "UnderPreposition"),
        ("fr", "Bruyère, Jean de La", "PrefixBehind"),
        ("de", "Von Goethe, Johann", "UnderPreposition"),
        ("it", "Sica, Vittorio de", "PrefixBehind"),
        ("en", "Maurier, Daphne du", "PrefixBehind"),
    ],
)
def test_an_editorial_convention_is_enforced(tag, heading, kind):
    assert kind in kinds(check(ours(heading, tag, f"{tag}#surname")))


@pytest.mark.parametrize(
    "convention", [c for c in load_conventions() if not c.is_editorial], ids=lambda c: c.tag
)
def test_every_hispanic_convention_is_enforced(convention):
    rule = next(r for r in reversed(convention.rules) if r.entry == "surname").iri
    headings = {
        "UnderPreposition": "Del Toro, Guillermo",
        "PrefixBehind": "Heras, Manuel Las",
        "DirectOrder": "Guillermo del Toro",
        "TitleInFront": "Dr. Toro, Guillermo del",
        "TitleForm": "Toro, Guillermo del, Fr.",
    }
    for kind, heading in headings.items():
        record = ours(heading, convention.tag, rule.rpartition("/")[2])
        assert kind in kinds(check(record))
        assert kind in kinds(check(skos(heading), convention=convention.tag))


@given(st.integers(0, 9999), st.integers(-150, 150))
def test_the_patterns_for_years_compare_as_numbers_do(birth, life):
    death = (birth + life) % 10_000
    heading = f"Paz, Ana, {birth:04}-{death:04}"
    bans = reversed_years()
    banned = any(re.search(p, heading) and not re.search(unless, heading) for p, unless in bans)
    assert banned == (death < birth)


def test_the_committed_shapes_follow_the_conventions():
    current = read_shapes("headings") == heading_shapes(load_conventions())
    assert current, "shapes/headings.ttl is stale: run python scripts/heading_shapes.py"


@pytest.mark.parametrize(
    ("file", "faulty"),
    [
        ("records", [ours(without=["focus"])]),
        ("facts", [ours(more="<ID> dct:modified 'today'")]),
        ("headings", [ours("Del Toro, Guillermo")]),
        ("clashes", [ours(), ours()]),
    ],
)
def test_each_file_runs_alone_in_plain_pyshacl(file, faulty):
    def conforms(*records):
        data = Graph().parse(data=document(*records))
        return pyshacl.validate(data, shacl_graph=str(SHAPES / f"{file}.ttl"))[0]

    assert conforms(ours())
    assert not conforms(*faulty)


def test_the_export_is_well_formed_shacl():
    pytest.importorskip("shacl")  # pySHACL's own check gives up on nested paths
    of_shapes = (Path(pyshacl.__file__).parent / "assets/shacl-shacl.ttl").read_text("utf-8")
    exported = export_shapes(load_conventions(), ASSUMED)
    assert in_python("fast", of_shapes, exported) == []
    assert in_python("fast", of_shapes, exported.replace("sh:maxCount 0", "sh:maxCount 'no'"))
