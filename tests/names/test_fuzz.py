"""Any text gives a name or a clear refusal, and does so quickly."""

import cProfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lodnames import RefusedNameError, limits
from lodnames.conventions import load_conventions
from tests.strategies import any_text, pick
from tests.support import catalogue

CONVENTIONS = list(load_conventions())
MARKS = [*",,,()\"'-.:;[]", "JA", "MA", "II", "V", "h.", "del-Olmo", "al-Din", "1900-1950", "Ana"]


def words_of(convention):
    """Return a few of each kind of word that the parser reacts to."""
    kinds = [convention.titles, convention.particles, *convention.word_lists.values()]
    words = [sorted(kind)[:: len(kind) // 25 + 1] for kind in kinds]
    return [*words, *[MARKS] * 12, *[["Ana", "José", "María", "Paz", "Gil", "Zzyzx"]] * 12]


WORDS = {convention.tag: words_of(convention) for convention in CONVENTIONS}


@st.composite
def rows(draw):
    tag = draw(pick(sorted(WORDS)))
    word = st.builds(
        lambda case, text: case(text),
        pick([str, str, str.title, str.upper]),
        pick(WORDS[tag]).flatmap(pick),
    )
    text = st.lists(word, min_size=1, max_size=6).map(" ".join)
    hints = {
        **dict.fromkeys(["forenames", "surnames", "place", "real_name", "fuller_form"], text),
        "entry": pick(["forename", "surname", "title", "phrase"]),
        "kind": pick(["religious", "family", "person"]),
    }
    chosen = draw(st.lists(pick(sorted(hints)), max_size=2))
    columns = {column: draw(hints[column]) for column in chosen}
    return {
        draw(pick(["name", "name", "heading"])): draw(text | any_text),
        "convention": tag,
    } | columns


@settings(max_examples=1000)
@given(rows())
def test_any_row_gives_a_heading_or_a_refusal(row):
    try:
        record = catalogue(**row)
    except RefusedNameError as error:
        assert len(str(error).split()) > 2
    else:
        assert record.heading.text.strip() and all(record.alternatives) and all(record.review)


MOST_CALLS = limits.NAME_LENGTH**2  # the work is counted, because time depends on the machine
UNITS = (
    "a|A.|JA |Ana |Ana, |de |de la |Ana de |de-|el |el rey |Rey |San |Dr. |M. en |por |II |y |(|,|"
    "(a) |\"|'a|Jr., |Paz el |Duque de |1900-|S.M. |Ana de Jesús |ibn "
)


@pytest.mark.parametrize("unit", UNITS.split("|"))
def test_long_and_repetitive_text_takes_little_work(unit):
    catalogue("Ana Paz")  # loads the conventions
    for opening in ("", "Ana ", "Paz, "):
        text = (opening + unit * limits.NAME_LENGTH)[: limits.NAME_LENGTH - 4] + " Paz"
        with cProfile.Profile() as profile, suppress(RefusedNameError):
            catalogue(text)
        calls = sum(entry.callcount for entry in profile.getstats())
        assert calls < MOST_CALLS
