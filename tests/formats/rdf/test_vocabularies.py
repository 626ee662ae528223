"""Records of the BNE, the GND and id.loc.gov, and plain RDA persons."""

from pathlib import Path

import pytest
from pyoxigraph import RdfFormat, parse

from lodnames.authority.dataset import Dataset
from lodnames.formats.privacy import without_private_parts
from lodnames.formats.reading import ReadOptions, read_file
from lodnames.model import Row, SourceRecord
from tests.formats.marc.records import lines, parsed
from tests.formats.rdf.test_round_trip import OURS, masked, statements
from tests.support import converted, shared

FOLDER = Path(__file__).with_name("vocabularies")
BNE, GND, RDA, LOC = (FOLDER / f"{name}.ttl" for name in ("bne", "gnd", "rda", "loc"))


def records(path, all_kinds=True):
    items = read_file(path, ReadOptions(all_kinds=all_kinds, notify=lambda note: None))
    return [item for item in items if isinstance(item, SourceRecord)]


def fields(items):
    """Return the fields that describe each entity, and the losses."""
    data, outcome = converted(items, "marc")
    assert outcome.is_clean
    return [
        [line for line in lines(marc) if "046" <= line[:3] < "883"] for marc in parsed(data)
    ], outcome.losses


def understood(record):
    facts = {(fact.mapping, fact.value, frozenset(fact.details)) for fact in record.facts}
    return record.id, record.kind, record.heading, set(record.variants), facts


def test_a_person_of_the_bne():
    casilda, *_ = items = records(BNE, all_kinds=False)
    assert casilda.id == "XX9000001"
    assert set(casilda.matches) == {
        "https://datos.bne.es/resource/XX9000001",
        "http://viaf.org/viaf/900000001",
        "http://id.loc.gov/authorities/names/n99000001",
    }
    (casilda, clara, king), losses = fields(items)
    assert casilda == [
        "046    $f1901$g1984$2edtf",
        "100 1  $aOlmedo Ruiz, Casilda,$d1901-1984",
        "370    $aSoria",
        "374    $aPoetas",
        "377    $lEspañol",
        "400 1  $aOlmedo, Casilda",
        "400 1  $aRuiz, Casilda Olmedo",
        "500 1  $wr$iAlternate identity:$aAlba, Clara,$d1901-1984$0(lodnames)XX9000002",
        "667    $aCotejar con el expediente",
        "670    $aVersos del páramo, 1931$bport. (Casilda Olmedo)",
        "678    $aPoeta y maestra",
    ]
    assert clara[-2:] == ["670    $aCartas, 1940", "670    $aEspasa"]
    assert king[:2] == [
        "046    $f0980~$g1035$2edtf",
        "100 0  $aSancho$bIX,$cRey de Navarra,$dca. 980-1035",
    ]
    assert losses == {
        "<http://www.rdaregistry.info/Elements/a/P50116>": 1,
        "<https://datos.bne.es/def/OP5001>": 1,
        "<https://datos.bne.es/def/P1003>": 1,  # nothing says which of two sources it is from
    }


def test_a_person_of_the_gnd():
    (ramiro, tirso, _), losses = fields(records(GND, all_kinds=False))
    assert ramiro == [
        "046    $f1871-03-09$g1940$2edtf",
        "100 1  $aValle Prieto, Ramiro del,$d1871-1940",
        "370    $aVillapáramo",
        "374    $aDramatiker",
        "377    $aspa",
        "400 1  $aDel Valle, Ramiro",
        "500 1  $wr$iAlternate identity:$aMontes, Tirso,$d1871-$0(lodnames)990000002",
        "678    $aSpan. Dramatiker",
    ]
    assert tirso[-1].startswith("500 1  $wr$iReal identity:$aValle Prieto, Ramiro del,")
    assert {name.rpartition("#")[2]: count for name, count in losses.items()} == {
        "rdf:type": 1,  # Pseudonym
        "gender>": 1,
        "placeOfDeath>": 1,  # the file does not name that place
        "biographicalOrHistoricalInformation> (its language tag)": 1,
    }


def test_every_flavour_of_rda_gives_the_same():
    people, losses = fields(records(RDA, all_kinds=False))
    assert not losses
    assert people == [
        [
            "046    $f1901$g1984$2edtf",
            f"100 1  $aGil Soto, {forename},$d1901-1984",
            "370    $aSoria",
            f"400 1  $aSoto, {forename}",
        ]
        for forename in ("Ana", "Eva", "Luz", "Paz")
    ]


def test_a_real_rda_person():
    (cervantes,) = records(shared("samples/bvmc-person-cervantes.rdf"))
    assert (cervantes.id, cervantes.variants) == ("40", ("Cervantes, Miguel de",))
    assert cervantes.heading == "Cervantes Saavedra, Miguel de, 1547-1616"
    assert [fact[:2] for fact in cervantes.facts] == [("birth", "1547"), ("death", "1616")]


