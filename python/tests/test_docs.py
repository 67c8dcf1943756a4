"""What the manual points to exists, and so do the pages that the source points to."""

import re

import pytest

from support import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
FOLDERS = (
    *("agents", "bench", "bridge", "cli", "cmake", "configs", "core", "docs", "examples", "net"),
    *("physics", "python", "scripts", "server", "tests", "viewer", ".ci"),
)
SOURCE_PATH = re.compile(rf"(?<![\w./-])(?:omnipitch/)?((?:{'|'.join(FOLDERS)})/[\w./-]*)")
NEW_FILE = re.compile(r"(?:[Cc]reate|as)\s`(\S+)`")  # one that the reader is told to write

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def links(page):
    """The file and the anchor of each relative link and picture."""
    for link in re.findall(r"\]\(([^)\s]+)\)", prose(page)):
        if "://" not in link:
            path, _, anchor = link.partition("#")
            yield ((page.parent / path).resolve() if path else page), anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def source_paths(page):
    text = page.read_text(encoding="utf-8")
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL))
    code = re.sub(r"omnipitch show \S+", "", code)  # bundled names look like paths
    paths = {path.rstrip(".") for path in SOURCE_PATH.findall(code)}
    return paths - set(NEW_FILE.findall(text))


@each_page
def test_links_and_pictures_lead_somewhere(page):
    broken = [
        f"{file}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


@each_page
def test_source_paths_exist(page):
    assert [path for path in source_paths(page) if not (ROOT / path).exists()] == []


def test_every_page_and_picture_is_linked():
    linked = {file for page in PAGES for file, _ in links(page) if file != page}
    files = {file.resolve() for file in DOCS.rglob("*") if file.suffix in {".md", ".png", ".svg"}}
    assert files - linked == set()


def test_pages_that_the_source_names_exist():
    files = [file for folder in FOLDERS for file in (ROOT / folder).rglob("*") if file.is_file()]
    named = {
        (file, page)
        for file in [*files, ROOT / "pyproject.toml"]
        if file.suffix != ".pyc"
        for page in re.findall(r"\bdocs/[\w/-]+\.md", file.read_text("utf-8", errors="replace"))
    }
    assert named
    assert [(file, page) for file, page in named if not (ROOT / page).exists()] == []
