"""In the README and the manual, a block marked `sh` is run here, and a block marked `text` shows
part of what the one before it prints. A block marked `bash` is too slow or needs more."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "sh" in dict(blocks(page))],
    ids=lambda page: str(page.relative_to(ROOT)),
)
@pytest.mark.long
def test_the_commands_print_what_the_page_says(cli, page):
    for language, text in blocks(page):
        if language == "sh":
            done = cli.shell('set -e\ntools/run() { batchsim "$@"; }\n' + text)
            assert done.returncode == 0, done.stderr
        elif language == "text":
            assert text in done.stdout
    if page.name == "research.md":
        assert cli.read("sweep.svg") == (ROOT / "docs/sweep.svg").read_text()


def test_the_links_lead_somewhere():
    links = [
        (page, *link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text())
    ]
    assert links
    for page, path, anchor in links:
        target = page.parent / path if path else page
        assert target.exists(), (page, path)
        if anchor:
            text = re.sub(r"[`+.]", "", target.read_text().lower().replace(" ", "-"))
            assert f"#-{anchor}\n" in text, (page, path, anchor)


def test_the_page_of_flags_is_the_one_that_the_build_writes(cli):
    written = cli.program.parent / "described/settings.md"
    assert (ROOT / "docs/reference/settings.md").read_text() == written.read_text()


def test_the_citation_has_this_version(cli):
    assert f"\nversion: {cli.out('--version').split()[1]}\n" in (ROOT / "CITATION.cff").read_text()


def test_comments_name_pages_that_exist():
    folders = [ROOT / name for name in ("engine", "policies", "scenarios", "tools")]
    files = [file for folder in folders for file in folder.rglob("*.*") if file.suffix != ".pyc"]
    named = {
        page
        for file in files
        for page in re.findall(r"docs/[\w/-]+\.md", file.read_text(errors="ignore"))
    }
    assert named
    assert not [page for page in named if not (ROOT / page).exists()]


def test_no_two_files_of_tests_share_a_name():
    """pytest could not collect both, as `tools/test WORD` has it do."""
    names = [path.name for path in (ROOT / "tests").rglob("test_*.py")]
    assert len(names) == len(set(names))
