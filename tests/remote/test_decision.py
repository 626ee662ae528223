"""Who is linked, and who is left to the cataloguer."""

import pytest

from lodnames.model import Row
from tests.remote.outside import LC, VIAF, WD, year

RUIZ, DEAD_RUIZ = "Juan Ruiz, 1950-", "Juan Ruiz, 1950-2010"


def decided(linking, id="p1"):
    """The new links, and the evidence for each candidate."""
    links, for_review = linking.decisions[id]
    return set(links), {match.candidate.iri: match.evidence for match in for_review}


def test_dates_tell_namesakes_apart(outside, look_up):
    outside.wikidata("Q1", "Juan Ruiz", 1283, 1350)
    outside.wikidata("Q2", "Juan Ruiz", 1950, P214="2")
    outside.wikidata("Q3", "Juan Ruiz")
    outside.viaf("1", "Ruiz, Juan, 1283-1350")
    outside.viaf("2", "Ruiz, Juan, 1950-", lc="n  2")
    outside.viaf("2", "Juan Ruiz")
    outside.loc("n2", "Ruiz, Juan, 1950-")
    assert decided(look_up(RUIZ)) == ({WD + "Q2", VIAF + "2", LC + "n2"}, {})


@pytest.mark.parametrize(
    ("ours", "theirs", "evidence"),
    [
        ("Juan Ruiz", "Ruiz, Juan, 1950-", "no dates to compare"),
        (RUIZ, "Ruiz, Juan", "no dates to compare"),
        ("Juan Ruiz, ca. 1950-", "Ruiz, Juan, 1950-", "too uncertain"),
        (DEAD_RUIZ, "Ruiz, Juan, 1950-1999", "differ in part"),
        (RUIZ, "Ruiz, Juan, 1283-1350", "the dates differ"),
        ("Ruiz, J., 1950-", "Ruiz, J., 1950-", "so short a name"),
        ("Ruiz, Juan M. (Juan Manuel), 1950-", "Ruiz, Juan M. (Juan María), 1950-", "fuller"),
    ],
)
def test_anything_less_goes_to_review(outside, look_up, ours, theirs, evidence):
    outside.loc("n1", theirs)
    links, review = decided(look_up(ours))
    assert not links
    assert evidence in review[LC + "n1"]


@pytest.mark.parametrize("birth", [1950, year(1950, precision=8)])
def test_a_namesake_of_the_same_age_in_one_service_stops_the_others_too(outside, look_up, birth):
    outside.wikidata("Q1", "Juan Ruiz", 1950)
    outside.wikidata("Q2", "Juan Ruiz", birth)
    outside.loc("n1", "Ruiz, Juan, 1950-")
    links, review = decided(look_up(RUIZ))
    assert (links, set(review)) == (set(), {WD + "Q1", WD + "Q2", LC + "n1"})
    assert "several people in Wikidata match" in review[LC + "n1"]


def test_the_year_of_death_tells_apart_namesakes_of_one_age(outside, look_up):
    outside.wikidata("Q1", "Juan Ruiz", 1950, 2010)
    outside.wikidata("Q2", "Juan Ruiz", 1950, 1999)
    outside.loc("n1", "Ruiz, Juan, 1950-")
    links, review = decided(look_up(DEAD_RUIZ))
    assert links == {WD + "Q1"}
    assert "fits a namesake just as well" in review[LC + "n1"]


def test_services_that_contradict_each_other(outside, look_up):
    outside.wikidata("Q1", "Juan Ruiz", 1950, P214="1")
    outside.viaf("2", "Ruiz, Juan, 1950-")
    links, review = decided(look_up(RUIZ))
    assert (links, set(review)) == (set(), {WD + "Q1", VIAF + "2"})
    assert "Wikidata and VIAF name different people" in review[WD + "Q1"]


def test_a_service_that_gives_the_same_person_other_dates(outside, look_up):
    outside.wikidata("Q1", "Juan Ruiz", 1950, P244="n1")
    outside.loc("n1", "Ruiz, Juan, 1283-1350")
    links, review = decided(look_up(RUIZ))
    assert not links
    assert "other dates" in review[WD + "Q1"]


def test_two_clusters_that_wikidata_knows_for_one_person(outside, look_up):
    outside.wikidata("Q1", "Juan Ruiz", 1950, P214=["1", "2"])
    outside.viaf("1", "Ruiz, Juan, 1950-")
    outside.viaf("2", "Juan Ruiz, 1950-")
    assert decided(look_up(RUIZ)) == ({WD + "Q1", VIAF + "1", VIAF + "2"}, {})


def test_of_two_identifiers_in_one_registry_neither_is_taken_on_trust(outside, look_up):
    outside.wikidata("Q1", "Juan Ruiz", 1950, P244=["n1", "n2"])
    links, review = decided(look_up(RUIZ))
    assert (links, set(review)) == ({WD + "Q1"}, {LC + "n1", LC + "n2"})


def test_one_person_matched_by_two_of_our_records(outside, look_up):
    outside.wikidata("Q1", "Juan Ruiz Soto", 1950, aliases=["Juan Ruiz"], P214="1")
    linking = look_up(RUIZ, "Juan Ruiz Soto, 1950-")
    for id in ("p1", "p2"):
        links, review = decided(linking, id)
        assert not links
        assert "another of our records" in review[WD + "Q1"]


def test_a_person_whom_another_record_is_already_linked_to(outside, look_up):
    outside.viaf("1", "Ruiz, Juan, 1950-")
    linking = look_up(RUIZ, Row("Juan Ruiz Soto", same_as=("https://viaf.org/viaf/1/",)))
    assert not decided(linking)[0]


def test_a_match_that_contradicts_a_link_is_shown_and_not_added(outside, look_up):
    outside.wikidata("Q1", "Juan Ruiz", 1950, P214="1")
    links, review = decided(look_up(Row(RUIZ, same_as=(VIAF + "9",))))
    assert not links
    assert "contradicts a link" in review[WD + "Q1"]


def test_a_link_in_another_spelling_is_not_added_again(outside, look_up):
    outside.viaf("1", "Ruiz, Juan, 1950-")
    assert decided(look_up(Row(RUIZ, same_as=("https://www.viaf.org/viaf/1/",)))) == (set(), {})


def test_an_accepted_item_settles_its_namesakes_and_yields_its_identifiers(outside, look_up):
    for number in "12":
        outside.wikidata(f"Q{number}", "Juan Ruiz", 1950, P244=f"n{number}")
        outside.loc(f"n{number}", "Ruiz, Juan, 1950-")
    assert decided(look_up(Row(RUIZ, same_as=(WD + "Q2",)))) == ({LC + "n2"}, {})


@pytest.mark.parametrize(("id", "links"), [("Q5000", {VIAF + "1"}), ("Q404", set())])
def test_an_accepted_item_that_was_merged_or_deleted(outside, look_up, id, links):
    outside.wikidata("Q1", "Arcipreste de Hita", P214="1")
    outside.redirects["Q5000"] = "Q1"
    assert decided(look_up(Row("Juan Ruiz", same_as=(WD + id,)))) == (links, {})
