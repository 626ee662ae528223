import re

from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from lodnames.authority.cataloguer import Cataloguer, Settings
from lodnames.authority.dataset import Dataset
from lodnames.messages import LANGUAGES, section_texts
from lodnames.model import Relation, Row
from lodnames.web.indexes import PAGE_LENGTH, index_pages
from lodnames.web.listings import current_listings, listing_of
from lodnames.web.pages import ASSETS
from lodnames.web.server.exchange import best_language, best_type

CATALOGUER = Cataloguer(Settings())


def record(id, name="Ana Ruiz", **changes):
    return listing_of(replace(CATALOGUER.catalogue(Row(name, id=id)), **changes), Dataset())


def test_a_long_letter_is_cut_into_pages_without_loss():
    records = [record(str(year), f"Ruiz, Ana, {year}-") for year in range(1000, 1001 + PAGE_LENGTH)]
    pages = index_pages(reversed(records), CATALOGUER.conventions)["R"]
    assert [page.folder for page in pages] == ["_/browse/r/", "_/browse/r-2/"]
    assert [entry.id for page in pages for entry in page.entries] == [r.id for r in records]


def test_successors_are_followed_through_chains_and_circles():
    chain = [
        record("a", deprecated=True, successors=(Relation("b"), Relation("unknown"))),
        record("b", deprecated=True, successors=(Relation("a"), Relation("c"))),
        record("c"),
    ]
    assert current_listings(chain[0], {r.id: r for r in chain}) == [chain[2]]


def test_every_string_that_a_template_uses_is_in_each_language():
    templates = "".join(p.read_text("utf-8") for p in ASSETS.with_name("templates").iterdir())
    used = set(re.findall(r"\bt\.(\w+)", templates))
    assert used and all(used <= section_texts("page", language).keys() for language in LANGUAGES)


@given(st.text() | st.text("text/htmlur*;q=.,015na "))
def test_any_header_can_be_negotiated(header):
    assert best_type(header, ["text/html", "text/turtle"]) in ("text/html", "text/turtle", "")
    assert best_language(header) in LANGUAGES
