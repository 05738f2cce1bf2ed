"""What a local projection is asked to estimate, checked before any regression is run."""

import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.validation import (
    checked_frame,
    position,
    require_integer,
    require_number,
    require_rows,
)
from fiscal_lib.models.projection.result import ProjectionResult


class LocalProjection:
    """The outcome h periods ahead, regressed by least squares on the shock today::

        y[t+h] = alpha_h g[t] + c + lags 1..p of every column + error

    Parameters
    ----------
    data
        A column for each variable, already logged or detrended. Columns before the shock are also
        controlled for at t, so the order identifies the shock as it does in `VAR`.
    outcome, shock
        Names of columns.
    lags
        p.
    state
        True or False on each date of `data`. Only shocks that arrive in the period after a True are
        used. Fitting `state` and then ``~state`` is Ramey and Zubairy's state-dependent projection.
    """

    quantile: float | None = None

    def __init__(
        self,
        data: pd.DataFrame,
        outcome: str,
        shock: str,
        lags: int,
        *,
        state: pd.Series | None = None,
    ) -> None:
        require_integer(lags, "lags", minimum=1)
        self.data = checked_frame(data)
        position(outcome, self.data.columns, "outcome")
        position(shock, self.data.columns, "shock")
        self.outcome, self.shock, self.lags = outcome, shock, lags
        self.state = _checked_state(state, self.data.index)

    def fit(self) -> "ProjectionResult":
        """Check the design. The regressions are run by ``responses``, which knows the horizon."""
        dates = self.data.index[self.lags :]
        require_rows(len(dates), self.data.shape[1] * self.lags + 3)
        result = ProjectionResult(
            data=self.data.copy(),
            used=self.state.shift(fill_value=False).iloc[self.lags :],
            settings={
                "model": type(self).__name__,
                "outcome": self.outcome,
                "shock": self.shock,
                "lags": self.lags,
                "quantile": self.quantile,
                "state": not self.state.all(),
                "sample": (str(dates[0]), str(dates[-1])),
            },
        )
        result._design().require_estimable(0)
        return result


class QuantileProjection(LocalProjection):
    """A local projection for a quantile of the outcome h periods ahead::

        Q_q(y[t+h] | today) = alpha_h(q) g[t] + c + lags 1..p of every column

    The shocked variable's own path, the denominator of a multiplier, is projected at its median.
    The other arguments are those of `LocalProjection`.

    Parameters
    ----------
    quantile
        q, strictly between 0 and 1.
    """

    def __init__(
        self,
        data: pd.DataFrame,
        outcome: str,
        shock: str,
        lags: int,
        quantile: float = 0.5,
        *,
        state: pd.Series | None = None,
    ) -> None:
        super().__init__(data, outcome, shock, lags, state=state)
        require_number(quantile, "quantile", above=0, below=1)
        self.quantile = float(quantile)


def _checked_state(state: pd.Series | None, dates: pd.Index) -> pd.Series:
    if state is None:
        return pd.Series(True, dates)
    if not isinstance(state, pd.Series) or state.index.has_duplicates:
        raise InputError("state must be a pandas Series with one True or False for each date.")
    aligned = state.reindex(dates)
    unclear = dates[~aligned.isin([True, False, 0, 1])]
    if len(unclear):
        raise InputError(
            f"state is neither True nor False in {unclear[0]}. Give it the dates of the data, and "
            "build it by a comparison such as unemployment > 0.065."
        )
    return aligned.astype(bool)
