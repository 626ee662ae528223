"""The two engines on the same shapes and records: `python benchmarks/validation.py [RECORDS]`.

Each run is `lodnames validate` in a process of its own, from its start to its report. The fast
engine also gets ten times the records, to show that its time is linear.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from names import write_names

LODNAMES = [sys.executable, "-m", "lodnames"]
MEGABYTE = 1 << (20 if sys.platform == "darwin" else 10)  # in the unit of ru_maxrss


def authority_file(folder, count):
    names, records = Path(folder, f"{count}.csv"), Path(folder, f"{count}.nt")
    write_names(names, count)
    arguments = ["convert", names, "-o", records, "--no-validate"]
    subprocess.run([*LODNAMES, *arguments], stderr=subprocess.DEVNULL)
    return records


def measure(path, engine):
    """Prints one line, and returns the records per CPU second and the faults."""
    report = path.with_suffix(".json")
    arguments = ["validate", path, "--engine", engine, "--format", "json", "-o", report]
    process = subprocess.Popen([*LODNAMES, *arguments], stderr=subprocess.DEVNULL)
    usage = os.wait4(process.pid, 0)[2]
    found = json.loads(report.read_text("utf-8"))
    report.unlink()
    seconds, records = usage.ru_utime + usage.ru_stime, found["records"]
    print(
        f"{engine:8} {records:>9,} records {seconds:8.1f} CPU s {records / seconds:7,.0f} a second "
        f"{usage.ru_maxrss / MEGABYTE:6,.0f} MB",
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
