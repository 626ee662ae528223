import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc import MARCReader, marc8_to_unicode, record_to_xml

from lodnames.errors import InputError
from lodnames.formats.marc import iso2709 as iso2709_module
from lodnames.formats.reading import read_file
from lodnames.model import Fact, Relation, as_row
from tests.formats.marc.records import iso2709, marcxml, person, record
from tests.support import shared


def encoded(name, coding=b" "):
    """A record whose name is these very bytes."""
    data = iso2709(person("p1", "x" * len(name))).replace(b"x" * len(name), name)
    return data[:9] + coding + data[10:]


@pytest.fixture(params=[iso2709, marcxml])
def marc(request, read):
    return lambda *records: read(request.param(*records), "records")


def test_an_authority_record(marc):
    (row,) = marc(
        record(
            "001 n1",
            "024 7  $a0000 0001 2276 857X$2isni",
            "024 7  $aQ42$2wikidata$1https://example.org/person/42",
            "024 8  $0(uri)https://example.org/names/7",
            "024 7  $a123$2local",
            "046    $f1495?$g15250302",
            "100 1  $aQuispe L., Nilda",
            "378    $qNilda Rosa",
            "400 1  $wnne$aLarrea, Nilda Quispe",
            "400 1  $aQuispe, Nilda.$tObras",
        )
    )
    assert (row.id, row.heading, row.entry) == ("n1", "Quispe L., Nilda", "surname")
    assert (row.dates, row.fuller_form) == ("1495?-1525", "Nilda Rosa")
    assert row.variants == ("Larrea, Nilda Quispe",)
    assert row.matches == ("https://isni.org/isni/000000012276857X", "https://example.org/names/7")
    assert row.identities == ("https://example.org/person/42",)
    assert row.former_headings == ("Larrea, Nilda Quispe",)


def test_our_own_record(marc):
    (row,) = marc(
        record(
            "001 p/1",
            "024 7  $ahttps://example.org/a/p%2F1$2uri",
            "100 0  $aLuis$cde Granada",
            "667    $aReview: no forename was found",
            "667    $aReview: his heirs object",
            "670    $alodnames 1.0$bes-MX$uhttps://example.org/rule",
            "682    $0p5",
            leader="00000dz  a2200000n  4500",
        )
    )
    assert (row.heading, row.convention, row.matches) == ("Luis de Granada", "es-MX", ())
    assert (row.iri, row.base) == ("https://example.org/a/p%2F1", "https://example.org/a/")
    assert (row.rule, row.review) == ("https://example.org/rule", ("no forename was found",))
    assert row.facts == (Fact("note", "Review: his heirs object"),)
    assert (row.deprecated, row.successors) == (True, (Relation("p5"),))


def test_the_iri_of_a_record_in_a_known_registry_is_a_link_and_gives_no_base(marc):
    (row,) = marc(record("001 11", "024 7  $ahttps://d-nb.info/gnd/11$2uri", "100 1  $aGil, Ana"))
    assert (row.matches, row.base) == (("https://d-nb.info/gnd/11",), "")


def test_an_iri_that_only_ends_like_the_id_gives_no_base(marc):
    (row,) = marc(record("001 1", "024 7  $ahttps://example.org/21$2uri", "100 1  $aGil, Ana"))
    assert (row.matches, row.iri, row.base) == (("https://example.org/21",), "", "")


@pytest.mark.parametrize(
    ("subfields", "heading"),
    [
        ("$aPizarro Lagos, Elba.", "Pizarro Lagos, Elba"),
        ("$aOrdóñez Lira, Saúl A.", "Ordóñez Lira, Saúl A."),
        ("$aGil, J.-P.,$eauthor.$4aut", "Gil, J.-P."),
        ("$aGil, Luis,$cJr.", "Gil, Luis, Jr."),
        ("$aGil, A.$qAna$d1950-", "Gil, A. (Ana), 1950-"),
        ("$aGil, Ana$d(1950- )", "Gil, Ana (1950- )"),
        ("$aFelipe$bV$cRey de España$d1683-1746.", "Felipe V, Rey de España, 1683-1746"),
        ("$aCarlos$bI.", "Carlos I"),
        ("$aVega, Lope de,$d1562-1635.$tComedias.$d1609", "Vega, Lope de, 1562-1635"),
        ("$aAlba (Family :$d1429- :$cSpain)", "Alba (Family : 1429- : Spain)"),
    ],
)
def test_bibliographic_punctuation(marc, subfields, heading):
    (row,) = marc(record("001 b1", f"700 1  {subfields}", leader="00000nam a2200000 i 4500"))
    assert (row.heading, row.id) == (heading, "")


