"""How often lodnames and nameparser find a name's entry element, and how well lodnames knows it.

Each list is a TSV file with the columns convention, name, surnames and heading (which is empty in
a register). The tables are printed as Markdown. docs/figures.md says what each column means.
"""

import argparse
import csv
import hashlib
import json
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from itertools import dropwhile, pairwise
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import NamedTuple

from lodnames.text import fold

# Sources differ on which side of the comma these stand. The list is the benchmark's own, so that
# the measure does not move with the conventions that it measures.
PARTICLE = re.compile("d|d[aeio]|d[aeo]s|del|dels|der|el|l|la|l[aeo]s|s|sa|ses|v[ao]n")
BANDS = (0, 0.6, 0.8, 0.9, 0.96, 0.995, 1)
PEER_PACKS = ("es", "es_ar")


class Sample(NamedTuple):
    convention: str
    name: str
    surnames: str
    heading: str


class Verdict(NamedTuple):
    entry: bool
    exact: bool | None  # None where the source gives no heading
    flagged: bool
    confidence: float


def read_list(path: Path) -> list[Sample]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval="")
        if missing := set(Sample._fields) - set(rows.fieldnames or ()):
            sys.exit(f"{path}: lacks the columns {', '.join(sorted(missing))}")
        return [Sample(*(row[column] for column in Sample._fields)) for row in rows]


def plain_words(text: str) -> list[str]:
    return re.findall("[a-z]+", fold(text))


def is_held_out(name: str) -> bool:
    """True of a third of all names, and of the same third in every list. No fit sees them."""
    return hashlib.sha256(" ".join(plain_words(name)).encode()).digest()[0] % 3 == 0


def entry_element(surnames: str) -> list[str]:
    words = plain_words(surnames)
    return list(dropwhile(PARTICLE.fullmatch, words)) or words[-1:]


def retyped(sample: Sample, form: str) -> Sample:
    """Type the name with its surnames first, and then its forenames or only their initials."""
    before, surnames, after = re.split(
        f"(?i)({re.escape(sample.surnames)}|$)", sample.name, maxsplit=1
    )
    forenames = f"{before} {after}".split()
    if form == "initials":
        forenames = ["".join(f"{word[0]}." for word in forenames if word[0].isupper())]
    return sample._replace(name=" ".join([surnames or sample.surnames, *forenames]), heading="")


def convert(samples: list[Sample], options: list[str]) -> list[dict]:
    """What the command makes of each name. It is shown nothing but the name and the convention."""
    with TemporaryDirectory() as folder:
        names = Path(folder, "names.csv")
        with names.open("w", encoding="utf-8", newline="") as file:
            rows = [(f"n{at}", s.convention, s.name) for at, s in enumerate(samples)]
            csv.writer(file).writerows([("id", "convention", "name"), *rows])
        command = [sys.executable, "-m", "lodnames", "convert", names, "--to", "jsonl", *options]
        done = subprocess.run(command, capture_output=True)
    results = [json.loads(line) for line in done.stdout.splitlines()]
    if len(results) != len(samples):
        sys.exit(f"lodnames convert failed: {done.stderr.decode()}")
    return results


def judge(sample: Sample, result: dict) -> Verdict:
    heading = result["heading"] or ""
    return Verdict(
        entry=entry_element(heading.split(",")[0]) == entry_element(sample.surnames),
        exact=heading == sample.heading if sample.heading else None,
        flagged=bool(result["review"]),
        confidence=result["confidence"] or 0,
    )


def peer_hits(samples: list[Sample]) -> list[bool]:
    """Whether nameparser finds each entry element, with the pack that suits this list best."""
    from nameparser import locales, parser_for

    parsers = [parser_for(locales.get(pack)) for pack in PEER_PACKS]
    by_pack = [
        [entry_element(parser.parse(s.name).family) == entry_element(s.surnames) for s in samples]
        for parser in parsers
    ]
    return max(by_pack, key=sum)


def percent(values: Iterable[float | None]) -> str:
    known = [value for value in values if value is not None]
    return f"{100 * fmean(known):.1f}" if known else "-"


def accuracy_row(label: str, verdicts: list[Verdict], peer: list[bool]) -> list[str]:
    return [
        label,
        f"{len(verdicts):,}",
        percent(peer),
        percent(verdict.entry for verdict in verdicts),
        percent(verdict.exact for verdict in verdicts),
        percent(verdict.flagged for verdict in verdicts),
        percent(verdict.entry for verdict in verdicts if not verdict.flagged),
    ]


def reliability_rows(verdicts: list[Verdict]) -> list[list[str]]:
    rows = []
    for low, high in pairwise(BANDS):
        band = [v for v in verdicts if low <= v.confidence < high or v.confidence == high == 1]
        claimed, right = percent(v.confidence for v in band), percent(v.entry for v in band)
        rows.append([f"{low:g} to {high:g}", f"{len(band):,}", claimed, right])
    return rows


def print_table(header: Sequence[str], rows: list[list[str]]) -> None:
    for cells in (header, ["---", *["--:"] * (len(header) - 1)], *rows):
        print("|", " | ".join(cells), "|")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="+", type=Path, metavar="LIST.tsv")
    parser.add_argument("--held-out", action="store_true", help="only names that no fit has seen")
    parser.add_argument("--style", help="passed on to lodnames convert")
    parser.add_argument(
        "--form", choices=["surnames-first", "initials"], help="retype each name in this form"
    )
    arguments = parser.parse_args()
    options = ["--style", arguments.style] if arguments.style else []

    rows, groups = [], {label: ([], []) for label in ("catalogues", "registers", "all")}
    for path in arguments.lists:
        # Converted whole, since its style is learnt from its names (never from their answers).
        whole = read_list(path)
        typed = [retyped(s, arguments.form) for s in whole] if arguments.form else whole
        triples = zip(whole, typed, convert(typed, options), strict=True)
        kept = [pair for s, *pair in triples if is_held_out(s.name) or not arguments.held_out]
        if kept:
            verdicts, peer = [judge(*pair) for pair in kept], peer_hits([s for s, _ in kept])
            rows.append(accuracy_row(path.stem, verdicts, peer))
            for label in ("catalogues" if whole[0].heading else "registers", "all"):
                groups[label][0].extend(verdicts)
                groups[label][1].extend(peer)
    rows += [accuracy_row(label, *group) for label, group in groups.items() if group[0]]
    print_table(["List", "Names", "nameparser entry", "Entry", "Exact", "Flagged", "Trusted"], rows)
    reliability = reliability_rows(groups["all"][0])
    print_table(["Confidence", "Names", "Mean confidence", "Entry"], reliability)


if __name__ == "__main__":
    main()
