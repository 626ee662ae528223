import pickle
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.errors import InputError
from lodnames.names.lexicon import (
    COUNTS,
    NOBODY,
    LocalName,
    SortedLines,
    lexicon_with,
    load_lexicon,
    read_local_names,
)


@pytest.fixture
def lexicon():
    return load_lexicon()


@pytest.fixture
def local_file(tmp_path):
    def write(content):
        path = tmp_path / "local.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def test_the_table_is_sorted_as_its_search_needs(lexicon):
    lines = COUNTS.read_text("utf-8").splitlines()
    assert lines == sorted(lines)
    for line in (lines[0], lines[-1]):
        assert lexicon.bearers(line.split("\t")[0]) != NOBODY


@pytest.mark.parametrize("key", ["", " ", "garc", "zzzzzz", "李", "-", "de la"])
def test_what_is_not_listed_has_no_bearers(lexicon, key):
    assert lexicon.forename_count(key) == lexicon.surname_count(key) == 0


def test_spellings_that_fold_alike_are_added_together(lexicon):
    # INE's Muñoz and Munoz, each as first and as second surname.
    assert lexicon.surname_count("munoz") == 282_810 + 282_465 + 125 + 267


def test_a_forename_is_counted_inside_compounds_too(lexicon):
    assert lexicon.forename_count("carmen") > lexicon.forename_count("maria carmen") > 500_000


@pytest.mark.parametrize("key", ["maria del pino", "maria de los angeles", "francisco de paula"])
def test_compound_forenames_are_found_with_their_particles(lexicon, key):
    assert lexicon.forename_count(key) > 100


def test_only_particles_are_skipped_in_a_compound(lexicon):
    assert lexicon.forename_count("jose garcia luis") == 0


@pytest.mark.parametrize("key", ["de la vega", "la roca", "san martin", "d'ors", "ruiz de gordoa"])
def test_surnames_of_several_words(lexicon, key):
    assert lexicon.surname_count(key) > 0
    assert lexicon.forename_count(key) == 0


def test_a_hyphenated_word_is_judged_by_its_parts(lexicon):
    assert lexicon.forename_probability("jose-luis") > 0.9
    assert lexicon.forename_probability("martin-santos") < 0.2
    assert lexicon.surname_count("salvat-papasseit") > 0


def test_the_catalan_middle_dot_is_ignored(lexicon):
    assert lexicon.forename_count("marcel·li") == lexicon.forename_count("marcelli") > 0


@pytest.mark.parametrize(
    ("word", "is_forename"),
    [("gildaberto", True), ("yanibeth", True), ("urrutikoaga", False), ("belarmindez", False)],
)
def test_spelling_speaks_for_a_word_in_no_list(lexicon, word, is_forename):
    assert lexicon.bearers(word) == NOBODY
    assert (lexicon.forename_probability(word) > 0.5) is is_forename


def test_a_word_of_any_length_has_a_probability(lexicon):
    assert 0 <= lexicon.forename_probability("ez" * 5000) <= 1


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_a_local_file_as_a_spreadsheet_saves_it(local_file, delimiter):
    text = '\ufeffName,Role,Count\r\n# ours\r\n,,\r\nÑusta ,Forename,\r\n"D’Ors",surname,40\r\n'
    entries = read_local_names((local_file(text.replace(",", delimiter)),))
    assert entries == (LocalName("nusta", "forename"), LocalName("d'ors", "surname", 40))
    assert pickle.loads(pickle.dumps(entries)) == entries


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"Quispe", "must be forename or surname"),
        (b"Quispe,family", "not 'family'"),
        (b",surname", "must hold a name"),
        (b"Quispe,surname,many", "not 'many'"),
        (b"Quispe,surname,-3", "not '-3'"),
        (b"Quispe,surname,0", "not '0'"),
        (b"Quispe,surname," + b"9" * 400, "a number of people"),
        (b"Quispe,surname,3,Peru", "more columns"),
        ("Ñusta,forename".encode("cp1252"), "not UTF-8"),
    ],
)
def test_a_faulty_line_is_named(local_file, line, cause):
    path = local_file(b"Sayri,forename\n" + line)
    with pytest.raises(InputError, match=f"{re.escape(str(path))}, line 2: .*{cause}"):
        load_lexicon((path,))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: cannot be read"):
        load_lexicon((tmp_path / "absent.csv",))


def test_local_counts_are_added_to_a_lexicon_of_their_own(lexicon, local_file):
    local = load_lexicon((local_file("Salvador,surname,101\nSalvador,surname,2"),))
    assert local.surname_count("salvador") == lexicon.surname_count("salvador") + 103
    assert local.forename_count("salvador") == lexicon.forename_count("salvador")


def test_an_entry_without_a_count_decides_unless_it_has_both_roles():
    surname, forename = LocalName("salvador", "surname"), LocalName("salvador", "forename")
    assert lexicon_with((surname,)).forename_probability("salvador") == 0
    assert lexicon_with((forename,)).forename_probability("salvador") == 1
    assert 0.5 < lexicon_with((surname, forename)).forename_probability("salvador") < 0.9


@pytest.mark.parametrize("stride", [1, 7, 512])
@given(st.lists(st.text("ab \t", max_size=5)).map(sorted), st.text("ab \t", min_size=1, max_size=3))
def test_a_sorted_table_finds_what_reading_every_line_would(monkeypatch, stride, lines, opening):
    monkeypatch.setattr("lodnames.names.lexicon._STRIDE", stride)
    table = SortedLines("".join(f"{line}\n" for line in lines))
    rests = [line.removeprefix(opening) for line in lines if line.startswith(opening)]
    assert table.following(opening) == rests
    assert table.first_following(opening) == "".join(rests[:1])
