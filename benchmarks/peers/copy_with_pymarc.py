"""Read each record of a MARC file with pymarc, and write it again."""

import sys
from pathlib import Path

from pymarc import MARCReader

with Path(sys.argv[1]).open("rb") as source, Path(sys.argv[2]).open("wb") as copy:
    for record in MARCReader(source):
        copy.write(record.as_marc())
