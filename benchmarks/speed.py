"""lodnames beside each peer, on the same work in one run. `make benchmark` sets it up and runs it.

Every figure is of whole processes, which take short turns at the machine: see processes.py.
"""

import argparse
import csv
import filecmp
import json
import logging
import shlex
import sys
import tempfile
from pathlib import Path

from names import write_names
from peers import ready_split
from processes import LODNAMES, cost_of, side_by_side
from records import write_records

from lodnames.text import unaccented

PEERS = Path(__file__).parent / "peers"
LONG_TURN = 1  # seconds: processes that wake together take a moment to find a core each


class Bench:
    def __init__(self, folder, rows, rounds, morph_kgc, release):
        self.release = release
        self.folder, self.rows, self.rounds, self.morph_kgc = folder, rows, rounds, morph_kgc
        self.names = folder / "names.csv"
        write_names(self.names, rows)

    def convert(self, output, *options):
        return LODNAMES, "convert", self.names, "-o", self.folder / output, *options

    def compare(self, measure, *commands, **options):
        costs = side_by_side(*commands, **{"rounds": self.rounds} | options)
        return [getattr(cost, measure) for cost in costs]

    def require_same(self, first, *others):
        for other in others:
            if not filecmp.cmp(self.folder / first, self.folder / other, shallow=False):
                sys.exit(f"{other} has other bytes than {first}")

    def lines(self, name):
        with (self.folder / name).open("rb") as file:
            return sum(1 for _ in file)


def headings(bench):
    peer = sys.executable, PEERS / "split_with_nameparser.py", bench.names
    ours, theirs = bench.compare("cpu_seconds", bench.convert("out.jsonl"), peer)
    rates = f"{bench.rows / ours:,.0f} against {bench.rows / theirs:,.0f} names a CPU second"
    yield "Headings and variants / nameparser", theirs / ours, ">=", 4, rates


