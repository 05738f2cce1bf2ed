"""Checks on what a user hands to a model. Each failure names the cause and the remedy."""

from collections.abc import Hashable, Iterable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.types import Array

# Below this share of a column left unexplained, least squares returns rounding error.
COLLINEAR = 1e-10


def require_integer(value: Any, name: str, minimum: int = 0) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number, {minimum} or more, not {value!r}.")


def require_number(value: Any, name: str, above: float = -np.inf, below: float = np.inf) -> None:
    """`value` is a finite number strictly between `above` and `below`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not above < float(value) < below:
        limits = [f" above {above:g}"] * (above > -np.inf) + [f" below {below:g}"] * (
            below < np.inf
        )
        raise InputError(f"{name} must be a finite number{' and'.join(limits)}, not {value!r}.")


def require_choice(value: Any, name: str, choices: Sequence[Any]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {_listed(choices)}, not {value!r}.")


def position(name: Hashable, names: Iterable[Hashable], role: str = "variable") -> int:
    """Where `name` stands among `names`."""
    known = list(names)
    if name not in known:
        raise InputError(f"There is no {role} {name!r}. Choose one of {_listed(known)}.")
    return known.index(name)


def require_consecutive(index: pd.Index) -> None:
    """Rows are in order, one period apart. An index of labels that are not dates passes."""
    if isinstance(index, pd.PeriodIndex):
        steps = np.diff(index.asi8)
    elif isinstance(index, pd.DatetimeIndex):
        steps = _in_usual_steps(np.diff(index.year * 12 + index.month))
    elif pd.api.types.is_integer_dtype(index):
        steps = _in_usual_steps(np.diff(index))
    else:
        return
    if (steps != 1).any():
        row = int(np.argmax(steps != 1))
        raise InputError(
            f"The dates have a gap, a repeat or a reversal: {index[row]} is followed by "
            f"{index[row + 1]}. Supply one row for each month, quarter or year, in order."
        )


def checked_frame(data: Any, role: str = "data") -> pd.DataFrame:
    """A float copy of `data`, once it is known to be complete, in order and not constant."""
    if isinstance(data, pd.Series):
        data = data.to_frame(role if data.name is None else data.name)
    if not isinstance(data, pd.DataFrame):
        raise InputError(
            f"{role} must be a pandas DataFrame with a named column for each variable, "
            f"not {type(data).__name__}."
        )
    if len(data) < 2 or data.empty:
        raise InputError(f"{role} has too few rows or no column. Check the sample's dates.")
    if data.columns.has_duplicates:
        repeated = data.columns[data.columns.duplicated()][0]
        raise InputError(f"Two columns of {role} are called {repeated!r}. Rename or drop one.")
    require_consecutive(data.index)
    for name, column in data.items():
        if not pd.api.types.is_numeric_dtype(column) or pd.api.types.is_complex_dtype(column):
            raise InputError(f"Column {name!r} holds {column.dtype}, not real numbers. Drop it.")
        values = column.to_numpy(float, na_value=np.nan)
        bad = data.index[~np.isfinite(values)]
        if len(bad):
            raise InputError(
                f"Column {name!r} has {len(bad)} missing or infinite value(s), the first in "
                f"{bad[0]}. Choose a sample without gaps, or fill them."
            )
        if np.ptp(values) == 0:
            raise InputError(
                f"Column {name!r} is constant in this sample, and the model already has a "
                "constant. Drop the column or widen the sample."
            )
    return data.astype(float).copy()


def checked_exog(exog: Any, index: pd.Index) -> pd.DataFrame:
    """Exogenous columns on exactly the dates `index`; no column when `exog` is None."""
    if exog is None or (isinstance(exog, pd.DataFrame) and exog.columns.empty):
        return pd.DataFrame(index=index)
    if isinstance(exog, pd.Series | pd.DataFrame):
        absent = index.difference(exog.index)
        if len(absent):
            raise InputError(f"exog has no row for {absent[0]}. Give it the dates of the data.")
        exog = exog.loc[index]
    return checked_frame(exog, "exog")


def require_rows(rows: int, needed: int) -> None:
    """There are at least `needed` usable rows, once lags and differences have taken theirs."""
    if rows < needed:
        raise InputError(
            f"Too few rows: {max(rows, 0)} are left after the lags, and this model needs at least "
            f"{needed}. Lengthen the sample, or use fewer lags or variables."
        )


def require_full_rank(columns: Array, names: Sequence[Hashable]) -> None:
    """No column of the (rows, k) matrix is a linear combination of those before it."""
    require_rows(*columns.shape)
    lengths = np.linalg.norm(columns, axis=0)
    unexplained = np.abs(np.diag(np.linalg.qr(columns, mode="r")))
    redundant = unexplained <= COLLINEAR * lengths
    if redundant.any():
        raise InputError(
            f"{names[int(np.argmax(redundant))]!r} is constant, or collinear with the other "
            "columns and their lags, over the rows used. Drop one of the columns involved."
        )


def require_estimable(
    outcomes: Array, names: Sequence[Hashable], regressors: Array, labels: Sequence[Hashable]
) -> None:
    """No regressor is redundant, and no outcome is fitted exactly."""
    # The constant goes first, so that the error names one of the user's columns instead.
    order = sorted(range(len(labels)), key=lambda k: labels[k] != "constant")
    columns = np.hstack([regressors[:, order], outcomes])
    require_full_rank(columns, [*(labels[k] for k in order), *names])


def _in_usual_steps(steps: np.ndarray) -> np.ndarray:
    forward = steps[steps > 0]
    return steps / forward.min() if len(forward) else steps


def _listed(values: Iterable[Any]) -> str:
    return ", ".join(repr(value) for value in values)
