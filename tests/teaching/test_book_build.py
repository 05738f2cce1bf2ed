"""The build hook, on a book of two tiny notebooks."""

import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from fiscal_lib.teaching.book.execution import fingerprint

ROOT = Path(__file__).parents[2]
KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}


@pytest.fixture
def book(tmp_path):
    """With a copy of the library and the data, which the test may change."""
    shutil.copytree(ROOT / "fiscal_lib", tmp_path / "fiscal_lib")
    shutil.copytree(ROOT / "data" / "bundled", tmp_path / "data" / "bundled")
    shutil.copy(ROOT / "_config.yml", tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: one\nchapters:\n- file: two\n")
    for name in ("one", "two"):
        write(tmp_path, name)
    return tmp_path


def write(book, name, extra=""):
    code = f"with open('runs.log', 'a') as log: print({name!r}, file=log)\n{extra}"
    cells = [new_markdown_cell(f"# {name}"), new_code_cell(code)]
    nbformat.write(new_notebook(cells=cells, metadata=KERNEL), book / f"{name}.ipynb")


def build(book):
    """Whether the build passed, and which notebooks it ran."""
    (book / "runs.log").write_text("")
    main = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-c", main, "build", ".", "-W", "-n", "--keep-going"]
    finished = subprocess.run(command, cwd=book, capture_output=True)
    return finished.returncode == 0, sorted((book / "runs.log").read_text().split())


def test_only_what_changed_is_run_again_and_buttons_wait_for_an_address(book):
    page = book / "_build" / "html" / "one.html"
    assert build(book) == (True, ["one", "two"])
    assert "github.com" not in page.read_text("utf-8")
    assert "mybinder" not in page.read_text("utf-8")

    config = book / "_config.yml"
    config.write_text(config.read_text().replace('url: ""', "url: https://github.com/some/one"))
    write(book, "two", "1 + 1")
    assert build(book) == (True, ["two"])
    assert 'href="https://github.com/some/one"' in page.read_text("utf-8")
    assert "mybinder.org/v2/gh/some/one/main?urlpath=lab/tree/one.ipynb" in page.read_text("utf-8")

    (book / "data" / "bundled" / "us_monthly.csv").write_text("revised")
    write(book, "two", "1 / 0")
    assert build(book) == (False, ["one", "two"])


def test_fingerprint_sees_source_but_not_bytecode(tmp_path):
    (tmp_path / "__pycache__").mkdir()
    (tmp_path / "model.py").write_text("a = 1")
    before = fingerprint((tmp_path,))
    (tmp_path / "__pycache__" / "model.pyc").write_text("compiled")
    assert fingerprint((tmp_path,)) == before
    (tmp_path / "model.py").write_text("a = 2")
    assert fingerprint((tmp_path,)) != before
