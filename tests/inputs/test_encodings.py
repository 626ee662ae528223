import gzip

import pytest

from lodnames.errors import InputError

NAMES = [
    "Ramón Núñez Otálora",
    "Íñigo Ibáñez",
    "Marcel·la Güell",
    "M.ª Àngels Llorenç",
    "JOSÉ PEÑA",
]
TEXT = "name\n" + "\n".join(NAMES) + "\n"
PAGES = ["cp1252", "mac_roman", "cp850"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", *PAGES]
)
def test_every_encoding_gives_the_same_names(read, encoding):
    assert [row.name for row in read(TEXT.encode(encoding))] == NAMES


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("name", ["Eva Muñoz", "Luis Sánchez", "Íñigo Ruiz", "María Gil", "PEÑA"])
def test_one_accented_word_is_enough(read, notes, page, name):
    assert read(f"name\n{name}\n".encode(page))[0].name == name
    assert "--encoding" in notes[0]


def test_the_first_accent_may_come_late(read):
    rows = read(("name\n" + "Ana Gil Roca\n" * 30_000 + "Eva Muñoz\n").encode("mac_roman"))
    assert rows[-1].name == "Eva Muñoz"


def test_typographic_signs_are_not_taken_for_letters(read):
    text = "name\nBernardo O’Higgins\n“Chato” Pérez\nAna\xa0Gil – hija\n"
    assert [row.name for row in read(text.encode("cp1252"))] == text.split("\n")[1:-1]


@pytest.mark.parametrize("page", PAGES)
def test_a_code_page_pasted_into_utf8(read, notes, page):
    rows = read(TEXT.encode("utf-8-sig") + "\n".join(NAMES).encode(page))
    assert [row.name for row in rows] == NAMES * 2
    assert "mixture" in notes[0]


def test_two_code_pages_in_one_file_stop_the_run(read):
    with pytest.raises(InputError, match=r"mix code pages.*Muñoz"):
        read(TEXT.encode("cp1252") + "Eva Muñoz\n".encode("mac_roman"))


def test_a_true_doubt_shows_both_readings_and_the_flag_settles_it(read):
    content = "name\nPERE VALLÈS\n".encode("mac_roman")
    with pytest.raises(InputError, match=r"VALLÈS.*VALLÚS.*--encoding"):
        read(content)
    assert read(content, encoding="mac-roman")[0].name == "PERE VALLÈS"


def test_another_script_is_not_passed_off_as_accents(read):
    with pytest.raises(InputError, match="--encoding"):
        read("name\nЛев Толстой\nАнна Ахматова\n".encode("cp1251"))


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("utf-8", "line 2: is not utf-8"), ("klingon", "not an encoding"), ("hex", "not an encoding")],
)
def test_a_wrong_encoding_flag(read, encoding, message):
    with pytest.raises(InputError, match=message):
        read(TEXT.encode("cp1252"), encoding=encoding)


def test_a_character_cut_in_half_spoils_only_its_row(read):
    *whole, last = read((TEXT + "Eva Martí").encode()[:-1])
    assert ([row.name for row in whole], last.name) == (NAMES, "Eva Mart\ufffd")


@pytest.mark.parametrize("page", ["cp1252", "mac_roman"])
def test_accents_garbled_before_saving_are_refused(read, page):
    garbled, sound = read(f"name\n{'Eva Muñoz'.encode().decode(page)}\nJOÃO SÃO\n")
    assert "garbled" in garbled.refusal
    assert not sound.refusal


def test_gzip_is_known_by_its_content(read):
    assert [row.name for row in read(gzip.compress(TEXT.encode("cp850")))] == NAMES


def test_gzip_cut_short(read):
    with pytest.raises(InputError, match="damaged or cut short"):
        read(gzip.compress(TEXT.encode())[:-12], "names.csv.gz")


def test_gzip_that_unpacks_without_end(read):
    with pytest.raises(InputError, match="unpacks to more than"):
        read(gzip.compress(b"a" * 10**6) * 5000, "names.csv.gz")
