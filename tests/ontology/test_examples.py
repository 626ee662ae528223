"""IFLA's examples, run from the ontology where they live."""

import pytest

from lodnames.conventions import load_conventions
from lodnames.text import unaccented
from tests.support import catalogue, heading_of, ifla_examples, read_tsv, shared

EXAMPLES = ifla_examples()
each_example = pytest.mark.parametrize(
    ("row", "expected", "rule"), EXAMPLES, ids=[row.id for row, _, _ in EXAMPLES]
)


def record_of(row):
    return catalogue(**row._asdict())


@each_example
def test_an_example_gives_its_heading(row, expected, rule):
    record = record_of(row)
    assert record.heading.text == expected
    assert record.heading.rule.iri == rule
    assert len({record.key, *record.variant_keys}) == 1 + len(record.variants)


def test_most_examples_need_only_their_name_and_dates():
    right = [
        row.id
        for row, expected, _ in EXAMPLES
        if heading_of(row.name, row.convention, dates=row.dates) == expected
    ]
    assert (len(right), len(EXAMPLES)) == (155, 171)


@each_example
def test_its_heading_is_accepted_as_a_cataloguers_decision(row, expected, rule):
    record = catalogue(convention=row.convention, heading=expected)
    assert (record.heading.text, record.review) == (expected, [])


@each_example
def test_without_accents_it_is_read_the_same_and_gains_none(row, expected, rule):
    plain = row._replace(
        **{k: unaccented(v) for k, v in row._asdict().items() if isinstance(v, str)}
    )
    assert record_of(plain).heading.text == unaccented(expected)


# Only its capital tells "de La Mar" from "de la Mar".
NEED_THEIR_CASE = {"es-CL-04", "es-CL-18"}


@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_the_examples_survive_any_case(case):
    wrong = {
        row.id
        for row, expected, _ in EXAMPLES
        if record_of(row._replace(name=case(row.name))).heading.text != expected
    }
    assert wrong == NEED_THEIR_CASE


def test_the_ontology_holds_every_example_of_the_reference_table():
    table = {r["id"]: (r["name"], r["expected"]) for r in read_tsv(shared("ifla/examples.tsv"))}
    assert {row.id: (row.name, expected) for row, expected, _ in EXAMPLES} == table


