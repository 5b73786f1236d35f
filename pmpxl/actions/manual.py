"""The manual, which is installed with pmpxl, as pages for a browser."""

import re
import shutil
from importlib.metadata import distribution
from pathlib import Path

from pmpxl import files
from pmpxl.actions.outcome import Outcome
from pmpxl.errors import PmpxlError

_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>pmpxl</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em; color: #222 }}
h1, h2, h3 {{ color: #1f3b57 }} img {{ max-width: 100% }} table {{ border-collapse: collapse }}
td, th {{ border: 1px solid #ccd; padding: .3em .6em; text-align: left; vertical-align: top }}
pre, code {{ background: #f2f4f7 }} pre {{ padding: .8em; overflow-x: auto }}
</style>
<p><a href="{home}README.html">The pmpxl manual</a></p>
{body}</html>
"""


def _source_folder() -> Path:
    """Find the manual's pages.

    A checkout has the pages beside the package, and an installation has them under share/pmpxl.
    """
    checkout = Path(__file__).parents[2]
    if (checkout / "docs" / "first-study.md").is_file():
        return checkout
    for installed in distribution("pmpxl").files or ():
        if installed.match("share/pmpxl/README.md") and Path(installed.locate()).is_file():
            return Path(installed.locate()).parent
    raise PmpxlError("The manual is missing from this installation. Install pmpxl again.")


def _html(markdown: str, home: str) -> str:
    from markdown_it import MarkdownIt

    def with_anchor(heading: re.Match[str]) -> str:
        anchor = heading[2].lower().replace(" ", "-").replace("'", "")
        return f'<h{heading[1]} id="{anchor}">{heading[2]}<'

    body = MarkdownIt().enable("table").render(markdown)
    body = re.sub(r'(href="[\w/.-]+)\.md', r"\1.html", body)
    body = re.sub(r'<a href="(?![^"]*(?:\.html|[#:]))[^"]*">(.*?)</a>', r"\1", body)  # workbooks are not installed
    return _PAGE.format(home=home, body=re.sub(r'<h(\d)>([^<"]+)<', with_anchor, body))


def manual(folder: Path) -> Outcome:
    """Write the manual into a folder as web pages, and give the page of contents as the file written."""
    source = _source_folder()
    shutil.copytree(source / "docs" / "images", folder / "docs" / "images", dirs_exist_ok=True)
    for page in (source / "README.md", *source.glob("docs/*.md")):
        html = _html(page.read_text(encoding="utf-8"), "" if page.parent == source else "../")
        files.write_bytes(folder / page.relative_to(source).with_suffix(".html"), html.encode("utf-8"))
    return Outcome([folder / "README.html"])
