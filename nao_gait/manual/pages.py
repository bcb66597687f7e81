"""Finds the measured tables in the README and the manual, and writes them anew."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from nao_gait.errors import UserError

_OPENING = re.compile(r"<!-- measured: (\S+) -->")
_BLOCK = re.compile(rf"{_OPENING.pattern}\n(?:(?!<!-- measured).)*?<!-- end -->", re.DOTALL)


def measured_pages(root: Path, names: Sequence[str] = ()) -> dict[Path, list[str]]:
    """Those of these names, or all, with the names of their tables. Raises UserError."""
    pages = [page for page in (root / "README.md", *sorted(root.glob("docs/*.md"))) if page.is_file()]
    measured = {page: tables for page in pages if (tables := _tables_on(page))}
    if not measured:
        raise UserError(f"{root} has no manual; run this in a checkout of nao_gait")
    by_name = {page.stem.lower(): page for page in measured}
    if unknown := [name for name in names if Path(name).stem.lower() not in by_name]:
        raise UserError(f"{unknown[0]!r} is no page with a measured table; those are {', '.join(by_name)}")
    return {page: measured[page] for page in [by_name[Path(name).stem.lower()] for name in names] or measured}


def _tables_on(page: Path) -> list[str]:
    text = page.read_text(encoding="utf-8")
    if unclosed := _OPENING.search(_BLOCK.sub("", text)):
        raise UserError(f"{page}: the table {unclosed[1]} has no <!-- end --> after it")
    return _BLOCK.findall(text)


def rewritten(page: Path, markdown: Callable[[str], str]) -> str:
    """The page's text, with each table as `markdown` gives it for its name."""
    text = page.read_text(encoding="utf-8")
    return _BLOCK.sub(lambda block: f"<!-- measured: {block[1]} -->\n{markdown(block[1])}\n\n<!-- end -->", text)
