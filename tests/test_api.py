import subprocess
import sys

import pytest
from markupsafe import Markup
from rdflib import SKOS, Literal, URIRef

import lodnames
from tests.support import ROOT


def test_the_public_names_are_those_that_were_released():
    released = """ConventionError Fault Heading InputError LodnamesError LodnamesWarning
        RefusedNameError Report convention_graph convert heading query validate"""
    assert lodnames.__all__ == released.split()
    assert all(getattr(lodnames, name) for name in lodnames.__all__)


def test_a_heading_can_say_why():
    heading = lodnames.heading("Guillermo del Toro", "México", birth="1964")
    assert str(heading) == "Toro, Guillermo del, 1964-"
    assert heading.elements[:3] == (
        ("Surname", "Toro"),
        ("Forename", "Guillermo"),
        ("Prefix", "del"),
    )
    assert heading.section.endswith("Mexico, General rule")
    with pytest.raises(TypeError, match="birthday"):
        lodnames.heading("Ana Paz", birthday="1964")
    with pytest.raises(lodnames.RefusedNameError):
        lodnames.heading("VV. AA.")


def test_a_refused_row_warns_and_the_rest_go_on():
    names = ["Ana Ruiz", "Anónimo", {"id": "p", "Apellidos": "Gil", "Nombre": "Luis"}]
    with pytest.warns(lodnames.LodnamesWarning, match="row 2: refused"):
        graph = lodnames.convert(names, base="https://x.org/")
    assert set(map(str, graph.objects(None, SKOS.prefLabel))) == {"Ruiz, Ana", "Gil, Luis"}


def test_graphs_go_in_and_come_out():
    graph = lodnames.convert(ROOT / "examples/authors.csv", licence="https://example.org/cc0")
    assert set(lodnames.convert(graph)) == set(graph)
    assert lodnames.validate(graph).faults == ()
    assert len(lodnames.query("SELECT ?r { ?r foaf:focus ?person }", graph)) == 19
    record = URIRef("https://example.org/authorities/p1")
    graph.set((record, SKOS.prefLabel, Literal("Del Toro, Guillermo", "es")))
    report = lodnames.validate(graph)
    assert not report.conforms
    assert {fault.record for fault in report.faults} == {str(record)}


def test_a_heading_needs_no_heavy_library():
    script = (
        "import sys, lodnames; lodnames.heading('Ana Paz');"
        "print({'rdflib', 'pyshacl', 'requests', 'pymarc', 'jinja2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_text_of_any_class_is_read_as_text():
    row = {"id": "p1", "name": "Ana Paz", "dates": "1900-", "replaces": "p0"}
    marked = {Markup(key): Markup(cell) for key, cell in row.items()}
    assert set(lodnames.convert([marked])) == set(lodnames.convert([row]))
