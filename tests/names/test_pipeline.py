"""Names as people type them."""

import unicodedata
from dataclasses import replace
from unittest.mock import patch

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lodnames import RefusedNameError
from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.model import Row
from lodnames.names import pipeline
from lodnames.names.tokens import Has
from lodnames.text import tidy, unaccented
from tests.strategies import any_text, names, plain_names, tags
from tests.support import catalogue, heading_of

EVERY_FLAG = ~Has.SURNAMES_FIRST  # which is a statement, and no mere sign of work to do

TYPED = {
    "García Márquez, Gabriel": [
        "GABRIEL GARCÍA MÁRQUEZ",
        "gabriel garcía márquez",
        "GARCÍA MÁRQUEZ, Gabriel",
        "García Márquez,Gabriel",
        "  Gabriel\u00a0García\u2009 Már\u00adquez\t",
        "Gabriel García Márquez.",
        "Don Gabriel García Márquez",
        "Dr. Gabriel García Márquez",
        "García Márquez, Lic. Gabriel",
        "García Márquez, Gabriel, Dr.",
        "García Márquez, Gabriel (ed.)",
        'Gabriel "Gabo" García Márquez',
        "Gabriel (Gabo) García Márquez",
        "Gabriel García Márquez «Gabo»",
    ],
    "García Márquez, Gabriel, 1927-2014": [
        "Gabriel García Márquez (1927–2014)",
        "Gabriel García Márquez, 1927 - 2014.",
        "Gabriel García Márquez 1927-2014",
        "García Márquez, Gabriel (1927-2014)",
    ],
    "García Márquez, Gabriel, n. 1927": ["Gabriel García Márquez (n. 1927)"],
    "García Márquez, Gabriel, 1927-": ["García Márquez, Gabriel (1927- )"],
    "Vega, Francisco de la": [
        "De la Vega, Francisco",
        "de la Vega, Francisco",
        "VEGA, FRANCISCO DE LA",
        "Francisco De La Vega",
        "Fco. de la Vega",
    ],
    "Las Heras, Manuel": ["Heras, Manuel Las", "MANUEL LAS HERAS", "manuel las heras"],
    "O'Higgins Riquelme, Bernardo": ["BERNARDO O’HIGGINS RIQUELME", "bernardo o´higgins riquelme"],
    "McKenna, Juan": ["JUAN MCKENNA"],
    "Macías López, Juan": ["JUAN MACÍAS LÓPEZ"],
    "López Ruiz, María del Carmen": [f"{m} del Carmen López Ruiz" for m in ("Mª", "M.ª", "Ma.")],
    "Lopez Ruiz, Maria del Carmen": ["MA. DEL CARMEN LOPEZ RUIZ"],
    "Caballero Bonald, J. M.": [
        "J.M. Caballero Bonald",
        "caballero bonald, j.m.",
        "JM Caballero Bonald",
    ],
    "López Vda. de García, María": ["MARÍA LÓPEZ VDA. DE GARCÍA", "María López, Vda. de García"],
    "Ortega y Gasset, José": ["José Ortega Y Gasset", "Gasset, José Ortega y"],
    "Pérez, Juan E.": ["Juan E Pérez", "JUAN E PÉREZ"],
    "Pérez G., Juan": ["Juan Pérez G."],
    "Humboldt, Alexander von": ["Alexander von Humboldt", "ALEXANDER VON HUMBOLDT"],
    "Di Benedetto, Antonio": ["Antonio Di Benedetto", "antonio di benedetto"],
    "Van Rysselberghe Herrera, Enrique": ["Enrique Van Rysselberghe Herrera"],
    "Felipe VI, Rey de España": ["felipe vi, rey de españa", "Rey Felipe VI de España"],
    "Santillana, Marqués de": ["Marqués de Santillana", "El Marqués de Santillana"],
    "Taibo, Paco Ignacio, II": ["Paco Ignacio Taibo II"],
    "Pérez, Juan (S.J.)": ["Juan Pérez, S. J.", "Juan Pérez S.J."],
    "Pérez, S. J.": ["Pérez, S.J."],
    "Saavedra, Ángel de, Duque de Rivas": [
        f"Ángel de Saavedra, {ordinal} Duque de Rivas" for ordinal in ("III", "3er", "tercer")
    ],
    "Díaz de Vivar, Rodrigo": ["Rodrigo Díaz de Vivar, el Cid", "Rodrigo Díaz de Vivar (a) Cid"],
    "Cánovas del Castillo, Antonio": ["Excmo. Sr. D. Antonio Cánovas del Castillo"],
    "García Martínez, María Luisa": ["MªLuisa Gª Mtnez.", "Ma. Luisa García Mtz."],
    "Pérez-Reverte, Arturo": ["Arturo Pérez- Reverte"],
    "García, Sra. de": ["Sra. de García"],
    "Ramón Berenguer IV, Conde de Barcelona": [],
    "Anka Ninawaman, Ch'aska": ["ANKA NINAWAMAN, CH'ASKA"],
    "Machado, Antonio, 1875-1939": ["Antonio Machado (1875-39)"],
    # Surnames and forenames that look like titles
    "Gil Osa, Ana": ["ANA GIL OSA"],
    "Rey de Castro, Fernando": ["Fernando Rey de Castro"],
    "Conde Abellán, Carmen": ["Carmen Conde Abellán"],
    "San Martín, José de": ["José de San Martín", "General José de San Martín"],
    "San Martín, General": ["General San Martín"],
    "Santa María González, Domingo": ["Domingo Santa María González"],
    "García López, Rey David": ["Rey David García López"],
    "García López, Reina de los Ángeles": ["Reina de los Ángeles García López"],
    "Pérez López, Santa": ["Santa Pérez López"],
    "Cámara, Sixto": ["Sixto Cámara"],
    "Alayza y Paz Soldán, Luis": ["Luis Alayza y Paz Soldán"],
}


