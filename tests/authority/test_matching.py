import pytest
from msgspec.structs import replace

from lodnames.authority.matching import (
    could_be_one_person,
    direct_order_key,
    exact_keys,
    name_key,
    without_additions,
)
from tests.support import catalogue


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("Saúl Ordóñez Lira", "Ordonez-Lira, Saul", True),
        ("Josep Puig i Cadafalch", "Josep Puig Cadafalch", True),
        ("Cavero Alva, Alejandro Enrique", "Cavero Alva, A. E.", True),
        ("María del Rosario Tejada Ibarra", "Rosario Tejada", True),
        ("Ana Paz Soto, 1900-1980", "Ana Paz, 1900-", True),
        ("Felipe II, Rey de España", "Felipe II", True),
        ("Ana Paz Soto, 1900-1980", "Ana Paz Soto, 1950-", False),
        ("Ana Paz Soto", "Ana Paz Gil", False),
        ("Wilmer Huanca Salcedo", "Walter Huanca Salcedo", False),
        ("Pedro Armendáriz", "Pedro Armendáriz Jr.", False),
        ("Felipe II, Rey de España", "Felipe II, Rey de Francia", False),
        ("Borja (Familia)", "Borja", False),
    ],
)
def test_whether_two_names_could_be_one_person(one, other, expected):
    one, other = catalogue(one), catalogue(other)
    assert could_be_one_person(one, other) == could_be_one_person(other, one) == expected


@pytest.mark.parametrize("field", ["variants", "former_headings"])
def test_a_reference_joins_different_names_unless_the_dates_conflict(field):
    pseudonym = catalogue("Mistral, Gabriela, 1889-1957")
    real = catalogue("Godoy Alcayaga, Lucila, 1889-")
    assert not could_be_one_person(pseudonym, real)
    pseudonym = replace(pseudonym, **{field: ("Godoy Alcayaga, Lucila, 1889-1957",)})
    assert could_be_one_person(pseudonym, real)
    assert could_be_one_person(real, pseudonym)
    assert not could_be_one_person(pseudonym, catalogue("Godoy Alcayaga, Lucila, 1950-"))


@pytest.mark.parametrize("form", ["Ors, Eugeni d', 1881-1954.", "EUGENI D’ORS"])
def test_a_heading_and_its_direct_order_have_one_key(form):
    assert direct_order_key(form) == "eugeni d ors"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Paz Núñez, Ana", "PAZ NUNEZ, ANA"),
        ("Paz Soto, Łukasz", "Paz Soto, Lukasz"),
        ("Strauß Paz, Ana", "Strauss Paz, Ana"),
        ("Gil·li Paz, Ana", "Gilli Paz, Ana"),
    ],
)
def test_every_key_ignores_the_same_differences_of_spelling(one, other):
    assert direct_order_key(one) == direct_order_key(other)
    one, other = catalogue(one), catalogue(other)
    assert name_key(one) == name_key(other)
    assert exact_keys(one.name) == exact_keys(other.name)


def test_exact_keys_keep_particles_but_not_the_conjunction():
    def keys(text):
        return exact_keys(catalogue(text).name)

    assert keys("Puig i Cadafalch, Josep") & keys("Josep Puig y Cadafalch")
    assert not keys("Toro, Ana del") & keys("Toro, Ana")


def test_an_elided_prefix_is_not_an_initial():
    assert name_key(catalogue("O'Higgins, Ana")) != name_key(catalogue("Higgins, Ana O."))


@pytest.mark.parametrize("heading", ["Paz, A., 1900-1980", "Paz, A. (Ana), 1900-", "Paz, A."])
def test_additions_are_cut_off(heading):
    assert without_additions(heading) == "Paz, A."
