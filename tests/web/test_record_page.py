"""The page of a record shows all that its cataloguers recorded."""

import json
import re
from collections import Counter

import pymarc
import pytest
from pyoxigraph import RdfFormat, parse

from lodnames.text import letters
from tests.library_files import field_lists
from tests.support import run, shared
from tests.web.support import BASE, HOSTILE, Html

ATTRIBUTES = ("046", "368", "370", "372", "373", "374", "376", "377", "378")
SOURCES = ("670", "675")


def body(page):
    """Return the page without its scripts and its MARC display, which hold everything anyway."""
    return Html(page.partition("<main")[2].partition('id="marc"')[0])


def test_a_page_shows_attributes_names_sources_and_the_records_history(described):
    for page in described.copies("a1/index.html"):
        text = " ".join(body(page.replace("><", "> <")).text.split())
        for expected in (
            "Poeta y editora gallega. Nota: Firmó también como I. Q.",
            "Nacimiento 1901-02-03 Lugar de nacimiento Monforte (España) Muerte hacia 1980",
            "Ocupación Poetas Editoras Campo de actividad Lírica",
            "Lengua gallego",
            "Lema, Inés Quiroga, 1901-1980? encabezamiento anterior a las AACR2",
            "Кирога, Инес ruso",
            "Identidad alternativa Solano, Inés Véase además Ausente, Rosa",
            "Sus Cantos, 1930: portada (Inés Quiroga)",
            "No figura en Diccionario de Lemos Catálogo del Cusco",
            "Número de control de la LC n 79000123",
            "0000-0002-1825-0097",
            "Creación 1985-01-02 Modificación 2020-01-02 03:04 Estado revisado",
        ):
            assert expected in text
        assert "https://source.example/cantos" in body(page).values("href")
    english = body((described.folder / "a1/index.en.html").read_text("utf-8")).text
    assert all(word in english for word in ("Not found in", "about 1980", "Galician", "revised"))


@pytest.mark.parametrize("id, other", [("a1", "a2"), ("a2", "a1")])
def test_related_identities_are_links(described, id, other):
    for page in described.copies(f"{id}/index.html"):
        assert any(link.startswith(f"../{other}/") for link in body(page).values("href"))


def test_the_marc_display_is_the_record_that_can_be_downloaded(described):
    static, served = described.copies("a1/index.marcxml")
    (record,) = pymarc.parse_xml_to_array(str(described.folder / "a1/index.marcxml"))
    expected = [f"LDR{record.leader}"] + [
        f.tag + f.data
        if f.is_control_field()
        else f.tag
        + "".join([*f.indicators]).replace(" ", "#")
        + "".join(f"${c} {v} " for c, v in f)
        for f in record
    ]
    for page in described.copies("a1/index.html"):
        assert [Html(row).text for row in re.findall("<tr>.*?</tr>", page)] == expected
        assert "../a1/index.marcxml" in Html(page).values("href")
    binary = field_lists(described.server.get("a1/index.mrc").content)
    assert static == served and binary == field_lists(static.encode())


def scripts(page):
    return list(map(json.loads, re.findall(r'ld\+json">(.*?)</script>', page, re.S)))


def test_a_page_describes_its_subject_in_schema_org(described):
    for page in described.copies("a1/index.html"):
        person = scripts(page)[1]
        assert (person["@context"], person["@type"]) == ("https://schema.org", "Person")
        assert (person["@id"], person["name"]) == (BASE + "a1#agent", "Inés Quiroga Lema")
        assert person["birthDate"] == "1901-02-03" and "deathDate" not in person
        assert person["birthPlace"] == {"@type": "Place", "name": "Monforte (España)"}
        assert [job["name"] for job in person["hasOccupation"]] == ["Poetas", "Editoras"]
        assert "https://orcid.org/0000-0002-1825-0097" in person["sameAs"]
    university = scripts(described.copies("75121530/index.html")[0])[1]
    assert (university["@type"], university["foundingDate"]) == ("Organization", "1887")


def test_text_stays_text_in_every_part_of_the_page(described):
    for page in described.copies("x%3C%26%3E/index.html"):
        shown = Html(page)
        tags = Counter(tag for tag, _ in shown.elements)
        assert (tags["script"], tags["img"], tags["i"]) == (2, 0, 0)
        assert not shown.values("onerror", "onclick")
        assert all(re.match(r"https?://|\.\./|[#?]|index", link) for link in shown.values("href"))
        assert body(page).text.count(HOSTILE) >= 10
        assert scripts(page)[1]["description"] == HOSTILE


def test_a_source_that_is_a_web_address_is_a_link(tmp_path):
    names = tmp_path / "names.csv"
    names.write_text("id,name,sources\np1,Ana Paz Soto,https://source.example/a|javascript:go()\n")
    run("publish", names, "-o", tmp_path / "site", check=True)
    page = body((tmp_path / "site/p1/index.html").read_text("utf-8"))
    assert "https://source.example/a" in page.values("href")
    assert "javascript:go()" in page.text and "javascript:go()" not in page.values("href")


def share_shown(source, folder):
    """Return the count of sources and attributes, and those missing from the pages and the RDF.

    Every subfield that has a letter counts. A MARC field that is only kept as a key does not.
    """
    total, missing = 0, {"pages": [], "RDF": []}
    for record in pymarc.MARCReader(source.read_bytes()):
        place = folder / " ".join(record["001"].data.split())
        pages = [body((place / n).read_text("utf-8")) for n in ("index.html", "index.en.html")]
        triples = parse(path=place / "index.ttl", format=RdfFormat.TURTLE)
        stated = [t.object.value for t in triples if not t.predicate.value.endswith("marcKey")]
        texts = {
            "pages": [letters(" ".join([page.text, *page.values("href")])) for page in pages],
            "RDF": [letters(" ".join(stated))],
        }
        for field in record.get_fields(*ATTRIBUTES, *SOURCES):
            for code, value in (subfield for subfield in field if subfield.code.isalpha()):
                total += 1
                for form, copies in texts.items():
                    if not all(letters(value) in text for text in copies):
                        missing[form].append(f"{field.tag} ${code} {value}")
    return total, missing


def test_every_source_and_attribute_is_on_the_pages_and_in_the_rdf(described):
    total, missing = share_shown(described.folder.with_name("library.mrc"), described.folder)
    assert total > 25
    assert not [line for lines in missing.values() for line in lines if HOSTILE not in line]


def test_the_lc_sample_shows_its_sources_and_attributes(tmp_path):
    source = shared("samples/lc-authorities-100-utf8.mrc")
    run("publish", source, "--all-kinds", "-o", tmp_path / "site", check=True)
    total, missing = share_shown(source, tmp_path / "site")
    assert total > 500
    assert all(len(lines) <= 0.02 * total for lines in missing.values()), missing