@pytest.mark.parametrize(
    ("typed", "expected"), [(t, h) for h, ts in TYPED.items() for t in [h, *ts]]
)
def test_however_it_is_typed_the_heading_is_the_same(typed, expected):
    assert heading_of(typed) == expected


@pytest.mark.parametrize(
    ("tag", "name", "expected"),
    [
        ("es-ES", "Nuria Belmonte Quiroga", "Belmonte Quiroga, Nuria"),
        ("ca-ES", "Oriol Xavier Bastida i Fontanals", "Bastida i Fontanals, Oriol Xavier"),
        ("es-MX", "EUSEBIO ALCOCER Y BARRAGÁN", "Alcocer y Barragán, Eusebio"),
        ("es-ES", "Tomasa de las Eras", "Eras, Tomasa de las"),
        ("es-ES", "Tomasa Las Eras", "Las Eras, Tomasa"),
        ("es-PE", "Aurelio San Román Ticona", "San Román Ticona, Aurelio"),
        ("es-MX", "María del Socorro Treviño Anaya", "Treviño Anaya, María del Socorro"),
        ("es-CL", "Oyarzún Maturana, Pedro Ignacio", "Oyarzún Maturana, Pedro Ignacio"),
        ("es-ES", "Ana Belén Cifuentes Roldán", "Cifuentes Roldán, Ana Belén"),
        ("es-PE", "Maribel La Rosa Condori", "La Rosa Condori, Maribel"),
        ("es-ES", "Gaspar de La-Fuente", "La-Fuente, Gaspar de"),
        ("eu-ES", "Maite Ruiz de Arbulo Etxaniz", "Ruiz de Arbulo Etxaniz, Maite"),
        ("es-PE", "Wilmer Huanca-Salcedo", "Huanca-Salcedo, Wilmer"),
        ("es-PE", "W. Huanca Salcedo", "Huanca Salcedo, W."),
        ("es-CL", "Hermana Clotilde", "Clotilde, Hermana"),
        ("es-ES", "San Fermín Olalla Prats", "Fermín Olalla Prats, Santo"),
        ("es-ES", "Ramo\u0301n Nu\u0301n\u0303ez Ota\u0301lora", "Núñez Otálora, Ramón"),
        ("ca-ES", "Marcel·la d’Oms", "Oms, Marcel·la d'"),
        ("ca-ES", "MARCEL·LA D'OMS", "Oms, Marcel·la d'"),
        ("ca-ES", "Germà Colón Domènech", "Colón Domènech, Germà"),
        ("ca-ES", "Bel, Germà", "Bel, Germà"),
        ("es-MX", "Pbro. Miguel Hidalgo y Costilla", "Hidalgo y Costilla, Miguel"),
        ("es-AR", "Elvira Anzoátegui de Paz", "Anzoátegui de Paz, Elvira"),
    ],
)
def test_the_faults_of_other_tools_are_not_ours(tag, name, expected):
    assert heading_of(name, tag) == expected


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"forenames": "Leandro", "surnames": "del Solar"}, "Solar, Leandro del"),
        ({"forenames": "Guillermo del", "surnames": "TORO"}, "Toro, Guillermo del"),
        ({"forenames": "Dra. Rey", "surnames": "Conde Santo"}, "Conde Santo, Rey"),
        ({"name": "Manuel Salvador Carmona", "forenames": "Manuel"}, "Salvador Carmona, Manuel"),
        ({"name": "Manuel Salvador Carmona", "surnames": "Carmona"}, "Carmona, Manuel Salvador"),
        ({"name": "Teresa de Jesús", "entry": "surname"}, "Jesús, Teresa de"),
        ({"name": "Pedro Iglesia Nacional", "kind": "person"}, "Iglesia Nacional, Pedro"),
    ],
)
def test_the_other_columns_decide_the_reading(columns, expected):
    assert heading_of(**columns) == expected


