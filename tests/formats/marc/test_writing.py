import io
import json

import pymarc
import pytest

from lodnames.authority.dataset import Dataset
from lodnames.model import Row
from tests.formats.marc.records import iso2709, parsed, person
from tests.support import converted, run


def marc(row, **dataset):
    return next(pymarc.MARCReader(converted([row], "marc", dataset=Dataset(**dataset))[0]))


def shown(field):
    return "".join(field.indicators) + "".join(f"${code}{value}" for code, value in field.subfields)


@pytest.mark.parametrize(
    ("row", "field"),
    [
        (Row("Guillermo del Toro", dates="1964-"), "1 $aToro, Guillermo del,$d1964-"),
        (Row("Juan Carlos I, Rey de España"), "0 $aJuan Carlos$bI,$cRey de España"),
        (Row("Luis de Granada", place="Granada"), "0 $aLuis de Granada"),
        (Row("Cerverí", place="Girona", convention="ca"), "0 $aCerverí,$cde Girona"),
        (Row("Sor Ana de Jesús (O.C.D.)"), "0 $aAna de Jesús,$cSor$c(O.C.D.)"),
        (
            Row("Ángel Saavedra, Duque de Rivas", entry="title"),
            "1 $aRivas, Ángel Saavedra,$cDuque de",
        ),
        (
            Row("Vallverdú, Jaume R. (Jaume Ros), 1900-"),
            "1 $aVallverdú, Jaume R.$q(Jaume Ros),$d1900-",
        ),
        (Row("Familia Cavero", convention="PE"), "3 $aCavero, Familia"),
        (Row(heading="Sidney, Philip, Sir (1554-1586)"), "1 $aSidney, Philip,$cSir$d(1554-1586)"),
    ],
)
def test_a_heading_has_its_indicator_and_subfields(row, field):
    assert shown(marc(row)["100"]) == field


def test_a_record_has_what_a_library_system_needs():
    row = Row(
        "Pablo Picasso",
        id="p1",
        dates="1881-1973",
        fuller_form="Pablo Ruiz Picasso",
        same_as=("http://viaf.org/viaf/15873",),
    )
    record = marc(row, agency="SpMaBN", date="2026-03-04")
    assert str(record.leader)[5:12] + str(record.leader)[17:] == "nz  a22n  4500"
    tags = " ".join(field.tag for field in record.fields)
    assert tags == "001 003 005 008 024 024 035 040 046 100 378 400 883"
    assert record["005"].data == "20260304000000.0"
    assert record["008"].data == "260304n| azznnaabn          |a aaa     d"
    assert len(record["008"].data) == 40
    assert record.get_fields("024")[1]["1"] == "http://viaf.org/viaf/15873"
    assert shown(record["040"]) == "  $aSpMaBN$bspa$erda$cSpMaBN"
    assert shown(record["035"]) == "  $a(SpMaBN)p1"
    assert shown(record["378"]) == "  $qPablo Ruiz"
    assert shown(record["046"]) == "  $f1881$g1973$2edtf"
    assert shown(record["400"]) == "1 $aRuiz Picasso, Pablo,$d1881-1973"


def test_the_language_of_cataloguing_is_the_files_and_not_the_names():
    table = "name,convention\nAna Paz,es-ES\nPere Soler,ca-ES\n"
    for convention, code in (("es-ES", "spa"), ("ca-ES", "cat")):
        done = run("convert", "-", "--to", "marcxml", "-c", convention, input=table)
        assert [each["040"]["b"] for each in parsed(done.stdout.encode())] == [code, code]


def renumbered(data):
    """Do to a file what Koha does when it imports one."""
    records = parsed(data)
    for number, each in enumerate(records, 700):
        each["001"].data = str(number)
    return iso2709(*records)


@pytest.mark.parametrize("id", ["p1", "a/b ñ", ""])
@pytest.mark.parametrize("base", ["https://id.example/names/", "https://id.example/name-"])
def test_our_record_keeps_its_iri_when_koha_renumbers_it(tmp_path, id, base):
    rows, job = [Row("Ana Paz", id=id)], {"dataset": Dataset(base)}
    (tmp_path / "koha.mrc").write_bytes(renumbered(converted(rows, "marc", **job)[0]))
    back = json.loads(run("convert", tmp_path / "koha.mrc", "--to", "jsonl").stdout)
    assert back["uri"] == json.loads(converted(rows, **job)[0])["uri"]


def test_another_librarys_record_keeps_its_iri_under_the_base_too(tmp_path):
    base = ("--base", "https://id.example/names/")
    (tmp_path / "in.mrc").write_bytes(iso2709(person("n1")))
    first = run("convert", tmp_path / "in.mrc", "--to", "marcxml", *base).stdout
    (tmp_path / "koha.mrc").write_bytes(renumbered(first.encode()))
    again = run("convert", tmp_path / "koha.mrc", "--to", "marcxml", *base).stdout
    assert again.count("https://id.example/names/") == again.count("names/n1<") == 1


def test_008_says_when_there_are_no_references_or_the_heading_is_provisional():
    assert marc(Row("Ana Ruiz"))["008"].data[29] == "n"
    assert marc(Row("Manuel Salvador Carmona"))["008"].data[33] == "c"


def test_marcxml_holds_the_same_fields():
    row = Row("Ana <Paz> & Gil", id="p", kind="person")
    (record,) = pymarc.parse_xml_to_array(io.BytesIO(converted([row], "marcxml")[0]))
    assert record.as_dict()["fields"] == marc(row).as_dict()["fields"]


def test_a_record_too_long_for_iso_2709_is_refused():
    row = Row("Ana Paz", variant_names=tuple(f"{'Paz' * 300}{n}, Ana" for n in range(150)))
    ((_, reason),) = converted([row], "marc")[1].refusals
    assert "longer than ISO 2709 allows" in reason
