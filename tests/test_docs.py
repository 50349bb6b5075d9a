"""Every example in the README and the manual, run in order in an empty folder.

A `pycon` block is a doctest. In a `console` block, each line of output that is shown must be printed; a
command that ends in `# exits 1` must do so. A block under `<!-- file: NAME -->` is written to that file.
"""

import doctest
import re
import shutil

import pytest

from tests.prose import matches
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)```", re.DOTALL)
THIRD_PARTY = re.compile(r"\S*(?:_X_|Roueff|Barklem|H-050)\S*")


def run_console(text, run, folder, absent):
    for example in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        names = THIRD_PARTY.findall(command)
        sources = [path for name in names for path in (ROOT.parent / "shared" / "data").rglob(name)]
        if len(sources) < len(names):
            absent += names
            continue
        for source in sources:
            shutil.copyfile(source, folder / source.name)
        line, _, status = command.removeprefix("pekeris ").partition("# exits ")
        printed = run(line, status=int(status or 0)).out.splitlines()
        for expected in shown:
            assert expected == "..." or any(matches(expected, each) for each in printed), (command, expected)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, run, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    scope, absent = {}, []
    for name, language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        assert name or language in ("console", "pycon", "sh", "text"), "an example that nothing runs"
        if name:
            (tmp_path / name).write_text(text, encoding="utf-8")
        elif language == "console":
            run_console(text, run, tmp_path, absent)
        elif language == "pycon":
            test, failures = doctest.DocTestParser().get_doctest(text, scope, page.name, None, 0), []
            doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, out=failures.append, clear_globs=False)
            assert not failures, "".join(failures)
            scope = test.globs
    if absent:
        pytest.skip(f"the other examples passed; these need third-party data in ../shared/data: {sorted(set(absent))}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text(encoding="utf-8"))):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), flags=re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], (
                name,
                anchor,
            )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_source_paths(page):
    paths = re.findall(r"`((?:analytic|numerical|verification|tests)/[\w/.]*)`", page.read_text(encoding="utf-8"))
    assert [path for path in paths if not (ROOT / path).exists()] == []
