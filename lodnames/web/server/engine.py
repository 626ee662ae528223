"""The processes behind /sparql: one that keeps the store, and one for each running query."""

import asyncio
import json
import sys
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress

from lodnames.web.server import query_process, store_process
from lodnames.web.server.query_process import Query, Reply

MOST_RUNNING = 8
_WAIT_SECONDS = 30  # for a turn
_ENDING = Reply.refusal(503, "the server is stopping")


class Engine:
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._turns = asyncio.Semaphore(MOST_RUNNING)
        self._processes: set[Process] = set()
        self._idle: list[Process] = []
        self._loaded = asyncio.Event()
        self._path = ""
        self._ending = False

    @asynccontextmanager
    async def running(self, documents: Iterator[bytes]) -> AsyncIterator[None]:
        """The documents, in Turtle, are loaded while the server already answers."""
        keeper = await _start(store_process.__name__)
        loading = asyncio.create_task(self._load(keeper, documents))
        try:
            yield
        finally:
            loading.cancel()
            await self.stop_queries()
            assert keeper.stdin
            keeper.stdin.close()
            await keeper.wait()

    async def stop_queries(self) -> None:
        """For good: the server is ending, and will not wait for them."""
        self._ending = True
        self._loaded.set()
        for process in list(self._processes):
            await self._kill(process)

    async def _load(self, keeper: Process, documents: Iterator[bytes]) -> None:
        assert keeper.stdin and keeper.stdout
        try:
            with suppress(ConnectionError):
                while document := await asyncio.to_thread(next, documents, b""):
                    keeper.stdin.write(b"%d\n%b" % (len(document), document))
                    await keeper.stdin.drain()
                keeper.stdin.write(b"0\n")
                self._path = (await keeper.stdout.readline()).decode().strip()
        finally:
            self._loaded.set()

    async def ask(self, query: Query) -> Reply:
        await self._loaded.wait()
        try:
            async with asyncio.timeout(_WAIT_SECONDS):
                await self._turns.acquire()
        except TimeoutError:
            return Reply.refusal(503, "the endpoint is busy: try again shortly")
        try:
            if self._ending:
                return _ENDING
            if not self._path:
                return Reply.refusal(
                    500, "the store could not be built: is the temporary disk full?"
                )
            return await self._run(query)
        finally:
            self._turns.release()

    async def _run(self, query: Query) -> Reply:
        self._idle = [process for process in self._idle if process.returncode is None]
        process = (
            self._idle.pop() if self._idle else await _start(query_process.__name__, self._path)
        )
        self._processes.add(process)
        reply = None
        try:
            async with asyncio.timeout(self.seconds):
                reply = await _exchange(process, query)
            return reply
        except TimeoutError:
            return Reply.refusal(503, f"the query was stopped at the limit of {self.seconds:g} s")
        except (ConnectionError, EOFError):
            if self._ending:
                return _ENDING
            return Reply.refusal(
                503, "the query was stopped: it is too deep, or needs too much memory"
            )
        finally:
            if reply:
                self._idle.append(process)
            else:
                await self._kill(process)

    async def _kill(self, process: Process) -> None:
        self._processes.discard(process)
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()


async def _start(module: str, *arguments: str) -> Process:
    # In a session of its own it is spared the terminal's Ctrl-C, and is ended in good order.
    # With -P, no module is taken from the working folder.
    command = (sys.executable, "-P", "-m", module, *arguments)
    return await asyncio.create_subprocess_exec(
        *command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, start_new_session=True
    )


async def _exchange(process: Process, query: Query) -> Reply:
    assert process.stdin and process.stdout
    process.stdin.write(json.dumps(query).encode() + b"\n")
    await process.stdin.drain()
    status, media_type, length = (await process.stdout.readuntil()).decode().split()
    return Reply(int(status), media_type, await process.stdout.readexactly(int(length)))
