"""Real names of each type that IFLA describes. Their headings and hints are model-labelled."""

from pathlib import Path

from tests.support import catalogue, read_tsv

ROWS = read_tsv(Path(__file__).with_name("well-known.tsv"))
HINTS = ("forenames", "dates", "fuller_form", "place", "entry", "kind", "real_name")


def test_few_names_without_hints_are_wrong_and_unflagged():
    records = [(catalogue(row["name"], row["convention"]), row["expected"]) for row in ROWS]
    wrong = [(record, expected) for record, expected in records if record.heading.text != expected]
    assert len([record for record, _ in wrong if not record.flags]) <= 0.04 * len(ROWS)
    assert [e for record, e in wrong if record.flags and e not in record.alternatives] == []


def test_a_hint_gives_the_heading_and_leaves_no_doubt():
    for row in ROWS:
        if hints := {column: row[column] for column in HINTS if row[column]}:
            record = catalogue(row["name"], row["convention"], **hints)
            assert (record.heading.text, record.review) == (row["expected"], [])