def triples(bench):
    split, folder = bench.folder / "split.csv", bench.folder
    cost_of(*bench.convert("out.jsonl"))
    with (
        (folder / "out.jsonl").open("rb") as results,
        split.open("w", encoding="utf-8", newline="") as file,
    ):
        writer = csv.DictWriter(file, ready_split.COLUMNS, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(
            map(_ready_split, filter(lambda r: r["heading"], map(json.loads, results)))
        )
    (folder / "mapping.ttl").write_text(ready_split.rml(split))
    (folder / "morph.ini").write_text(
        f"[CONFIGURATION]\noutput_file={folder / 'morph.nt'}\nnumber_of_processes=1\n"
        f"[names]\nmappings={folder / 'mapping.ttl'}\n"
    )
    seconds = bench.compare(
        "cpu_seconds",
        bench.convert("ours.nt", "--no-validate"),
        (bench.morph_kgc, "-m", "morph_kgc", folder / "morph.ini"),
        (sys.executable, PEERS / "ready_split.py", split, folder / "bare.nt"),
    )
    counts = [bench.lines(name) for name in ("ours.nt", "morph.nt", "bare.nt")]
    ours, morph, bare = (count / time for count, time in zip(counts, seconds, strict=True))
    detail = (
        f"{ours:,.0f} against {morph:,.0f} triples a CPU second ({counts[0]:,} and {counts[1]:,}); "
        f"{ours / bare:.0%} of a bare loop's {bare:,.0f}"
    )
    yield "N-Triples / morph-kgc", ours / morph, ">=", 2, detail


def _ready_split(result):
    direct = f"{result['forenames']} {result['surnames']}"
    variant = next(iter(result["variants"]), direct)
    rule = result["rule"].partition("#")[2]
    return result | {
        "variant": variant,
        "direct": direct,
        "plain": unaccented(result["heading"]),
        "rule": rule,
    }


def validation(bench):
    checked, unchecked = bench.compare(
        "seconds", bench.convert("a.ttl"), bench.convert("b.ttl", "--no-validate")
    )
    yield (
        "Validated / --no-validate",
        checked / unchecked,
        "<=",
        3,
        f"{checked:.1f} s against {unchecked:.1f} s",
    )


def release(bench):
    """Compare validated Turtle with an earlier release, whose command --release names."""
    if bench.release:
        earlier = bench.release, *bench.convert("earlier.ttl")[1:]
        ours, theirs = bench.compare("cpu_seconds", bench.convert("a.ttl"), earlier)
        detail = f"{ours:.1f} against {theirs:.1f} CPU s"
        yield "Validated Turtle / release 1", ours / theirs, "<=", 1.33, detail


def jobs(bench):
    """Two conversions at once, which share nothing, show what the machine's two cores can give."""
    apart = (shlex.join(map(str, bench.convert(f"{n}.ttl"))) for n in ("left", "right"))
    one, two, pair = bench.compare(
        "seconds",
        *(bench.convert(f"{n}.ttl", "--jobs", n) for n in (1, 2)),
        ("sh", "-c", " & ".join([*apart, "wait"])),
        turn=LONG_TURN,
    )
    bench.require_same("1.ttl", "2.ttl", "left.ttl", "right.ttl")
    yield (
        "--jobs 2 / --jobs 1",
        one / two,
        ">=",
        1.7,
        f"{two:.1f} s against {one:.1f} s, the same bytes; the machine gives {2 * one / pair:.2f}",
    )


def cluster(bench):
    """The command's own process is all that a cluster cannot speed up."""
    from distributed import LocalCluster

    alone = cost_of(*bench.convert("alone.ttl"))
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as workers:
        shared = cost_of(*bench.convert("shared.ttl", "--scheduler", workers.scheduler_address))
    detail = (
        f"{shared.seconds:.1f} s against {alone.seconds:.1f} s; the command itself used "
        f"{shared.cpu_seconds:.1f} CPU s against {alone.cpu_seconds:.1f}"
    )
    yield "Two Dask workers / --jobs 1", alone.seconds / shared.seconds, ">=", 1, detail


def scale(bench):
    many = bench.folder / "many.csv"
    write_names(many, 10 * bench.rows)
    small, large, shared = side_by_side(
        bench.convert("small.ttl"),
        *(
            (LODNAMES, "convert", many, "-o", bench.folder / f"large{n}.ttl", "--jobs", n)
            for n in (1, 2)
        ),
        turn=LONG_TURN,
    )
    bench.require_same("large1.ttl", "large2.ttl")
    times = (
        f"{large.seconds:.0f} s against {small.seconds:.0f} s; {_distinct_share(many):.0%} distinct"
    )
    yield (
        f"{10 * bench.rows:,} rows / {bench.rows:,}",
        large.seconds / small.seconds,
        "<=",
        11,
        times,
    )
    yield (
        "Its peak memory, MB",
        large.megabytes,
        "<=",
        500,
        f"{small.megabytes:.0f} MB for the smaller",
    )
    times = f"{shared.seconds:.0f} s against {large.seconds:.0f} s, the same bytes"
    yield "--jobs 2 / --jobs 1 on those", large.seconds / shared.seconds, ">=", 1.7, times


def records(bench):
    """Convert an authority file from MARC to MARC, with validation, at two sizes."""
    small, large, count = bench.folder / "small.mrc", bench.folder / "large.mrc", bench.rows
    write_records(small, count)
    write_records(large, 10 * count)
    copy = sys.executable, PEERS / "copy_with_pymarc.py", small, bench.folder / "copy.mrc"
    few, peer = side_by_side((LODNAMES, "convert", small, "-o", f"{small}.mrc"), copy)
    many = cost_of(LODNAMES, "convert", large, "-o", f"{large}.mrc")  # too long to take turns
    detail = (
        f"{many.cpu_seconds:.0f} against {few.cpu_seconds:.0f} CPU s; pymarc copies the smaller "
        f"in {peer.cpu_seconds:.1f}; {small.stat().st_size / count:.0f} bytes a record"
    )
    ratio = many.cpu_seconds / few.cpu_seconds
    yield f"{10 * count:,} MARC records / {count:,}", ratio, "<=", 11, detail
    detail = f"{few.megabytes:.0f} MB for the smaller"
    yield "Their peak memory, MB", many.megabytes, "<=", 500, detail


def start(bench):
    commands = (
        (LODNAMES, "heading", "Gabriel García Márquez"),
        (sys.executable, "-c", "import rdflib"),
    )
    ours, theirs = bench.compare("seconds", *commands, rounds=7 * bench.rounds)
    yield (
        "lodnames heading / import rdflib",
        ours / theirs,
        "<=",
        1.5,
        f"{ours:.2f} s against {theirs:.2f} s",
    )


def _distinct_share(path):
    with path.open(encoding="utf-8", newline="") as file:
        names = [row["name"] for row in csv.DictReader(file)]
    return len(set(names)) / len(names)


WORKS = {
    work.__name__: work
    for work in (headings, triples, validation, release, jobs, cluster, scale, records, start)
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("works", nargs="*", metavar="WORK", help=f"of {', '.join(WORKS)}; else all")
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=2)
    parser.add_argument("--morph-kgc", default=".venv-morph-kgc/bin/python", metavar="PYTHON")
    parser.add_argument("--release", metavar="COMMAND", help="the lodnames of commit 0f7e76c")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(
            Path(folder), arguments.rows, arguments.rounds, arguments.morph_kgc, arguments.release
        )
        print(f"{arguments.rows:,} names, {_distinct_share(bench.names):.0%} of them distinct")
        for name in arguments.works or WORKS:
            for what, figure, sign, target, detail in WORKS[name](bench):
                met = figure >= target if sign == ">=" else figure <= target
                verdict = f"({sign} {target}: {'met' if met else 'MISSED'})"
                print(f"{what:36} {figure:7.2f} {verdict:17} {detail}", flush=True)


if __name__ == "__main__":
    main()
