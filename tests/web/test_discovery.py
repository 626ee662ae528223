"""Crawlers, feed readers and people who have an identifier can find the records."""

from types import SimpleNamespace
from urllib.parse import unquote, urljoin
from xml.etree import ElementTree

import pytest

from lodnames.web.discovery import SITEMAP_LENGTH, sitemaps
from tests.support import run
from tests.web.support import BASE, HOSTILE, IDENTIFIERS, Html, candidates, matched, write_list

ATOM = "{http://www.w3.org/2005/Atom}"
SITEMAP = "{http://www.sitemaps.org/schemas/sitemap/0.9}"


def addresses(sitemap):
    entries = ElementTree.fromstring(sitemap)
    return {e.findtext(SITEMAP + "loc"): e.findtext(SITEMAP + "lastmod") for e in entries}


def canonical(page):
    return [found["href"] for _, found in Html(page).elements if found.get("rel") == "canonical"]


def published(tmp_path, *flags):
    source = write_list(tmp_path / "list.csv", [{"id": "a", "name": "Ana Ruiz"}])
    said = run("publish", source, "-o", tmp_path / "site", *flags, check=True).stderr
    return SimpleNamespace(said=said, read=lambda path: (tmp_path / "site" / path).read_bytes())


def test_the_sitemap_lists_the_canonical_address_of_each_page(described):
    static, served = map(addresses, described.copies("sitemap.xml"))
    assert static == served
    assert static[BASE + "a1/"] == "2020-01-02" and static[BASE + "75121530/"] is None
    assert {BASE, BASE + "_/changes/", BASE + "_/browse/q/", BASE + "x%3C%26%3E/"} < set(static)
    for address in static:
        for page in described.copies(address.removeprefix(BASE) + "index.html"):
            assert canonical(page) == [address]
    assert canonical((described.folder / "a1/index.en.html").read_bytes()) == [
        BASE + "a1/index.en.html"
    ]
    assert canonical(described.server.get("a1", lang="en").text) == [BASE + "a1/?lang=en"]


def test_a_long_sitemap_is_an_index_of_several():
    pages = [(f"p{number}/", "") for number in range(SITEMAP_LENGTH + 1)]
    assert list(dict(sitemaps(pages[1:], BASE))) == ["sitemap.xml"]
    files = {name: write() for name, write in sitemaps(pages, BASE)}
    assert ElementTree.fromstring(files["sitemap.xml"]).tag == SITEMAP + "sitemapindex"
    parts = [addresses(files[part.removeprefix(BASE)]) for part in addresses(files["sitemap.xml"])]
    assert list(map(len, parts)) == [SITEMAP_LENGTH, 1]


def test_a_users_own_sitemap_stays(tmp_path):
    site = published(tmp_path, "--base", "urn:names:")
    assert not (tmp_path / "site/sitemap.xml").exists() and not canonical(site.read("a/index.html"))
    (tmp_path / "site/sitemap.xml").write_text("theirs")
    site = published(tmp_path, "--base", BASE)
    assert site.read("sitemap.xml") == b"theirs" and "Kept your own sitemap.xml" in site.said


def entries(feed):
    """Check what RFC 4287 requires, and return each entry's id, date, kind and link."""
    root = ElementTree.fromstring(feed)
    assert root.tag == ATOM + "feed" and root.findtext(f"{ATOM}author/{ATOM}name")
    for element in (root, *root.findall(ATOM + "entry")):
        assert [len(element.findall(ATOM + name)) for name in ("id", "title", "updated")] == [1] * 3
    return [
        (
            entry.findtext(ATOM + "id"),
            entry.findtext(ATOM + "updated"),
            entry.find(ATOM + "category").get("term"),
            entry.find(ATOM + "link").get("href"),
        )
        for entry in root.findall(ATOM + "entry")
    ]


def test_the_feed_and_its_page_list_the_dated_records_with_the_latest_first(described):
    for feed in described.copies("_/changes/feed.atom"):
        assert entries(feed) == [
            (BASE + "a2", "2021-05-06T07:08:09Z", "new", BASE + "a2/"),
            (BASE + "a1", "2020-01-02T03:04:05Z", "changed", BASE + "a1/"),
            (BASE + "x%3C%26%3E", "2019-01-01T00:00:00Z", "changed", BASE + "x%3C%26%3E/"),
        ]
        assert HOSTILE in "".join(ElementTree.fromstring(feed).itertext())
    for page in described.copies("_/changes/index.html"):
        text = Html(page).text
        assert text.index("Solano, Inés Nuevo") < text.index("1980? Modificado")
        assert "Universidad" not in text and HOSTILE in text


def test_only_the_date_flag_dates_a_list(tmp_path):
    site = published(tmp_path, "--lang", "en")
    assert not entries(site.read("_/changes/feed.atom"))
    assert "No record in this file says when" in Html(site.read("_/changes/index.html")).text
    site = published(tmp_path, "--date", "2031-02-03", "--base", "urn:names:")
    ((id, date, kind, link),) = entries(site.read("_/changes/feed.atom"))
    assert (id, date, kind) == ("urn:names:a", "2031-02-03T00:00:00Z", "new")
    assert urljoin("file:///site/_/changes/feed.atom", link) == "file:///site/a/index.html"


@pytest.mark.parametrize("query", IDENTIFIERS)
def test_the_server_is_searched_by_identifier(described, query):
    found = described.server.get("_/search/", q=query).text.partition('id="found"')[2]
    ids = [unquote(link.split("/")[-2]) for link in Html(found).values("href")]
    assert tuple(ids) == IDENTIFIERS[query]


def test_reconciliation_knows_any_spelling_of_an_identifier(described):
    for same_as in ("https://www.wikidata.org/wiki/Q424242", "https://lccn.loc.gov/n79000123"):
        assert matched(candidates(described.server, "Quiroga", same_as=same_as)) == ["a1"]
