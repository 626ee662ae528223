import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.conventions import load_conventions
from lodnames.errors import ConventionError, InputError
from lodnames.names.lexicon import LocalName, lexicon_with
from lodnames.names.name import Link
from lodnames.names.particles import read_parts
from lodnames.names.scorer import (
    REVIEW_BELOW,
    SHARE,
    STYLES,
    prior_for,
    scorer_for,
)
from lodnames.text import unaccented


def probabilities(parts, prior, entries=()):
    return scorer_for(lexicon_with(entries)).chances(parts, prior)


def rank(name, tag="es-ES", style="", entries=()):
    convention = load_conventions().get(tag)
    parts = read_parts(name, convention)
    return parts, probabilities(parts, prior_for(convention.shares, style), entries)


def best(marked, *arguments, **options):
    """The likeliest split of a name, marked with a bar, and its probability."""
    parts, [(chance, split), *_] = rank(marked.replace(" | ", " "), *arguments, **options)
    sides = (" ".join(part.text for part in side) for side in (parts[:split], parts[split:]))
    return " | ".join(sides), chance


SPLITS = {
    "es-ES": [
        "Gabriel | García Márquez",
        "Juan Ramón | Jiménez",
        "Carmen | Martín Gaite",
        "Manuel Antonio | Las Heras",
        "José María | de Pereda",
        "Pedro | Calderón de la Barca",
        "Ana Belén | Cifuentes Roldán",
        "Nuria | Belmonte Quiroga",
        "José Luis L. | Aranguren",
        "Ernesto G. | Valdecasas",
        "M. Rosario | Tejada Ibarra",
        "María del Pino | Rodríguez",
        "María del Prado | Sánchez Gil",
        "José | de Miguel García",
        "María | San José Pérez",
        "Luis | Martín-Santos Ribera",
    ],
    "ca-ES": [
        "Maria Aurèlia | Capmany",
        "Maria de la Pau | Janer",
        "Lluís Maria | de l'Avall",
        "Marta Mireia | Las Heras Alonso",
        "Josep M. | Mir Mas de Xexàs",
        "Oriol Xavier | Bastida i Fontanals",
    ],
    "gl-ES": ["Uxía | Carballo Seoane"],
    "eu-ES": ["Maite | Ruiz de Arbulo Etxaniz"],
    "es-AR": [
        "Jorge Luis | Borges",
        "Adolfo | Bioy Casares",
        "Delfina | Bunge de Gálvez",
        "Elvira | Anzoátegui de Paz",
        "Francisco de Paula | Castañeda",
        "Teresita del Valle | Gómez",
    ],
    "es-CL": ["Alberto | Hurtado Cruchaga", "Arturo | Ruiz de Gamboa"],
    "es-MX": [
        "Guillermo | Tovar y de Teresa",
        "María del Socorro | Treviño Anaya",
        "José Guadalupe | Rivera Luna",
        "Jorge Gildaberto | Pérez Ruiz",
        "Antonio | López de Santa Anna",
    ],
    "es-PE": [
        "José María | Arguedas",
        "Rubén | Vargas Ugarte",
        "Clever | La Torre Moscoso",
        "Aurelio | San Román Ticona",
        "Maribel | La Rosa Condori",
        "W. | Huanca Salcedo",
    ],
}


@pytest.mark.parametrize(("tag", "name"), [(t, n) for t in SPLITS for n in SPLITS[t]])
def test_the_likeliest_split_is_right(tag, name):
    assert best(name, tag)[0] == name


def test_a_plain_name_is_sure_and_a_doubtful_one_is_not():
    assert best("Gabriel García Márquez")[1] > 0.99
    assert best("Manuel Salvador Carmona")[1] < REVIEW_BELOW


def test_a_forename_of_the_other_sex_is_taken_for_a_surname():
    assert best("Mario Vicente Ortega")[0] == "Mario Vicente | Ortega"
    assert best("Marta Vicente Ortega")[0] == "Marta | Vicente Ortega"


