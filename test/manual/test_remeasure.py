"""The command that rewrites the manual's tables."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from nao_gait.benchmarks import catalogue, runs
from nao_gait.benchmarks.intervals import Summary
from nao_gait.manual import table, tables, timed_tables
from nao_gait.manual.pages import measured_pages
from nao_gait.tools import remeasure
from nao_gait.tools.cli import main

from support import ROOT

PAGE = "# Safety\n\nBefore, \\1.\n\n<!-- measured: halts -->\nold\n<!-- end -->\n\nAfter.\n"


@pytest.fixture
def docs(tmp_path, monkeypatch):
    """A manual of two pages, on robots that topple in a frozen halt if their seed is below 3."""
    (docs := tmp_path / "docs").mkdir()
    for page in (tmp_path / "README.md", docs / "safety.md"):
        page.write_text(PAGE)
    monkeypatch.setattr(remeasure, "folder", lambda _: docs)
    monkeypatch.setattr(runs, "workers", ThreadPoolExecutor)
    for name in [name for name in catalogue.FIGURES if "_halt_" in name]:
        figure = replace(catalogue.FIGURES[name], trial=lambda _, seed, name=name: "frozen" in name and seed < 3)
        monkeypatch.setitem(catalogue.FIGURES, name, figure)
    return docs


def test_one_page_gets_its_table_with_the_method_and_keeps_all_else(docs, capsys):
    assert main(["remeasure", "docs/safety.md"]) == 0
    text = (docs / "safety.md").read_text()
    assert re.sub(r"`nao-gait bench --only halts`.*\|\n\n", "old\n", text, flags=re.DOTALL) == PAGE
    assert "| frozen, as when the link is lost | 3 of 20 | 3 of 20 | 3 of 20 |" in text
    assert (docs.parent / "README.md").read_text() == PAGE
    capsys.readouterr()
    assert main(["remeasure"]) == 0
    assert (docs.parent / "README.md").read_text() == (docs / "safety.md").read_text() == text
    assert "120 of 120 runs are in" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "text", "cause"),
    [
        (["heat"], PAGE, "'heat' is no page with a measured table; those are readme, safety"),
        ([], PAGE.replace("halts", "hats"), "there is no table 'hats'"),
        ([], PAGE.replace("<!-- end -->", "") + PAGE, "the table halts has no <!-- end -->"),
    ],
)
def test_a_wrong_page_or_mark_is_named_and_nothing_is_rewritten(docs, capsys, words, text, cause):
    (docs / "safety.md").write_text(text)
    assert main(["remeasure", *words]) == 2
    assert cause in capsys.readouterr().err
    assert (docs / "safety.md").read_text() == text


@pytest.mark.parametrize(
    ("found", "text"),
    [
        (Summary(0.52731, 0.5211, 0.53352), "0.527 ± 0.006"),
        (Summary(66.4, 58.2, 74.6), "66 ± 8"),
        (Summary(19.5, 17.9, 21.1, "at least"), "at least 19.5 ± 1.6"),
        (Summary(245.4, falls=1), "245 (1 fell)"),
        (Summary(20.0, 20.0, 20.0, "at least"), "at least 20"),
    ],
)
def test_a_figure_has_the_digits_that_its_interval_warrants(found, text):
    assert table._text(found) == text


def test_each_table_stands_once_in_the_manual_with_the_method_that_the_code_has():
    pages = measured_pages(ROOT)
    assert sorted(name for names in pages.values() for name in names) == sorted(tables.TABLES)
    for page, names in pages.items():
        text = " ".join(page.read_text(encoding="utf-8").split())
        for name in (name for name in names if tables.TABLES[name].__module__ != timed_tables.__name__):
            assert f"<!-- measured: {name} --> {tables.TABLES[name]().method} |" in text, "run nao-gait remeasure"
