import re

import nbformat

from fiscal_lib.commands.course import READING_ORDER
from fiscal_lib.commands.main import main


def tagged(folder, name, tag):
    cells = nbformat.read(folder / f"{name}.ipynb", 4).cells
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


def test_only_the_teachers_copy_has_solutions(tmp_path):
    students, teacher = tmp_path / "class" / "students", tmp_path / "teacher"
    assert main(["course", str(students)]) == main(["course", str(teacher), "--solutions"]) == 0
    for name in READING_ORDER:
        assert tagged(teacher, name, "solution") and not tagged(students, name, "solution")
        assert not tagged(students, name, "remove-cell")
        assert all(c.source.startswith("<details>") for c in tagged(students, name, "hint"))
        assert nbformat.read(students / f"{name}.ipynb", 4).metadata.fiscal_lib.course_format == 1
    for file in students.iterdir():
        for link in re.findall(r"\]\(([\w./]+\.(?:ipynb|md))", file.read_text("utf-8")):
            assert (students / link).exists(), (file.name, link)


def test_a_students_work_is_kept_and_a_deleted_notebook_restored(tmp_path, capsys):
    main(["course", str(tmp_path)])
    (tmp_path / "primer.ipynb").write_text("my work")
    (tmp_path / "closing.ipynb").unlink()
    assert main(["course", str(tmp_path)]) == 0
    assert (tmp_path / "primer.ipynb").read_text() == "my work"
    assert tagged(tmp_path, "closing", "exercise")
    assert re.search("left as they are: .*primer.ipynb", capsys.readouterr().out)


def test_a_file_in_place_of_the_folder_is_refused(tmp_path, capsys):
    (tmp_path / "thesis").write_text("my work")
    assert main(["course", str(tmp_path / "thesis")]) == 2
    assert "is a file" in capsys.readouterr().err
