"""Turn published series into what a model takes. Each function keeps the dates."""

from typing import Literal, TypeVar

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.validation import require_choice, require_consecutive, require_integer

Table = TypeVar("Table", pd.Series, pd.DataFrame)


def deflate(nominal: Table, prices: pd.Series, base: str | None = None) -> Table:
    """Values at constant prices: ``nominal * P_base / prices``.

    `base` is the period, or the year, whose prices to use. Without it ``P_base`` is 100, so the
    result is in the prices of the index's own base.
    """
    level = 100.0 if base is None else _rows(prices, base, base).mean()
    if np.isnan(level):
        raise InputError(f"The price index has no value in {base}. Choose a base that it covers.")
    return _divide(nominal, prices, "price index") * level


def per_head(total: Table, population: pd.Series) -> Table:
    """``total / population``, in the units of the two."""
    return _divide(total, population, "population")


def log(data: Table) -> Table:
    """Natural logarithms. A zero or negative value is an error, not a silent NaN."""
    _require_positive(data, "take its logarithm", "Use it as a share of GDP, or cut the sample.")
    return np.log(data)


def difference(data: Table, periods: int = 1) -> Table:
    """``x[t] - x[t - periods]``, without the first rows, which have nothing before them."""
    require_integer(periods, "periods", minimum=1)
    require_consecutive(data.index)
    return data.diff(periods).iloc[periods:]


def detrend(data: Table, degree: int = 1) -> Table:
    """What is left of each column after a least-squares polynomial in time.

    `degree` 0 removes the mean, 1 a line, 2 a parabola. Missing values stay missing.
    """
    require_integer(degree, "degree", minimum=0)
    if isinstance(data, pd.DataFrame):
        return data.apply(detrend, degree=degree)
    require_consecutive(data.index)
    time, known = np.arange(len(data)), data.notna().to_numpy()
    if known.sum() <= degree + 1:
        raise InputError(
            f"{data.name!r} has {known.sum()} values, too few for a trend of degree {degree}. "
            "Lower the degree or lengthen the sample."
        )
    return data - np.polynomial.Polynomial.fit(time[known], data[known], degree)(time)


def to_quarterly(monthly: Table, how: Literal["mean", "sum", "last"] = "mean") -> Table:
    """Months to quarters: ``"mean"`` for rates, ``"sum"`` for flows, ``"last"`` for stocks.

    A quarter that lacks a month is missing, and is dropped at either end of the sample.
    """
    require_choice(how, "how", ["mean", "sum", "last"])
    if getattr(monthly.index, "freqstr", None) != "M":
        raise InputError("to_quarterly needs a monthly PeriodIndex. Use data.to_period('M').")
    require_consecutive(monthly.index)
    groups = monthly.groupby(monthly.index.asfreq("Q"))
    quarterly = groups.agg(how).where(groups.count() == 3)
    if quarterly.first_valid_index() is None:
        raise InputError("No quarter has all three of its months. Supply a longer series.")
    return quarterly.loc[quarterly.first_valid_index() : quarterly.last_valid_index()]


def date_dummy(
    index: pd.PeriodIndex, start: str, end: str | None = None, *, onwards: bool = False
) -> pd.Series:
    """1 from `start` to `end` inclusive, otherwise 0.

    Without `end` it marks `start` alone or, with `onwards`, everything from there. Dates may be
    coarser than the index: ``"2008Q4"`` marks three months of a monthly one.
    """
    if onwards and end is not None:
        raise InputError("Give either end or onwards=True, not both.")
    name = f"from {start}" if onwards else f"{start} to {end}" if end else str(start)
    dummy = pd.Series(0.0, index, name=name)
    marked = _rows(dummy, start, None if onwards else end or start).index
    if marked.empty:
        raise InputError(
            f"The dummy ({name}) marks no date between {index[0]} and {index[-1]}. "
            "Change its dates or leave it out."
        )
    dummy[marked] = 1.0
    return dummy


def _rows(series: pd.Series, start: str, end: str | None) -> pd.Series:
    if not isinstance(series.index, pd.PeriodIndex):
        raise InputError("Dates need a PeriodIndex. Use data.to_period('Q'), or read_table.")
    try:
        first, last = pd.Period(str(start)), pd.Period(str(end or series.index[-1]))
    except ValueError as error:
        raise InputError(f"{error}. Write dates as 2008, 2008Q4 or 2008-10.") from None
    index = series.index
    return series[(index.end_time >= first.start_time) & (index.start_time <= last.end_time)]


def _divide(data: Table, divisor: pd.Series, role: str) -> Table:
    if data.index.dtype != divisor.index.dtype:
        raise InputError(
            f"The data are dated by {data.index.dtype} and the {role} by {divisor.index.dtype}. "
            "Bring both to one frequency, for example with to_quarterly."
        )
    aligned = divisor.reindex(data.index)
    if aligned.isna().all():
        raise InputError(f"The {role} shares no date with the data. Use one that covers them.")
    _require_positive(aligned, f"use it as the {role}", "Check the series.")
    return data.div(aligned, axis=0)


def _require_positive(data: Table, purpose: str, remedy: str) -> None:
    for name, column in pd.DataFrame(data).items():
        bad = column[column <= 0]
        if not bad.empty:
            raise InputError(
                f"{name!r} is {bad.iloc[0]:g} in {bad.index[0]}, so we cannot {purpose}. {remedy}"
            )
