import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.inputs.mending import damaged_word, mend


@pytest.mark.parametrize(
    ("typed", "mended", "is_guess"),
    [
        ("Mu&amp;ntilde;oz, Jos&#xE9;", "Muñoz, José", False),
        ("MU&NTILDE;OZ&nbsp;PAZ", "MUÑOZ\xa0PAZ", False),
        ("Jos´e Garc´ıa Mu˜noz", "José García Muñoz", False),
        ("Jose´ Pen~a Agu¨ero", "José Peña Agüero", False),
        ("Jos \u0301e Ca \u0303nas", "José Cañas", False),
        ("Luis ´Alvarez", "Luis Álvarez", False),
        ("Ri´os", "Ríos", True),
        ("Ａｎａ Ruﬁno", "Ana Rufino", False),
        ("Ρаz Sоtо", "Paz Soto", False),
    ],
)
def test_damage_is_mended(typed, mended, is_guess):
    assert (mend(typed).text, bool(mend(typed).guessed)) == (mended, is_guess)


@pytest.mark.parametrize(
    "name",
    [
        *("O´Ryan", "O´RYAN", "d´Ors", "Joan d´alba", "Sant´Anna", "Olmo, Josep de l´"),
        *("Luis ´Chato´ Paz", "`Abd al-Malik", "Толстой, Лев", "Işık", "Paz & Rey", "AT&T; Paz"),
    ],
)
def test_sound_names_are_left_alone(name):
    assert mend(name) == (name, [], [])


def test_a_word_in_two_scripts_is_reported():
    assert mend("Ana Pжz").mixed == ["Pжz"] and damaged_word("Paz Rı\u0301os") == "Rı\u0301os"


@given(st.text("aeinsAO &#;1x´`~¨\u0301\u0303ıоＡ", max_size=30))
def test_no_letter_is_lost(text):
    assert sum(map(str.isalpha, mend(text).text)) == sum(map(str.isalpha, text)) or "&" in text
