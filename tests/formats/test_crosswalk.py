"""Between MARC and RDF, every field that the crosswalk names is stated, and comes back."""

import pytest
from hypothesis import given, settings
from rdflib import DCTERMS, RDFS, SKOS, XSD, Graph, Literal, Namespace, URIRef

from lodnames.authority.crosswalk import crosswalk, mappings_of
from lodnames.authority.dataset import Dataset
from lodnames.formats.reading import ReadOptions, read_file
from lodnames.rdf.namespaces import BF, LN, MADS, RDAAD, RDAAO, RDAND, SKOSXL
from tests.formats.marc.records import iso2709, lines, parsed, record
from tests.formats.marc.test_round_trip import authority_files
from tests.support import converted, read_tsv, shared

at = Namespace("https://example.org/authorities/")
bf, ln, mads, rda, rdand, xl = map(Namespace, (BF, LN, MADS, RDAAD, RDAND, SKOSXL))

MISTRAL = [
    "001 n1",
    "003 ClSaBN",
    "005 20200312073105.0",
    "008 850102n| azannaabn          |a aac      ",
    "010    $an  79000001 ",
    "024 7  $aX12$2local",
    "035    $a(OCoLC)1",
    "040    $aClSaBN$bspa$erda$cClSaBN$dDLC",
    "046    $f18890407$g1957-01-10",
    "100 1  $aMistral, Gabriela,$d1889-1957",
    "370    $aVicuña (Chile)$bHempstead (N.Y.)$2naf",
    "374    $aPoetas",
    "375    $aMujer",
    "377    $aspa",
    "400 1  $wnnea$aMistral, G.$q(Gabriela),$d1889-1957",
    "400 1  $aМистраль, Габриэла$7(bcp47)ru",
    "500 1  $wr$iReal identity:$aGodoy Alcayaga, Lucila",
    "510 2  $aUniversidad de Chile",
    "667    $aRevisar fechas",
    "670    $aDesolación, 1922:$bport. (Gabriela Mistral)$uhttps://example.com/1$xcotejado",
    "675    $aEspasa",
    "678 0  $aPoeta chilena.",
    "680    $iVéase también$aPremios Nobel",
    "700 14 $aMistral, Gabriela$0http://id.loc.gov/authorities/names/n1",
    "942    $aPERSO_NAME",
]
GODOY = ["001 n2", "100 1  $aGodoy Alcayaga, Lucila"]


@pytest.fixture
def through(tmp_path):
    """Convert the data, which is in a file of that extension."""

    def through(data, extension, format, engine=None, **dataset):
        (path := tmp_path / f"in.{extension}").write_bytes(data)
        items = read_file(path, ReadOptions(all_kinds=True))
        return converted(items, format, engine=engine, dataset=Dataset(**dataset))

    return through


@pytest.fixture
def graph(through):
    data, outcome = through(iso2709(record(*MISTRAL), record(*GODOY)), "mrc", "ttl", "auto")
    assert outcome.is_clean and not outcome.losses
    return Graph().parse(data=data)


def is_named(line):
    return bool(mappings_of(line[:3]))


def test_the_facts_are_plain_statements(graph):
    agent, heading = at["n1#agent"], at["n1#heading"]
    assert set(graph) >= {
        (agent, rda.P50121, Literal("1889-04-07", datatype=XSD.date)),
        (agent, rda.P50119, Literal("Vicuña (Chile)")),
        (agent, rda.P50104, Literal("Poetas")),
        (agent, rda.P50113, Literal("Poeta chilena.")),
        (agent, mads.associatedLanguage, URIRef("http://id.loc.gov/vocabulary/languages/spa")),
        (agent, RDFS.label, Literal("Mistral, Gabriela, 1889-1957", "es")),
        (heading, rdand.P80168, Literal("provisional")),
        (at.n1, DCTERMS.created, Literal("1985-01-02", datatype=XSD.date)),
        (at.n1, DCTERMS.modified, Literal("2020-03-12T07:31:05", datatype=XSD.dateTime)),
        (at.n1, SKOS.altLabel, Literal("Мистраль, Габриэла", "ru")),
        (at.n1, SKOS.note, Literal("Véase también Premios Nobel")),
        (at.n1, SKOS.exactMatch, URIRef("http://id.loc.gov/authorities/names/n1")),
        (at.n1, ln.privateNote, Literal("Revisar fechas")),
    }