OTHERS = [
    ("es-ES", "Carlos III, Rey de España", {}, "Carlos III, Rey de España", "monarch"),
    ("es-ES", "Letizia, Reina consorte de Felipe VI, Rey de España", {}, None, "consort"),
    ("es-ES", "San Ignacio de Loyola", {}, "Ignacio de Loyola, Santo", "saint"),
    ("es-ES", "Beata María Ana de Jesús", {}, "María Ana de Jesús, Beata", "saint"),
    ("es-ES", "Papa León XIII", {}, "León XIII, Papa", "pope"),
    ("es-ES", "Sor Ana de la Trinidad O.C.D.", {}, "Ana de la Trinidad, Sor (O.C.D.)", "religious"),
    ("es-ES", "Paco el Bueno", {}, "Paco el Bueno", "sobriquet"),
    ("es-ES", "Elena Lavega", {}, "Lavega, Elena", "linked-article"),
    ("es-ES", "Diego", {"place": "Alcalá"}, "Diego de Alcalá", "place-or-appellation"),
    (
        "es-ES",
        "Ángel de Saavedra, Duque de Rivas",
        {"entry": "title"},
        "Rivas, Ángel de Saavedra, Duque de",
        "noble-by-title",
    ),
    (
        "es-ES",
        "Ernesto G. Valdecasas",
        {"fuller_form": "Ernesto Gómez Valdecasas"},
        "Valdecasas, Ernesto G.",
        "second-surname",
    ),
    ("es-ES", "Cavero", {"kind": "family"}, "Cavero (Familia)", "family"),
    ("ca-ES", "Miquel de ses Cases", {}, "Cases, Miquel de ses", "preposition"),
    ("ca-ES", "Bernat de s'Alqueria", {}, "Alqueria, Bernat de s'", "preposition"),
    ("ca-ES", "Joan Sa Coma", {}, "Sa Coma, Joan", "article"),
    ("ca-ES", "Andreu", {"place": "Igualada"}, "Andreu, d'Igualada", "forename"),
    ("ca-ES", "Pere el Cerimoniós", {}, "Pere, el Cerimoniós", "forename"),
    ("ca-ES", "sant Fermí Olalla Prats", {}, "Olalla Prats, Fermí, sant", "saint-surname"),
    (
        "ca-ES",
        "Pere V. Soler",
        {"fuller_form": "Pere Vidal Soler"},
        "Soler, Pere V. (Pere Vidal)",
        "second-surname",
    ),
    ("gl-ES", "Urraca I, Raíña de Galicia", {}, "Urraca I, Raíña de Galicia", "monarch"),
    ("gl-ES", "Xoán da Cova Gómez", {}, "Cova Gómez, Xoán da", "preposition"),
    ("eu-ES", "Joana III.a Nafarroako Erregina", {}, "Joana III.a, Nafarroako Erregina", "monarch"),
    ("eu-ES", "Bernardo Atxagaren", {}, "Atxaga, Bernardo", "surname"),
    ("eu-ES", "Mikeli", {}, "Mikel", "forename"),
    ("eu-ES", "Jon Aranguren", {}, "Aranguren, Jon", "surname"),
    ("eu-ES", "Jon Zzyzxek", {}, "Zzyzxek, Jon", "surname"),
    (
        "es-AR",
        "San Antonio de Padua",
        {"place": "Padua"},
        "Antonio, de Padua, Santo",
        "saint-place",
    ),
    ("es-AR", "Coronel Manuel Dorrego", {}, "Dorrego, Manuel", "officer"),
    ("es-AR", "Cirilo, Obispo de Alejandría", {}, "Cirilo, Obispo de Alejandría", "official"),
    ("es-CL", "San Fermín Olalla Prats", {}, "Olalla Prats, Fermín, Santo", "saint-surname"),
    ("es-MX", "San Felipe de Jesús", {}, "Felipe de Jesús, San", "saint"),
    ("es-MX", "Santa Marta", {}, "Marta, Santa", "saint"),
    (
        "es-MX",
        "Eulalia de Borbón, Infanta de España",
        {},
        "Borbón, Eulalia de, Infanta de España",
        "prince",
    ),
    ("es-PE", "Inca Sayri", {}, "Sayri, Inca", "inca"),
    ("es-PE", "Padre Gutiérrez", {}, "Gutiérrez, Padre", "simple-surname"),
    ("es-PE", "Familia de la Puente", {}, "Puente, Familia de la", "family"),
    ("es-PE", "Arzobispo Carlos Castillo", {}, "Castillo, Carlos, Arzobispo", "official"),
    ("qu-PE", "Inka Wayna Qhapaq", {}, "Wayna Qhapaq, Inka", "inca"),
]


@pytest.mark.parametrize(("tag", "name", "hints", "expected", "rule"), OTHERS)
def test_other_names_of_the_same_types(tag, name, hints, expected, rule):
    heading = catalogue(name, tag, **hints).heading
    assert (heading.text, heading.rule.iri.partition("#")[2]) == (expected or name, rule)


def test_every_illustration_of_an_addition_is_read_as_that_addition():
    graph = load_conventions().graph
    additions = {addition.iri for addition in graph.instances("Addition")}
    missed = [
        text
        for usage in graph.instances("Usage")
        if usage.value("element") in additions
        for text in usage.values("illustration")
        if not catalogue(text, usage.value("convention")).name.title(usage.name("element"))
    ]
    assert missed == ["Santa Teresa de Jesús"]  # Mexico lists her among the forms of address


def test_a_fuller_form_is_left_out_of_the_heading():
    assert heading_of("Rosa Lima", fuller_form="Rosa María Lima Soto") == "Lima, Rosa"
