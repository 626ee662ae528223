"""From MARC to MARC, a record comes back whole. Its only addition is the 024 with its IRI."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pymarc import Field, Record, Subfield

from lodnames.formats.reading import ReadOptions, read_file
from tests.formats.marc.records import dumped_by_yaz, iso2709, lines, marcxml, parsed, record
from tests.strategies import any_text, names
from tests.support import converted, run, shared

BASE = "https://example.org/authorities/"
SYNTAXES = {"marc": iso2709, "marcxml": marcxml}

pick = st.sampled_from
_characters = st.characters(exclude_categories=["Cc", "Cs", "Cn"], exclude_characters="\ufffd")
_texts = st.text(_characters, max_size=30) | pick(
    [
        "",
        " a  b ",
        "<&>\"'",
        "Nu\u0301n\u0303ez",
        "\x98El \x9cGreco",
        "http://viaf.org/viaf/1",
        *("nne", "1950", "19160226", "spa", "(bcp47)ru", "Толстой", "a$b{c}"),
    ]
)
_subfields = st.lists(st.builds(Subfield, pick("aaabcdfgiqtuvwx0125679"), _texts), max_size=4)
_indicators = st.lists(pick(" 01237|"), min_size=2, max_size=2)
_TAGS = "010 024 035 040 046 053 368 370 372 374 375 377 378 400 410 500 510 667 670 675 678 680 \
682 700 880 942 CAT"
_other_fields = st.builds(Field, pick(_TAGS.split()), _indicators, _subfields.filter(bool))
_printable = any_text.filter(lambda text: text.isprintable() and any(map(str.isalpha, text)))


@st.composite
def authority_files(draw):
    """Records of every kind and status, with any fields in any order."""
    records = []
    for number in range(draw(st.integers(1, 4))):
        name = Subfield("a", draw(names() | _printable))
        parts = draw(st.lists(st.builds(Subfield, pick("bcdgjq06"), _texts), max_size=2))
        tag = draw(pick(["100"] * 5 + ["110", "111", "130", "151"]))
        fields = [Field(tag, draw(_indicators), [name, *parts])]
        fields += draw(st.lists(_other_fields, max_size=8))
        fixed = "850102n| a" + draw(st.text("abcdnz| ", min_size=30, max_size=30))
        controls = [Field("001", data=draw(pick(["n  7{} ", "{}", "XX/{}ñ"])).format(number))]
        controls += draw(st.lists(pick([Field("003", data="DLC"), Field("008", data=fixed)])))[:2]
        marc = Record(leader=f"00000{draw(pick('acdnosx'))}z  a2200000{draw(pick('no'))}  4500")
        marc.add_field(*controls, *draw(st.permutations(fields)))
        records.append(marc)
    return records


def through(path, data, format, **job):
    path.write_bytes(data)
    return converted(read_file(path, ReadOptions(all_kinds=True)), format, **job)


def is_own_iri(line):
    return line.startswith("024 7") and BASE in line


def assert_whole(before, after):
    """Each record is its leader and then its fields, as lines."""
    assert len(after) == len(before)
    for (leader, *fields), (new_leader, *new_fields) in zip(before, after, strict=True):
        assert (new_leader[5:9], new_leader[17:20]) == (leader[5:9], leader[17:20])
        assert [line for line in new_fields if not is_own_iri(line)] == fields
        assert len(new_fields) == len(fields) + 1


def with_leaders(records):
    return [[str(marc.leader), *lines(marc)] for marc in records]


@settings(max_examples=250)
@given(authority_files(), pick(list(SYNTAXES)), pick(list(SYNTAXES)))
def test_any_record_comes_back_whole_and_then_stays_as_it_is(tmp_path, records, source, target):
    data, outcome = through(tmp_path / "in", SYNTAXES[source](*records), target, engine=None)
    assert not outcome.refusals and not outcome.losses
    assert_whole(with_leaders(records), with_leaders(parsed(data)))
    assert through(tmp_path / "in", data, target, engine=None)[0] == data


@settings(max_examples=60)
@given(authority_files(), pick(["ttl", "jsonl", "csv", "biblatex"]))
def test_another_family_counts_the_fields_that_it_cannot_carry(tmp_path, records, target):
    _, outcome = through(tmp_path / "in", iso2709(*records), target, engine=None)
    assert not outcome.refusals
    for tag in ("053", "880", "CAT", *(["035", "375", "942"] if target != "ttl" else [])):
        assert outcome.losses[tag] == sum(len(marc.get_fields(tag)) for marc in records)


@pytest.mark.parametrize(
    "name",
    [
        "lc-authorities-100-utf8.mrc",
        "lc-authority-davis.marcxml.xml",
        "koha-fiuba-authorities.mrc",
    ],
)
def test_real_files_come_back_whole(tmp_path, name):
    source, xml, back = shared(f"samples/{name}"), tmp_path / "out.xml", tmp_path / "back.mrc"
    for one, other in ((source, xml), (xml, back)):
        assert " 0 refused" in run("convert", one, "--all-kinds", "-o", other).stderr
        assert_whole(*(with_leaders(parsed(path.read_bytes())) for path in (source, other)))
        assert_whole(dumped_by_yaz(source), dumped_by_yaz(other))


RICH = [
    "001 n  79000001 ",
    "003 DLC",
    "008 790102n| azannaabn          |a bba      ",
    "046    $f1495-03-02$g1525~$2edtf",
    "100 3  $aBorja (Family :$d1400-1748 :$cSpain :$gBorja, Francisco de)",
    "670    $aSu Vida, 1992:$bport. (Borja)$xchecked",
    "500 1  $wr$iProgenitor:$aBorja, Jofré de$0(DLC)n  79000002",
    "942    $aPERSO_NAME",
]


@pytest.mark.parametrize("format", SYNTAXES)
def test_yaz_reads_the_same_fields(tmp_path, format):
    data = iso2709(record(*RICH, leader="00000oz  a2200000o  4500"))
    (tmp_path / "out").write_bytes(through(tmp_path / "in", data, format)[0])
    assert_whole(dumped_by_yaz(tmp_path / "in"), dumped_by_yaz(tmp_path / "out"))


def test_a_new_base_replaces_the_placeholder_iri(tmp_path):
    (tmp_path / "a.mrc").write_bytes(iso2709(record(*RICH)))
    run("convert", "a.mrc", "-o", "b.mrc", cwd=tmp_path)
    run("convert", "b.mrc", "-o", "c.mrc", "--base", "https://id.example/a/", cwd=tmp_path)
    (marc,) = parsed((tmp_path / "c.mrc").read_bytes())
    assert lines(marc) == [*RICH[:3], "024 7  $ahttps://id.example/a/n%2079000001$2uri", *RICH[3:]]


@pytest.mark.parametrize(
    ("fields", "flagged"),
    [
        (["100 1  $aGil, Ana", "378    $q0"], 0),
        (["046    $f1990$g1950", "100 1  $aGil, Ana"], 0),
        (["100 1  $aMuÃ±oz, Ana"], 1),
        (["100 0  $a2562", "374    $aMúsicos"], 1),
    ],
)
def test_a_fault_that_would_refuse_a_row_does_not_refuse_a_record(tmp_path, fields, flagged):
    data, outcome = through(tmp_path / "in", iso2709(record("001 1", *fields)), "marc")
    assert (lines(parsed(data)[0])[2:], outcome.flagged) == (fields, flagged)


def test_what_xml_cannot_hold_is_counted(tmp_path):
    data = iso2709(record("001 1", "100 1  $aGil, Ana", "670    $aUn\x07o"))
    assert through(tmp_path / "in", data, "marcxml")[1].losses == {"670 (a control character)": 1}


def test_a_record_too_long_for_iso_2709_is_refused_with_the_remedy(tmp_path):
    data = marcxml(record("001 1", "100 1  $aGil, Ana", "678    $a" + "x" * 10_000))
    ((_, reason),) = through(tmp_path / "in", data, "marc")[1].refusals
    assert "678" in reason and "--to marcxml" in reason
