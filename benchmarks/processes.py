"""The cost of whole processes, from their start to their end."""

import os
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

LODNAMES = str(Path(sys.executable).with_name("lodnames"))
TURN = 0.25  # seconds
_MEGABYTE = 1 << (20 if sys.platform == "darwin" else 10)  # in the unit of ru_maxrss


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


class Run:
    """A command that runs only in its turns, together with any processes that it starts."""

    def __init__(self, command):
        self.command, self.process, self.seconds = list(map(str, command)), None, 0.0

    def take_turn(self, seconds=None):
        """Its cost, if it ends within this turn."""
        start = time.perf_counter()
        if self.process:
            os.killpg(self.process.pid, signal.SIGCONT)
        else:
            self._start()
        ended = select.select([self._lifeline], [], [], seconds)[0]
        if not ended:
            os.killpg(self.process.pid, signal.SIGSTOP)
            self.seconds += time.perf_counter() - start
            return None
        _, status, usage = os.wait4(self.process.pid, 0)
        self.seconds += time.perf_counter() - start
        self.process.returncode = os.waitstatus_to_exitcode(status)
        os.close(self._lifeline)
        # Exit 1 is allowed to us: among made-up names, a few may be refused.
        if self.process.returncode not in (0, int(Path(self.command[0]).name == "lodnames")):
            sys.exit(f"exit {self.process.returncode} from: {' '.join(self.command)}")
        return Cost(self.seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / _MEGABYTE)

    def _start(self):
        self._lifeline, its_end = os.pipe()  # which closes when the process ends
        self.process = subprocess.Popen(
            self.command,
            # An installed package has its bytecode, and so must one that runs from a checkout.
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[its_end],
            start_new_session=True,
        )
        os.close(its_end)

    def abandon(self):
        if self.process and self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            os.close(self._lifeline)


def cost_of(*command):
    return side_by_side(command, turn=None)[0]


def side_by_side(*commands, rounds=1, turn=TURN):
    """The mean cost of each command, with each run at least `rounds` times.

    They take short turns, each with the machine to itself, so a machine whose speed drifts slows
    them all alike. One that ends early starts again, until the slowest has had its rounds.
    """
    runs, costs = dict(enumerate(map(Run, commands))), [[] for _ in commands]
    try:
        while runs:
            for side, run in list(runs.items()):
                if cost := run.take_turn(turn):
                    costs[side].append(cost)
                    del runs[side]
                    if min(map(len, costs)) < rounds:
                        runs[side] = Run(run.command)
    finally:
        for run in runs.values():
            run.abandon()
    return [Cost(*map(fmean, zip(*side, strict=True))) for side in costs]
