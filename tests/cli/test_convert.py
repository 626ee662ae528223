import csv
import json
import os
import pty
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from lodnames.formats.writing import FORMATS
from tests.support import ROOT, command, read_tsv, run, shared

AUTHORS = ROOT / "examples/authors.csv"


def long_list(folder, count=20_000):
    path = folder / "long.csv"
    rows = (f"p{n},Ana de la Paz Gil,{1000 + n % 900}-{1900 + n // 900}\n" for n in range(count))
    path.write_text("id,name,dates\n" + "".join(rows))
    return path


@pytest.mark.parametrize("format", FORMATS.values(), ids=FORMATS)
def test_two_runs_give_the_same_bytes(tmp_path, format):
    paths = [tmp_path / f"{seed}{format.extensions[0]}" for seed in "12"]
    for path in paths:
        done = run("convert", AUTHORS, "-o", path, env=os.environ | {"PYTHONHASHSEED": path.stem})
        assert done.returncode == 0, done.stderr
    assert paths[0].read_bytes() == paths[1].read_bytes() != b""


def test_a_bad_row_is_reported_and_the_rest_go_on(tmp_path):
    (tmp_path / "in.csv").write_text("name,note\nAna Paz,a\nAnónimo,b\nLuis Gil,c\n", "utf-8")
    done = run("convert", "in.csv", "--to", "jsonl", "--refused", "no.csv", cwd=tmp_path)
    headings = [json.loads(line)["heading"] for line in done.stdout.splitlines()]
    assert (done.returncode, headings) == (1, ["Paz, Ana", None, "Gil, Luis"])
    assert 'in.csv, row 3: refused "Anónimo"' in done.stderr
    assert "Read 3 rows: 2 written as 2 records, 1 refused." in done.stderr
    (saved,) = csv.DictReader((tmp_path / "no.csv").read_text("utf-8").splitlines())
    assert (saved["note"], saved["row"]) == ("b", "3") and "unknown author" in saved["refusal"]


def test_a_heading_that_breaks_the_shapes_is_written_and_fails_the_run():
    table = 'id,heading\np1,"Del Toro, Guillermo"\n'
    for format in ("ttl", "jsonl"):
        done = run("convert", "-", "--to", format, input=table)
        assert done.returncode == 1 and "Del Toro" in done.stdout
        assert "Toro, Guillermo del" in done.stderr
    assert run("convert", "-", "--no-validate", input=table).returncode == 0


