"""The cost of a whole process, from its start to its end."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

LODNAMES = str(Path(sys.executable).with_name("lodnames"))
_MEGABYTE = 1 << (20 if sys.platform == "darwin" else 10)  # in the unit of ru_maxrss


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def cost_of(*command):
    """Exit 1 is allowed: among made-up names, a few are refused."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    # An installed package has its bytecode, and so must one that runs from a checkout.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    process = subprocess.Popen(list(map(str, command)), env=environment, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1 if command[0] == LODNAMES else 0):
        sys.exit(f"exit {process.returncode} from: {' '.join(map(str, command))}")
    seconds = time.perf_counter() - start
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / _MEGABYTE)
