"""The two engines on the same shapes and records: `python benchmarks/validation.py [RECORDS]`.

Each run is `lodnames validate` in a process of its own, from its start to its report. The fast
engine also gets ten times the records, to show that its time is linear.
"""

import json
import sys
import tempfile
from pathlib import Path

from names import write_names
from processes import LODNAMES, cost_of


def authority_file(folder, count):
    names, records = Path(folder, f"{count}.csv"), Path(folder, f"{count}.nt")
    write_names(names, count)
    cost_of(LODNAMES, "convert", names, "-o", records, "--no-validate")
    return records


def measure(path, engine):
    """Prints one line, and returns the records per CPU second and the faults."""
    report = path.with_suffix(".json")
    cost = cost_of(LODNAMES, "validate", path, "--engine", engine, "--format", "json", "-o", report)
    found = json.loads(report.read_text("utf-8"))
    seconds, records = cost.cpu_seconds, found["records"]
    print(
        f"{engine:8} {records:>9,} records {seconds:8.1f} CPU s {records / seconds:7,.0f} a second "
        f"{cost.megabytes:6,.0f} MB",
        flush=True,
    )
    return records / seconds, found["faults"]


def main(count=10_000):
    with tempfile.TemporaryDirectory() as folder:
        small = authority_file(folder, count)
        fast, faults = measure(small, "fast")
        tenfold, _ = measure(authority_file(folder, 10 * count), "fast")
        reference, reference_faults = measure(small, "pyshacl")
    print(f"fast / pySHACL: {fast / reference:.1f} times the speed (target: 30)")
    print(f"ten times the records: {10 * fast / tenfold:.1f} times the time (linear: 10)")
    print(f"same faults: {faults == reference_faults} ({len(faults):,})")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
