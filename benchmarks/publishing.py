"""Measure the CPU time and the memory of `lodnames publish`, beside an earlier release.

    git worktree add ../release-1 0f7e76c
    python -m venv ../release-1/.venv && ../release-1/.venv/bin/pip install ../release-1
    python benchmarks/publishing.py --release ../release-1

It exits with 1 if a target is missed. A site of 100,000 records takes about 6 GB of disk.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from processes import LODNAMES, TURN, Run, cost_of

MOST_CPU_SHARE = 2 / 3  # of the release's, on the same names
MOST_MEGABYTES = 500


def arguments():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--release", type=Path, help="a checkout of 0f7e76c that has a .venv")
    parser.add_argument("--names", type=int, default=100_000, help="how many plain names")
    parser.add_argument("--records", type=int, default=100_000, help="how many MARC records")
    parser.add_argument("--jobs", type=int, default=2, help="for the run with --jobs; 1 skips it")
    return parser.parse_args()


def made_up(script, count, path):
    """Another process makes the input, because a child's peak memory counts its parent's."""
    cost_of(sys.executable, Path(__file__).with_name(script), count, path)
    return path


def report(label, cost):
    """Print one run, and tell whether it kept within the memory."""
    figures = f"{cost.seconds:7.1f} s {cost.cpu_seconds:7.1f} s of CPU {cost.megabytes:5.0f} MB"
    print(f"{label:<34}{figures}", flush=True)
    return cost.megabytes < MOST_MEGABYTES


def measure_names(options, folder):
    """Yield whether each target is met."""
    names, site = made_up("names.py", options.names, folder / "names.csv"), folder / "site"
    ours, label = [LODNAMES, "publish", names, "-o", site], f"{options.names:,} names"
    if options.release:
        release = options.release / ".venv/bin/lodnames"
        # It must not import this checkout, and it too may refuse a few names and exit with 1.
        shell = ["sh", "-c", 'unset PYTHONPATH; "$@"; [ $? -le 1 ]', "sh"]
        theirs = [*shell, release, "publish", names, "-o", folder / "earlier"]
        now, before = once_each(ours, theirs)
        report(f"{label}, the release", before)
        yield report(label, now)
        share = now.cpu_seconds / before.cpu_seconds
        print(f"That is {share:.2f} of the release's CPU time; the target is {MOST_CPU_SHARE:.2f}.")
        yield share <= MOST_CPU_SHARE
        shutil.rmtree(folder / "earlier")
    else:
        yield report(label, cost_of(*ours))
    yield report(f"{label}, published again", cost_of(*ours))
    shutil.rmtree(site)
    if options.jobs > 1:
        yield report(f"{label}, --jobs {options.jobs}", cost_of(*ours, "--jobs", options.jobs))
        shutil.rmtree(site)


def once_each(*commands):
    """Run the commands in turns. A second round would find a site there, and have less to do."""
    runs, costs = list(map(Run, commands)), {}
    try:
        while len(costs) < len(runs):
            for run in runs:
                if run not in costs and (cost := run.take_turn(TURN)):
                    costs[run] = cost
    finally:
        for run in runs:
            run.abandon()
    return [costs[run] for run in runs]


def measure_records(options, folder):
    records = made_up("records.py", options.records, folder / "records.mrc")
    cost = cost_of(LODNAMES, "publish", records, "-o", folder / "site")
    yield report(f"{options.records:,} MARC records", cost)


def main():
    options, met = arguments(), []
    with tempfile.TemporaryDirectory() as folder:
        met += measure_names(options, Path(folder)) if options.names else ()
        met += measure_records(options, Path(folder)) if options.records else ()
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
