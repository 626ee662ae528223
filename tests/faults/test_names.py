"""Names that were once read wrongly, most of them with no flag.

The files are made up, and the right results are model-labelled.
"""

import pytest

from lodnames import RefusedNameError
from lodnames.model import Row
from tests.faults.test_losses_and_merges import FOLDER, convert, results
from tests.support import catalogue

# Each heading, with the ways of typing it that must give it and no flag.
SURE = {
    "Quintero Salas, J. A.": ["Quintero Salas, JA", "JA Quintero Salas", "QUINTERO SALAS, JA"],
    "Quintero Salas, M. A.": ["Quintero Salas, MA", "MA Quintero Salas"],
    "Quintero Salas, L. A.": ["Quintero Salas, LA", "LA Quintero Salas"],
    "Quintero Salas, J. R.": ["Quintero Salas, JR"],
    "Quintero, J. M. A., 1950-": ["Quintero, JMA, 1950-"],
    "Vega, J. A. de la": ["Vega, JA de la"],
    "Paz, Ana": ["Ana PAZ", "ANA Paz", "Paz, ANA", "PAZ, Ana"],
    "Costa Rey, Pablo, Jr.": ["COSTA REY JR, PABLO", "Pablo Costa Rey, Jr."],
    "Costa Rey, Pablo, Sr.": ["Pablo Costa Rey Sr.", "Pablo Costa Rey, Sr."],
    "Costa Rey, Pablo, III": ["Costa Rey, III, Pablo", "Costa Rey III, Pablo"],
    "Costa, Pablo, hijo": ["Pablo Costa (hijo)", "Costa (hijo), Pablo", "Costa, Pablo hijo"],
    "Costa, Pablo (h)": [
        "Pablo Costa (h)",
        "Pablo Costa h.",
        "Costa (h), Pablo",
        "Costa, Pablo (h.)",
        "Costa, Pablo, h.",
        "PABLO COSTA (H)",
    ],
    "Olarte Melgar, Carlos": [
        "CPC Carlos Olarte Melgar",
        "Lic. en Derecho Carlos Olarte Melgar",
        "M. EN C. CARLOS OLARTE MELGAR",
        "Olarte Melgar, M. en C. Carlos",
        "Carlos Olarte Melgar, M. en C.",
        "Compilado y anotado por Carlos Olarte Melgar",
        "Prólogo y notas de Carlos Olarte Melgar",
    ],
    "Snow, C. P. C.": ["CPC Snow"],
    "Tuan, San Fu": [],
    "Tuan, San": [],
    "Garcilaso de la Vega, Inca": ["Garcilaso de la Vega, El Inca"],
    "Olmo, Josep Vicent de l'": [],
    "Herrera, Francisco de, el Viejo": [
        "Francisco de Herrera el Viejo",
        "Francisco de Herrera, El Viejo",
        "Herrera el Viejo, Francisco de",
    ],
    "Herrera, Francisco de, el Mozo": ["FRANCISCO DE HERRERA EL MOZO"],
    "Arana eta Goiri, Sabino": ["Sabino Arana eta Goiri"],
    "Alfonso XIII, Rey": ["el rey Alfonso XIII", "S.M. el Rey Alfonso XIII"],
    "Felipe V, Rey": ["el rey Felipe V", "Rey Felipe V", "Su Majestad el Rey Felipe V"],
    "Borrell I, Conde de Osona": [],
    "Pío XI, Papa": ["Su Santidad el Papa Pío XI", "S.S. Pío XI, Papa"],
    "Infante Gil, S. M.": ["S. M. Infante Gil"],
    "Feijoo, Padre": ["el padre Feijoo"],
    "Efrén de la Madre de Dios (O.C.D.)": ["Efrén de la Madre de Dios, O.C.D."],
    "Gabriel de Santa María Magdalena (O.C.D.)": ["Gabriel de Santa María Magdalena, O.C.D."],
    "Pepe el de la Matrona": [],
    "Ibn Arabi": [],
    "Ben Jelloun, Tahar": ["Tahar Ben Jelloun"],
    "Jonson, Ben": ["Ben Jonson"],
    "Brink, Jan ten": ["Jan ten Brink"],
    "Sales Ten, Ana": ["ANA SALES TEN"],
    "Cámara, Fadrique de la": [],
    "Toledo, Santiago": [],
    "Li, De-Wei": [],
    "Lim, Tan Por Ling Wei": [],
    "Potapova, Nina": ["Nina Potapova"],
}


@pytest.mark.parametrize(
    ("typed", "expected"), [(t, h) for h, ts in SURE.items() for t in [h, *ts]]
)
def test_a_name_is_read_rightly_and_with_no_flag(typed, expected):
    record = catalogue(typed)
    assert (record.heading.text, record.review) == (expected, [])


