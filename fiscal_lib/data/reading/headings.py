"""Name each series from the cells that come before its first value."""

import re
from collections import Counter

from fiscal_lib.data.reading.dates import is_date_heading
from fiscal_lib.data.reading.grid import Grid, as_text, plain
from fiscal_lib.data.reading.layout import Axis
from fiscal_lib.data.reading.numbers import values_of

_UNIT = re.compile(
    r"^[(\[].*[)\]]$|^(em |in )?(%|r\$|us\$|\$|€|£|usd|brl|per ?cent|(m|b|tr)illions?\b|"
    r"(mi|bi)lh(ao|oes)|thousands?\b|mil\b|bn\b|units?$|index$|indice$)|= ?100"
)
_DEPTH = 30  # positions searched for headings


def heading_position(axis: Axis, lines: list[int], first: int) -> int | None:
    """Where the names are, among the titles, codes and units that precede position `first`."""
    grid = axis.grid

    def merit(at: int) -> tuple[bool, bool, bool, int, int]:
        names = [as_text(grid.lines[line][at]) for line in lines if grid.lines[line][at] != ""]
        words = [name for name in names if not values_of(name)]
        return (
            2 * len(names) > len(lines) and not grid.across and is_date_heading(axis.cells[at]),
            2 * len(names) > len(lines),
            2 * sum(not _UNIT.search(plain(word)) for word in words) > len(names),
            len(set(names)),
            at,
        )

    filled = [at for at in range(first) if any(grid.lines[line][at] != "" for line in lines)]
    return max(filled[-_DEPTH:], key=merit, default=None)


def series_names(grid: Grid, lines: list[int], heading: int | None) -> dict[int, str]:
    """A name for each line. Namesakes are told apart by the heading that groups them."""
    if heading is None:
        return dict.fromkeys(lines, "")
    names = {line: as_text(grid.lines[line][heading]) for line in lines}
    above = _group_names(grid, lines, heading - 1) if heading else dict.fromkeys(lines, "")
    # A heading merged over two rows leaves its text in the upper one.
    names = {line: name or as_text(grid.lines[line][heading - 1]) if heading else name
             for line, name in names.items()}  # fmt: skip
    counts = Counter(names.values())
    grouped = {
        line: f"{above[line]}: {name}" if name and counts[name] > 1 and above[line] else name
        for line, name in names.items()
    }
    return grouped if len(set(grouped.values())) > len(counts) else names


def _group_names(grid: Grid, lines: list[int], position: int) -> dict[int, str]:
    """The cells at one position, each spread over the empty cells that follow it."""
    groups, current = {}, ""
    for line in lines:
        current = groups[line] = as_text(grid.lines[line][position]) or current
    return groups
