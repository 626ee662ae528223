"""Each service's requests and replies, and the names that count as ours."""

from itertools import chain, repeat

import pytest

from lodnames.model import Row
from tests.remote.loopback import WEB_PAGE, Reply
from tests.remote.outside import LC, VIAF, WD, statement, year
from tests.support import shared

TORO = "Guillermo del Toro, 1964-"


def links(linking):
    return set(linking.decisions["p1"].links)


def for_review(linking):
    return [match.candidate.iri for match in linking.decisions["p1"].for_review]


def test_each_service_is_asked_by_heading_direct_order_and_variants(outside, look_up):
    assert look_up(TORO).unmatched == 1
    for path, key in (("/wikidata", "search"), ("/viaf", "query"), ("/loc", "q")):
        asked = [request.query[key] for request in outside.requests if request.path == path]
        assert asked == ["Toro, Guillermo del", "Guillermo del Toro", "Del Toro, Guillermo"]
    assert all(r.query["maxlag"] == "5" for r in outside.requests if r.path == "/wikidata")


@pytest.mark.parametrize(
    ("ours", "theirs", "is_same"),
    [
        ("Gabriel García Márquez", "GARCIA MARQUEZ, Gabriel (1927-2014)", True),
        ("Gabriel García Márquez", "Gabriel García Márquez, 1927-2014, escritor", True),
        ("Gabriel García Márquez", "Márquez García, Gabriel, 1927-2014", False),
        ("Gabriel García", "García Márquez, Gabriel, 1927-2014", False),
        ("Juan García", "García, Juana, 1927-2014", False),
        ("Juan García", "García, Juan Carlos, 1927-2014", False),
        ("Juan García", "Juan García, Pedro, 1927-2014", False),
        ("Josep Puig i Cadafalch", "Puig y Cadafalch, Josep, 1927-2014", True),
        ("Sor Juana Inés de la Cruz", "Juana Inés de la Cruz, Sister, 1927-2014", True),
        ("Santa Rosa de Lima", "Rosa, de Lima, Santa, 1927-2014", True),
        ("Juan García", "", False),
    ],
)
def test_names_agree_word_for_word(outside, look_up, ours, theirs, is_same):
    suggestion = {"viafid": "1", "nametype": "personal", "term": theirs}
    outside.faults["viaf"] = repeat(Reply({"result": [suggestion]}))
    assert links(look_up(Row(ours, dates="1927-2014"))) == ({VIAF + "1"} if is_same else set())


def test_wikidata_yields_the_national_identifiers(outside, look_up):
    identifiers = {"P214": "7", "P244": "no96", "P950": "XX12", "P213": "0000 0001 2148 455X"}
    national = {"P9984": "981058", "P7369": "000091", "P3788": "000042"}
    outside.wikidata(
        "Q1", "G. del Toro", 1964, aliases=["Guillermo del Toro"], **identifiers | national
    )
    assert links(look_up(TORO)) == {
        WD + "Q1",
        VIAF + "7",
        LC + "no96",
        "https://datos.bne.es/resource/XX12",
        "https://isni.org/isni/000000012148455X",
        "https://cantic.bnc.cat/registre/981058",
        "http://www.bncatalogo.cl/F?func=direct&local_base=red10&doc_number=000091",
        "https://catalogo.bn.gov.ar/F/?func=direct&local_base=BNA10&doc_number=000042",
    }


def test_a_malformed_deprecated_or_unknown_identifier_is_left_out(outside, look_up):
    unknown = {"mainsnak": {"snaktype": "somevalue"}, "rank": "normal"}
    bad = {"P214": "7> <x", "P244": statement("n1", "deprecated"), "P950": unknown}
    outside.wikidata("Q1", "Guillermo del Toro", 1964, unknown, **bad)
    assert links(look_up(TORO)) == {WD + "Q1"}


@pytest.mark.parametrize(
    ("birth", "is_linked"),
    [
        (year(1960, precision=11), True),
        ([year(1960), year(1960, precision=11)], True),
        ([year(1960), year(1955, rank="deprecated")], True),
        ([year(1960, rank="preferred"), year(1955)], True),
        ([year(1960), year(1955)], False),
        ([year(1960), year(1955, rank="preferred")], False),
        (year(1960, rank="deprecated"), False),
        (year(1960, precision=8), False),
        (year(1960, P1480=[{}]), False),
    ],
)
def test_only_a_certain_year_of_the_best_rank_counts(outside, look_up, birth, is_linked):
    outside.wikidata("Q1", "Nilda Quispe", birth)
    linking = look_up("Nilda Quispe, 1960-")
    expected = ({WD + "Q1"}, []) if is_linked else (set(), [WD + "Q1"])
    assert (links(linking), for_review(linking)) == expected