@pytest.mark.parametrize(
    ("columns", "reason", "alternative"),
    [
        ({"name": "Manuel Salvador Carmona"}, "could be a forename or a surname", ", Manuel"),
        ({"name": "GARCÍA LÓPEZ JUAN"}, "is usually a surname", "García López, Juan"),
        ({"name": "Fray Luis de León"}, "could be a place", "Luis de León, Fray"),
        ({"name": "Carolina de Jesús"}, "could be a surname", "Jesús, Carolina de"),
        (
            {"forenames": "Uxía Carballo", "surnames": "Seoane"},
            "usually a surname",
            "Carballo Seoane, Uxía",
        ),
        ({"name": "Ana Paz", "surnames": "Ruiz"}, "does not hold it", ""),
        ({"name": "Luis López de Ayala Conde de Toreno"}, "could be a title", ""),
        ({"name": "Ana Paz, 1900-1950", "dates": "1901-1950"}, "two sets of dates", ""),
        ({"name": "JosÃ© MartÃnez"}, "characters that names seldom have", ""),
        ({"name": "Leopoldo Alas, Clarín"}, "reads as a whole name", ""),
        ({"name": "Juan Pérez, abogado"}, "no known title or date", ""),
        ({"name": "Ana Gil Paz, M.Sc."}, "reads as a whole name", ""),
        ({"name": "Ana Gil Paz (UNAM)"}, "no known title or date", ""),
        ({"name": "D. Pedro Calderón"}, "could be a form of address", ""),
        ({"name": "Sancho Garcés III"}, "a ruler's numeral", ""),
        ({"name": "Juan Bta. Alberdi"}, "an abbreviation", ""),
        ({"name": "Petróleos Mexicanos"}, "in no list", ""),
        ({"name": "1. Ana Gil"}, "seldom have: 1", ""),
        ({"name": "Ana Gil", "dates": "1950-9999"}, "unlikely for one life", ""),
        ({"name": "Paz, Ana, poetisa"}, "no known title or date", ""),
    ],
)
def test_a_doubt_is_told_with_the_other_readings(columns, reason, alternative):
    record = catalogue(**columns)
    assert reason in " ".join(record.review)
    assert alternative in " ".join(record.alternatives)
    assert record.confidence < 0.95


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        *(
            (t, "unknown author")
            for t in ("Anónimo", "[ANONIMO]", "VV. AA.", "VV.AA", "Varios autores")
        ),
        ("Archivo Regional de Tarma (Junín, Perú)", "corporate body"),
        ("Cámara de Diputados", "corporate body"),
        ("España. Ministerio de Cultura", "corporate body"),
        ("Juan Pérez y María García", "several people"),
        ("Serafín y Joaquín Álvarez Quintero", "several people"),
        ("Juan Pérez, María García", "several people"),
        ("Pérez, Juan; García, María", "several people"),
        ("Pérez, Juan y García, María", "several people"),
        ("Pérez, Juan, García, María", "several people"),
        ("Juan Pérez et al.", "several people"),
        ("12345", "no name"),
        ("Ana\x00Paz", r"U\+0000"),
        ("Mu\ufffdoz, Ana", "lost letter"),
        ("a" * 1001, "longer than 1,000"),
    ],
)
def test_what_is_not_one_person_is_refused(text, reason):
    with pytest.raises(RefusedNameError, match=reason):
        catalogue(text)


