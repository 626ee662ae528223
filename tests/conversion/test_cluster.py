"""A real Dask scheduler and two worker processes, on loopback."""

import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from tests.formats.marc.records import iso2709, lines, parsed, record
from tests.support import ROOT, command, run

distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@pytest.fixture
def cluster(tmp_path):
    address, elsewhere = free_address(), tmp_path / "elsewhere"
    elsewhere.mkdir()
    with ExitStack() as stack:

        def start(*arguments):
            local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
            line = [sys.executable, "-m", "dask", *arguments, *local]
            process = subprocess.Popen(line, cwd=elsewhere, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", address.rpartition(":")[2])
        worker = ("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        workers = [start(*worker) for _ in range(2)]
        client = stack.enter_context(distributed.Client(address, timeout=90))
        client.wait_for_workers(2, timeout=90)
        yield address, client, workers


def test_a_cluster_that_loses_a_worker_gives_the_same_bytes(tmp_path, cluster):
    address, client, workers = cluster
    (tmp_path / "pt.ttl").write_bytes((ROOT / "examples/pt-PT.ttl").read_bytes())
    (tmp_path / "local.csv").write_text("Ruiz,forename\n")
    rows = (
        f"p{n},Ana Ruiz da Silva,{'pt' if n % 2 else ''},{1000 + n % 900}-{1900 + n // 900}\n"
        for n in range(12_000)
    )
    (tmp_path / "in.csv").write_text("id,name,convention,dates\n" + "".join(rows))
    # The paths are relative, and the workers run in another folder.
    arguments = ("convert", "in.csv", "--conventions", "pt.ttl", "--lexicon", "local.csv")
    assert run(*arguments, "-o", "alone.nt", cwd=tmp_path).returncode == 0

    def finished():
        return client.run(lambda dask_worker: dask_worker.state.executed_count).values()

    line = command(*arguments, "-o", "shared.nt", "--scheduler", address)
    with subprocess.Popen(line, cwd=tmp_path) as process:
        while min(finished()) < 1:
            assert process.poll() is None
            time.sleep(0.05)
        assert sum(finished()) < 12_000 / 500 - 2
        workers[0].kill()
    assert process.returncode == 0
    alone = (tmp_path / "alone.nt").read_bytes()
    assert (tmp_path / "shared.nt").read_bytes() == alone
    assert b'P50292> "Ana Ruiz"' in alone and b"pt-PT#last-surname" in alone


def test_a_cluster_keeps_each_records_source(tmp_path, cluster):
    fields = [[f"001 {n}", f"100 1  $aPaz, Ana,$d{n}-", "942    $aX"] for n in range(1000, 1600)]
    (tmp_path / "in.mrc").write_bytes(iso2709(*(record(*each) for each in fields)))
    done = run("convert", tmp_path / "in.mrc", "--to", "marcxml", "--scheduler", cluster[0])
    records = parsed(done.stdout.encode())
    assert [[line for line in lines(marc) if line[:3] != "024"] for marc in records] == fields


def test_no_scheduler_is_a_plain_error():
    done = run("convert", ROOT / "examples/authors.csv", "--scheduler", free_address())
    assert done.returncode == 2 and "no Dask scheduler answers" in done.stderr


def test_a_cluster_consults_a_known_file_that_its_workers_cannot_see(tmp_path, cluster):
    (tmp_path / "known.csv").write_text('heading\n"Salvador Carmona, Manuel, 1734-1820"\n')
    arguments = ("convert", "-", "--to", "jsonl", "--known", "known.csv", "--scheduler", cluster[0])
    done = run(*arguments, input="Manuel Salvador Carmona", cwd=tmp_path)
    assert '"heading":"Salvador Carmona, Manuel, 1734-1820"' in done.stdout