def test_each_access_point_is_a_row(marc, notes):
    book = "00000nam a2200000 i 4500"
    rows = marc(
        record("245 00 $aAnuario", leader=book),
        record(
            "100 0  $aSayri$0(DLC)n1$0http://example.org/n1$1http://example.org/p1",
            "600 30 $aAlba family$xHistory.$0http://example.org/s1",
            leader=book,
        ),
    )
    assert [(r.number, r.heading, r.entry, r.kind, r.same_as, r.identities) for r in rows] == [
        (2, "Sayri", "forename", "", ("http://example.org/n1",), ("http://example.org/p1",)),
        (2, "Alba family", "", "family", (), ()),
    ]
    assert notes[0].endswith(": 1")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("110 2  $aArchivo Regional", "corporate name"),
        ("100 1  $aGil, Ana.$tObras", "with a title"),
        ("100 1  $d1950-", "no name in $a"),
        ("670    $aUno", "no heading"),
        ("100    $a20010101aspay50      ba0", "UNIMARC"),
    ],
)
def test_records_that_are_not_names(marc, line, cause):
    assert cause in marc(record("001 n1", line))[0].refusal


@pytest.mark.parametrize(
    ("name", "coding"),
    [
        (b"N\xe2u\xe4nez, Ram\xe2on", b" "),
        (b"N\xe2u\xe4nez, Ram\xe2on", b"a"),
        (b"N&#x00FA;&#x00F1;ez, Ram&#x00F3;n", b" "),
        ("Núñez, Ramón".encode(), b" "),
        ("Núñez, Ramón".encode("cp1252"), b" "),
        ("Núñez, Ramón".encode("cp1252"), b"a"),
        ("Núñez, Ramón".encode("cp850"), b" "),
    ],
)
def test_the_bytes_decide_the_encoding(read, name, coding):
    assert read(encoded(name, coding))[0].heading == "Núñez, Ramón"


def test_marc8_beyond_spanish_is_not_taken_for_a_code_page(read):
    assert read(encoded(b"Dvo\xe9r\xe2ak, Anton\xe2in"))[0].heading == "Dvořák, Antonín"


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\x88El \x89Greco", "\x98El \x9cGreco"),
        (b"Ab\x8dc\x8ed\te", "Ab\u200dc\u200cd\te"),
        (b"\x1b(NtOLSTOJ, lEW\x1b(B, 1828", "Толстой, Лев, 1828"),
        (b"\x1b)N\xec\xc5\xd7\x1b)!E N\xe2u", "Лев Nú"),
        (b"\x1b$1!0!\x1b(B H\x1bb2\x1bsO", "一 H₂O"),
        (b"Gil, A\xffna", "Gil, A\ufffdna"),
        (b"Gil, Ana\xe2", "Gil, Ana\ufffd"),
        (b"Gil\x1b(Zab", "Gil\ufffd\ufffd"),
        (b"Gil&#x001E;a", "Gil\ufffda"),
    ],
)
def test_marc8_loses_no_character(read, data, text):
    (authority,) = read(encoded(b"Paz " + data), encoding="MARC-8")
    assert authority.content.fields[1].subfields == [("a", "Paz " + text)]


