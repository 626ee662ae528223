import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lodnames.authority.cataloguer import Cataloguer, Settings
from lodnames.names.division import likeliest_division
from lodnames.names.grouping import read_units
from lodnames.names.local_names import FORENAME, SURNAME
from lodnames.names.sure_division import SureDivision
from tests.strategies import tags

WORDS = "José María Luis Carmen Rosa Martín Cruz García Núñez Smith Xóchitl Xuqa Zuberto"
OWN_WORDS = (("rosa", SURNAME, None), ("xuqa", FORENAME, None), ("smith", FORENAME, 90_000))
CATALOGUERS = [Cataloguer(Settings()), Cataloguer(Settings(lexicon=OWN_WORDS, style="title-page"))]


def divisions(text, parser):
    units = read_units(text, parser.convention)
    sure = SureDivision(parser.lexicon).divided(units, parser.prior)
    return sure, likeliest_division(units, parser)


@settings(max_examples=1000)
@given(
    st.lists(st.sampled_from(WORDS.split()), min_size=2, max_size=5).map(" ".join),
    st.sampled_from(CATALOGUERS),
    tags,
)
def test_it_gives_the_likeliest_division_or_none(text, cataloguer, tag):
    sure, likeliest = divisions(text, cataloguer.parser(tag))
    assert sure in (None, likeliest)


@pytest.mark.parametrize(
    "text", ["Luis García", "Luis García Núñez", "José Luis Smith", "José Luis García Núñez"]
)
def test_it_divides_each_usual_shape(text):
    sure, likeliest = divisions(text, CATALOGUERS[0].parser("es-AR"))
    assert sure == likeliest
