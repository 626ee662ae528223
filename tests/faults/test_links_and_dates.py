"""Ordinary files whose identifiers or dates could be published wrongly.

The files are made up, and the right results are model-labelled.
"""

from rdflib import OWL, SKOS, URIRef

from tests.faults.test_losses_and_merges import FOLDER, at, convert, graph, results
from tests.support import run

RDA = "http://rdaregistry.info/Elements/a/datatype/"


def links(*arguments):
    found = graph(*arguments)
    return {
        subject.removeprefix(at).removesuffix("#agent"): str(target)
        for property in (OWL.sameAs, SKOS.exactMatch)
        for subject, target in found.subject_objects(property)
    }


def test_the_address_of_a_page_becomes_the_iri():
    assert links("page-urls.csv") == {
        "1": "http://www.wikidata.org/entity/Q4115189",
        "2": "http://viaf.org/viaf/12345",
        "3": "http://id.loc.gov/authorities/names/n79000001",
        "4": "https://orcid.org/0000-0002-1825-0097",
    }


def test_a_wrong_check_digit_is_flagged():
    *right, wrong = (row["review"] for row in results("page-urls.csv"))
    assert not any(right) and "check digit" in wrong[0]


def test_the_header_says_whose_a_bare_identifier_is():
    assert links("bare-orcid.csv", "--column", "same_as=ORCID") == {
        "1": "https://orcid.org/0000-0002-1825-0097",
        "2": "https://orcid.org/0000-0001-0000-0017",
    }
    assert "--column same_as=ORCID" in convert("bare-orcid.csv").stderr


def test_rda_dates_keep_their_headings():
    headings = [line.strip('"') for line in (FOLDER / "rda-dates.csv").read_text().splitlines()[1:]]
    assert [(r["heading"], r["review"]) for r in results("rda-dates.csv")] == [
        (heading, []) for heading in headings
    ]
    assert "0 wrong, 0 doubtful" in run("audit", "rda-dates.csv", cwd=FOLDER).stderr


def test_rda_dates_are_coded_in_full():
    found = graph("rda-dates.csv")
    births, deaths = (
        set(map(str, found.objects(None, URIRef(RDA + name)))) for name in ("P50121", "P50120")
    )
    assert {"1947-09-13", "1917-11", "[..1685]", "195X", "185X"} <= births
    assert {"1980-09-04", "[1946..]", "[..1577]", "[1689..]", "192X"} <= deaths
    assert convert("rda-dates.csv").returncode == 0


def test_a_name_with_an_equals_sign_is_kept_for_biber():
    assert "{{Ruiz=Gil}, {Ana}}" in convert("equals-sign.csv", "--to", "biblatex").stdout
