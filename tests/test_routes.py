"""A name gets the same heading, doubts and refusal, whichever way it comes in."""

import json
from typing import NamedTuple

import pytest

import lodnames
from lodnames.formats.reading import read_file
from tests.library_files import write_marc
from tests.support import converted, run
from tests.web.support import Html, Server


class Verdict(NamedTuple):
    heading: str | None
    review: tuple[str, ...]  # the doubts, or the reason for the refusal


@pytest.fixture(scope="module")
def server():
    with Server() as server:
        yield server


def of_json(result):
    return Verdict(result["heading"], tuple(result["review"]))


def of_file(path):
    return of_json(json.loads(converted(read_file(path))[0]))


def of_text(path, text):
    path.write_text(text, "utf-8")
    return of_file(path)


def of_api(name):
    try:
        heading = lodnames.heading(name)
    except lodnames.RefusedNameError as error:
        return Verdict(None, (str(error),))
    return Verdict(heading.text, heading.review)


def of_bibliographic(path, field):
    content = write_marc(path, f"001 b1\n{field}").read_bytes()
    path.write_bytes(content[:6] + b"a" + content[7:])
    return of_file(path)


@pytest.mark.parametrize(
    ("surnames", "forenames", "outcome"),
    [
        ("García Márquez", "Gabriel", "sure"),
        ("Toro", "Guillermo del", "sure"),
        ("Robles Gil", "J. A.", "sure"),
        ("Robles G4rcía", "Ana", "flagged"),
        ("Robles Gil", "Xtbal. Luis", "flagged"),
        ("Mu?oz Rey", "Ana", "flagged"),
        ("Universidad de Chile", "Santiago", "refused"),
        ("Robles", "Ana; Luis Gil", "refused"),
    ],
)
def test_every_route_gives_one_verdict(tmp_path, server, surnames, forenames, outcome):
    name = f"{surnames}, {forenames}"
    expected = of_api(name)
    assert outcome == (
        "refused" if not expected.heading else "flagged" if expected.review else "sure"
    )
    listed = {
        "one column": of_text(tmp_path / "one.csv", f'name\n"{name}"\n'),
        "split columns": of_text(
            tmp_path / "two.csv", f'surnames,forenames\n{surnames},"{forenames}"'
        ),
        "bibliographic 100": of_bibliographic(tmp_path / "100.mrc", f"100 1_$a{name},$eautor."),
        "bibliographic 700": of_bibliographic(tmp_path / "700.mrc", f"700 1_$a{name},$eeditor."),
        "command": of_json(json.loads(run("heading", name, "--json").stdout)),
        "/api/heading": of_json(server.get("api/heading", name=name).json()),
    }
    assert listed == dict.fromkeys(listed, expected)

    for page in (
        server.get(lang="en", name=name),
        server.post("?lang=en", {"list": f"name\n{name}"}),
    ):
        text = Html(page.text).text
        assert [said for said in expected.review if said.lower() not in text.lower()] == []
        shown = (
            "refused" if "No heading" in text else "flagged" if "To be reviewed" in text else "sure"
        )
        assert shown == outcome

    # A library's record keeps its heading, so a refusal becomes a doubt.
    if not expected.heading:
        kept = f"the heading is kept, but in a list it would be refused: {expected.review[0]}"
        expected = Verdict(name, (kept,))
    skos = (
        "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n"
        f'<https://biblioteca.example/a1> a skos:Concept ; skos:prefLabel "{name}"@es .'
    )
    established = {
        "MARC": of_file(write_marc(tmp_path / "authority.mrc", f"001 a1\n100 1_$a{name}")),
        "RDF": of_text(tmp_path / "authority.ttl", skos),
        "heading column": of_text(tmp_path / "heading.csv", f'heading\n"{name}"\n'),
    }
    assert established == dict.fromkeys(established, expected)


def test_every_route_takes_the_order(server):
    name, heading = "Quispe Mamani Rosa Elena", "Quispe Mamani, Rosa Elena"
    order = {"order": "surnames-first"}
    assert lodnames.heading(name, **order).text == heading
    assert run("heading", name, "--order", "surnames-first").stdout.strip() == heading
    assert server.get("api/heading", name=name, **order).json()["heading"] == heading
    assert heading in Html(server.get(name=name, **order).text).text
    sheet = server.post("", {"list": name, "to": "csv", **order}).text
    assert f'"{heading}"' in sheet and "usually a surname" not in sheet
    graph = lodnames.convert([f"{name} / Soto Vidal Ana"], split="/", **order)
    assert {heading, "Soto Vidal, Ana"} <= set(map(str, graph.objects()))
    assert server.get("api/heading", name=name, order="backwards").status_code == 400
    with pytest.raises(lodnames.InputError, match="surnames-first"):
        lodnames.convert([name], order="backwards")


def test_the_form_detects_the_style_of_a_list_as_the_command_does(server):
    forenames = "Ana Luis Marta Pedro Elena Jorge Laura Pablo Irene Sergio Lucía Raúl Nuria"
    surnames = "Pérez Gómez Ruiz Díaz Moreno Muñoz Álvarez Romero Torres Gil Ramos Soto Vega"
    names = [f"{a} {b}" for a in forenames.split() for b in surnames.split()] + [
        "Manuel Salvador Carmona"
    ]
    pasted = "\n".join(names)
    done = run("convert", "-", "--to", "csv", input=pasted)
    sheet = server.post("", {"list": pasted, "to": "csv"})
    assert "title-page" in done.stderr and sheet.text.splitlines() == done.stdout.splitlines()
    assert "title-page style" in server.post("?lang=en", {"list": pasted}).text


def test_the_form_consults_the_known_file_and_shows_the_kinds_of_variant(tmp_path):
    known = write_marc(tmp_path / "library.mrc", "001 a1\n100 0_$aLuis de Granada,$d1504-1588")
    with Server("--known", known) as server:
        assert server.get("api/heading", name="Luis de Granada").json()["known"]["id"] == "a1"
        for page in (
            server.get(lang="en", name="Luis de Granada"),
            server.post("?lang=en", {"list": "Luis de Granada"}),
        ):
            text = Html(page.text).text
            assert "Taken from the authority file" in text and "under the byname" in text


def test_every_route_detects_a_list_with_its_surnames_first(server):
    names = [
        f"{a} {b} Rosa Elena" for a in ("Quispe", "Soto", "Flores") for b in ("Mamani", "Ruiz")
    ]
    text = Html(server.post("?lang=en", {"list": "\n".join(names)}).text).text
    assert "Soto Ruiz, Rosa Elena" in text and "seems to give the surnames first" in text
    with pytest.warns(lodnames.LodnamesWarning, match="surnames first"):
        assert "Soto Ruiz, Rosa Elena" in map(str, lodnames.convert(names).objects())
    done = run("audit", "-", input="\n".join(names))
    assert 'should be "Soto Ruiz, Rosa Elena"' in done.stdout
