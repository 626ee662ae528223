"""What several test modules need: the real command, and the reference material if it is there."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def shared(relative):
    """A file of the reference material that lies beside the checkout; else the test is skipped."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"the reference material is absent: ../shared/{relative}")
    return path


def read_tsv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def command(*arguments):
    return [sys.executable, "-m", "lodnames", *map(str, arguments)]


def run(*arguments, **options):
    """Run the command in a process of its own. No input may make it show a traceback."""
    done = subprocess.run(command(*arguments), capture_output=True, encoding="utf-8", **options)
    assert "Traceback" not in done.stderr
    return done
