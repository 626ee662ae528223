"""Start and stop the processes behind /sparql: one for the store, and one for each query."""

import asyncio
import json
import sys
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress

from lodnames.web.server import sparql_processes
from lodnames.web.server.sparql_processes import Query, Reply

MOST_RUNNING = 8
_WAIT_SECONDS = 30  # for a free process
_STOPPING = Reply.refusal(503, "the server is stopping")


class QueryPool:
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._slots = asyncio.Semaphore(MOST_RUNNING)
        self._processes: set[Process] = set()
        self._idle: list[Process] = []
        self._loaded = asyncio.Event()
        self._path = ""
        self._stopping = False

    @asynccontextmanager
    async def running(self, documents: Iterator[bytes]) -> AsyncIterator[None]:
        """Load the Turtle documents in the background, while the server already answers."""
        store = await _start("store")
        loading = asyncio.create_task(self._load(store, documents))
        try:
            yield
        finally:
            loading.cancel()
            await self.stop_queries()
            assert store.stdin
            store.stdin.close()
            await store.wait()

    async def stop_queries(self) -> None:
        """Kill the running queries and refuse new ones, because the server is stopping."""
        self._stopping = True
        self._loaded.set()
        for process in list(self._processes):
            await self._kill(process)

    async def _load(self, store: Process, documents: Iterator[bytes]) -> None:
        assert store.stdin and store.stdout
        try:
            with suppress(ConnectionError):
                while document := await asyncio.to_thread(next, documents, b""):
                    store.stdin.write(b"%d\n%b" % (len(document), document))
                    await store.stdin.drain()
                store.stdin.write(b"0\n")
                self._path = (await store.stdout.readline()).decode().strip()
        finally:
            self._loaded.set()

    async def ask(self, query: Query) -> Reply:
        await self._loaded.wait()
        try:
            async with asyncio.timeout(_WAIT_SECONDS):
                await self._slots.acquire()
        except TimeoutError:
            return Reply.refusal(503, "the endpoint is busy: try again shortly")
        try:
            if self._stopping:
                return _STOPPING
            if not self._path:
                return Reply.refusal(
                    500, "the store could not be built: is the temporary disk full?"
                )
            return await self._run(query)
        finally:
            self._slots.release()

    async def _run(self, query: Query) -> Reply:
        self._idle = [process for process in self._idle if process.returncode is None]
        process = self._idle.pop() if self._idle else await _start("query", self._path)
        self._processes.add(process)
        reply = None
        try:
            async with asyncio.timeout(self.seconds):
                reply = await _send_query(process, query)
            return reply
        except TimeoutError:
            return Reply.refusal(503, f"the query was stopped at the limit of {self.seconds:g} s")
        except (ConnectionError, EOFError):
            if self._stopping:
                return _STOPPING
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


async def _start(*arguments: str) -> Process:
    # A new session keeps the terminal's Ctrl-C from it, so that the server can end it cleanly.
    # With -P, Python imports no module from the working folder.
    command = (sys.executable, "-P", "-m", sparql_processes.__name__, *arguments)
    return await asyncio.create_subprocess_exec(
        *command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, start_new_session=True
    )


async def _send_query(process: Process, query: Query) -> Reply:
    assert process.stdin and process.stdout
    process.stdin.write(json.dumps(query).encode() + b"\n")
    await process.stdin.drain()
    status, media_type, length = (await process.stdout.readuntil()).decode().split()
    return Reply(int(status), media_type, await process.stdout.readexactly(int(length)))
