"""What we write parses back."""

import csv
import json
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lodnames.formats.reading import read_file
from lodnames.model import Fact, Row
from tests.strategies import any_text, tags
from tests.support import converted, ifla_examples

EXAMPLES = [row for row, *_ in ifla_examples()]
FILES = {
    "ttl": "ttl",
    "nt": "nt",
    "jsonld": "jsonld",
    "rdfxml": "rdf",
    "marc": "mrc",
    "marcxml": "xml",
    "csv": "csv",
    "xlsx": "xlsx",
    "jsonl": "jsonl",
}


def essence(rows):
    results = map(json.loads, converted(rows, engine=None)[0].splitlines())
    return [(r["id"], r["heading"], r["variants"], r["rule"]) for r in results if r["heading"]]


def through(folder, format, rows):
    path = folder / f"out.{FILES[format]}"
    path.write_bytes(converted(rows, format, engine=None)[0])
    return path


@pytest.mark.parametrize("format", FILES)
def test_the_examples_read_back_the_same(tmp_path, format):
    assert essence(read_file(through(tmp_path, format, EXAMPLES))) == essence(EXAMPLES)


@pytest.mark.parametrize("format", ["ttl", "marc", "csv"])
def test_a_second_pass_gives_the_same_bytes(tmp_path, format):
    path = through(tmp_path, format, EXAMPLES)
    assert converted(read_file(path), format, engine=None)[0] == path.read_bytes()


@pytest.mark.parametrize("format", ["ttl", "rdfxml", "jsonld", "marc", "marcxml"])
@settings(max_examples=30)
@given(
    rows=st.lists(
        st.builds(Row, any_text, convention=tags, facts=st.just(())), min_size=1, max_size=8
    )
)
def test_any_text_gives_a_record_that_reads_back_or_a_refusal(tmp_path, format, rows):
    rows = [Row("Ana Paz", id="p"), *(row._replace(id=f"p{i}") for i, row in enumerate(rows))]
    before = [result[:3] for result in essence(rows)]
    assert [result[:3] for result in essence(read_file(through(tmp_path, format, rows)))] == before


@settings(max_examples=400)
@given(
    st.builds(
        Row,
        name=any_text,
        convention=tags,
        entry=st.sampled_from(["", "", "forename", "surname", "title", "phrase"]),
        kind=st.sampled_from(["", "", "", "religious", "family"]),
        **{
            column: st.just("") | st.just("") | any_text
            for column in ("forenames", "surnames", "heading", "place", "fuller_form", "real_name")
        },
        facts=st.lists(st.tuples(st.sampled_from(["birth", "note"]), any_text)).map(
            lambda pairs: tuple(Fact(*pair) for pair in pairs)
        ),
    )
)
def test_any_row_gives_a_record_or_a_reason(row):
    for format in ("jsonl", "marc", "nt", "biblatex"):
        data, outcome = converted([row], format, engine=None)
        assert all(why for _, why in outcome.refusals) if outcome.refusals else data.strip()


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_a_cell_that_starts_like_a_formula_stays_text(tmp_path, format):
    cells = ("Ana Paz", "=1+1", "-1937", "'@x")
    row = Row(
        "Ana Paz", id="=1+1", dates="-1937", columns=("name", "id", "dates", "note"), cells=cells
    )
    path = through(tmp_path, format, [row])
    assert next(read_file(path)).cells[:4] == cells
    if format == "csv":
        assert list(csv.reader(path.read_text().splitlines()))[1][1:3] == ["'=1+1", "'-1937"]
    else:
        assert b"<f>" not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")


def test_doubtful_and_refused_rows_are_marked_in_a_workbook(tmp_path):
    rows = [Row("Ana Ruiz"), Row("Manuel Salvador Carmona"), Row("Anónimo")]
    sheet = (
        zipfile.ZipFile(through(tmp_path, "xlsx", rows)).read("xl/worksheets/sheet1.xml").decode()
    )
    styles = [sheet.partition(f'<c r="A{number}" s="')[2].partition('"')[0] for number in (2, 3, 4)]
    assert len(set(styles)) == 3
