import re
import tomllib

import pytest

from lodnames.errors import InputError
from lodnames.messages import (
    LANGUAGES,
    choose_translation,
    counted,
    flag_from_note,
    message,
    review_flag,
    section_texts,
)
from tests.support import ROOT

SECTIONS = ["review", *tomllib.loads((ROOT / "lodnames/messages.toml").read_text("utf-8"))]


@pytest.mark.parametrize("section", SECTIONS)
def test_each_text_takes_the_same_arguments_in_every_language(section):
    def placeholders(language):
        texts = section_texts(section, language)
        return {key: sorted(re.findall(r"\{\d*\}|\|", text)) for key, text in texts.items()}

    assert placeholders("en") and placeholders("en") == placeholders("es")


def test_every_code_in_the_source_is_in_the_catalogue():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("lodnames/**/*.py"))
    codes = re.findall(r"""\b(?:message|translations)\(\s*["'](\w+)\.(\w+)["']""", source)
    assert codes
    assert [
        (section, key) for section, key in codes if key not in section_texts(section, "es")
    ] == []


def test_a_code_and_its_arguments_make_a_sentence():
    assert [message("report.more", tag, 3) for tag in LANGUAGES] == ["and 3 more", "y 3 más"]
    assert message("review.UnlikelyDates", "es", "1-2") == review_flag("UnlikelyDates", "1-2").say(
        "es"
    )


def test_an_unknown_language_is_refused():
    with pytest.raises(InputError, match="en, es"):
        message("report.more", "fr", 3)


@pytest.mark.parametrize(
    ("number", "noun", "language", "expected"),
    [
        (0, "record", "en", "0 records"),
        (1, "record", "en", "1 record"),
        (1200, "row was", "en", "1,200 rows were"),
        (1, "violation", "es", "1 infracción"),
        (1200, "violation", "es", "1200 infracciones"),
        (2, "parchment", "en", "2 parchments"),
    ],
)
def test_a_noun_agrees_with_its_number(number, noun, language, expected):
    assert counted(number, noun, language=language) == expected


def test_a_missing_translation_falls_back_to_no_language_and_then_to_english():
    texts = (("fr", "deux"), ("en-GB", "two"), ("", "2"), ("es", "dos"))
    chosen = [choose_translation(texts[:length], "es") for length in range(5)]
    assert chosen == ["", "deux", "two", "2", "dos"]


def test_a_note_that_matches_no_reason_is_kept_as_it_is():
    assert flag_from_note("ask {the} author").say("es") == "ask {the} author"
