import json
import pickle

import pytest

import lodnames
from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.formats.known_file import with_known_file
from lodnames.formats.reading import read_file
from lodnames.model import Row
from tests.library_files import write_marc
from tests.support import catalogue, converted, run

RECORDS = """
001 rivas
100 1_$aRivas, Ángel de Saavedra,$cDuque de,$d1791-1865

001 hidalgo
100 1_$aHidalgo y Costilla, Miguel,$d1753-1811
400 1_$aHidalgo, Miguel,$d1753-1811

001 granada
100 0_$aLuis de Granada,$d1504-1588

001 cordobes
100 0_$aEl Cordobés
400 1_$aBenítez, Manuel

001 carmona
100 1_$aSalvador Carmona, Manuel,$d1734-1820

001 soto1
100 1_$aSoto, Juan,$d1900-1950

001 soto2
100 1_$aSoto, Juan,$d1950-

001 juana
024 7_$a0000-0002-1825-0097$2orcid
100 1_$aRobles, Juana

001 felipe
100 0_$aFelipe$bII,$cRey de España,$d1527-1598

001 papa
100 0_$aFrancisco,$cPapa,$d1936-2025

001 junior
100 1_$aCosta Rey, Pablo,$cJr.

001 santis
100 1_$aDe Santis, Pablo,$d1963-

001 mocho
100 0_$aFray Mocho,$d1858-1903

001 colegio
100 1_$aUniversidad, Pedro

001 familia
100 3_$aQuiroga (Familia)

001 herrera
100 1_$aHerrera, Francisco de,$cel Viejo,$d1576-1656

001 body
110 2_$aAna Ruiz
"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return write_marc(tmp_path_factory.mktemp("known") / "library.mrc", RECORDS)


def settings_with(path):
    return with_known_file(Settings.load(), path, pytest.fail)


def consulted(path, name="", **columns):
    return cataloguer_for(settings_with(path)).catalogue(Row(name, **columns))


@pytest.mark.parametrize(
    ("name", "id", "heading"),
    [
        ("Ángel de Saavedra, Duque de Rivas", "rivas", "Rivas, Ángel de Saavedra, Duque de, 1791"),
        ("Duque de Rivas", "rivas", "Rivas, Ángel de Saavedra, Duque de, 1791-1865"),
        ("Padre Miguel Hidalgo", "hidalgo", "Hidalgo y Costilla, Miguel, 1753-1811"),
        ("MIGUEL HIDALGO COSTILLA", "hidalgo", "Hidalgo y Costilla, Miguel, 1753-1811"),
        ("Fray Luis de Granada", "granada", "Luis de Granada, 1504-1588"),
        ("Granada, Luis de", "granada", "Luis de Granada, 1504-1588"),
        ("Manuel Benítez", "cordobes", "El Cordobés"),
        ("Manuel Benítez El Cordobés", "cordobes", "El Cordobés"),
        ("Francisco de Herrera el Viejo", "herrera", "Herrera, Francisco de, el Viejo, 1576"),
        ("Manuel Salvador Carmona", "carmona", "Salvador Carmona, Manuel, 1734-1820"),
        ("Juan Soto, 1950-", "soto2", "Soto, Juan, 1950-"),
        ("Juan Soto, 1900-", "soto1", "Soto, Juan, 1900-1950"),
        ("Felipe II", "felipe", "Felipe II, Rey de España, 1527-1598"),
        ("Papa Francisco", "papa", "Francisco, Papa, 1936-2025"),
        ("Pablo Costa Rey, Jr.", "junior", "Costa Rey, Pablo, Jr."),
        ("Pablo de Santis", "santis", "De Santis, Pablo, 1963-"),
        ("Fray Mocho", "mocho", "Fray Mocho, 1858-1903"),
        ("Pedro Universidad", "colegio", "Universidad, Pedro"),
        ("Familia Quiroga", "familia", "Quiroga (Familia)"),
    ],
)
def test_one_match_settles_the_heading(file, name, id, heading):
    record = consulted(file, name)
    assert record.heading.text.startswith(heading)
    assert (record.known.id, record.flags, record.confidence) == (id, (), 1)
    assert record.id == catalogue(name, kind="person").id


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("Manuel Salvador Carmona", {"dates": "1950-"}),
        ("Juan A. Robles", {}),
        ("Juana Robles Gil", {}),
        ("J. Robles", {}),
        ("Juana Robles", {"same_as": ("https://orcid.org/0000-0001-5109-3700",)}),
        ("Francisco de Herrera el Mozo", {}),
        ("Luis Granada", {}),
        ("Felipe II, Rey de Francia", {}),
        ("Ángel de Saavedra, Duque de Lerma", {}),
        ("Juana Robles, Jr.", {}),
        ("Quiroga", {}),
        ("Ana Ruiz", {}),
    ],
)
def test_another_person_is_left_alone(file, name, columns):
    assert consulted(file, name, **columns) == catalogue(name, **columns)


@pytest.mark.parametrize(
    ("name", "reason", "others"),
    [
        ("Juan Soto", "SeveralKnown", ("Soto, Juan, 1900-1950", "Soto, Juan, 1950-")),
        ("Juan Soto, -1950", "SeveralKnown", ("Soto, Juan, 1900-1950", "Soto, Juan, 1950-")),
        ("Francisco", "MayBeKnown", ("Francisco, Papa, 1936-2025",)),
        ("Francisco de Herrera", "MayBeKnown", ("Herrera, Francisco de, el Viejo, 1576-1656",)),
        ("Manuel Díaz El Cordobés", "MayBeKnown", ("El Cordobés",)),
        ("San Francisco", "MayBeKnown", ("Francisco, Papa, 1936-2025",)),
        ("Pablo Costa Rey", "MayBeKnown", ("Costa Rey, Pablo, Jr.",)),
    ],
)
def test_a_doubtful_match_is_flagged_with_the_headings(file, name, reason, others):
    record = consulted(file, name)
    assert (record.heading.text, record.known) == (catalogue(name).heading.text, None)
    assert (record.flags[-1].reason, record.alternatives[: len(others)]) == (reason, others)
    assert all(other in record.review[-1] for other in others)


def test_dates_that_the_record_cannot_confirm_are_flagged(file):
    record = consulted(file, "Juana Robles", dates="1980-")
    assert (record.heading.text, record.flags[0].reason) == ("Robles, Juana", "KnownUndated")


def test_a_given_heading_is_kept_but_a_bibliographic_one_is_replaced(file):
    given = consulted(file, heading="Hidalgo, Miguel")
    assert (given.heading.text, given.flags[0].reason) == ("Hidalgo, Miguel", "KnownDiffers")
    assert not consulted(file, heading="De Santis, Pablo, 1963-").flags
    assert consulted(file, heading="Hidalgo, Miguel", source="books.mrc").known.id == "hidalgo"


@pytest.mark.parametrize("format", ["ttl", "marc"])
def test_a_deprecated_record_leads_to_its_successor(tmp_path, format):
    lists = (
        "id,name\na,Anita Paz\nb,Luis Gil\nc,Ana Soto\n",
        "id,name,replaces\nc,Ana Soto,a\n",
        "id,name,replaces\nd,Ana Soto Vidal,c\n",
    )
    previous = ()
    for number, names in enumerate(lists):
        path = tmp_path / str(number)
        flags = ("--from", "csv", "--to", format, "--no-validate", *previous)
        run("convert", "-", "-o", path, *flags, input=names, check=True)
        previous = ("--previous", path)
    assert consulted(path, "Anita Paz").heading.text == "Soto Vidal, Ana"
    withdrawn = consulted(path, "Luis Gil")
    assert (withdrawn.known, withdrawn.flags[0].reason) == (None, "KnownWithdrawn")


@pytest.mark.parametrize("format", ["ttl", "jsonld", "madsrdf", "marcxml", "csv", "xlsx"])
def test_any_authority_file_can_be_consulted(tmp_path, format):
    rows = [
        Row("Luis de Granada", id="a", place="Granada"),
        Row("Gabriela Mistral", id="b", real_name="Lucila Godoy Alcayaga"),
        Row("Manuel Salvador Carmona", id="c"),
    ]
    path = tmp_path / f"known.{format.replace('madsrdf', 'ttl')}"
    path.write_bytes(converted(rows, format)[0])
    assert consulted(path, "Luis de Granada").heading.text == "Luis de Granada"
    assert consulted(path, "Lucila Godoy Alcayaga").heading.text == "Mistral, Gabriela"
    assert consulted(path, "Manuel Salvador Carmona").flags[0].reason == "KnownUnreviewed"


def test_rows_that_take_one_heading_stay_apart_and_their_sheet_reads_back(file, tmp_path):
    rows, settings = (
        [Row("Miguel Hidalgo"), Row("Manuel Benítez"), Row("El Cordobés")],
        settings_with(file),
    )
    sheet, outcome = converted(rows, "csv", settings=settings)
    assert (outcome.records, outcome.known, outcome.flagged) == (3, 3, 0)
    (tmp_path / "sheet.csv").write_bytes(sheet)
    _, again = converted(read_file(tmp_path / "sheet.csv"), settings=settings)
    assert (again.records, again.known, again.flagged) == (3, 3, 0)


def test_workers_get_the_file_with_their_batch(file):
    settings = settings_with(file)
    assert pickle.loads(pickle.dumps(settings)) == settings
    names = "Miguel Hidalgo\n" + "Ana Ruiz\n" * 600
    alone, parallel = (
        run("convert", "-", "--to", "jsonl", "--known", file, "--jobs", jobs, input=names).stdout
        for jobs in (1, 2)
    )
    assert alone == parallel and "Hidalgo y Costilla" in alone


def test_the_heading_command_says_so(file):
    arguments = ("heading", "Miguel Hidalgo", "--known", file)
    assert "Known: library.mrc, record hidalgo" in run(*arguments).stderr
    assert "library.mrc, record hidalgo" in run(*arguments, "--explain").stdout
    known = json.loads(run(*arguments, "--json").stdout)["known"]
    assert known == {"file": "library.mrc", "id": "hidalgo", "uri": None}
    assert "known" not in json.loads(run("heading", "Ana Ruiz", "--json", "--known", file).stdout)


def test_audit_takes_the_known_file_as_right(file):
    names = "De Santis, Pablo, 1963-\nHidalgo, Miguel\nSoto, Juan\nLuis de Granada, 1504-1588\n"
    done = run("audit", "-", "--from", "text", "--known", file, "--format", "json", input=names)
    assert [(f["expected"], f["verdict"], f["known"]) for f in json.loads(done.stdout)] == [
        ("Hidalgo y Costilla, Miguel, 1753-1811", "wrong", "hidalgo"),
        ("Soto, Juan", "doubtful", None),
    ]


def test_the_api_and_the_site_consult_it(file, tmp_path):
    assert lodnames.heading("Miguel Hidalgo", known=file).known == "hidalgo"
    graph = lodnames.convert(["Luis de Granada"], known=file)
    assert "Luis de Granada, 1504-1588" in map(str, graph.objects())
    run(
        "publish", "-", "-o", tmp_path / "site", "--known", file, input="Miguel Hidalgo", check=True
    )
    assert any("y Costilla" in page.read_text("utf-8") for page in tmp_path.glob("site/n*/*.html"))


@pytest.mark.parametrize(
    "arguments",
    [("convert", "--to", "marc", "-o"), ("convert", "--refused"), ("audit", "-o")],
)
def test_the_known_file_is_never_overwritten(file, arguments):
    before = file.read_bytes()
    done = run(arguments[0], "-", "--known", file, *arguments[1:], file, input="Ana Ruiz")
    assert (done.returncode, file.read_bytes()) == (2, before)


def test_a_file_without_persons_is_refused(tmp_path):
    bodies = write_marc(tmp_path / "bodies.mrc", "001 b\n110 2_$aUniversidad de Lemos")
    with pytest.raises(lodnames.InputError, match=r"bodies\.mrc: --known found no record"):
        lodnames.heading("Ana Ruiz", known=bodies)


def test_convert_says_so_in_its_summary_and_its_json_which_reads_back(file):
    done = run("convert", "-", "--to", "jsonl", "--known", file, input="Miguel Hidalgo\nAna Ruiz")
    settled, other = map(json.loads, done.stdout.splitlines())
    assert (settled["known"]["id"], "known" in other) == ("hidalgo", False)
    assert "1 row took a known heading from library.mrc (16 records)." in done.stderr
    again = run("convert", "-", "--to", "jsonl", "--known", file, input=done.stdout)
    assert (again.returncode, again.stdout) == (0, done.stdout)
