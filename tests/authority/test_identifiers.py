import pytest

from lodnames import InputError, RefusedNameError
from lodnames.authority.identifiers import (
    Identifier,
    canonical_iri,
    checked_base,
    possible_identifiers,
    record_iri,
)
from tests.support import catalogue


def test_a_derived_id_never_changes():
    """Users have published IRIs that end in it."""
    assert catalogue("Guillermo del Toro", dates="1964-").id == "n09ea68fef44dc2e02833"


def test_a_derived_id_does_not_depend_on_how_the_name_is_read():
    hints = [{}, {"convention": "es-MX"}, {"place": "Granada"}, {"surnames": "de Granada"}]
    ids = {
        catalogue(name, **h).id for h in hints for name in ("Luis de Granada", "LUIS  DE GRANADA.")
    }
    assert len(ids) == 1


def test_what_tells_people_apart_gives_them_different_ids():
    columns = [{}, {"dates": "1900-"}, {"fuller_form": "Ana Paz Soto"}, {"real_name": "Eva Gil"}]
    assert len({catalogue("Ana Paz", **c).id for c in columns}) == len(columns)


def test_an_id_is_one_segment_of_its_iri():
    assert record_iri("https://x.org/", "../a b#ñ") == "https://x.org/..%2Fa%20b%23%C3%B1"
    with pytest.raises(RefusedNameError):
        catalogue("Ana Paz", id="..")


def test_a_base_is_an_absolute_iri_with_no_fragment():
    assert checked_base("https://x.org/names") == "https://x.org/names/"
    assert checked_base("urn:names:") == "urn:names:"
    for base in ("names/", "https://x.org/a#", "https://x.org/a b/"):
        with pytest.raises(InputError, match="--base"):
            checked_base(base)


def test_links_go_to_the_record_or_to_the_person():
    lc, viaf = "http://id.loc.gov/authorities/names/n1", "http://viaf.org/viaf/1"
    record = catalogue("Ana Paz", same_as=(viaf, lc), identities=("https://example.org/person/42",))
    assert (record.matches, record.identities) == ((lc,), (viaf, "https://example.org/person/42"))
    with pytest.raises(RefusedNameError, match="not a full IRI"):
        catalogue("Ana Paz", same_as=("42",))


FORMS = {
    "https://orcid.org/0000-0002-1694-233X": [
        "http://orcid.org/0000-0002-1694-233x",
        "orcid.org/0000-0002-1694-233X/",
        "https://www.orcid.org/000000021694233X?lang=es",
        "https://orcid.org/my-orcid?orcid=0000-0002-1694-233X",
        "ORCID iD: 0000\u20130002\u20131694\u2013233X",
    ],
    "https://isni.org/isni/0000000121032683": [
        "http://www.isni.org/0000000121032683",
        "https://isni.org/isni/0000%200001%202103%202683",
        "ISNI 0000 0001 2103 2683",
        "(isni)0000000121032683",
    ],
    "http://viaf.org/viaf/12345": [
        "https://viaf.org/es/viaf/12345",
        "https://viaf.org/viaf/12345/#Soto_Rey,_Eva",
        "viaf:12345",
        "VIAF ID: 12345",
    ],
    "http://www.wikidata.org/entity/Q42": [
        "q42",
        "wd:Q42",
        "https://m.wikidata.org/wiki/Q42#P214",
        "https://www.wikidata.org/wiki/Special:EntityData/Q42.json",
        "<https://www.wikidata.org/entity/Q42>",
    ],
    "http://id.loc.gov/authorities/names/n79000001": [
        "n  79000001",
        "n79-1",
        "(DLC)n  79000001",
        "https://id.loc.gov/authorities/names/n79000001.html",
        "https://id.loc.gov/authorities/names/n79000001.madsrdf.rdf",
        "https://lccn.loc.gov/n79000001",
    ],
    "http://id.loc.gov/rwo/agents/no2001000001": [
        "https://id.loc.gov/rwo/agents/no2001000001.html"
    ],
    "https://datos.bne.es/resource/XX1718747": [
        "xx1718747",
        "(SpMaBN)XX1718747",
        "http://datos.bne.es/persona/XX1718747.html",
        "http://catalogo.bne.es/uhtbin/authoritybrowse.cgi?action=display&authority_id=XX1718747",
    ],
}


@pytest.mark.parametrize(("iri", "form"), [(i, f) for i in FORMS for f in [i, *FORMS[i]]])
def test_every_form_of_an_identifier_is_one(iri, form):
    assert canonical_iri(form) == iri
    assert "".join(Identifier.of(form)) == iri
    assert possible_identifiers(f" {form} ") == [Identifier.of(iri)]


@pytest.mark.parametrize(
    "iri",
    [
        "https://example.org/wiki/Q42",
        "https://www.wikidata.org/wiki/Property:P214",
        "http://viaf.org/viaf/sourceID/BNE%7CXX1718747",
        "https://example.org/?from=https://orcid.org/0000-0002-1694-233X",
        "urn:isbn:9780000000002",
    ],
)
def test_other_addresses_are_unchanged(iri):
    assert canonical_iri(iri) == iri


def test_a_search_for_a_bare_number_tries_each_registry_that_it_fits():
    def found(text):
        return ["".join(identifier) for identifier in possible_identifiers(text)]

    assert found("0000-0002-1694-233x") == [
        "https://orcid.org/0000-0002-1694-233X",
        "https://isni.org/isni/000000021694233X",
    ]
    assert found("12345") == ["http://viaf.org/viaf/12345"]
    assert found("(OCoLC)oca 123") == ["(ocolc)oca123"]
    assert found("https://example.org/1") == ["https://example.org/1"]
    assert found("Ana Paz") == found("Loc Nguyen") == found("") == []
