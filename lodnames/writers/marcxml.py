"""MARC 21 authority records in MARCXML, one to a line."""

from collections.abc import Iterable
from typing import BinaryIO
from xml.etree import ElementTree

from pymarc import marcxml

from lodnames.authority.record import Authority
from lodnames.rows import Row
from lodnames.writers.dataset import Dataset
from lodnames.writers.marc import marc_record


def render(record: Authority, row: Row, dataset: Dataset) -> bytes:
    element = marcxml.record_to_xml_node(marc_record(record, dataset))
    return ElementTree.tostring(element, encoding="unicode").encode() + b"\n"


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write(f'<collection xmlns="{marcxml.MARC_XML_NS}">\n'.encode())
    stream.writelines(pieces)
    stream.write(b"</collection>\n")
