"""``fiscal-lib course``: write the notebooks for a class, never over a student's work."""

import argparse
import re
from pathlib import Path

import nbformat

from fiscal_lib.core.errors import InputError
from fiscal_lib.data.paths import NOTEBOOKS
from fiscal_lib.teaching.editions import for_class

FORMAT = 1
READING_ORDER = (
    "primer",
    *(f"ch{chapter}_{part}" for chapter in range(1, 6) for part in ("build", "replicate")),
    "closing",
    "own_data",
)
INTRODUCTION = """# Fiscal Multipliers, Step by Step

Open this folder in JupyterLab and run each notebook from the top. None needs the network.
In an exercise, put your number in place of `None` and run the cell to check it.

To get a clean copy of a notebook, rename yours and run `fiscal-lib course` on this folder again.

"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="where to write; files already there are kept")
    parser.add_argument("--solutions", action="store_true", help="the teacher's copy")


def run(arguments: argparse.Namespace) -> int:
    folder: Path = arguments.folder
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder, new or existing.")
    folder.mkdir(parents=True, exist_ok=True)
    files = course_files(arguments.solutions)
    kept = [name for name, text in files.items() if not _write_new(folder / name, text)]
    edition = "with" if arguments.solutions else "without"
    print(f"Wrote {len(files) - len(kept)} files, {edition} solutions, to {folder}.")
    if kept:
        print(f"Already there, and left as they are: {', '.join(kept)}.")
        print("For fresh copies, rename those files or name another folder.")
    return 0


def course_files(solutions: bool) -> dict[str, str]:
    """The text of each file of a course folder, by name."""
    files, contents = {}, []
    for name in READING_ORDER:
        notebook = for_class(nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4), solutions)
        notebook.metadata["fiscal_lib"] = {"course_format": FORMAT, "solutions": solutions}
        files[f"{name}.ipynb"] = nbformat.writes(notebook) + "\n"
        title = re.sub(r"^# ", "", notebook.cells[0].source.splitlines()[0])
        contents.append(f"- [{title}]({name}.ipynb)\n")
    return {"README.md": INTRODUCTION + "".join(contents), **files}


def _write_new(path: Path, text: str) -> bool:
    try:
        file = path.open("x", encoding="utf-8")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(text)
    except BaseException:  # half a notebook would be taken for a student's work next time
        path.unlink()
        raise
    return True
