import pytest

from lodnames import InputError, RefusedNameError
from lodnames.authority.identifiers import checked_base, record_iri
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
    lc, viaf = "http://id.loc.gov/authorities/names/n1", "https://viaf.org/viaf/1"
    record = catalogue("Ana Paz", same_as=(viaf, lc), identities=("https://example.org/person/42",))
    assert (record.matches, record.identities) == ((lc,), ("https://example.org/person/42", viaf))
    with pytest.raises(RefusedNameError, match="not a full IRI"):
        catalogue("Ana Paz", same_as=("Q42",))
