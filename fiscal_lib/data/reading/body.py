"""Cut the series out of one table, and refuse whatever would be lost or shifted on the way."""

import re
import warnings
from collections import defaultdict
from dataclasses import dataclass

import pandas as pd

from fiscal_lib.core.errors import FiscalWarning, InputError
from fiscal_lib.data.reading.dates import is_date_heading, readings
from fiscal_lib.data.reading.grid import Cell, Grid, Options, as_text, plain, quoted
from fiscal_lib.data.reading.headings import heading_position, series_names
from fiscal_lib.data.reading.layout import Axis
from fiscal_lib.data.reading.numbers import is_missing, values_of
from fiscal_lib.data.reading.periods import read_periods

_NOTE = re.compile(
    r"^\W*(sub)?(total|sum|soma|mean|average|media|annual|anual|acumulado|sources?|fontes?|"
    r"notes?|notas?|obs|updated|atualiza\w+|elaboracao)\b|^[#*]|[a-z]: |[a-z]:$|(\b[a-z]+\W+){4}"
)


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
    grid, labels = axis.grid, axis.labels()
    kinds = {line: _kind([grid.lines[line][at] for at in labels], options) for line in lines}
    used = [line for line in lines if kinds[line] in ("numbers", "marks")]
    if "numbers" not in kinds.values() and not used:
        return []
    heading = heading_position(axis, used, min(labels))
    if heading is not None and not grid.across:
        used = [n for n in lines if n in used or kinds[n] == "empty" and grid.lines[n][heading]]
    names = series_names(grid, used, heading)
    used = [line for line in used if names[line] or not _is_filler(grid, line, labels, kinds[line])]
    _require_dated(axis, used, labels, heading)
    if grid.row_lengths:
        _require_aligned(axis, used, labels, names)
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


def _require_dated(
    axis: Axis, lines: list[int], labels: dict[int, Cell], heading: int | None
) -> None:
    """Numbers with no date beside them are an error, unless they are a note or a total."""
    grid, first, last = axis.grid, min(labels), max(labels)
    for at in range(0 if heading is None else heading, len(axis.cells)):
        label = axis.cells[at]
        if at in labels:
            continue
        cells = [grid.lines[line][at] for line in lines]
        if heading is not None and first < at < last:
            names = [grid.lines[line][heading] for line in lines]
            if cells == names:
                continue
            if is_date_heading(label) and any(cells):
                raise InputError(
                    f"A second heading in {grid.position_name(at)} differs from the first. Put "
                    "the tables side by side, or in separate files."
                )
        if not any(values_of(cell) for cell in cells) or _NOTE.search(plain(label)):
            continue
        if at < first and not re.search(r"\d", as_text(label)) and (label or at == heading):
            continue  # a heading made of numbers, such as the codes of the series
        fault = "There is no date" if label == "" else f"{quoted(label)} is not a date"
        raise InputError(
            f"{fault} in {axis.where(at)}, but there are numbers beside it. Write a date such "
            f"as {quoted(labels[first])} there, or delete {grid.position_name(at)}."
        )


def _require_aligned(
    axis: Axis, lines: list[int], labels: dict[int, Cell], names: dict[int, str]
) -> None:
    """In a text file, a separator too many or too few moves numbers into the wrong series."""
    grid = axis.grid
    if grid.across:
        for line in lines:
            if grid.row_lengths[line] <= max(labels):
                _report_short(line, certain=grid.separator in (" ", "  "))
        return
    named = [line for line in lines if names[line]]
    for line in lines:
        cells = grid.lines[line]
        filled = [at for at in labels if cells[at] != ""]
        if named and line > max(named) and line > max(axis.lines):
            raise InputError(
                f"{quoted(cells[filled[0]])} in {grid.where(line, filled[0])} lies beyond the "
                "last heading. If a separator has split a number or a date, put quotation marks "
                "round it; otherwise give the column a name."
            )
        short = [at for at in labels if grid.row_lengths[at] <= line and filled]
        inside = [at for at in short if filled[0] < at < filled[-1] and grid.row_lengths[at] > 1]
        if short and (inside or line == lines[-1]):
            _report_short((inside or short)[0], bool(inside) or grid.separator in (" ", "  "))


def _report_short(row: int, certain: bool) -> None:
    fault = f"Row {row + 1} has fewer cells than the heading"
    if certain:
        raise InputError(
            f"{fault}, so it is unclear which value is missing. Write NA in its place."
        )
    warnings.warn(f"{fault}; its last cells were read as missing.", FiscalWarning, stacklevel=2)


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
