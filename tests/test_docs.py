"""The manual's commands and examples run, and what it names exists."""

import doctest
import re
import shlex
import shutil

import pytest

from pmpxl.functions import FUNCTIONS
from tests.hosts.test_everyday_formulas import FORMULAS, REPORTED
from tests.support import interface
from tests.support.books import Stored
from tests.support.helpers import ROOT

PAGES = {path.name: path for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}
LONG_PAGES = [
    pytest.param(page, marks=pytest.mark.sweep)
    for page in ("first-study.md", "catchment.md", "portable.md", "studies.md", "reports.md")
]


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)).splitlines()


@pytest.mark.parametrize("page", ["input-files.md", *LONG_PAGES])
def test_the_commands_run_and_print_what_is_shown(pmpxl, folder, monkeypatch, page):
    shutil.copytree(ROOT / "workbooks", folder / "workbooks")
    monkeypatch.chdir(folder)
    printed = "".join(pmpxl(*shlex.split(line)[1:]).out for line in blocks(page, "sh"))
    assert printed and set(blocks(page, "text")) <= set(printed.splitlines())


def test_the_python_examples():
    result = doctest.testfile(str(PAGES["python.md"]), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


def test_ci_runs_the_readme_s_test_command():
    assert blocks("README.md", "sh")[1] in (ROOT / ".ci" / "run").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_functions_cells_and_flags_exist(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https:)([^)"]+)', text(page)):
        name, _, anchor = link.partition("#")
        target = PAGES[page].parent / (name or page)
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"(?m)^#+ (.+)", text(target.name))
            assert anchor in [heading.lower().replace(" ", "-").replace("'", "") for heading in headings], link
    known = {*" ".join(interface.recorded()).split(), "PMPXL_TIMEOUT", "FORMAT_VERSION", "FROM_LMOMENTS"}
    assert set(re.findall(r"`=?([A-Z]+_[A-Z_0-9]+|(?:in|out)_\w+|--[a-z-]+)", text(page))) <= known | set(FUNCTIONS)


def test_the_count_of_everyday_formulas():
    assert f"of {len(FORMULAS)}, {len(REPORTED)} are reported" in text("validation.md")


def test_the_count_of_published_figures():
    book = Stored(ROOT / "workbooks" / "published_results.xlsx")
    bullet = re.search(r"^- \[published_results.*\n(  .*\n)*", text("README.md"), re.MULTILINE)[0]
    assert re.findall(r"\d+", bullet) == [str(sum(book["out_independent"]))]
    names = ("figures", "reproduced", "not_reproduced", "misprints")
    rows = [*zip(book["out_kinds"], *(book[f"out_kind_{name}"] for name in names), strict=True)]
    for row in (*rows, ("All", *(sum(book[f"out_{name}"]) for name in names))):
        assert f"| {' | '.join(map(str, row))} |" in text("validation.md")
