"""Reports, for people and for programs."""

import json
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import RDF, SH, SKOS, Literal, URIRef

from tests.validation.records import BASE, check, ours, skos


@pytest.fixture(scope="module")
def report():
    faulty = [ours(f"Del Toro, {name}", "es-MX") for name in ("Ana", "Eva", "Luz")]
    return check(*faulty, ours(), ours(), ours("Paz, Ana", without=["skos:prefLabel"]))


def test_a_sentence_has_the_record_the_fault_the_rule_and_the_right_value(report):
    assert report.faults[0].sentence() == (
        f"{BASE}0 “Del Toro, Ana”: the heading is entered under a preposition, which es-MX puts "
        "behind the forenames (IFLA Cataloguing Section, Names of Persons: Mexico, General rule); "
        "it should be “Toro, Ana del”."
    )
    assert report.faults[0].sentence("es").endswith("debería ser “Toro, Ana del”.")


def test_a_missing_label_is_one_sentence_with_the_property_and_the_fix(report):
    (fault,) = (fault for fault in report.faults if fault.record == f"{BASE}5")
    assert "no skos:prefLabel: add one" in fault.sentence()


def test_the_text_is_grouped_counted_and_capped(report):
    lines = report.text(most=2).splitlines()
    assert lines[0] == "Entry under a preposition: 3 violations"
    assert lines[3] == "  and 1 more"
    assert lines[-1] == "Checked 6 records: 4 violations, 2 warnings."
    assert report.text("es").endswith("6 registros: 4 infracciones, 2 avisos.")


def test_json(report):
    data = json.loads(report.to_json())
    assert [data[key] for key in ("conforms", "records", "violations", "warnings")] == [
        False,
        6,
        4,
        2,
    ]
    assert data["faults"][0]["expected"] == "Toro, Ana del"
    assert data["faults"][0]["section"].endswith("Mexico, General rule")


@pytest.mark.parametrize(("strict", "failures"), [(False, 4), (True, 6)])
def test_junit_fails_on_warnings_only_if_strict(report, strict, failures):
    root = ElementTree.fromstring(report.to_junit(strict=strict))
    assert int(root.get("failures")) == len(root.findall(".//failure")) == failures
    assert int(root.get("tests")) == len(root.findall(".//testcase"))


def test_the_graph_is_a_shacl_report(report):
    graph = report.to_graph()
    node = graph.value(None, RDF.type, SH.ValidationReport)
    assert graph.value(node, SH.conforms) == Literal(False)
    results = list(graph.objects(node, SH.result))
    assert len(results) == 6
    for property in (SH.focusNode, SH.resultSeverity, SH.sourceShape, SH.sourceConstraintComponent):
        assert all(graph.value(result, property) for result in results)
    missing = graph.value(None, SH.focusNode, URIRef(f"{BASE}5"))
    assert graph.value(missing, SH.resultPath) == SKOS.prefLabel


@settings(max_examples=25, deadline=None)
@given(st.text(st.characters(codec="utf-8"), max_size=12))
def test_any_text_in_a_heading_stays_text(text):
    report = check(skos(f"Del Toro, Ana {text}"), convention="es-ES")
    assert report.faults[0].heading == f"Del Toro, Ana {text}"
    assert len(report.text().splitlines()) == 2 * len(report.faults) + 1
    assert ElementTree.fromstring(report.to_junit()).find(".//failure") is not None
    assert (None, SH.focusNode, URIRef(f"{BASE}0")) in report.to_graph()


def test_faults_can_be_sent_between_processes(report):
    assert set(pickle.loads(pickle.dumps(report.faults))) == set(report.faults)


def test_importing_loads_no_engine():
    code = "import sys, lodnames.validation; print({'rdflib', 'pyshacl'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