def test_the_review_round(tmp_path):
    (tmp_path / "in.txt").write_text(
        "Manuel Salvador Carmona\nAna Ruiz\nFray Luis de León\n", "utf-8"
    )
    first = run("convert", "in.txt", "-o", "sheet.csv", cwd=tmp_path)
    assert "2 rows want review" in first.stderr
    rows = list(csv.DictReader((tmp_path / "sheet.csv").read_text("utf-8").splitlines()))
    rows[0]["heading"] = corrected = rows[0]["alternatives"]
    with (tmp_path / "sheet.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    second = run("convert", "sheet.csv", "--to", "jsonl", cwd=tmp_path)
    results = [json.loads(line) for line in second.stdout.splitlines()]
    assert [result["uri"] for result in results] == [row["uri"] for row in rows]
    assert "{surnames}, {forenames}".format(**results[0]) == results[0]["heading"] == corrected
    assert [bool(result["review"]) for result in results] == [False, False, True]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["none.csv"], "none.csv"),
        (["in.txt", "--to", "pdf"], "Unknown format"),
        (["in.txt", "-o", "out.pdf"], "names no format"),
        (["in.txt", "-o", "no/such/out.ttl"], "cannot be written"),
        (["in.txt", "-o", "in.txt", "--to", "ttl"], "is also the input"),
        (["in.txt", "--licence", "CC0"], "must be an IRI"),
        (["in.txt", "--date", "today"], "must be a date"),
        (["empty.csv"], "empty.csv"),
    ],
)
def test_what_cannot_run_says_why(tmp_path, arguments, message):
    (tmp_path / "in.txt").write_text("Ana Paz\n")
    (tmp_path / "empty.csv").write_text("name\n")
    done = run("convert", *arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr


def test_a_full_disk_leaves_the_earlier_output_whole(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    (tmp_path / "out.ttl").write_text("earlier")
    done = run("convert", AUTHORS, "-o", "out.ttl", cwd=tmp_path, preexec_fn=limit)
    assert done.returncode == 2 and "out.ttl: cannot be written" in done.stderr
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out.ttl", "earlier")]


def start_long_run(folder, *options):
    """A conversion that has begun its work, with an earlier output in its way."""
    (folder / "out.nt").write_text("earlier")
    arguments = command("convert", long_list(folder, 80_000), "-o", folder / "out.nt", *options)
    process = subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True, start_new_session=True)
    while not list(folder.glob(".*.part")) or (options and len(children(process)) < 2):
        assert process.poll() is None
        time.sleep(0.02)
    time.sleep(0.3)
    return process


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


needs_proc = pytest.mark.skipif(
    not Path("/proc/thread-self/children").exists(), reason="needs Linux's /proc"
)


def assert_nothing_changed(folder):
    assert sorted(path.name for path in folder.iterdir()) == ["long.csv", "out.nt"]
    assert (folder / "out.nt").read_text() == "earlier"


@pytest.mark.parametrize("options", [(), pytest.param(("--jobs", 2), marks=needs_proc)])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_ends_cleanly(tmp_path, options, number):
    process = start_long_run(tmp_path, *options)
    os.killpg(process.pid, number)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 128 + number
    assert_nothing_changed(tmp_path)


@needs_proc
def test_a_worker_that_dies_loses_no_row_silently(tmp_path):
    process = start_long_run(tmp_path, "--jobs", 2)
    os.kill(int(children(process)[-1]), signal.SIGKILL)
    assert "a worker process died" in process.communicate(timeout=60)[1]
    assert process.returncode == 2
    assert_nothing_changed(tmp_path)


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    arguments = command("convert", long_list(tmp_path, 2000), "--no-validate")
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.readline()
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_only_a_terminal_is_shown_progress(tmp_path):
    arguments = ("convert", long_list(tmp_path, 2000), "-o", tmp_path / "out.jsonl")
    screen, terminal = pty.openpty()
    environment = {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(command(*arguments), stderr=terminal, env=environment):
        os.close(terminal)
        shown = b""
        while b"refused." not in shown and (more := os.read(screen, 1 << 16)):
            shown += more
    assert "━".encode() in shown
    assert "━" not in run(*arguments).stderr


def test_more_jobs_give_the_same_bytes(tmp_path):
    files = (long_list(tmp_path, 2200), AUTHORS, ROOT / "examples/catalogue.csv")
    one, two = (run("convert", *files, "--jobs", jobs) for jobs in (1, 2))
    assert (one.stdout, one.stderr) == (two.stdout, two.stderr) and one.stdout


def test_a_real_catalogue_converts_and_conforms(tmp_path):
    rows = read_tsv(shared("names/gutenberg.tsv"))
    table = "convention\tname\n" + "".join(f"{r['convention']}\t{r['name']}\n" for r in rows)
    (tmp_path / "in.tsv").write_text(table, "utf-8")
    run("convert", "in.tsv", "-o", "out.ttl", cwd=tmp_path)
    assert run("validate", "out.ttl", cwd=tmp_path).returncode == 0
    made = run("convert", "in.tsv", "--to", "jsonl", cwd=tmp_path).stdout.splitlines()
    exact = sum(
        json.loads(line)["heading"] == r["heading"] for line, r in zip(made, rows, strict=True)
    )
    assert exact / len(rows) >= 0.95
