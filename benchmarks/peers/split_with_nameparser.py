"""nameparser with its Spanish pack on the names of a CSV file. It splits, and writes nothing."""

import csv
import sys
from pathlib import Path

from nameparser import locales, parser_for

parser = parser_for(locales.ES)
with Path(sys.argv[1]).open(encoding="utf-8", newline="") as file:
    for row in csv.DictReader(file):
        parser.parse(row["name"])
