import json

import pytest
from hypothesis import given

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.authority.history import History
from lodnames.conventions import load_conventions
from lodnames.errors import ConventionError
from lodnames.formats.reading import read_file
from lodnames.headings.keys import naco_key
from lodnames.headings.variant_kinds import Kind
from lodnames.model import Row
from lodnames.rdf.subjects import local_name
from tests.strategies import names, tags
from tests.support import ROOT, catalogue, converted, run


@pytest.mark.parametrize(
    ("name", "columns", "variants"),
    [
        ("Francisco Ibáñez", {}, []),
        ("Francisco de la Vega", {}, ["De la Vega, Francisco", "La Vega, Francisco de"]),
        ("José Ortega y Gasset", {"dates": "1883-1955"}, ["Gasset, José Ortega y, 1883-1955"]),
        ("Joan Salvat-Papasseit", {}, ["Papasseit, Joan Salvat-"]),
        ("Eugeni d'Ors", {"convention": "ca"}, ["D'Ors, Eugeni"]),
        ("José de San Martín", {}, ["De San Martín, José", "Sanmartín, José de"]),
        ("J. R. Jiménez", {"fuller_form": "Juan Ramón"}, ["Jiménez, Juan Ramón"]),
        ("Pablo Picasso", {"fuller_form": "Ruiz Picasso"}, ["Ruiz Picasso, Pablo"]),
        ("Manuel Las Heras", {}, ["Heras, Manuel Las", "Lasheras, Manuel"]),
        ("Pablo Picasso", {"fuller_form": "Pablo Ruiz Picasso"}, ["Ruiz Picasso, Pablo"]),
        ("Gabriela Mistral", {"real_name": "Lucila Godoy Alcayaga"}, ["Godoy Alcayaga, Lucila"]),
        ('Rafael Gallo "Hechicero"', {}, ["Hechicero"]),
        ("Luis de Granada", {"place": "Granada"}, ["De Granada, Luis", "Granada, Luis de"]),
        ("Ángel Saavedra, Duque de Rivas", {}, ["Rivas, Ángel Saavedra, Duque de"]),
        ("Ángel Saavedra, Duque de Rivas", {"entry": "title"}, ["Saavedra, Ángel, Duque de Rivas"]),
        ("San Alberto Hurtado", {"convention": "CL"}, ["Alberto Hurtado, Santo"]),
        ("Luis Vargas, S.J.", {"convention": "PE"}, []),
        ("San Isidoro", {}, []),
        ('Ernesto "Che" Guevara', {"dates": "1928-1967"}, ["Guevara, Che, 1928-1967"]),
        ('Ernesto Guevara "Che"', {}, ["Guevara, Che"]),
        ('José Mujica "Pepe"', {}, ["Mujica, Pepe"]),
        ('Leopoldo Alas "Clarín"', {}, ["Clarín"]),
        ('Manuel Benítez "El Cordobés"', {}, ["El Cordobés", "Cordobés, El"]),
        ('Francisco Herrera "El Mozo"', {}, []),
        ("Felipe II de España", {}, []),
        ("Alfonso X el Sabio", {}, ["Alfonso, el Sabio"]),
        ("Diego el Cigala", {}, ["El Cigala, Diego", "Cigala, Diego el"]),
        (
            "Hilari d'Arenys de Mar",
            {"convention": "ca", "place": "Arenys de Mar"},
            ["D'Arenys de Mar, Hilari", "Arenys de Mar, Hilari d'"],
        ),
        ("Modesto La Fuente", {}, ["Fuente, Modesto La", "Lafuente, Modesto"]),
        ("Modesto Lafuente", {"dates": "1806-1866"}, ["La Fuente, Modesto, 1806-1866"]),
        ("Álvaro de Laiglesia", {}, ["De Laiglesia, Álvaro", "La Iglesia, Álvaro de"]),
        (
            "Vicente de la Fuente",
            {},
            ["De la Fuente, Vicente", "La Fuente, Vicente de", "Lafuente, Vicente de"],
        ),
        ("Agustín Lara", {}, []),
        ("Fray Mocho", {"entry": "phrase"}, ["Mocho, Fray"]),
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


def test_the_code_and_the_ontology_have_the_same_kinds_with_both_labels():
    conventions = load_conventions()
    kinds = {local_name(kind.iri) for kind in conventions.graph.instances("VariantKind")}
    assert kinds == {value for name, value in vars(Kind).items() if name.isupper()}
    assert all(conventions.label(kind, "es") != conventions.label(kind, "en") for kind in kinds)


def test_the_command_shows_the_kind_of_each_variant():
    arguments = ("heading", "Vicente de la Fuente Bueno", "--variant-names", "El Doctor")
    result = json.loads(run(*arguments, "--json", "--explain").stdout)
    assert list(result["variant_kinds"]) == result["variants"]
    assert list(result["variant_kinds"].values()) == [
        *(Kind.PARTICLE, Kind.PARTICLE, Kind.LATER_SURNAME, Kind.JOINED_PREFIX, Kind.GIVEN)
    ]
    assert (
        "Lafuente Bueno, Vicente de (with the prefix joined)" in run(*arguments, "--explain").stdout
    )


def cataloguer_with(tmp_path, statement):
    turtle = (ROOT / "examples/pt-PT.ttl").read_text("utf-8")
    (tmp_path / "own.ttl").write_text(
        turtle.replace('ln:tag "pt-PT" ;', f'ln:tag "pt-PT" ; {statement} ;'), "utf-8"
    )
    return cataloguer_for(Settings.load("pt-PT", [tmp_path / "own.ttl"]))


def test_a_convention_switches_kinds_on_and_off(tmp_path):
    switches = "ln:omitsVariant ln:NicknameVariant ; ln:makesVariant ln:BareNicknameVariant"
    record = cataloguer_with(tmp_path, switches).catalogue(Row('Ernesto "Che" Guevara'))
    assert record.variants == ("Che",)


def test_a_misspelt_kind_is_refused(tmp_path):
    with pytest.raises(ConventionError, match="Nickname"):
        cataloguer_with(tmp_path, "ln:omitsVariant ln:Nickname").catalogue(Row("Ana Paz"))


@pytest.mark.parametrize("format", ["ttl", "marc"])
def test_a_stored_record_keeps_a_variant_that_is_no_longer_made(tmp_path, format):
    row, stored = Row('Ernesto "Che" Guevara', id="p1"), tmp_path / f"stored.{format}"
    stored.write_bytes(converted([row._replace(variant_names=("Che", "Mistake"))], format)[0])
    assert "Che" in json.loads(converted(read_file(stored))[0])["variants"]
    history = History(read_file(stored), cataloguer_for(Settings()))
    edition = json.loads(converted([row], history=history)[0])
    assert edition["variants"] == ["Guevara, Che", "Che"]
