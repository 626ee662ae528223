"""What a record takes from the links and the facts of its row."""

import json

import pytest

from lodnames import RefusedNameError
from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.formats.reading import read_mappings
from lodnames.model import Fact
from tests.support import converted

ORCID, ISNI = "https://orcid.org/0000-0002-1825-0097", "https://isni.org/isni/0000000121032683"
THEIRS = """<http://x.org/1> <http://www.w3.org/2004/02/skos/core#prefLabel> "Paz, Ana" ;
    <http://www.w3.org/2004/02/skos/core#exactMatch> <https://viaf.org/es/viaf/1>,
        <https://orcid.org/0000-0002-1825-0098> ."""


def record_of(name="Ana Paz", **cells):
    return cataloguer_for(Settings()).catalogue(next(read_mappings([{"name": name, **cells}])))


def reasons(record):
    return [flag.reason for flag in record.flags]


@pytest.mark.parametrize(
    ("cell", "links", "flags"),
    [
        ("ORCID 0000-0002-1825-0097 | isni:0000000121032683", (ISNI, ORCID), []),
        ("0000-0002-1825-0097", (ORCID,), ["UnclearRegistry"]),
        ("0000 0001 2103 2683", (ISNI,), ["UnclearRegistry"]),
        ("0000 0001 2103 2684", (), ["WrongCheckDigit"]),
        ("https://isni.org/isni/0000000121032684", (), ["WrongCheckDigit"]),
        ("https://orcid.org/0000-0002-1825-009", (), ["MalformedIdentifier"]),
        ("VIAF: 1.2E+21", (), ["MalformedIdentifier"]),
        ("VIAF: #DIV/0!", (), ["MalformedIdentifier"]),
    ],
)
@pytest.mark.parametrize("heading", ["", "Paz, Ana"])
def test_an_identifier_is_checked(cell, links, flags, heading):
    record = record_of(same_as=cell, heading=heading)
    assert (record.identities, reasons(record)) == (links, flags)


def test_a_bare_number_is_refused_with_the_remedy():
    with pytest.raises(RefusedNameError, match='write "VIAF 12345"'):
        record_of(same_as="12345")


def test_each_header_names_its_own_registry(read):
    table = "name,ISNI,id_viaf\nAna Paz,0000-0001-2103-2683,7.0|Q1\nEva Gil,121032683,NULL\n"
    rows = read(table, columns=["same_as=ISNI", "identities=id_viaf"])
    ana, eva = map(cataloguer_for(Settings()).catalogue, rows)
    assert ana.identities == ("http://viaf.org/viaf/7", "http://www.wikidata.org/entity/Q1", ISNI)
    assert (ana.flags, eva.identities, reasons(eva)) == ((), (), ["MalformedIdentifier"])


def test_an_existing_record_keeps_its_links_as_they_are_spelled(read):
    (source,) = read(THEIRS, "theirs.ttl")
    record = cataloguer_for(Settings()).catalogue(source)
    assert record.identities == (
        "https://orcid.org/0000-0002-1825-0098",
        "https://viaf.org/es/viaf/1",
    )
    sheet = read(converted([source], "csv")[0], "sheet.csv")
    assert b"<http://viaf.org/viaf/1>" not in converted([source, *sheet], "nt")[0]


def test_a_text_becomes_one_line_and_keeps_its_punctuation():
    record = record_of(biography=" Poeta\r\n\u2014de Li\u0301ma\u2014\x0b\x00y\tmédica. ")
    assert record.facts == (Fact("biography", "Poeta \u2014de Líma\u2014 y médica."),)


@pytest.mark.parametrize(("letters", "flags"), [(4500, []), (4501, ["TextTooLong"])])
def test_a_text_must_fit_a_marc_field(letters, flags):
    record = record_of(biography="ñ" * letters)
    assert (len(record.facts), reasons(record)) == (0 if flags else 1, flags)


@pytest.mark.parametrize(
    "cells", [{"name": "Borja", "kind": "family"}, {"name": "Borja (Familia)"}]
)
def test_a_family_has_a_history_but_no_occupation(cells):
    record = record_of(**cells, biography="De Játiva.", occupation="Papas")
    assert record.facts == (Fact("history", "De Játiva."),)
    assert "occupation" in record.review[-1]


def test_a_faulty_link_in_a_row_that_edits_a_record_is_flagged(read):
    (source,) = read(THEIRS, "theirs.ttl")
    rows = read("id,name,same_as\n1,Ana Paz,ISNI 0000 0001 2103 2684\n")
    last = json.loads(converted([source, *rows])[0].splitlines()[-1])
    assert "check digit" in " ".join(last["review"])
