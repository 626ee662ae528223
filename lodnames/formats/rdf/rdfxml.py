"""RDF/XML, converted from N-Triples as they stream by."""

from collections.abc import Iterable
from itertools import chain
from typing import BinaryIO

import pyoxigraph
from pyoxigraph import RdfFormat

from lodnames.authority.dataset import Dataset
from lodnames.formats.rdf.ntriples import render, serialise
from lodnames.formats.rdf.statements import describe_dataset
from lodnames.rdf.namespaces import PREFIXES

__all__ = ["render", "write"]


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    pieces = chain([serialise([describe_dataset(dataset)])], pieces)
    triples = (t for piece in pieces for t in pyoxigraph.parse(piece, RdfFormat.N_TRIPLES))
    pyoxigraph.serialize(triples, stream, RdfFormat.RDF_XML, prefixes=PREFIXES)
    stream.write(b"\n")
