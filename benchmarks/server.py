"""`lodnames serve` under load: `python benchmarks/server.py [--records N] [--clients N]`.

Each client keeps one connection to a server on loopback, and asks in turn for a record's page, its
Turtle, a heading, a search, a reconciliation and a SPARQL query. Every reply is checked, and one
query that cannot finish runs meanwhile. The peer is a Starlette application that does no work, on
the same uvicorn and under the same clients. Exits 1 if any request failed.
"""

import argparse
import json
import random
import socket
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from statistics import quantiles
from urllib.parse import urlencode

import psutil
from names import people, write_names

HOST = "127.0.0.1"
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"
PEER = """
import sys, uvicorn
from starlette.responses import HTMLResponse
uvicorn.run(HTMLResponse("x" * 6000), port=int(sys.argv[1]), log_level="error", lifespan="off")
"""


def requests_for(person):
    """The kind of each, its path, the type that it accepts, and what its reply must hold."""
    id, _, surnames, name, convention, _ = person
    query = f'SELECT ?heading {{ ?record skos:notation "{id}" ; skos:prefLabel ?heading }}'
    batch = json.dumps({"q0": {"query": name, "limit": 100}})
    return [
        ("page", f"/authorities/{id}", "text/html", f"<dd>{id}</dd>"),
        ("Turtle", f"/authorities/{id}", "text/turtle", f'skos:notation "{id}"'),
        (
            "heading",
            "/api/heading?" + urlencode({"name": name, "convention": convention}),
            "*/*",
            '"heading":"',
        ),
        (
            "search",
            "/_/search/?" + urlencode({"q": surnames}),
            "text/html",
            "<li>",
        ),
        ("reconcile", "/reconcile?" + urlencode({"queries": batch}), "*/*", f'"id":"{id}"'),
        ("SPARQL", "/sparql?" + urlencode({"query": query}), "*/*", '"xml:lang"'),
    ]


def fetch(connection, path, accept="*/*"):
    try:
        connection.request("GET", path, headers={"Accept": accept})
        reply = connection.getresponse()
        return reply.status, reply.read().decode()
    except (OSError, HTTPException) as error:
        connection.close()
        return 0, repr(error)


def fetch_once(port, path):
    with closing(HTTPConnection(HOST, port, timeout=60)) as connection:
        return fetch(connection, path)


def load(port, plans, checked=True):
    """The seconds of each request by its kind, the failures, and the requests a second."""
    seconds, failures = defaultdict(list), []

    def client(plan):
        with closing(HTTPConnection(HOST, port, timeout=60)) as connection:
            for kind, path, accept, expected in plan:
                if time.monotonic() > started + 300:
                    failures.append((path, "out of time"))
                    continue
                sent = time.monotonic()
                status, body = fetch(connection, path, accept)
                seconds[kind].append(time.monotonic() - sent)
                if status != 200 or (checked and expected not in body):
                    failures.append((path, status, body[:200]))

    started = time.monotonic()
    with ThreadPoolExecutor(len(plans)) as pool:
        list(pool.map(client, plans))
    return seconds, failures, sum(map(len, plans)) / (time.monotonic() - started)


@contextmanager
def running(*arguments):
    """Python with these arguments and a free port."""
    with socket.create_server((HOST, 0)) as listener:
        port = listener.getsockname()[1]
    with psutil.Popen(
        [sys.executable, *map(str, arguments), str(port)], stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield process, port
        finally:
            process.terminate()


def wait_for(process, port, path):
    deadline = time.monotonic() + 900
    while fetch_once(port, path)[0] != 200:
        if process.poll() is not None or time.monotonic() > deadline:
            sys.exit("the server did not start")
        time.sleep(0.2)


def cpu_seconds(server):
    return sum(sum(p.cpu_times()[:2]) for p in (server, *server.children()))


def measure_server(source, plans):
    started = time.monotonic()
    with running("-m", "lodnames", "serve", source, "--port") as (server, port):
        for what, path in (("Pages", "/"), ("SPARQL", "/sparql?query=ASK%7B%7D")):
            wait_for(server, port, path)
            waited = time.monotonic() - started
            print(f"{what} ready after {waited:.0f} s ({cpu_seconds(server):.0f} CPU s)")
        with ThreadPoolExecutor(1) as pool:
            endless = pool.submit(fetch_once, port, "/sparql?" + urlencode({"query": ENDLESS}))
            outcome = load(port, plans)
        print("The endless query:", *endless.result(), end="")
        own, *sizes = [p.memory_info().rss / 1e6 for p in (server, *server.children())]
        print(f"Resident: {own:,.0f} MB, and {sum(sizes):,.0f} MB in {len(sizes)} more processes")
    return outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--clients", type=int, default=32)
    parser.add_argument("--people", type=int, default=50, help="that each client asks about")
    given = parser.parse_args()
    everyone, chance = list(people(given.records)), random.Random(1)
    plans = [
        [r for person in chance.choices(everyone, k=given.people) for r in requests_for(person)]
        for _ in range(given.clients)
    ]
    with tempfile.TemporaryDirectory() as folder:
        write_names(Path(folder, "names.csv"), given.records)
        seconds, failures, rate = measure_server(Path(folder, "names.csv"), plans)
    with running("-c", PEER) as (peer, port):
        wait_for(peer, port, "/")
        *_, peer_rate = load(port, plans, checked=False)
    for kind, taken in seconds.items():
        cuts = quantiles(taken, n=100)
        print(
            f"{kind:10} median {cuts[49] * 1000:5.0f} ms, 99th percentile {cuts[98] * 1000:5.0f} ms"
        )
    print(
        f"{given.records:,} records, {given.clients} clients: {sum(map(len, plans)):,} requests, "
        f"{len(failures)} failed; {rate:.0f} a second, {rate / peer_rate:.2f} of the idle peer's"
    )
    for failure in failures[:10]:
        print("Failed:", *failure)
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