def test_a_full_record_of_the_library_of_congress(notes):
    (item,) = read_file(LOC, ReadOptions(notify=notes.append))
    (casilda,), losses = fields([item])
    assert casilda == [
        "046    $f1901-05-06$g1984$2edtf",
        "100 1  $aOlmedo, C.$q(Casilda),$d1901-1984",
        "370    $aSoria (Spain)",
        "370    $fSpain",
        "373    $aEscuela Normal de Soria",
        "374    $aPoets",
        "377    $aspa",
        "378    $qCasilda",
        "400 1  $aOlmedo Ruiz, Casilda,$d1901-1984",
        "400 1  $wnne$aOlmedo, Casilda,$d1901-",
        "500 1  $aAlba, Clara",
        "510 2  $aAteneo del Páramo",
        "667    $aNot the same as the painter.",
        "670    $aVersos del páramo, 1931:$bt.p. (C. Olmedo)",
        "680    $iSpanish poet.",
    ]
    assert {fact[:2] for fact in item.facts} >= {
        ("created", "1999-02-03"),
        ("modified", "2020-03-12T07:31:05"),
        ("status", "revised"),
        ("cataloguingLanguage", "eng"),
    }
    assert losses == {
        "madsrdf:affiliationStart": 1,
        "madsrdf:isMemberOfMADSScheme": 1,
        **dict.fromkeys(["madsrdf:gender", "rdf:type", "rdfs:label"], 1),  # the gender's node
    }


@pytest.mark.parametrize(
    ("path", "texts"), [(LOC, ["painter", "Females"]), (BNE, ["Cotejar", "Femenino"])]
)
def test_a_cataloguers_note_and_a_gender_stay_in_rdf_and_become_nothing_public(path, texts):
    public = [without_private_parts(item)[0] for item in records(path)]
    turtle, marc = (converted(public, to, engine=None)[0].decode() for to in ("ttl", "marc"))
    for text in texts:
        assert turtle.count(text) == 1
        assert text not in marc + str([item.facts for item in public])


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        (BNE, ["person"] * 3 + ["body", "title", "place"]),
        (GND, ["person", "person", "place", "body", "family"]),
        (RDA, ["person"] * 4 + ["body"]),
    ],
)
def test_only_persons_and_families_are_read_unless_all_kinds_are_asked_for(path, expected):
    assert [record.kind for record in records(path)] == expected
    items = list(read_file(path))
    refused = [item for item in items if isinstance(item, Row)]
    assert all("not a personal or family name" in row.refusal for row in refused)
    assert len(items) - len(refused) == expected.count("person") + expected.count("family")


@pytest.mark.parametrize("path", [BNE, GND])
def test_the_older_namespaces_give_the_same(tmp_path, path):
    (older := tmp_path / "older.ttl").write_bytes(path.read_bytes().replace(b"https:", b"http:"))
    assert list(map(understood, records(older))) == list(map(understood, records(path)))


@pytest.fixture(params=[BNE, GND, RDA, LOC], ids=lambda path: path.stem)
def carried(request, tmp_path):
    """Each sample without its topics, which are always refused."""
    paragraphs = request.param.read_text("utf-8").split("\n\n")
    kept = (text for text in paragraphs if "materias" not in text and "SubjectHeading" not in text)
    (path := tmp_path / "in.ttl").write_text("\n\n".join(kept), "utf-8")
    return path


def to_turtle(path, **dataset):
    data, outcome = converted(records(path), "ttl", dataset=Dataset(**dataset))
    assert not outcome.losses and not outcome.refusals
    assert outcome.is_clean
    return data


def test_with_their_iris_kept_the_graph_is_the_same(carried):
    data = to_turtle(carried, keep_iris=True)
    assert statements(data, "ttl") == statements(carried.read_bytes(), "ttl")


def test_under_our_base_every_statement_stays_and_the_records_read_back(carried, tmp_path):
    before = records(carried)
    moved = {record.iri: OURS + record.id for record in before}
    (path := tmp_path / "out.ttl").write_bytes(data := to_turtle(carried))
    original = parse(carried.read_bytes(), RdfFormat.TURTLE)
    assert masked(original, lambda iri: moved.get(iri, iri)) <= masked(
        parse(data, RdfFormat.TURTLE)
    )
    assert fields(records(path))[0] == fields(before)[0]
    assert statements(to_turtle(path), "ttl") == statements(data, "ttl")


def test_the_agent_of_a_concept_is_no_record_of_its_own(read):
    (record,) = read("""@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
        <x:c> <http://www.w3.org/2004/02/skos/core#prefLabel> "Gil, Ana" ;
            <http://xmlns.com/foaf/0.1/focus> <x:a> .
        <x:a> gndo:preferredNameForThePerson "Gil, Ana" ; gndo:dateOfBirth "1901" .""")
    assert (record.heading, record.facts[0][:2]) == ("Gil, Ana", ("birth", "1901"))


@pytest.mark.parametrize(
    ("dates", "heading"),
    [
        ('gndo:dateOfDeath "1616"', "Gil, Ana, -1616"),
        ('gndo:dateOfBirth "1901", "1901-05-06"', "Gil, Ana, 1901-"),
        ('gndo:dateOfBirth "0980" ; gndo:dateOfDeath "1035"', "Gil, Ana, 980-1035"),
        ('gndo:dateOfBirth "19XX"', "Gil, Ana"),
        ('gndo:dateOfBirth "XXXX-05-06"', "Gil, Ana"),
        ('gndo:dateOfBirth "hacia el final"', "Gil, Ana"),
        ("gndo:dateOfBirth <x:1901>", "Gil, Ana"),
    ],
)
def test_a_heading_gets_only_the_years_that_are_known(read, dates, heading):
    (record,) = read(f"""@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
        <x:a> gndo:preferredNameForThePerson "Gil, Ana" ; {dates} .""")
    assert record.heading == heading


def test_an_entity_without_a_name_is_refused(read):
    (row,) = read("<x:a> a <http://datos.bne.es/def/C1005> .", "in.ttl")
    assert "no preferred label" in row.refusal