def test_sources_and_variants_have_their_details(graph):
    found = graph.value(None, mads.citationSource, Literal("Desolación, 1922:"))
    assert graph.value(found, mads.citationNote) == Literal("port. (Gabriela Mistral)")
    assert graph.value(found, RDFS.seeAlso) == URIRef("https://example.com/1")
    missing = graph.value(None, mads.citationSource, Literal("Espasa"))
    assert graph.value(missing, mads.citationStatus) == Literal("notfound")
    assert set(graph.objects(at.n1, mads.hasSource)) == {found, missing}
    variant = graph.value(None, ln.earlierForm, Literal("earlier heading"))
    assert (at.n1, xl.altLabel, variant) in graph
    parts = set(map(str, graph.objects(variant, rdand.P80058)))
    assert parts == {"Mistral, G.", "(Gabriela)", "1889-1957"}


def test_a_related_identity_is_a_link_where_its_record_is_in_the_file(graph):
    targets = {
        str(graph.value(node, RDFS.label)): graph.value(node, bf.associatedResource)
        for node in graph.objects(at.n1, bf.relation)
    }
    assert targets == {"Godoy Alcayaga, Lucila": at.n2, "Universidad de Chile": None}
    assert [*graph.objects(at.n1, SKOS.related)] == [at.n2]
    assert graph.value(at["n1#agent"], URIRef(RDAAO + "P50429")) == at["n2#heading"]


@pytest.mark.parametrize(("format", "extension"), [("ttl", "ttl"), ("rdfxml", "rdf")])
def test_a_record_comes_back_from_rdf_with_only_its_iri_added(through, format, extension):
    rdf, _ = through(iso2709(record(*MISTRAL), record(*GODOY)), "mrc", format)
    data, outcome = through(rdf, extension, "marc")
    assert [line for line in lines(parsed(data)[0]) if at not in line] == MISTRAL
    assert not outcome.losses


def test_an_edit_to_the_rdf_wins_over_the_field_that_it_came_from(through):
    turtle, _ = through(iso2709(record(*MISTRAL)), "mrc", "ttl")
    edited = turtle.replace(b'"Hempstead (N.Y.)"', b'"Nueva York"').replace(b'"DLC"', b'"IEN"')
    fields = lines(parsed(through(edited, "ttl", "marc")[0])[0])
    assert [line for line in fields if line[:3] in ("040", "370")] == [
        "040    $aClSaBN$bspa$erda$cClSaBN$dIEN",
        "370    $aVicuña (Chile)",
        "370    $bNueva York",
    ]


def test_nothing_is_claimed_for_another_librarys_record(through):
    back, _ = through(through(iso2709(record(*GODOY)), "mrc", "ttl")[0], "ttl", "marc")
    assert {line[:3] for line in lines(parsed(back)[0])} == {
        "001",
        "003",
        "008",
        "024",
        "100",
        "400",
    }


@pytest.mark.parametrize(
    "field",
    [
        "700 10 $aPaz, Ana.$tPoemas$0http://other.example/1",
        "700 10 $aPaz, Ana$xCriticism$0http://other.example/1",
        "700 17 $aPaz, Ana$4~EQ$0http://other.example/1",
        "377  7 $aes$2iso639-1",
    ],
)
def test_a_field_that_would_mislead_is_kept_only_as_a_key(through, field):
    turtle, _ = through(iso2709(record(*GODOY, field)), "mrc", "ttl")
    assert b"exactMatch" not in turtle and b"languages/es" not in turtle
    assert field in lines(parsed(through(turtle, "ttl", "marc")[0])[0])


@settings(max_examples=200)
@given(authority_files())
def test_any_named_field_comes_back_from_turtle(through, records):
    turtle, outcome = through(iso2709(*records), "mrc", "ttl")
    assert not [name for name in outcome.losses if is_named(name)]
    for before, after in zip(records, parsed(through(turtle, "ttl", "marc")[0]), strict=True):
        assert set(filter(is_named, lines(before))) <= set(lines(after))
        assert after.leader[5] == before.leader[5]


def test_real_records_conform_and_come_back_in_order(through):
    data = shared("samples/lc-authorities-100-utf8.mrc").read_bytes()
    turtle, outcome = through(data, "mrc", "ttl", "auto")
    assert outcome.is_clean
    back, outcome = through(turtle, "ttl", "marc")
    assert not outcome.losses
    for before, after in zip(parsed(data), parsed(back), strict=True):
        named = list(filter(is_named, lines(before)))
        assert [line for line in lines(after) if line in named] == named


def test_the_rda_terms_are_published():
    published = {
        t["iri"] for t in read_tsv(shared("standards/rda-terms.tsv")) if t["status"] == "Published"
    }
    namespaces = {"rdaad": RDAAD, "rdand": RDAND}
    used = (mapping.property.partition(":") for mapping in crosswalk().values())
    assert {namespaces[p] + number for p, _, number in used if p in namespaces} <= published
