"""MARC records that are made and read by other programs than lodnames."""

import io
import os
import shutil
import subprocess

import pytest
from pymarc import Field, MARCReader, Record, Subfield, parse_xml_to_array, record_to_xml


def record(*lines, leader="00000nz  a2200000n  4500"):
    """From lines such as "100 1  $aGil, Ana"."""
    made = Record(leader=leader)
    for line in lines:
        if line < "010":
            made.add_field(Field(line[:3], data=line[4:]))
        else:
            subfields = [Subfield(part[0], part[1:]) for part in line.split("$")[1:]]
            made.add_field(Field(line[:3], list(line[4:6]), subfields))
    return made


def person(id, name="Gil, Ana"):
    return record(f"001 {id}", f"100 1  $a{name}")


def iso2709(*records):
    return b"".join(each.as_marc() for each in records)


def marcxml(*records):
    body = b"\n".join(map(record_to_xml, records))
    return b'<collection xmlns="http://www.loc.gov/MARC21/slim">%b</collection>' % body


def parsed(data):
    """Return the records of a file in ISO 2709 or XML, as pymarc reads them."""
    if data.lstrip().startswith(b"<"):
        return parse_xml_to_array(io.BytesIO(data))
    return list(MARCReader(data, force_utf8=True))


def lines(marc):
    """Return the fields of a record in the form that `record` takes."""
    return [
        f"{field.tag} {field.data}"
        if field.is_control_field()
        else f"{field.tag} {''.join(field.indicators)} "
        + "".join(f"${code}{text}" for code, text in field.subfields)
        for field in marc.fields
    ]


def dumped_by_yaz(path):
    """Return the lines of each record, leader first, as yaz-marcdump shows them."""
    if not shutil.which("yaz-marcdump") and not os.environ.get("CI"):
        pytest.skip("yaz-marcdump is not installed")
    syntax = "marcxml" if path.read_bytes().lstrip().startswith(b"<") else "marc"
    done = subprocess.run(["yaz-marcdump", "-i", syntax, path], capture_output=True, check=True)
    return [each.split("\n") for each in done.stdout.decode().split("\n\n") if each.strip()]
