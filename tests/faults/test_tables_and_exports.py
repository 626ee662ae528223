"""Tables and exports as their programs write them, which could give wrong people or headings.

The files are made up, and the right results are model-labelled.
"""

import json
import shutil

import pytest

from lodnames.formats.reading import ReadOptions, read_file
from tests.faults.test_losses_and_merges import FOLDER, convert
from tests.support import converted

NUNEZ, PAZ = "Núñez Otálora, Ramón", "Paz Soto, Ana"
GARCIA, ARGUEDAS = "García Márquez, Gabriel", "Arguedas, José María"


def results(name, **options):
    output, _ = converted(read_file(FOLDER / name, ReadOptions(**options)), engine=None)
    return list(map(json.loads, output.splitlines()))


def column(name, key):
    return [result[key] for result in results(name)]


@pytest.mark.parametrize(
    ("name", "headings"),
    [
        ("zotero.csv", [NUNEZ, PAZ, GARCIA, ARGUEDAS]),
        ("scopus.csv", ["Núñez-Otálora, Ramón", PAZ, GARCIA, ARGUEDAS]),
        ("ojs-report.csv", [NUNEZ, PAZ]),
        ("references.ris", [NUNEZ, PAZ]),
        ("references.bib", [NUNEZ, PAZ]),
        ("aleph.seq", [f"{NUNEZ}, 1950-"]),
        ("marc-in-json.json", [f"{NUNEZ}, 1950-"]),
        ("marc-lengths-in-characters.mrc", ["Muñoz Peña, Inés"]),
        ("merged-header.xlsx", [f"{PAZ}, 1960-", f"{NUNEZ}, 1950-"]),
        ("place-of-publication.csv", [GARCIA, ARGUEDAS, "Toro, Guillermo del"]),
        ("entities.txt", ["Muñoz Rey, Ana", "Muñoz Rey, Eva", "O'Ryan Soto, Luz"]),
        ("galician-headers.csv", ["Méndez Ferrín, Xosé Luís"]),
    ],
)
def test_the_headings_need_no_review(name, headings):
    assert [(r["heading"], r["review"]) for r in results(name)] == [(h, []) for h in headings]


def test_the_header_puts_the_surnames_first():
    assert column("surnames-first.csv", "heading")[0] == "Quispe Mamani, Rosa Elena"


def test_a_placeholder_is_no_surname_and_a_possible_initial_is_flagged():
    found = results("placeholder-surname.csv")
    initial = found.pop(2)
    assert "may only mean" in initial["review"][-1]
    assert all(len(result["heading"].split()) == 2 for result in found)
    assert found[1]["heading"] == "Pineda, Rosa"


def test_serial_numbers_are_read_and_impossible_dates_are_flagged():
    assert column("date-serials.xlsx", "dates") == ["1927-", "1950-", "1964-", "1911-"]
    assert all(column("impossible-dates.csv", "review"))


def test_broken_accents_are_mended():
    assert column("broken-accents.txt", "heading") == ["Peña Gómez, Inés", *["Paz Ríos, Ana"] * 5]


def test_a_closing_comma_makes_no_second_record():
    ids = column("closing-punctuation.csv", "id")
    assert ids[0] == ids[4]


def test_roles_and_identity_numbers_are_not_people():
    people = list(filter(None, column("dspace-roles.csv", "heading")))
    assert people[1:] == ["Pardo Bazán, Emilia", PAZ, "Quispe Mamani, Rosa"]


def test_any_column_of_dspace_is_named_and_can_be_chosen(read, notes):
    export = 'id,dc.creator,renati.juror\n7,"Paz, Ana","Rey, Luz||Gil, Eva"\n'
    assert len(read(export)) == 1 and "renati.juror" in notes[0]
    rows = read(export, columns=["renati.juror"])
    assert [(row.name, row.id) for row in rows] == [("Rey, Luz", ""), ("Gil, Eva", "")]


@pytest.mark.parametrize(
    ("name", "row", "id"),
    [
        ("zotero.csv", 3, "n0d4ec81fb699943ebebf"),
        ("scopus.csv", 2, "nddc224baad4a44feade1"),
        ("merged-header.xlsx", 0, "n43c7d1fd9ad9ccb6eb18"),
        ("place-of-publication.csv", 0, "nb9b30383fece39904e88"),
        ("broken-accents.txt", 3, "n9c108ee487778c38de00"),
        ("dspace-roles.csv", 3, "n313afd01e3d5338c449f"),
    ],
)
def test_a_corrected_row_has_the_id_that_release_1_gave_it(name, row, id):
    assert column(name, "id")[row] == id


@pytest.mark.parametrize(
    "name",
    [
        *("scopus.csv", "ojs-report.csv", "references.bib", "merged-header.xlsx", "entities.txt"),
        *("surnames-first.csv", "impossible-dates.csv", "place-of-publication.csv"),
        *("placeholder-surname.csv", "broken-accents.txt", "coauthors.csv"),
    ],
)
def test_the_review_sheet_reads_back(name, tmp_path):
    (tmp_path / "sheet.csv").write_bytes(converted(read_file(FOLDER / name), "csv", engine=None)[0])
    keys = ("id", "heading", "dates", "review")
    before, after = (
        [[result[key] for key in keys] for result in results(file)]
        for file in (name, tmp_path / "sheet.csv")
    )
    assert after == before


def test_a_cleared_review_stays_cleared(read):
    sheet = converted(read("name,birth\nAna Ruiz Soto,2049\n"), "csv", engine=None)[0].decode()
    cleared = sheet[: sheet.index("the date")]
    assert json.loads(converted(read(cleared), engine=None)[0])["review"] == []


@pytest.mark.parametrize("name", ["zotero.csv", "ojs-report.csv", "coauthors.csv"])
def test_the_sheet_never_takes_the_place_of_an_export(name, tmp_path):
    path = shutil.copy(FOLDER / name, tmp_path / name)
    assert "would be lost" in convert(path, "-o", path).stderr
    assert path.read_bytes() == (FOLDER / name).read_bytes()


def test_a_country_without_a_convention_follows_the_option():
    done = convert("other-country.csv", "-c", "PE", "--to", "jsonl")
    tags = [json.loads(line)["convention"] for line in done.stdout.splitlines()]
    assert tags == ["es-PE", "es-MX"] and 'no convention for "Colombia"' in done.stderr


@pytest.mark.parametrize(
    ("cell", "tag"),
    [
        *[(cell, "es-ES") for cell in ("PANAMA", "Japan", "CO", "URY", "EE.UU.", "Espainia")],
        ("MEX", "es-MX"),
        *[(cell, None) for cell in ("es-MZ", "es-CO", "sv", "Colombai", "ZZ")],
    ],
)
def test_only_a_real_country_is_accepted(read, cell, tag):
    output, _ = converted(read(f"name,country\nAna Ruiz Soto,{cell}\n"), engine=None)
    result = json.loads(output)
    assert (result["heading"] and result["convention"]) == tag
