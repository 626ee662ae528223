"""What -o means, alike in every command."""

from pathlib import Path

import pytest

from tests.remote.commands import run

FILES = {
    "names.csv": "name\nAna Ruiz Gil\n",
    "headings.csv": 'heading\n"Del Toro, Guillermo"\n',
    "words.csv": "word,kind\nItzel,forename\n",
    "q.rq": "ASK {}",
    "data.ttl": "<x:a> <x:b> <x:c> .",
    "own/rules.ttl": "",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own").mkdir()
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(
    "line",
    [
        "query rules-used --data data.ttl -o data.ttl",
        "query q.rq -o q.rq",
        "query q.rq --conventions own -o own/rules.ttl",
        "audit headings.csv --lexicon words.csv -o words.csv",
        "duplicates names.csv --lexicon words.csv -o words.csv",
        "convert names.csv --lexicon words.csv -o words.csv",
        "convert names.csv --lexicon words.csv --refused words.csv",
        "convert names.csv --conventions own/rules.ttl -o own/rules.ttl",
    ],
)
def test_no_file_that_is_read_is_overwritten(line):
    done = run(*line.split())
    assert done.returncode == 2
    assert "would be lost" in done.stderr or "a file of its own" in done.stderr
    assert {name: Path(name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("audit headings.csv -o out.csv", "file,row,id,convention,heading,expected,"),
        ("audit headings.csv -o out.json", "["),
        ("audit headings.csv --format text -o out.csv", "headings.csv"),
        ("duplicates names.csv -o out.CSV", "group,id,"),
        ("query q.rq -o out.json", "{"),
        ("query agencies -o out.csv", "convention,"),
        ("query q.rq --format text -o out.json", "answer\n---"),
    ],
)
def test_the_extension_chooses_the_format_unless_a_flag_does(line, start):
    run(*line.split())
    assert Path(line.split()[-1]).read_text("utf-8-sig").startswith(start)
