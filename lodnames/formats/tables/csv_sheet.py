"""The review sheet as CSV, in UTF-8."""

import codecs
import csv
from collections.abc import Iterable
from typing import BinaryIO

from lodnames.authority.dataset import Dataset
from lodnames.formats.tables.cells import guard
from lodnames.formats.tables.sheet import render, render_refusal, table

__all__ = ["render", "render_refusal", "write", "write_table"]


def write_table(rows: Iterable[Iterable[str]], stream: BinaryIO) -> None:
    csv.writer(codecs.getwriter("utf-8")(stream)).writerows(map(guard, row) for row in rows)


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    write_table(table(pieces), stream)