def test_the_convention_tips_a_doubtful_name():
    assert best("Luis Martín Ortega", "es-AR")[0] == "Luis Martín | Ortega"
    assert best("Luis Martín Ortega", "es-MX")[0] == "Luis | Martín Ortega"


def test_a_style_tips_a_doubtful_name():
    assert best("Manuel Salvador Carmona", style="register")[0] == "Manuel | Salvador Carmona"
    assert best("Martín Luis Guzmán", "es-MX", "title-page")[0] == "Martín Luis | Guzmán"


def test_a_register_in_argentina_still_expects_one_surname():
    assert prior_for(load_conventions().get("es-AR").shares, "register").single_surname_odds > 0


@pytest.mark.parametrize(
    ("name", "splits"),
    [
        ("Ortega y Gasset", []),
        ("José Ortega y Gasset", [1]),
        ("Juan Valera y Alcalá Galiano", [1]),
        ("José Luis L. Aranguren", [1, 3]),
        ("Ramón G. y Pérez", [1]),
        ("Ramón G.", [1]),
    ],
)
def test_which_splits_are_possible(name, splits):
    assert sorted(split for _, split in rank(name)[1]) == splits


@pytest.mark.parametrize(
    ("tag", "name", "entry"),
    [
        ("es-ES", "Manuel | Salvador Carmona", LocalName("salvador", "surname")),
        ("es-AR", "José | Luis Bail", LocalName("luis bail", "surname")),
        ("es-MX", "José Clemente | Orozco", LocalName("jose clemente", "forename")),
        ("es-PE", "Rosa Quispe | Mamani", LocalName("quispe", "forename")),
        ("es-ES", "Ana del Olmo | Ruiz", LocalName("del olmo", "forename")),
    ],
)
def test_a_local_entry_without_a_count_settles_the_case(tag, name, entry):
    assert best(name, tag)[0] != name
    split, chance = best(name, tag, entries=(entry,))
    assert split == name
    assert chance > REVIEW_BELOW


def test_a_longer_local_entry_overrules_a_shorter():
    entries = (LocalName("jose santos", "forename"), LocalName("santos", "surname"))
    assert best("José Santos Chocano", entries=entries)[0] == "José Santos | Chocano"
    assert best("Luis Santos Chocano", entries=entries)[0] == "Luis | Santos Chocano"


def test_a_local_count_is_only_evidence():
    def sure(count):
        return best("Ana Zumaqui Ortega", entries=(LocalName("zumaqui", "surname", count),))[1]

    assert sure(1) < sure(500) < 1


def test_a_faulty_share_or_style_is_refused():
    with pytest.raises(ConventionError, match="between 0 and 1, not 85"):
        prior_for({SHARE: 85})
    with pytest.raises(InputError, match="register, title-page, mixed"):
        prior_for({}, "census")


WORDS = (
    "José María Núñez Martín del_Pino de_la_Vega Las_Heras y_Gasset L._Gil Xóchitl Qwxz Gil-Robles"
)
names = st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=40).map(
    lambda words: " ".join(["Ángel", "Mario", *words]).replace("_", " ")
)


@given(names, st.floats(0, 1), st.sampled_from(["", *STYLES]))
def test_splits_form_a_distribution_best_first(name, share, style):
    parts, _ = rank(name)
    ranked = probabilities(parts, prior_for({SHARE: share}, style))
    assert ranked == sorted(ranked, reverse=True)
    assert all(
        0 < split < len(parts) and parts[split].link != Link.CONJUNCTION for _, split in ranked
    )
    assert sum(chance for chance, _ in ranked) == pytest.approx(1)


@given(names, st.sampled_from([str.upper, str.lower, unaccented]))
def test_case_and_accents_are_no_evidence(name, retype):
    assert rank(retype(name))[1] == rank(name)[1]
