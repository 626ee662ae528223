import multiprocessing
import subprocess
import sys

import pytest

from lodnames.conversion.workers import open_workers

# One worker prints and stays busy. All of them hold the parent's standard output open.
PARENT = """
import multiprocessing, signal
from lodnames.conversion.workers import open_workers
multiprocessing.set_start_method({method!r})
{preparation}
with open_workers(3) as workers:
    list(workers.map(exec, ["import time; print(1, flush=True); time.sleep(60)"]))
"""


@pytest.mark.parametrize(
    ("method", "preparation"),
    [("fork", ""), ("fork", "del signal.setitimer"), ("spawn", ""), ("forkserver", "")],
)
def test_no_worker_outlives_a_killed_parent_whether_busy_or_idle(method, preparation):
    script = PARENT.format(method=method, preparation=preparation)
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline() == b"1\n"
        parent.kill()
        assert parent.communicate(timeout=30)[0] == b""


def test_workers_start_before_any_work_is_given():
    before = set(multiprocessing.active_children())
    with open_workers(2):
        assert set(multiprocessing.active_children()) - before