@pytest.mark.parametrize(
    ("tag", "typed", "heading", "alternative", "hint"),
    [
        ("ES", "Cruickshank, Don William", None, "Cruickshank, William", {}),
        ("ES", "Loyola, San Ignacio de", None, "Ignacio de Loyola, Santo", {}),
        ("ES", "Carmen Robledo, María del", None, "Robledo, María del Carmen", {}),
        ("ES", "Gabriel Estrella V", "Estrella V., Gabriel", "Gabriel Estrella V", {}),
        ("ES", "Martín V", "Martín, V.", "Martín V", {}),
        ("ES", "Sancho Garcés III", "Garcés, Sancho, III", "Sancho Garcés III", {}),
        ("MX", "Q.F.B. Ana Paz Soto", "Paz Soto, Q. F. B. Ana", "Paz Soto, Ana", {}),
        ("MX", "LCC Luis Paz Soto", "Paz Soto, L. C. C. Luis", "Paz Soto, Luis", {}),
        (
            "ES",
            "Manuel Benítez El Cordobés",
            "Benítez El Cordobés, Manuel",
            "Benítez, Manuel",
            {},
        ),
        (
            "ES",
            "Rodrigo Díaz de Vivar, el Cid",
            "Díaz de Vivar, Rodrigo",
            "Díaz de Vivar, Rodrigo, el Cid",
            {},
        ),
        ("ES", "Juan Ruiz, Arcipreste de Hita", "Ruiz, Juan", "Ruiz, Juan, Arcipreste de Hita", {}),
        (
            "ES",
            "Ángel de Saavedra, Duque de Rivas, 1791-1865",
            "Saavedra, Ángel de, Duque de Rivas, 1791-1865",
            "Rivas, Ángel de Saavedra, Duque de, 1791-1865",
            {"entry": "title"},
        ),
        (
            "MX",
            "Padre Miguel Hidalgo",
            "Miguel Hidalgo, Padre",
            "Hidalgo, Miguel",
            {"entry": "surname"},
        ),
        ("ES", "Lucas de Tuy", "Tuy, Lucas de", "Lucas de Tuy", {"place": "Tuy"}),
        (
            "ca",
            "Cerverí de Girona",
            "Girona, Cerverí de",
            "Cerverí, de Girona",
            {"place": "Girona"},
        ),
        ("ES", "Juan de la Cruz", "Cruz, Juan de la", "Juan de la Cruz", {"kind": "religious"}),
        (
            "ES",
            "Ana de San Bartolomé",
            "San Bartolomé, Ana de",
            "Ana de San Bartolomé",
            {"kind": "religious"},
        ),
        ("PE", "Túpac Amaru", "Amaru, Túpac", "Túpac Amaru", {"entry": "forename"}),
        ("ES", "Fray Gerundio", "Gerundio, Fray", "Fray Gerundio", {"entry": "phrase"}),
        ("PE", "Paullu Inca", "Inca, Paullu", "Paullu, Inca", {}),
        ("ES", "Moisés ben Maimón", "Ben Maimón, Moisés", "Moisés ben Maimón", {}),
        ("ES", "El Capitán Trueno", "Trueno, Capitán", "El Capitán Trueno", {"entry": "phrase"}),
    ],
)
def test_a_doubt_shows_the_other_heading_and_a_hint_settles_it(
    tag, typed, heading, alternative, hint
):
    record = catalogue(typed, tag)
    assert record.heading.text == (heading or typed)
    assert record.review and alternative in record.alternatives
    if hint:
        settled = catalogue(typed, tag, **hint)
        assert (settled.heading.text, settled.review) == (alternative, [])


@pytest.mark.parametrize(
    "typed",
    [
        "Saavedra, Ángel de, Duque de Rivas",
        "Rivas, Ángel de Saavedra, Duque de",
        "Emilia Pardo Bazán, Condesa de Pardo Bazán",
        "Duque de Rivas",
        "Tuy, Lucas de",
        "Francisco de Quevedo",
        "General José de San Martín",
        "Alexander von Humboldt",
    ],
)
def test_there_is_no_doubt_where_the_name_shows_its_entry(typed):
    assert catalogue(typed).review == []


def test_a_real_name_makes_a_phrase_only_of_a_pseudonym():
    names = ("Papa Francisco", "Madre Teresa", "Fray Mocho")
    headings = [catalogue(name, real_name="Ana Paz").heading.text for name in names]
    assert headings == ["Francisco, Papa", "Teresa, Madre", "Fray Mocho"]


@pytest.mark.parametrize(
    "typed", ["Jon Agirre eta Mikel Etxeberria", "Jon eta Mikel", "Ana y Luis"]
)
def test_a_conjunction_before_a_forename_joins_two_people(typed):
    with pytest.raises(RefusedNameError, match="several people"):
        catalogue(typed, "eu")


def records(file, tag=""):
    return [catalogue(line, tag) for line in (FOLDER / file).read_text("utf-8").splitlines()]