def test_years_before_our_era(outside, look_up):
    outside.wikidata("Q1", "Marco Tulio Cicerón", -106, -43)
    assert links(look_up("Marco Tulio Cicerón, 106-43 a.C.")) == {WD + "Q1"}


def test_what_is_no_person_is_no_candidate(outside, look_up):
    outside.wikidata("Q1", "Guillermo del Toro", 1964, kind="Q95074")
    outside.viaf("1", "Toro, Guillermo del, 1964-", nametype="uniformtitlework")
    outside.loc("n1", "Toro, Guillermo del, 1964-", rdftypes=["NameTitle"])
    assert look_up(TORO).unmatched == 1


@pytest.mark.parametrize("service", ["wikidata", "loc"])
def test_a_namesake_on_a_later_page_is_seen(outside, look_up, service):
    outside.page = 2
    for number, birth in enumerate([1964, 1900, 1910, 1920, 1964], 1):
        if service == "wikidata":
            outside.wikidata(f"Q{number}", "Guillermo del Toro", birth)
        else:
            outside.loc(f"n{number}", f"Toro, Guillermo del, {birth}-")
    linking = look_up(TORO)
    assert not links(linking)
    assert [iri[-1] for iri in for_review(linking)] == list("15234")


@pytest.mark.parametrize(
    ("other", "is_linked"), [("García, José", False), ("García, José A.", True)]
)
def test_a_list_too_long_to_read_may_hide_a_namesake(outside, look_up, other, is_linked):
    outside.loc("n1", "García, José, 1950-")
    for number in range(2, 400):
        outside.loc(f"n{number}", f"{other}, {1400 + number}-")
    assert bool(links(look_up("José García, 1950-"))) == is_linked


def test_a_full_list_from_viaf_is_narrowed_by_the_year(outside, look_up):
    for number in range(1, 13):
        outside.viaf(str(number), f"García, José, {1830 + 10 * number}-")
    assert links(look_up("José García, 1950-")) == {VIAF + "12"}


def test_loc_is_asked_again_for_accents_and_knows_variants_and_coded_dates(outside, look_up):
    outside.loc("n1", "Peña Soto, Ana", variantLabels=["Peña, Ana"], birthdates=["1950-03-01"])
    assert links(look_up("Ana Peña, 1950-")) == {LC + "n1"}


def test_an_undifferentiated_record_is_never_linked(outside, look_up):
    outside.loc(
        "n1", "Toro, Guillermo del, 1964-", collections=[LC + "collection_NamesUndifferentiated"]
    )
    outside.wikidata("Q1", "Guillermo del Toro", 1964, P244="n1")
    linking = look_up(TORO)
    assert (links(linking), for_review(linking)) == ({WD + "Q1"}, [LC + "n1"])


@pytest.mark.parametrize(
    ("lag", "headers"), [(0.3, []), (0.01, [("Retry-After", "0.3")])], ids=["lag", "header"]
)
def test_wikidata_is_given_time_when_it_lags(outside, look_up, lag, headers):
    outside.wikidata("Q1", "Guillermo del Toro", 1964)
    outside.faults["wikidata"] = iter(
        [Reply({"error": {"code": "maxlag", "lag": lag}}, 200, headers)]
    )
    assert links(look_up(TORO)) == {WD + "Q1"}
    assert outside.requests[1].time - outside.requests[0].time >= 0.3


@pytest.mark.parametrize("service", ["wikidata", "viaf", "loc"])
@pytest.mark.parametrize(
    "reply", [Reply({"error": {"code": "internal"}}), WEB_PAGE, Reply(status=503), Reply(None)]
)
def test_a_failure_is_never_no_match(outside, look_up, service, reply):
    outside.faults[service] = repeat(reply)
    linking = look_up(TORO)
    assert [failed.client.address for failed in linking.failures] == [outside.addresses[service]]
    assert linking.unmatched == 0


def test_half_an_answer_links_nothing(outside, look_up):
    outside.viaf("1", "Toro, Guillermo del, 1964-")
    outside.faults["viaf"] = chain([None], repeat(Reply(status=503)))
    assert not links(look_up(TORO))


def test_saved_replies_of_the_real_services(outside, look_up):
    def saved(name):
        return Reply(shared(f"samples/{name}.json").read_bytes())

    outside.faults["loc"] = chain(
        [saved("loc-suggest2-valim")], repeat(saved("loc-suggest2-empty"))
    )
    outside.faults["wikidata"] = iter([saved("wikidata-wbsearchentities-abc")])
    linking = look_up(Row(heading="Valine, John P., 1879-1937"))
    assert not linking.failures
    assert [iri.startswith(LC) for iri in links(linking)] == [True]
    assert outside.requests[1].query["continue"] == "7"
