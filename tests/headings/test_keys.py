import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.headings.keys import filing_key, naco_key
from tests.strategies import names, tags
from tests.support import catalogue


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("Peña, Ángel, O.A.R.", "PENA, ANGEL O A R"),
        ("Salvat-Papasseit, Joan", "SALVAT PAPASSEIT, JOAN"),
        ("d'Ors", "DORS"),
        ("d’Ors", "DORS"),
        ("Marcel·la", "MARCEL LA"),
        ("Strauß, Þór Ægir Łukasz", "STRAUSS, THOR AEGIR LUKASZ"),
        ("\x98El \x9cGreco,", "GRECO"),
        ("A & B + ٣", "A & B + 3"),
        ("...", "..."),
    ],
)
def test_the_naco_comparison_form(heading, key):
    assert naco_key(heading) == key


@given(st.text("aZñÉß'’-·,. (1)", max_size=20))
def test_a_key_is_its_own_key(text):
    assert naco_key(naco_key(text)) == naco_key(text)


@pytest.mark.parametrize(
    ("tag", "order"),
    [
        ("es", ["Ávalos, Ciro", "Azcona, Luz", "Nuño, Eloy", "Ñahui, Rita", "Zubiri, Ane"]),
        ("es", ["Pena, Zoe", "Penya, Ana", "Peña, Ana", "Peón, Ana"]),
        ("es", ["García, Zoe", "García Lorca, Ana", "García-Márquez, Ana", "Garcías, Ana"]),
        ("es", ["La-Fuente, Gaspar de", "La Rosa, Ana", "Lara, Ana", "Solar, Leandro del"]),
        ("es", ["Alfonso V", "Alfonso IX", "Alfonso X", "Alfonso XIII"]),
        ("es", ["Paz, Ana", "Paz, Ana, 912-961", "Paz, Ana, 1900-"]),
        ("es", ["Puig Ferrer, Ana", "Puig Soler, Ana", "Puig y Cadafalch, Ana"]),
        ("ca", ["Puig i Cadafalch, Josep", "Puig Ferrer, Ana", "Puig i Gordi, Ana"]),
    ],
)
def test_the_filing_order(tag, order):
    keys = [catalogue(name, tag).filing_key for name in order]
    assert keys == sorted(set(keys))


@given(names(), tags)
def test_a_plain_heading_files_as_its_elements_do(name, tag):
    record = catalogue(name, tag)
    by_elements = record.heading._replace(text="")
    assert record.filing_key == filing_key(by_elements, record.convention)
