"""MarcEdit's text, MARC-in-JSON and Aleph's lines give the records that ISO 2709 gives."""

import pytest
from pymarc import MARCReader

from lodnames.errors import InputError
from lodnames.formats.reading import read_text
from tests.formats.marc.records import iso2709, person, record
from tests.support import shared

AUTHORITY = record(
    "001 n 79 1",
    "008 790101n| azannaabn          |a aaa      ",
    "100 1  $aNúñez Otálora, Ramón,$d1950-",
    "400 1  $aOtálora, Ramón",
    "670    $aHistoria, 2019",
)
BOOK = record(
    "001 b1", "100 1  $aPaz, Ana.", "700 1  $aRey, Luz,$eed.", leader="00000nam a2200000 a 4500"
)


def mrk(*records):
    return "\n".join(map(str, records))


def aleph(*records):
    return "".join(
        f"{number:09} {line}\n"
        for number, marc in enumerate(records, 1)
        for line in (
            "FMT   L AU",
            f"LDR   L {str(marc.leader).replace(' ', '^')}",
            *(
                f"{f.tag}   L {f.data.replace(' ', '^')}"
                if f.is_control_field()
                else f"{f.tag}{''.join(f.indicators)} L "
                + "".join(f"$${c}{t}" for c, t in f.subfields)
                for f in marc.fields
            ),
        )
    )


def json_array(*records):
    return f"[{','.join(marc.as_json(indent=1, sort_keys=True) for marc in records)}]"


def json_lines(*records):
    return "\n".join(marc.as_json() for marc in records)


def in_characters(*records):
    def counted(marc):
        texts = [field.as_marc("utf-8").decode() for field in marc.fields]
        directory = "".join(
            f"{field.tag}{len(texts[at]):04}{sum(map(len, texts[:at])):05}"
            for at, field in enumerate(marc.fields)
        )
        leader, rest = str(marc.leader), f"{directory}\x1e{''.join(texts)}\x1d"
        return f"{24 + len(rest):05}{leader[5:12]}{25 + len(directory):05}{leader[17:]}{rest}"

    return "".join(map(counted, records))


FORMS = [mrk, aleph, json_array, json_lines, in_characters]


def said(items):
    return [
        (i.heading, i.id, i.content.fields if hasattr(i, "content") else i.refusal) for i in items
    ]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_whole_records(read, form):
    items = read(form(AUTHORITY, BOOK), "records.txt")
    assert said(items) == said(read(iso2709(AUTHORITY, BOOK))) and len(items) == 3


@pytest.mark.parametrize("form", [aleph, json_array, in_characters])
def test_real_records(read, form):
    data = shared("samples/lc-authorities-100-utf8.mrc").read_bytes()
    assert said(read(form(*MARCReader(data, force_utf8=True)))) == said(read(data))


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("N{acute}u{tilde}nez, Ram{oacute}n", "Núñez, Ramón"),
        ("{Lstrok}o{E2}s, {U+00C1}n&#x00E1;", "Łoś, Áná"),
        ("Ke{dollar}ha {lcub}a{rcub} {bsol} {odd}", "Ke$ha {a} \\ {odd}"),
    ],
)
def test_mnemonics(read, typed, text):
    (item,) = read(f"=LDR  00000nz\\\\a2200000n\\\\4500\n=100  1\\$a{typed}\n")
    assert item.content.fields[0].data == f"1 \x1fa{text}"


@pytest.mark.parametrize(
    ("form", "sound", "damaged"),
    [(mrk, "=100  1\\$aRey", "100 Rey"), (aleph, "L $$aRey", "L Rey"), (json_array, '"Rey"', "[]")],
)
def test_a_damaged_record_spoils_no_other(read, form, sound, damaged):
    items = read(form(person("1"), person("2", "Rey"), person("3")).replace(sound, damaged))
    assert [item.id for item in items] == ["1", "2", "3"]
    assert "the record is damaged" in items[1].refusal and items[2].heading == "Gil, Ana"


def test_pasted_records_are_refused_by_name():
    with pytest.raises(InputError, match="MARC"):
        read_text(mrk(AUTHORITY))
