"""Made-up MARC authority records: `python benchmarks/records.py COUNT FILE.mrc`.

They are as long as those of the Library of Congress, about 900 bytes, and have the same fields.
"""

import sys
from pathlib import Path

from names import people
from pymarc import Field, Record, Subfield


def field(tag, indicators, **subfields):
    return Field(tag, list(indicators), [Subfield(*pair) for pair in subfields.items()])


def authority(number, forenames, surnames):
    lccn, born = f"n {number:09} ", 1800 + number % 190
    dates, name = f"{born}-{born + 30}", f"{forenames} {surnames}"
    record = Record(leader="00000cz  a2200000n  4500")
    record.add_field(
        Field("001", data=lccn),
        Field("003", data="DLC"),
        Field("005", data="20200312073105.0"),
        Field("008", data="850102n| azannaabn          |a aaa      "),
        field("010", "  ", a=lccn),
        field("035", "  ", a=f"(OCoLC)oca{number:08}"),
        field("040", "  ", a="DLC", b="eng", e="rda", c="DLC", d="SpMaBN"),
        field("046", "  ", f=f"{born}-03-02", g=f"{born + 30}-11-18"),
        field("100", "1 ", a=f"{surnames}, {forenames},", d=dates),
        field("370", "  ", a="Valladolid (Spain)", b="Lima (Peru)"),
        field("374", "  ", a="Historians"),
        field("377", "  ", a="spa"),
        field("400", "1 ", a=f"{surnames}, {forenames[0]}.", q=f"({forenames}),", d=dates),
        field("400", "0 ", w="nnaa", a=f"{name},", d=dates),
        field("670", "  ", a=f"Historia de la imprenta, {born + 25}:", b=f"title page ({name})"),
        field("670", "  ", a="Diccionario biográfico, 2011:", b=f"({name}; born 2 March {born})"),
        field("675", "  ", a="Catálogo colectivo del patrimonio bibliográfico español, 1988"),
        field("678", "0 ", a=f"{name} wrote on the history of printing in Spain and Peru."),
    )
    return record


def write_records(path, count):
    with Path(path).open("wb") as file:
        for number, (_, forenames, surnames, *_) in enumerate(people(count)):
            file.write(authority(number, forenames, surnames).as_marc())


if __name__ == "__main__":
    write_records(sys.argv[2], int(sys.argv[1]))
