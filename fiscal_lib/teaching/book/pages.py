"""The parts of the book's prose pages that are written from the data and the results.

A line ``<!-- generated: NAME -->`` in a page is replaced when the book is built.
"""

import re
from collections.abc import Callable, Iterable

from fiscal_lib.data.catalogue import bundled_names, dictionary, load

_MARKER = re.compile(r"^<!-- generated: (\w+) -->$", re.MULTILINE)


def fill_in(page: str) -> str:
    return _MARKER.sub(lambda marker: SECTIONS[marker[1]](), page)


def markdown_table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """A table whose cells stay plain text, but for `code` in backticks."""
    titles = list(header)
    lines = [titles, ["---"] * len(titles), *([_plain(cell) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _plain(cell: object) -> str:
    text = str(cell)
    return text if text.startswith("`") else re.sub(r"([|$*_<\[\\])", r"\\\1", text)


def bundled_data() -> str:
    sections = []
    for name in bundled_names():
        entry, table = dictionary(name), load(name)
        rows = [
            (
                f"`{column}`",
                about["meaning"],
                about["unit"],
                f"{table[column].first_valid_index()} to {table[column].last_valid_index()}",
            )
            for column, about in entry["columns"].items()
        ]
        credits: dict[str, list[str]] = {}
        for column, about in entry["columns"].items():
            credit = f"{about['publisher']}. Vintage: {about['vintage']}. {about['terms']}"
            credits.setdefault(credit.rstrip("."), []).append(f"`{column}`")
        sections += [
            f"### {entry['title']}",
            f'`fl.load("{name}")`. {entry["notes"]}',
            markdown_table(["Column", "Meaning", "Unit", "Dates"], rows),
            "\n".join(
                f"- {'All columns' if len(credits) == 1 else ', '.join(columns)}: {credit}."
                for credit, columns in credits.items()
            ),
        ]
    return "\n\n".join(sections)


SECTIONS: dict[str, Callable[[], str]] = {"bundled_data": bundled_data}
