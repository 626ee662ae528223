import pytest
from hypothesis import given

from lodnames.headings.keys import naco_key
from tests.strategies import names, tags
from tests.support import catalogue


@pytest.mark.parametrize(
    ("name", "columns", "variants"),
    [
        ("Francisco Ibáñez", {}, []),
        ("Francisco de la Vega", {}, ["De la Vega, Francisco", "La Vega, Francisco de"]),
        ("José Ortega y Gasset", {"dates": "1883-1955"}, ["Gasset, José Ortega y, 1883-1955"]),
        ("Joan Salvat-Papasseit", {}, ["Papasseit, Joan Salvat-"]),
        ("Eugeni d'Ors", {"convention": "ca"}, ["D'Ors, Eugeni"]),
        ("José de San Martín", {}, ["De San Martín, José"]),
        ("J. R. Jiménez", {"fuller_form": "Juan Ramón"}, ["Jiménez, Juan Ramón"]),
        ("Pablo Picasso", {"fuller_form": "Ruiz Picasso"}, ["Ruiz Picasso, Pablo"]),
        ("Manuel Las Heras", {}, ["Heras, Manuel Las"]),
        ("Pablo Picasso", {"fuller_form": "Pablo Ruiz Picasso"}, ["Ruiz Picasso, Pablo"]),
        ("Gabriela Mistral", {"real_name": "Lucila Godoy Alcayaga"}, ["Godoy Alcayaga, Lucila"]),
        ('Rafael Gallo "Hechicero"', {}, ["Hechicero"]),
        ("Luis de Granada", {"place": "Granada"}, ["De Granada, Luis", "Granada, Luis de"]),
        ("Ángel Saavedra, Duque de Rivas", {}, ["Rivas, Ángel Saavedra, Duque de"]),
        ("Ángel Saavedra, Duque de Rivas", {"entry": "title"}, ["Saavedra, Ángel, Duque de Rivas"]),
        (
            "San Alberto Hurtado",
            {"convention": "CL"},
            ["Alberto Hurtado, Santo", "Alberto Hurtado, San"],
        ),
        (
            "Lope Vega",
            {"variant_names": ("Fénix de los Ingenios", "Lope Vega")},
            ["Fénix de los Ingenios", "Lope Vega"],
        ),
        (
            "Ana Paz",
            {"variant_names": ("Ana Ruiz Soto", "PAZ, ANA")},
            ["Ana Ruiz Soto", "Ruiz Soto, Ana"],
        ),
    ],
)
def test_the_variants_that_a_cataloguer_would_make(name, columns, variants):
    assert list(catalogue(name, **columns).variants) == variants


@given(names(), tags)
def test_no_variant_equals_the_heading_or_another_variant(name, tag):
    record = catalogue(name, tag)
    keys = [naco_key(label) for label in (record.heading.text, *record.variants)]
    assert len(set(keys)) == len(keys)
    assert keys == [record.key, *record.variant_keys]
