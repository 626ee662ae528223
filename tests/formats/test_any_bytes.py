"""Whatever a file holds, it gives records or a clear refusal."""

import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lodnames.errors import InputError
from tests.formats.bibliographies.test_readers import FILES
from tests.formats.marc.test_text_forms import AUTHORITY, BOOK, FORMS
from tests.support import converted

_TABLES = ("dspace-roles", "impossible-dates", "placeholder-surname", "closing-punctuation")
SAMPLES = {
    **FILES,
    **{form.__name__: form(AUTHORITY, BOOK) for form in FORMS},
    **{n: (Path(__file__).parents[1] / f"faults/{n}.csv").read_text("utf-8") for n in _TABLES},
    "lists": 'id,Autores,Fechas,birth\n1,"Paz, A., & Rey, L.; Ana Mu&ntilde;oz",2019,18334\n',
    "two rows": "Nombre,Apellidos,,Nacimiento\n,Paterno,Materno,\nAna,Paz,Soto,1960\n",
}
MARKS = [*'{}[]()\\$"@#%&;,|=/^~´ \t\n\r\x00\x1d\x1e\x1f\ufeff²', "\\'", "&#x", "$$", " and ", "ER"]
PIECES = st.one_of(st.binary(max_size=4), st.sampled_from(MARKS).map(str.encode))
EDITS = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 8), PIECES), min_size=1, max_size=6)
KEYS = ["leader", "fields", "100", "001", "subfields", "a", "ind1", "author", "family", "message"]
JSON = st.recursive(
    st.sampled_from([None, 1.5, True, "", "a", "Paz", "\ud800", "00000nz  a2200000n  4500"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner),
    max_leaves=12,
)


def check(read, content, **options):
    with suppress(InputError):
        items = read(content, **options)
        _, outcome = converted(items, "csv", engine=None)
        assert outcome.read == len(items) and all(reason for _, reason in outcome.refusals)


@pytest.mark.parametrize("sample", SAMPLES)
@settings(max_examples=30)
@given(edits=EDITS, split=st.sampled_from(["", "", ";", ","]))
def test_damaged_files(read, sample, edits, split):
    data = SAMPLES[sample].encode()
    for place, length, piece in edits:
        at = place * len(data) // 1000
        data = data[:at] + piece + data[at + length :]
    check(read, data, split=split)


@pytest.mark.parametrize(
    "format", ["ris", "bibtex", "wos", "medline", "csl", "mrk", "marcjson", "aleph"]
)
@settings(max_examples=20)
@given(pieces=st.lists(PIECES, max_size=30))
def test_any_bytes(read, format, pieces):
    check(read, b"".join(pieces), format=format)


@pytest.mark.parametrize("format", ["csl", "marcjson"])
@settings(max_examples=60)
@given(value=JSON)
def test_any_json(read, format, value):
    check(read, json.dumps([value, {"author": value, "fields": [{"100": value}]}]), format=format)


@pytest.mark.parametrize("sample", SAMPLES)
def test_long_runs_of_one_mark(read, sample):
    for mark in ("{", " ", "A.", "´", "\\'"):
        check(read, SAMPLES[sample].replace("Ana", mark * 30_000, 1))
