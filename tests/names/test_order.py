"""Names whose surnames come first, with no comma."""

import json

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from lodnames.errors import RefusedNameError
from lodnames.model import SURNAMES_FIRST
from lodnames.names.spacing import INITIALS_LAST
from tests.support import catalogue, heading_of, run


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("QUISPE MAMANI ROSA ELENA", "Quispe Mamani, Rosa Elena"),
        ("MARTIN ALONSO DIEGO", "Martin Alonso, Diego"),
        ("Borges Jorge Luis", "Borges, Jorge Luis"),
        ("de la Cruz Huamán María del Carmen", "Cruz Huamán, María del Carmen de la"),
        ("MENA JUAN DE", "Mena, Juan de"),
        ("Ortega y Gasset José", "Ortega y Gasset, José"),
        ("Ruiz de Gamboa Soto Arturo", "Ruiz de Gamboa Soto, Arturo"),
        ("San Martín López Juan", "San Martín López, Juan"),
        ("López Cámara Francisco", "López Cámara, Francisco"),
        ("Duque Pérez Ana", "Duque Pérez, Ana"),
        ("Dr. Pérez Gil Juan", "Pérez Gil, Juan"),
        ("Navarro Juan F.", "Navarro, Juan F."),
        ("Torrão Filho Amílcar", "Torrão Filho, Amílcar"),
        ("Paz Soto Ana, 1950-", "Paz Soto, Ana, 1950-"),
        ("Paz, Ana Soledad", "Paz, Ana Soledad"),
        ("Felipe II, Rey de España", "Felipe II, Rey de España"),
        ("Azorín", "Azorín"),
    ],
)
def test_a_list_with_the_surnames_first(name, heading):
    assert heading_of(name, order=SURNAMES_FIRST) == heading


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("Cortés García A.", "Cortés García, A."),
        ("Arguedas J.M.", "Arguedas, J. M."),
        ("Quintero Salas JM", "Quintero Salas, J. M."),
        ("Núñez-Otálora R.", "Núñez-Otálora, R."),
        ("de la Torre J.", "Torre, J. de la"),
        ("Pérez I.", "Pérez, I."),
        ("Juan Pérez G.", "Pérez G., Juan"),
        ("Felipe V", "Felipe V"),
    ],
)
def test_closing_initials_are_forenames_unless_a_forename_opens_the_name(name, heading):
    assert heading_of(name) == heading


def test_a_name_in_the_other_order_is_flagged_with_that_reading():
    record = catalogue("Gabriel García Márquez", order=SURNAMES_FIRST)
    assert "MayBeForenamesFirst" in [flag.reason for flag in record.flags]
    assert "García Márquez, Gabriel" in record.alternatives


def test_the_command_detects_the_order_and_keeps_the_ids():
    def convert(*options):
        names = "Quispe Mamani Rosa Elena\nPaz Soto Ana\nGil Ruiz Luis\n"
        done = run("convert", "-", "--to", "jsonl", *options, input=names)
        return [json.loads(line) for line in done.stdout.splitlines()], done.stderr

    (detected, note), (stated, silence) = convert(), convert("--order", "forenames-first")
    assert detected[0]["heading"] == "Quispe Mamani, Rosa Elena" != stated[0]["heading"]
    assert "surnames first" in note and "surnames first" not in silence
    assert [row["id"] for row in detected] == [row["id"] for row in stated]


WORDS = ["Ana", "José", "Martín", "Gil", "Pérez", "Qwxz", "J.", "de la Vega", "del Carmen"]


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=7))
def test_no_word_is_lost(words):
    name = " ".join(["Soto", *words])
    heading = heading_of(name, order=SURNAMES_FIRST)
    assert sorted(heading.replace(",", "").lower().split()) == sorted(name.lower().split())


def test_in_a_citation_index_all_that_comes_before_the_initials_is_surnames():
    names = ["GARCIA LOPEZ JA", "Martínez Ángel L.", "Jaime V", "Paz Soto A.", "Ruiz Gil MI"]
    done = run("convert", "-", "--to", "jsonl", input="\n".join(names))
    assert [json.loads(line)["heading"] for line in done.stdout.splitlines()] == [
        *("Garcia Lopez, J. A.", "Martínez Ángel, L.", "Jaime, V."),
        *("Paz Soto, A.", "Ruiz Gil, M. I."),
    ]


ODD_WORDS = "de la y Jr. Dr. Fray San Duque Marqués II V JA DE J. Filho Ana Gil , ( - d' 1950-"


@settings(max_examples=1000)
@given(
    st.lists(st.sampled_from(ODD_WORDS.split()), min_size=1, max_size=5).map(" ".join),
    st.sampled_from([SURNAMES_FIRST, INITIALS_LAST]),
)
@example("Marqués, Marqués del", SURNAMES_FIRST)
def test_any_words_give_a_heading_or_a_refusal(name, order):
    try:
        assert heading_of(name, order=order)
    except RefusedNameError as error:
        assert str(error)
