"""Assemble the series of a grid into one DataFrame."""

import re
import warnings
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import FiscalWarning, InputError
from fiscal_lib.data.reading.body import Series, read_body
from fiscal_lib.data.reading.dates import part_of_year
from fiscal_lib.data.reading.grid import (
    Grid,
    NoTableError,
    Options,
    as_text,
    quoted,
    require_cells,
)
from fiscal_lib.data.reading.layout import find_tables
from fiscal_lib.data.reading.numbers import read_numbers, settle

_SIDRA_TITLE = re.compile(r"Tabela \d+ - ")
_SIDRA_VARIABLE = "Variável - "
_MISSING_CODES = (-999, -9999, -99999, -999.99, -99.99)


def grid_table(grid: Grid, options: Options) -> pd.DataFrame:
    """Float columns on a PeriodIndex with no gaps."""
    titles = [as_text(cell) for line in grid.lines[:3] for cell in line[:10]]
    if any(_SIDRA_TITLE.match(title) for title in titles) and _credits_ibge(grid):
        grid = replace(grid, dash_is_zero=True)
    found = [
        s
        for axis, lines in find_tables(grid, options.dates)
        for s in read_body(axis, lines, options)
    ]
    if not found:
        raise NoTableError(
            "There are dates, but no numbers beside them. If the cells of a text file are "
            "separated by an unusual character, pass it as separator."
        )
    series = _chosen(_with_unique_names(found), options.columns)
    numbers = [
        read_numbers(s.cells(), s.where, options.missing, options.decimal, grid.dash_is_zero)
        for s in series
    ]
    fixed = grid.decimal or (
        "." if "observation_date" in titles and grid.separator != ";" else None
    )
    index = _common_index(series)
    require_cells(len(index) * len(series))
    values = np.full((len(index), len(series)), np.nan)
    for number, column in enumerate(settle(numbers, options.decimal, grid.separator, fixed)):
        values[series[number].index.asi8 - index.asi8[0], number] = column
        _warn_of_codes(column, series[number])
    return _unfolded(pd.DataFrame(values, index=index, columns=[s.name for s in series]))


def _credits_ibge(grid: Grid) -> bool:
    """Whether a table with a numbered title comes from SIDRA, where a dash means zero."""
    cells = (cell for line in grid.lines[:3] for cell in line if isinstance(cell, str))
    return any(cell.startswith(("Fonte: IBGE", _SIDRA_VARIABLE)) for cell in cells)


def _with_unique_names(series: list[Series]) -> list[Series]:
    """Tell namesakes apart by SIDRA's title of their table or, failing that, by their place."""
    for qualify in (_with_variable, lambda one: f"{one.name} ({one.grid.line_name(one.line)})"):
        counts = Counter(one.name for one in series)
        series = [replace(s, name=qualify(s)) if counts[s.name] > 1 else s for s in series]
    return series


def _with_variable(one: Series) -> str:
    for line in range(one.line, -1, -1) if one.grid.dash_is_zero else ():
        title = as_text(one.grid.lines[line][0])
        if title.startswith(_SIDRA_VARIABLE):
            return f"{title.removeprefix(_SIDRA_VARIABLE)}: {one.name}"
    return one.name


def _chosen(series: list[Series], columns: tuple[str, ...] | None) -> list[Series]:
    if columns is None:
        return series
    named = {one.name: one for one in series}
    for name in columns:
        if name not in named:
            known = ", ".join(map(repr, list(named)[:40])) + (", ..." if len(named) > 40 else "")
            raise InputError(f"There is no series {name!r}. The file has {known}.")
    return [named[name] for name in columns]


def _common_index(series: list[Series]) -> pd.PeriodIndex:
    first = series[0]
    for one in series:
        if one.index.freq != first.index.freq:
            raise InputError(
                f"The series have different frequencies: {quoted(first.name)} starts in "
                f"{first.index[0]} and {quoted(one.name)} in {one.index[0]}. Read those of one "
                "frequency at a time, with columns=[...]."
            )
    start, end = min(s.index[0] for s in series), max(s.index[-1] for s in series)
    return pd.period_range(start, end, name="period")


def _warn_of_codes(values: np.ndarray, series: Series) -> None:
    """Old programs write -999 for a missing value; it is suspect among otherwise positive data."""
    coded = np.isin(values, _MISSING_CODES)
    if coded.any() and not (values[~coded] < values[coded].max() / 10).any():
        cell = series.cells()[int(coded.argmax())]
        warnings.warn(
            f"{quoted(cell)} in {series.where(int(coded.argmax()))} was read as a number. If it "
            f"marks a missing value, pass missing=[{quoted(cell)}].",
            FiscalWarning,
            stacklevel=2,
        )


def _unfolded(table: pd.DataFrame) -> pd.DataFrame:
    """A calendar, with a line for each year and another for each month or quarter, as a series."""
    if not table.index.freqstr.startswith("Y") or table.shape[1] > 15:
        return table
    parts = {part: name for name in table if (part := part_of_year(name))}
    for span, code in ((1, "M"), (3, "Q")):
        wanted = [(month, span) for month in range(1, 13, span)]
        if sorted(parts) == wanted:
            values = table[[parts[part] for part in wanted]].to_numpy().ravel()
            start = table.index[0].asfreq(code, "start")
            index = pd.period_range(start, periods=len(values), name="period")
            series = pd.DataFrame({"value": values}, index=index)
            return series.loc[series.first_valid_index() : series.last_valid_index()]
    return table
