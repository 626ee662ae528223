import pytest
from hypothesis import given, settings

from lodnames import RefusedNameError
from lodnames.authority.cataloguer import Policy, cataloguer_for
from lodnames.names.reading import read_name
from lodnames.rows import Row
from lodnames.text import tidy
from tests.strategies import plain_names, tags

CATALOGUER = cataloguer_for(Policy())


def read(text, tag="es-ES"):
    return CATALOGUER.plain_reader.read(text, CATALOGUER.parser(tag))


@settings(max_examples=1000)
@given(plain_names, tags)
def test_a_plain_name_is_read_as_the_parser_reads_it(text, tag):
    def fully():
        return read_name(Row(tidy(text)), CATALOGUER.parser(tag))

    try:
        name = read(text, tag)
    except RefusedNameError:
        with pytest.raises(RefusedNameError):
            fully()
    else:
        assert name is None or name == fully()


@pytest.mark.parametrize(
    ("text", "surnames"),
    [
        ("Ana Núñez Gil", "Núñez Gil"),
        ("Núñez de la Vega, Ana", "Núñez de la Vega"),
        ("JOSÉ ORTEGA Y GASSET", "Ortega y Gasset"),
        ("Julio Del Valle De Iscar", "del Valle de Iscar"),
    ],
)
def test_particles_are_plain_in_any_case(text, surnames):
    assert read(text).full_surname == surnames


@pytest.mark.parametrize(
    "text", ["Ana", "Dr. Ana Gil", "Ana J. Gil", "Diego el Cigala", "Teresa de Jesús", "Ana  Gil"]
)
def test_other_names_are_left_to_the_parser(text):
    assert read(text) is None
