"""What the readers of the two Brazilian workbooks share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.data.reading import grid

_MISSING = {"", "n.d.", "n.d", "nd", "...", ".."}


def plain(cell: Any) -> str:
    """A cell's text in lower case, without accents or doubled spaces."""
    return "" if cell is None else grid.plain(grid.tidy(str(cell)))


def numbers(cells: Sequence[Any], index: pd.PeriodIndex, where: str) -> pd.Series:
    """One cell a period as floats. Text that is no missing-value mark is an error."""
    values = np.full(len(index), np.nan)
    for position, (period, cell) in enumerate(zip(index, cells, strict=True)):
        if isinstance(cell, int | float) and not isinstance(cell, bool):
            values[position] = cell
        elif plain(cell) not in _MISSING:
            raise InputError(f"{where} has {cell!r} for {period}, where a number should be.")
    return pd.Series(values, index)


def consecutive(periods: Sequence[pd.Period], where: str) -> pd.PeriodIndex:
    """The periods as an index, if none is left out or repeated."""
    if not periods:
        raise InputError(f"{where} has no dates.")
    for before, after in zip(periods, periods[1:], strict=False):
        if after != before + 1:
            raise InputError(f"{where} has {after} straight after {before}.")
    return pd.PeriodIndex(periods, name="period")


@contextmanager
def opening(kind: str) -> Iterator[None]:
    """The zip and Excel libraries fail on a damaged file in dozens of ways."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"It is damaged, cut short or not {kind}.") from error
