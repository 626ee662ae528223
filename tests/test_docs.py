"""Every example in the README and the docs runs, and shows what it says."""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, heading_of

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def examples(page):
    """Each as the arguments that run it, and the text that its output must show."""
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            yield [sys.executable, "-c", block], ""
        else:
            yield from ((["bash", "-c", line], shown) for line, shown in COMMAND.findall(block))


@pytest.mark.parametrize("page", [p for p in PAGES if any(examples(p))], ids=lambda page: page.name)
def test_the_examples_of_a_page(page, tmp_path):
    for folder in ("examples", "shapes"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for arguments, shown in examples(page):
        done = subprocess.run(
            arguments,
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        assert done.returncode == 0, f"{arguments[-1]}\n{done.stdout}"
        for piece in re.split(r"\.\.\.|\n", shown):
            assert piece.strip() in done.stdout, f"{arguments[-1]}\n{done.stdout}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_sections_that_exist(page):
    for file, section in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if section:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert section in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]


def test_the_table_of_typed_names():
    page = (ROOT / "docs/names.md").read_text("utf-8")
    pairs = re.findall(r"^\| `(.+?)` \| `(.+?)` \|", page, re.MULTILINE)
    assert len(pairs) > 10
    assert [(typed, heading_of(typed)) for typed, _ in pairs] == pairs


def test_the_table_of_rules_is_up_to_date():
    made = subprocess.check_output(
        [sys.executable, ROOT / "scripts/rules_table.py"], encoding="utf-8"
    )
    assert made == (ROOT / "docs/rules.md").read_text("utf-8"), "run `make generated`"


def test_the_table_of_the_crosswalk_is_up_to_date():
    made = runpy.run_path(ROOT / "scripts/crosswalk_table.py")["page"]()
    assert made == (ROOT / "docs/crosswalk.md").read_text("utf-8"), "run `make generated`"
