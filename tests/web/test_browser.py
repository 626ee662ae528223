"""Chromium drives the static site and the server."""

import os
import shutil
from urllib.parse import unquote

import pymarc
import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.names import write_names
from tests.support import run
from tests.web.support import IDENTIFIERS, MARKUP, Server

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if not path:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("no chromium on PATH")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=FLAGS) as browser,
    ):
        yield browser


@pytest.fixture
def page(browser):
    """No page may raise an error, open a dialog, or ask another host for anything."""
    with browser.new_context(locale="en-GB") as context:
        page, mishaps = context.new_page(), []
        page.on("pageerror", mishaps.append)
        page.on("dialog", lambda dialog: (mishaps.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda said: said.type == "error" and mishaps.append(said.text))
        local = ("http://127.0.0.1:", "file:")
        page.on("request", lambda request: request.url.startswith(local) or mishaps.append(request))
        yield page
        assert not mishaps


@pytest.mark.parametrize("from_disk", [False, True])
def test_search_and_browse_a_static_site(page, site, from_disk):
    page.goto((site.folder / "index.html").as_uri() if from_disk else site.base)
    page.get_by_role("searchbox").fill("arguelles")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Argüelles Pardo, Noemí").click()
    expect(page.locator("h1")).to_have_text("Argüelles Pardo, Noemí")
    expect(page.locator(".elements span").first).to_have_css("color", "rgb(140, 35, 50)")
    page.get_by_role("link", name="English").click()
    page.get_by_role("link", name="Index").click()
    page.get_by_role("link", name="Ñ", exact=True).click()
    expect(page.locator(".entries li")).to_have_text(["Ñahui, Rita"])


def test_static_search_follows_the_typing(page, site):
    page.goto(site.base + "_/search/")
    for query, heading in {
        "alvarez ucha": "Álvarez Ucha, Iria",
        "GODOY luc": "Mistral, Gabriela",
        "marcella d’oms": "Oms, Marcel·la d'",
        "sogaard Łucja": "Søgaard Ruiz, Łucja",
        "quiroz": "Pizarro Lagos, Elba",
        "onerror": f"Ruiz, {MARKUP}",
    }.items():
        page.get_by_role("searchbox").fill(query)
        expect(page.locator("#found li")).to_have_text([heading])
    page.get_by_role("searchbox").fill("montoro")
    expect(page.get_by_role("status")).to_have_text("Ningún registro coincide.")


def test_a_sharded_index_finds_what_the_server_finds(page, tmp_path):
    write_names(tmp_path / "names.csv", 1000)
    run("publish", tmp_path / "names.csv", "-o", tmp_path / "site")
    assert len(list(tmp_path.glob("site/_/search/[0-9]*.js"))) > 1
    with Server(tmp_path / "names.csv") as server:
        for query in ("garcia", "mar gon", "z", "j r", "ab", "15"):
            page.goto(f"{server.root}_/search/?q={query}")
            found = page.locator("#found li").all_inner_texts()
            page.goto(f"{(tmp_path / 'site/_/search/index.html').as_uri()}?q={query}")
            assert found
            expect(page.locator("#found li")).to_have_text(found)


def test_a_static_site_is_searched_by_identifier(page, described):
    page.goto((described.folder / "_/search/index.html").as_uri())
    for query, ids in IDENTIFIERS.items():
        page.get_by_role("searchbox").fill(query)
        page.evaluate("search()")  # which returns once the list is complete
        links = [link.get_attribute("href") for link in page.locator("#found a").all()]
        assert tuple(unquote(link.split("/")[-2]) for link in links) == ids, query


@pytest.mark.parametrize("path", ["a1/", "x%3C%26%3E/", "_/changes/"])
def test_described_records_fit_a_phone_and_run_nothing(page, described, path):
    page.set_viewport_size({"width": 320, "height": 640})
    page.goto(described.server.root + path)
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    expect(page.locator("img, main script")).to_have_count(0)


def test_a_name_by_keyboard_alone(page, server):
    page.goto(server.root)
    for key in ("Tab", "Enter", "Tab"):  # past the menu, by the skip link
        page.keyboard.press(key)
    page.keyboard.type("San Alberto Hurtado Cruchaga")
    page.keyboard.press("Tab")
    page.keyboard.type("Chile")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator(".heading")).to_have_text("Hurtado Cruchaga, Alberto, Santo")
    colours = page.locator(".elements span").evaluate_all(
        "all => all.map(e => getComputedStyle(e).color)"
    )
    assert len(set(colours)) == 3
    expect(page.locator(".differs").first).to_contain_text("Alberto Hurtado Cruchaga, Santo")
    page.get_by_role("link", name="Español").click()
    page.get_by_role("link", name="Santo con apellido").click()
    expect(page.locator(":target h3")).to_have_text("Santo con apellido: por el apellido")


def test_a_pasted_list_is_reviewed_and_downloaded(page, server):
    page.goto(server.root)
    page.locator("#list").fill(
        f"Guillermo del Toro\nAna Ruiz 3 {MARKUP}\nEusebio Alcocer y Barragán"
    )
    page.get_by_role("button", name="Make the headings").click()
    page.get_by_role("button", name="Español").click()
    expect(page.locator("#result")).to_contain_text("Filas: 3")
    expect(page.locator("#result")).to_contain_text(MARKUP)
    with page.expect_download() as download:
        page.get_by_role("button", name="MARC 21").click()
    headings = [
        record["100"]["a"] for record in pymarc.MARCReader(download.value.path().read_bytes())
    ]
    assert (headings[0], headings[-1]) == ("Toro, Guillermo del", "Alcocer y Barragán, Eusebio")


def test_the_query_page_runs_named_and_typed_queries(page, server):
    page.goto(server.root + "sparql")
    page.get_by_role("link", name="Which particles does each").click()
    expect(page.locator("table")).to_contain_text("ca-ES")
    page.locator("#query").fill("SELECT ?r ?label { ?r skos:notation 'x' ; skos:prefLabel ?label }")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("table")).to_contain_text(MARKUP)
    page.locator("table a").click()
    expect(page.locator("h1")).to_have_text(f"Ruiz, {MARKUP}")


def test_no_page_is_wider_than_a_phone(page, server):
    page.set_viewport_size({"width": 340, "height": 700})
    paths = [
        "?name=Eugeni d'Ors&lang=es",
        "p1",
        "x",
        "sparql",
        "_/browse/",
        "_/browse/r/",
        "_/data/",
    ]
    for path in [
        *paths,
        "_/search/?q=a",
        "_/conventions/",
        "_/conventions/es-ES/",
        "_/vocabulary/",
    ]:
        page.goto(server.root + path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 340, path
