"""A heading that a cataloguer has decided."""

import pytest

from tests.support import catalogue


def test_name_parts_and_variants_follow_a_correction():
    name = "Manuel Salvador Carmona"
    for heading, surnames, variants in [
        ("Salvador Carmona, Manuel", "Salvador Carmona", ("Carmona, Manuel Salvador",)),
        ("Carmona, Manuel Salvador", "Carmona", ()),
    ]:
        record = catalogue(name, heading=heading)
        assert (record.name.full_surname, record.variants) == (surnames, variants)
        assert (record.heading.text, record.confidence, record.review) == (heading, 1, [])
        assert record.id == catalogue(name).id


@pytest.mark.parametrize(
    ("name", "heading", "entry"),
    [
        ("Luis de Granada", "Luis de Granada", "forename"),
        ("Pluma Silvestre", "Pluma Silvestre", "phrase"),
        ("San Antonio Claret", "Claret, Antonio, Santo", "surname"),
        ("Ángel Saavedra, Duque de Rivas", "Rivas, Ángel Saavedra, Duque de", "title"),
        ("Grupo Cobra", "Grupo Cobra", "phrase"),
    ],
)
def test_a_correction_may_choose_another_entry(name, heading, entry):
    record = catalogue(name, heading=heading)
    assert (record.heading.text, record.heading.entry) == (heading, entry)


@pytest.mark.parametrize(
    "columns",
    [
        {"name": "Luisa Ruiz Soto"},
        {"name": "Ana Paz Soto", "dates": "1902-"},
        {"name": "Ana Paz Soto", "dates": "1961-2020"},
        {"forenames": "Ana Paz", "surnames": "Soto"},
    ],
)
def test_a_heading_that_disagrees_with_its_row_is_kept_and_flagged(columns):
    record = catalogue(heading="Paz Soto, Ana, 1961-", **columns)
    assert record.heading.text == "Paz Soto, Ana, 1961-"
    assert "the other columns give" in record.review[0]


def test_a_heading_that_breaks_the_convention_is_kept_and_flagged():
    record = catalogue(heading="Del Toro, Guillermo")
    assert record.heading.text == "Del Toro, Guillermo"
    assert "“Toro, Guillermo del”" in record.review[0]


def test_a_doubt_stays_until_its_review_cell_is_cleared():
    doubtful = catalogue("Manuel Salvador Carmona")
    row = {"name": "Manuel Salvador Carmona", "heading": doubtful.heading.text}
    assert catalogue(**row, pending=True).review == doubtful.review != []
    assert catalogue(**row).review == []
