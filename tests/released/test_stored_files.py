"""What users stored with a release opens whole in every later one. Never regenerate these files."""

import json
import re
from pathlib import Path

import pytest

from lodnames.authority.cataloguer import Settings
from lodnames.authority.dataset import Dataset
from lodnames.authority.inference import infer_defaults
from lodnames.formats.reading import read_file
from tests.support import converted

FOLDER = Path(__file__).parent / "1"
RECORDS = [
    ("p1", "Toro, Guillermo del, 1964-", "Del Toro, Guillermo, 1964-"),
    ("p2", "Vallverdú, Jaume R. (Jaume Ros)", "Ros Vallverdú, Jaume"),
    (
        "p3",
        "Rivas, Ángel de Saavedra, Duque de, 1791-1865",
        "Saavedra, Ángel de, Duque de Rivas, 1791-1865",
    ),
    ("nedd9e8d966e36509829f", "Carmona, Manuel Salvador", None),
    ("p5", "Camões, Luís de", "De Camões, Luís"),
]


@pytest.mark.parametrize("file", ["records.ttl", "records.mrc", "review.csv"])
def test_ids_headings_variants_and_links_are_kept(file):
    settings = Settings.load("", [FOLDER / "convention.ttl"])
    data, outcome = converted(read_file(FOLDER / file), settings=settings)
    results = list(map(json.loads, data.splitlines()))
    assert outcome.is_clean
    assert [(r["id"], r["heading"]) for r in results] == [record[:2] for record in RECORDS]
    for result, (_, _, variant) in zip(results, RECORDS, strict=True):
        assert variant is None or variant in result["variants"]
    assert b"Q219124" in data


def without_prefixes(data):
    return re.sub(rb"(?m)^@prefix .*\n", b"", data)


@pytest.mark.parametrize(("file", "format"), [("records.ttl", "ttl"), ("records.mrc", "marc")])
def test_records_come_back_byte_for_byte(file, format):
    settings = Settings.load("", [FOLDER / "convention.ttl"])
    items, settings, dataset, _ = infer_defaults(read_file(FOLDER / file), settings, Dataset(""))
    data, outcome = converted(items, format, settings=settings, dataset=dataset)
    assert without_prefixes(data) == without_prefixes((FOLDER / file).read_bytes())
    assert not outcome.losses


def test_the_670_of_release_1_is_its_rule_and_its_667_a_reason_for_review():
    settings = Settings.load("", [FOLDER / "convention.ttl"])
    data, outcome = converted(read_file(FOLDER / "records.mrc"), "nt", settings=settings)
    assert b"es-MX#preposition" in data and b"#reviewNote" in data
    assert b"hasSource" not in data and b"#private" not in data and not outcome.losses
