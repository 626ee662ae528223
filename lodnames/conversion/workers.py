"""Run batches in this process, in several processes, or on a Dask cluster."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from lodnames.errors import InputError, OutputError, RemoteError

Batch = TypeVar("Batch")
Result = TypeVar("Result")

_CONNECTION_SECONDS = 10
_WORKER_SECONDS = 60
_WATCH_SECONDS = 0.2


class Workers(NamedTuple):
    executor: Executor | None = None  # None to work in this process
    size: int = 1

    def map(self, work: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        """Yield the results in order. Few batches are pending at once, so memory stays level."""
        if self.executor is None:
            yield from map(work, batches)
            return
        running: deque[Future[Result]] = deque()
        for batch in batches:
            running.append(self.executor.submit(work, batch))
            if len(running) > 3 * self.size:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


@contextmanager
def open_workers(jobs: int = 1, scheduler: str = "") -> Iterator[Workers]:
    if scheduler:
        with _cluster(scheduler) as workers:
            yield workers
    elif jobs > 1:
        with _processes(jobs) as workers:
            yield workers
    else:
        yield Workers()


@contextmanager
def _processes(count: int) -> Iterator[Workers]:
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_start_worker)
    try:
        pool.submit(int)  # this forks the workers before a progress bar starts a thread
        yield Workers(pool, count)
    except BrokenExecutor as error:
        raise OutputError(
            "a worker process died, perhaps for lack of memory, so nothing was written: "
            "run again, or with fewer --jobs"
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent process, and end this worker when the parent ends."""
    from multiprocessing import parent_process

    parent = parent_process()
    assert parent

    def end_with_parent(patience: float | None) -> None:
        parent.join(patience)
        if not parent.is_alive():
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # A timer is preferred, because a second thread makes every malloc take a lock.
    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGALRM, lambda *_: end_with_parent(0))
        signal.setitimer(signal.ITIMER_REAL, _WATCH_SECONDS, _WATCH_SECONDS)
    else:
        threading.Thread(target=end_with_parent, args=[None], daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError as error:
        raise InputError("--scheduler needs Dask: install lodnames with its dask extra") from error
    from concurrent.futures import CancelledError

    try:
        client = distributed.Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise RemoteError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
            # The scheduler gives the batches of a worker that dies to the others.
            yield Workers(client.get_executor(pure=False), sum(client.nthreads().values()))
        except (distributed.KilledWorker, CancelledError, TimeoutError, ImportError) as error:
            raise RemoteError(
                f"the cluster at {address} did not finish, so nothing was written: {error}"
            ) from error