def test_a_suffix_gives_one_heading_wherever_it_stands():
    assert {(r.heading.text, r.flags) for r in records("suffix.txt")} == {
        ("Costa Rey, Pablo, Jr.", ())
    }


def test_degrees_and_roles_are_no_forenames():
    headings = {record.heading.text for record in records("degrees-and-roles.txt", "MX")}
    assert headings == {"Olarte Melgar, Carlos", "Olarte Melgar, Carla"}


def test_a_hyphenated_preposition_is_not_filed_under():
    assert [record.heading.text for record in records("hyphenated-preposition.txt")] == [
        "Torre-Robledo, Lucía de la",
        "Olmo-Robledo, Lucía del",
        "Olmo, Lucía del",
        "Torre, Lucía de la",
        "Torre Robledo, Lucía de la",
    ]


def test_a_body_that_reads_like_a_name_is_flagged():
    others = map(catalogue, ["Cruz Roja Española", "Córdoba, Argentina"])
    for record in [*records("body-with-comma.txt"), *others]:
        assert "is it a person's name?" in record.review[-1]


def outcome(row):
    try:
        record = catalogue(**row._asdict())
    except RefusedNameError as error:
        return str(error)
    return record.heading.text, [flag for flag in record.flags if flag.reason != "UnclearBoundary"]


def test_split_columns_are_screened_as_one_column_is():
    for line in (FOLDER / "split-columns-unchecked.csv").read_text("utf-8").splitlines()[1:]:
        given, family = line.split(",")
        assert outcome(Row("", given, family)) == outcome(Row(f"{given} {family}"))
    assert "corporate body" in convert("split-columns-unchecked.csv").stderr


def test_a_forename_among_the_surnames_is_flagged():
    assert [row["alternatives"] for row in results("forename-in-family.csv")] == [
        ["Robledo, María del Carmen"],
        ["Robledo, Roger A."],
        ["Robledo Paz, María de los Ángeles"],
        ["Robledo Paz, José de Jesús"],
        ["Robledo Paz, María del Carmen"],
    ]
    assert catalogue(forenames="José", surnames="de la Cruz García").review == []


def test_a_place_of_publication_is_not_added_to_surnames():
    rows = results("place-of-publication.csv", "--column", "place=Place")
    assert [row["heading"] for row in rows] == [
        "García Márquez, Gabriel",
        "Arguedas, José María",
        "Toro, Guillermo del",
    ]
    assert all("is left out" in row["review"][0] for row in rows)
    assert catalogue("Ana Madrid", place="Madrid").heading.text == "Madrid, Ana"


def test_an_abbreviated_title_before_inverted_surnames_is_no_surname():
    assert catalogue("Ing. Paz Soto, Luis").heading.text == "Paz Soto, Luis"
    assert catalogue("St. John, Henry").heading.text == "St. John, Henry"


def test_a_surname_that_is_also_a_forename_may_open_an_inverted_name():
    assert catalogue("Albert i Corp, Esteve").flags == ()
    assert catalogue("Juan Pérez, Madrid").flags != ()


def test_a_body_in_quotation_marks_is_refused():
    with pytest.raises(RefusedNameError, match="corporate body"):
        catalogue("«Universidad de Chile»")


@pytest.mark.parametrize(
    ("forenames", "surnames"),
    [("San Fu", "Tuan"), ("Don William", "Cruickshank"), ("Santa", "San Martín Rojas")],
)
def test_two_columns_state_as_much_as_a_comma(forenames, surnames):
    columns = catalogue(forenames=forenames, surnames=surnames)
    inverted = catalogue(f"{surnames}, {forenames}")
    assert columns.heading.text == inverted.heading.text == f"{surnames}, {forenames}"
    assert columns.flags == inverted.flags


@pytest.mark.parametrize(
    ("name", "tag", "heading", "other"),
    [
        ("Genovevo de la O", "es-MX", "O, Genovevo de la", None),
        ("Martin Luther King Jr.", "en", "King, Martin Luther, Jr.", None),
        ("Costa P Jr", "es-ES", "Costa, P., Jr.", None),
        ("Chen, YU", "es-ES", "Chen, Yu", None),
        ("José do Espírito Santo Filho", "pt", "Espírito Santo Filho, José do", None),
        ("Santiago López R.", "es-ES", "López R., Santiago", "Santiago López, R."),
        ("Alejandro Dumas (padre)", "es-ES", "Dumas, Alejandro", "Dumas, Alejandro, padre"),
    ],
)
def test_what_closes_a_name_is_not_always_its_initials(name, tag, heading, other):
    record = catalogue(name, tag)
    assert record.heading.text == heading
    assert other is None or other in record.alternatives


def test_an_inverted_name_is_not_moved_under_its_last_surname_in_silence():
    assert [flag.reason for flag in catalogue("Gómez Lara, Ana", "pt").flags] == ["EntryMoved"]
    assert catalogue("Castelo Branco, Camilo", "pt").flags == ()