@given(names(), tags)
def test_an_inverted_heading_fed_back_is_unchanged(name, tag):
    heading = catalogue(name, tag).heading
    if heading.entry == "surname":
        assert heading_of(heading.text, tag) == heading.text


@given(
    names(),
    tags,
    st.sampled_from([str.upper, str.lower, lambda t: unicodedata.normalize("NFD", t)]),
)
def test_case_and_decomposition_make_no_difference(name, tag, retyped):
    name, comma, dates = name.partition(",")
    assume(not any("sobriquet" in reason for reason in catalogue(name, tag).review))
    assert heading_of(retyped(name) + comma + dates, tag) == heading_of(name + comma + dates, tag)


@given(names(), tags)
def test_accents_are_neither_needed_nor_invented(name, tag):
    assert heading_of(unaccented(name), tag) == unaccented(heading_of(name, tag))


@settings(max_examples=1000)
@given(any_text | plain_names, tags)
def test_a_skipped_stage_would_have_changed_nothing(text, tag):
    context, row = cataloguer_for(Settings()).context(tag), Row(tidy(text))

    def outcome():
        try:
            return pipeline.read_name(row, context)
        except RefusedNameError as error:
            return str(error)

    skipping = outcome()
    with patch.object(pipeline.columns, "flags_of", return_value=EVERY_FLAG):
        assert outcome() == skipping


def test_a_fuller_form_may_begin_with_the_usual_surname():
    record = catalogue("Ana Luz", fuller_form="Luz María Ana Pérez Gil", surnames="Luz")
    assert record.heading.text == "Luz, Ana"


def test_a_silent_letter_and_a_dotted_digraph_come_from_the_convention():
    assert heading_of("Joan", "ca", place="Horta") == "Joan, d'Horta"
    assert heading_of("MARCEL.LA PUIG", "ca") == "Puig, Marcel.la"
    context = cataloguer_for(Settings()).context("ca-ES")
    lists = {**context.convention.word_lists, "SilentLetter": {}, "DottedDigraph": {}}
    context = replace(context, convention=replace(context.convention, word_lists=lists))
    assert pipeline.read_name(Row("Joan", place="Horta"), context).byname == "de Horta"
    assert pipeline.read_name(Row("MARCEL.LA PUIG"), context).forenames == "Marcel."


def test_a_name_in_capitals_gives_a_composed_heading():
    assert heading_of("İNCE ÇELİK, ANA") == "İnce Çelik, Ana"


@pytest.mark.parametrize("text", ["Universidad -Chile", "Dr. Museo -Sur"])
def test_a_loose_hyphen_hides_no_corporate_word(text):
    with pytest.raises(RefusedNameError, match="corporate body"):
        heading_of(text)
