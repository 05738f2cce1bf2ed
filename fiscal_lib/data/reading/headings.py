"""Name each series from the cells that come before its first value."""

import re
from collections import Counter

from fiscal_lib.data.reading.axis import Axis
from fiscal_lib.data.reading.dates import is_date_heading
from fiscal_lib.data.reading.grid import Grid, as_text, plain
from fiscal_lib.data.reading.numbers import values_of

_UNIT = re.compile(
    r"^[(\[].*[)\]]$|^(em |in )?(%|r\$|us\$|\$|€|£|usd|brl|per ?cent|(m|b|tr)illions?\b|"
    r"(mi|bi)lh(ao|oes)|thousands?\b|mil\b|bn\b|units?$|index$|indice$)|= ?100"
)
_DEPTH = 100  # positions searched for headings


def heading_position(axis: Axis, lines: list[int], first: int) -> int | None:
    """Where the names are, among the titles, codes and units that precede position `first`."""
    grid = axis.grid

    def names(at: int) -> list[str]:
        return [as_text(grid.lines[line][at]) for line in lines if grid.lines[line][at] != ""]

    def is_full(at: int) -> bool:
        return 2 * len(names(at)) > len(lines)

    def is_wordy(at: int) -> bool:
        words = [n for n in names(at) if not values_of(n) and not _UNIT.search(plain(n))]
        return 2 * len(words) > len(names(at))

    def merit(at: int) -> tuple[bool, bool, bool, bool, int, int]:
        beside_dates = not grid.across and is_date_heading(axis.cells[at])
        fred_ids = axis.cells[at] == "Series ID:"
        return is_full(at), fred_ids, beside_dates, is_wordy(at), len(set(names(at))), at

    filled = [at for at in range(max(first - _DEPTH, 0), first) if names(at)]
    best = max(filled, key=merit, default=None)
    if best is not None and best + 1 < first and is_wordy(best + 1):
        gaps = (line for line in lines if grid.lines[line][best] == "")
        if any(grid.lines[line][best + 1] != "" for line in gaps):
            return best + 1  # names below headings that span several series
    if best and not is_wordy(best) and axis.cells[best - 1] == "" and is_full(best - 1):
        return best - 1 if is_wordy(best - 1) else best  # names above a row of units
    return best


def series_names(axis: Axis, lines: list[int], heading: int | None) -> dict[int, str]:
    """A name for each line. Namesakes are told apart by the cell that precedes their heading."""
    grid = axis.grid
    if heading is None:
        return dict.fromkeys(lines, "")
    names = {line: as_text(grid.lines[line][heading]) for line in lines}
    if heading == 0:
        return names
    # A heading merged over two rows leaves its text in the upper one.
    names = {line: name or as_text(grid.lines[line][heading - 1]) for line, name in names.items()}
    counts, groups = Counter(names.values()), _group_names(grid, lines, heading - 1)
    numbered = plain(axis.cells[heading - 1]) == "line"  # BEA numbers the lines of its tables
    qualified = {
        line: (f"{name} (line {groups[line]})" if numbered else f"{groups[line]}: {name}")
        for line, name in names.items()
        if name and counts[name] > 1 and groups[line]
    }
    return names | qualified if len(set((names | qualified).values())) > len(counts) else names


def _group_names(grid: Grid, lines: list[int], position: int) -> dict[int, str]:
    """The cells at one position, each spread over the empty cells that follow it."""
    groups, current = {}, ""
    for line in lines:
        current = groups[line] = as_text(grid.lines[line][position]) or current
    return groups