def test_marc8_is_read_as_pymarc_reads_a_real_file():
    path = shared("samples/uva-bib-spanish-marc8.mrc")
    fields = (f for r in MARCReader(path.read_bytes(), to_unicode=False) for f in r.fields)
    for data in (subfield.value for field in fields for subfield in field.subfields):
        assert iso2709_module._text(data, "marc-8") == marc8_to_unicode(data)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[:-8],
        lambda data: data.replace(b"Gil", b"Gill"),
        lambda data: data[:30] + b"xx" + data[32:],
        lambda data: b"rubbish\x1d",
    ],
)
def test_a_damaged_record_costs_only_itself(read, damage):
    one, two, three = (iso2709(person(id)) for id in ("p1", "p2", "p3"))
    first, bad, last = map(as_row, read(one + b"\r\n" + damage(two) + three + b"\n"))
    assert (first.id, last.id, last.number, last.refusal) == ("p1", "p3", 3, "")
    assert "damaged" in bad.refusal


@pytest.mark.parametrize("damage", [b"A & B", b"\x1b", b"<b>", b"<b>" * 9000], ids=len)
def test_a_damaged_xml_record_costs_only_itself(read, damage):
    content = marcxml(person("p1"), person("p2", "HERE"), person("p3")).replace(b"HERE", damage)
    assert [(row.id, bool(row.refusal)) for row in map(as_row, read(content))] == [
        ("p1", False),
        ("p2", True),
        ("p3", False),
    ]


def test_xml_cut_between_records(read):
    assert "cut short" in read(marcxml(person("p1")).removesuffix(b"</collection>"))[1].refusal


def test_records_inside_a_harvest_in_latin1(read):
    inner = record_to_xml(person("p1", "HERE")).decode().replace("HERE", "Muñoz, Eva")
    harvest = (
        f'<?xml version="1.0" encoding="ISO-8859-1"?><OAI-PMH><!-- {inner} -->'
        f"<record><header/><metadata>{inner}</metadata></record></OAI-PMH>"
    )
    assert [row.heading for row in read(harvest.encode("latin-1"))] == ["Muñoz, Eva"]


def test_records_across_many_buffers(read):
    ids = [f"p{n}" for n in range(4000)]
    for write in (iso2709, marcxml):
        assert [row.id for row in read(write(*map(person, ids)))] == ids


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (b'<!DOCTYPE c [<!ENTITY e SYSTEM "other.txt">]><c/>', "a.xml", "entities"),
        (b'<?xml version="1.0"?><books/>', "a.xml", "neither MARCXML"),
        (b"Ana Gil\n", "a.mrc", "no MARC record"),
    ],
)
def test_files_without_records(read, content, name, message):
    with pytest.raises(InputError, match=message):
        read(content, name)


@given(st.data(), st.sampled_from([iso2709, marcxml]))
def test_no_damage_reaches_the_neighbours(read, data, write):
    content = write(person("p1"), person("p2", "Muñoz, Eva"), person("p3"))
    at = data.draw(st.integers(len(content) * 2 // 5, len(content) * 3 // 5))
    rows = read(
        content[:at] + data.draw(st.binary(max_size=3)) + content[at + 2 :], encoding="latin-1"
    )
    assert [(row.id, row.refusal) for row in map(as_row, (rows[0], rows[-1]))] == [
        ("p1", ""),
        ("p3", ""),
    ]
    assert len(rows) >= 3


def test_real_files():
    books = list(read_file(shared("samples/uva-bib-spanish-marc8.mrc")))
    assert "Bolívar, Simón, 1783-1830" in {row.heading for row in books}
    assert not any(row.refusal or row.id for row in books)
    authorities = list(map(as_row, read_file(shared("samples/lc-authorities-100-utf8.mrc"))))
    assert len(authorities) == 100
    assert all("not a personal" in row.refusal for row in authorities if row.refusal)
    koha = next(read_file(shared("samples/koha-fiuba-authorities.mrc")))
    assert (koha.id, koha.heading) == ("12472", "Salto Dolla, Angel")
    (davis,) = read_file(shared("samples/lc-authority-davis.marcxml.xml"))
    assert "http://www.wikidata.org/entity/Q140052" in davis.identities
