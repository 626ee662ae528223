"""What several test modules need: the real command, and the reference material if it is there."""

import csv
import io
import subprocess
import sys
from pathlib import Path

import pytest

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.conventions import load_conventions
from lodnames.conversion import Job, run_conversion
from lodnames.model import Row

ROOT = Path(__file__).parent.parent


def shared(relative):
    """A file of the reference material that lies beside the checkout; else the test is skipped."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"the reference material is absent: ../shared/{relative}")
    return path


def read_tsv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def command(*arguments):
    return [sys.executable, "-m", "lodnames", *map(str, arguments)]


def run(*arguments, **options):
    """Run the command in a process of its own. No input may make it show a traceback."""
    done = subprocess.run(command(*arguments), capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr
    return done


def catalogue(name="", convention="", **columns):
    """The authority record of one row, by the default policy."""
    return cataloguer_for(Settings()).catalogue(Row(name, convention=convention, **columns))


def heading_of(name="", convention="", **columns):
    return catalogue(name, convention, **columns).heading.text


def converted(rows, format="jsonl", history=None, **job):
    """The bytes and the outcome of converting rows in this process."""
    stream = io.BytesIO()
    outcome = run_conversion(rows, Job(format=format, **job), stream, history=history)
    return stream.getvalue(), outcome


def ifla_examples():
    """(row, heading, IRI of the rule) for each example in the ontology."""
    graph = load_conventions().graph
    columns = {"fuller_form": "fullerForm", "real_name": "realName"}
    columns |= {name: name for name in ("name", "forenames", "dates", "place", "entry", "kind")}
    examples = []
    for rule in graph.instances("Rule"):
        tag = graph[rule.value("convention")].value("tag")
        for example in map(graph.__getitem__, rule.values("example")):
            cells = {column: example.value(property) for column, property in columns.items()}
            row = Row(id=f"{tag}-{example.iri[-2:]}", convention=tag, **cells)
            examples.append((row, example.value("heading"), rule.iri))
    return examples
