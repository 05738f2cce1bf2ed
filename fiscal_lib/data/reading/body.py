"""Cut the series out of one table."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

import pandas as pd

from fiscal_lib.data.reading.axis import Axis
from fiscal_lib.data.reading.dates import readings
from fiscal_lib.data.reading.grid import Cell, Grid, Options, as_text, plain, quoted
from fiscal_lib.data.reading.guards import require_aligned, require_dated
from fiscal_lib.data.reading.headings import heading_position, series_names
from fiscal_lib.data.reading.numbers import is_missing, values_of
from fiscal_lib.data.reading.periods import read_periods


@dataclass(frozen=True)
class Series:
    """One series, still as cells, in order of time."""

    name: str
    grid: Grid
    line: int
    positions: list[int]
    index: pd.PeriodIndex

    def cells(self) -> list[Cell]:
        return [self.grid.lines[self.line][at] for at in self.positions]

    def where(self, number: int) -> str:
        return f"{self.grid.where(self.line, self.positions[number])} ({quoted(self.name)})"


def read_body(axis: Axis, lines: list[int], options: Options) -> list[Series]:
    """The series in `lines`, dated by `axis`. Lines of words, such as notes, are left out."""
    axis = _spread_over_groups(axis, lines)
    grid, labels = axis.grid, axis.labels()
    kinds = {line: _kind([grid.lines[line][at] for at in labels], options) for line in lines}
    used = [line for line in lines if kinds[line] in ("numbers", "marks")]
    if not used:
        return []
    heading = heading_position(axis, used, min(labels))
    if heading is not None and not grid.across:
        used = [n for n in lines if n in used or kinds[n] == "empty" and grid.lines[n][heading]]
    names = series_names(axis, used, heading)
    used = [line for line in used if names[line] or not _is_filler(grid, line, labels, kinds[line])]
    if len(axis.lines) > 1:
        used = [line for line in used if plain(names[line]) not in ("day", "dia")]
    require_dated(axis, used, labels, heading)
    if grid.row_lengths:
        require_aligned(axis, used, labels, names)
    groups = _stacked_series(grid, [line for line in lines if kinds[line] == "words"], labels)
    found = []
    for group, members in groups.items():
        positions, index = read_periods(members, options, axis.where)
        for line in used:
            name = names[line] or ("value" if len(used) == 1 else grid.line_name(line))
            name = name if not group else group if len(used) == 1 else f"{group}: {name}"
            found.append(Series(name, grid, line, positions, index))
    return found


def _kind(cells: list[Cell], options: Options) -> str:
    """Whether a line holds "numbers", "words", only missing-value "marks", or is "empty"."""
    filled = [cell for cell in cells if not is_missing(cell, options.missing)]
    if not filled:
        return "marks" if any(cell != "" for cell in cells) else "empty"
    if any(values_of(cell) for cell in filled):
        return "numbers"
    # Values such as "12 bn" are numbers that cannot be read, not words to be passed over.
    figures = [
        cell for cell in filled
        if re.match(r"[=#]|\W*(\w{1,3}\W+)?\d", str(cell)) and not readings(cell)
    ]  # fmt: skip
    varied = len(set(figures)) > min(len(cells) / 2, 12) or str(filled[0])[0] in "=#"
    return "numbers" if 2 * len(figures) > len(filled) and varied else "words"


def _is_filler(grid: Grid, line: int, labels: dict[int, Cell], kind: str) -> bool:
    """Whether an unnamed line holds nothing, or the row numbers that R and pandas write first."""
    cells = [as_text(grid.lines[line][at]) for at in labels]
    if kind != "numbers":
        return True
    if line > 0 or not all(cell.isdecimal() for cell in cells):
        return False
    return sorted(map(int, cells)) == list(range(min(map(int, cells)), max(map(int, cells)) + 1))


def _stacked_series(
    grid: Grid, words: list[int], labels: dict[int, Cell]
) -> dict[str, dict[int, Cell]]:
    """Split a table in long form, where dates repeat and a line of words names the series."""
    distinct = len(set(labels.values()))
    keys = [
        line
        for line in words
        if all(grid.lines[line][at] != "" for at in labels)
        and 1 < len({grid.lines[line][at] for at in labels}) <= len(labels) / 2
        and not readings(grid.lines[line][min(labels)])
    ]
    if 4 * distinct > 3 * len(labels) or not keys:
        return {"": labels}
    groups: dict[str, dict[int, Cell]] = defaultdict(dict)
    for at, label in labels.items():
        groups[", ".join(as_text(grid.lines[line][at]) for line in keys)][at] = label
    return groups


def _spread_over_groups(axis: Axis, lines: list[int]) -> Axis:
    """Repeat a date that is written once for several named values, as in a merged cell."""
    labels = axis.labels()
    if len(labels) < 2 or any(at + 1 in labels for at in labels):
        return axis
    for line in lines:
        names = axis.grid.lines[line]
        openers = {names[at] for at in labels}
        if len(openers) == 1 and not any(name == "" or values_of(name) for name in openers):
            cells = list(axis.cells)
            for at in range(min(labels) + 1, len(cells)):
                if cells[at] == "" and names[at] != "":
                    cells[at] = cells[at - 1]
            return replace(axis, cells=tuple(cells))
    return axis
