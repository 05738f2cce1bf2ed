"""Jordà's local projections, for the mean or for a quantile: one regression for each horizon."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.lags import lag_matrix, regressor_names
from fiscal_lib.core.quantile.solver import solve
from fiscal_lib.core.responses import by_horizon
from fiscal_lib.core.results import Result
from fiscal_lib.core.types import Array, Seed
from fiscal_lib.core.validation import (
    COLLINEAR,
    checked_frame,
    position,
    require_full_rank,
    require_integer,
    require_number,
    require_rows,
)
from fiscal_lib.models.quantile_draws import (
    QuantileResponses,
    block_length,
    block_rows,
    collinear_sample,
    in_tasks,
)

# A variable to project, and its quantile: None for the mean.
Target = tuple[str, float | None]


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
        result._require_estimable(0)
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


@dataclass(frozen=True, eq=False, repr=False)
class ProjectionResult(Result):
    """A local projection, ready to be run to any horizon.

    Attributes
    ----------
    used
        By date, whether that period's shock enters the regressions.
    """

    data: pd.DataFrame
    used: pd.Series
    settings: Mapping[str, Any]

    @property
    def names(self) -> tuple[str, ...]:
        """The variables projected: all of them for the mean; shock and outcome for a quantile."""
        pair = self.settings["shock"], self.settings["outcome"]
        return tuple(n for n in self.data if self.settings["quantile"] is None or n in pair)

    def responses(
        self,
        shock: str | None = None,
        horizon: int = 12,
        draws: int = 0,
        seed: Seed = 0,
        *,
        workers: int | None = None,
    ) -> QuantileResponses:
        """The coefficients alpha_h: responses to a shock of one unit, at horizons 0..`horizon`.

        Each horizon uses every row whose outcome is in the sample. `draws` above 0 adds the
        blocks-of-blocks bootstrap: runs of T^(1/3) regression rows, each row with its own lags and
        leads. A draw uses the same rows at every horizon, so sums over horizons have valid bands;
        with one seed it also uses the same rows at any quantile or state, so draws can be
        subtracted. The rare sample that holds too few rows of a state to be fitted is drawn again.
        `workers` is as in `QuantileVARResult.responses`.
        """
        own = self.settings["shock"]
        if shock not in (None, own):
            raise InputError(f"This projection is on {own!r}. Fit another with shock={shock!r}.")
        return self._respond([self.settings["quantile"]], horizon, draws, seed, workers)[0]

    def across_quantiles(
        self,
        quantiles: Sequence[float],
        horizon: int = 12,
        draws: int = 0,
        seed: Seed = 0,
        *,
        workers: int | None = None,
    ) -> dict[float, QuantileResponses]:
        """`responses` at each of several `quantiles` of the outcome, from the same samples.

        It is faster than a fit for each, because the regressions share their regressors.
        """
        if self.settings["quantile"] is None:
            raise InputError("This projection is for the mean. Fit a QuantileProjection instead.")
        if np.ndim(quantiles) != 1 or not len(quantiles):
            raise InputError(f"quantiles must be a list such as [0.1, 0.9], not {quantiles!r}.")
        for quantile in quantiles:
            require_number(quantile, "Each quantile", above=0, below=1)
        levels = [float(quantile) for quantile in quantiles]
        return dict(zip(levels, self._respond(levels, horizon, draws, seed, workers), strict=True))

    def _respond(
        self,
        quantiles: Sequence[float | None],
        horizon: int,
        draws: int,
        seed: Seed,
        workers: int | None,
    ) -> list[QuantileResponses]:
        require_integer(horizon, "horizon")
        require_integer(draws, "draws")
        self._require_estimable(horizon)
        shock, outcome = self.settings["shock"], self.settings["outcome"]
        wanted = [
            [(name, q if q is None or name == outcome else 0.5) for name in self.names]
            for q in quantiles
        ]
        targets = list(dict.fromkeys(target for own in wanted for target in own))
        point = self._project(np.arange(len(self.used))[None], horizon, targets)[0]
        paths = None
        if draws:
            paths = in_tasks(
                partial(self._redraw, horizon, targets),
                draws,
                seed,
                numbers=self._regressors().size,
                regressions=(horizon + 1) * (1 if quantiles[0] is None else len(targets)),
                workers=workers,
            )
        settings = {**self.settings, "draws": draws, "seed": seed, "bootstrap": "blocks"}
        columns = [[targets.index(target) for target in own] for own in wanted]
        return [
            QuantileResponses(
                shock,
                by_horizon(point[:, own], self.names),
                None if paths is None else paths[..., own],
                settings | {"quantile": quantile},
            )
            for quantile, own in zip(quantiles, columns, strict=True)
        ]

    def _today(self) -> list[str]:
        """The columns that enter at t: those before the shock, then the shock."""
        return list(self.data.columns[: position(self.settings["shock"], self.data.columns) + 1])

    def _regressors(self) -> Array:
        """The constant, the lags, then `_today`: the shock comes last."""
        today, past = lag_matrix(self.data.to_numpy(), self.settings["lags"])
        return np.hstack([np.roll(past, 1, axis=1), today[:, : len(self._today())]])

    def _require_estimable(self, horizon: int) -> None:
        rows = max(len(self.used) - horizon, 0)
        regressors = self._regressors()[:rows][self.used.to_numpy()[:rows]]
        *lagged, constant = regressor_names(list(self.data.columns), self.settings["lags"])
        if len(regressors) <= regressors.shape[1]:
            raise InputError(
                f"Too few rows: {len(regressors)} are left at horizon {horizon} for "
                f"{regressors.shape[1]} coefficients. Lengthen the sample, or use a shorter "
                "horizon, fewer lags or a more common state."
            )
        require_full_rank(regressors, [constant, *lagged, *self._today()])

    def _redraw(
        self, horizon: int, targets: list[Target], draws: int, rng: np.random.Generator
    ) -> Array:
        used, needed = self.used.to_numpy(), self._regressors().shape[1] + 1
        rows = len(used)
        # Both sides are checked, so that `state` and `~state` keep the same draws.
        sides = [side & (np.arange(rows) + horizon < rows) for side in (used, ~used)]
        sides = [side for side in sides if side.sum() >= 2 * needed]
        picked, again = np.empty((draws, rows), np.int64), np.ones(draws, bool)
        while again.any():
            picked[again] = block_rows(rows, block_length(rows), int(again.sum()), rng)
            present = np.zeros((draws, rows), bool)
            np.put_along_axis(present, picked, True, axis=1)
            again = np.zeros(draws, bool)
            for side in sides:
                again |= (present & side).sum(axis=1) < needed
        return self._project(picked, horizon, targets)

    def _project(self, picked: NDArray[np.int64], horizon: int, targets: list[Target]) -> Array:
        """Responses (draws, horizon + 1, targets) from the rows `picked` (draws, T)."""
        names, quantiles = np.array(targets, dtype=object).T
        values = self.data[list(names)].to_numpy()[self.settings["lags"] :]
        regressors, used = self._regressors()[picked], self.used.to_numpy()[picked]
        paths = np.zeros((len(picked), horizon + 1, len(names)))
        paths[:, 0] = names == self.settings["shock"]
        for h in range(horizon + 1):
            # A row of zeros counts for nothing, and keeps all the samples the same shape.
            dropped = ~used | (picked + h >= len(values))
            free = np.array([h > 0 or name not in self._today() for name in names])
            ahead = values[:, free].take(picked + h, axis=0, mode="clip")
            ahead[dropped] = regressors[dropped] = 0
            if quantiles[0] is None:
                paths[:, h, free] = _last_coefficient(ahead, regressors)
                continue
            coefficients, collinear = solve(ahead.mT, regressors[:, None], quantiles[free])
            if collinear:
                raise collinear_sample()
            paths[:, h, free] = coefficients[..., -1]
        return paths

    def _summary(self) -> tuple[str, pd.DataFrame]:
        first, last = self.settings["sample"]
        quantile = self.settings["quantile"]
        target = "the mean" if quantile is None else f"quantile {quantile:g}"
        return (
            f"Local projection of {target} of {self.settings['outcome']} on "
            f"{self.settings['shock']}, {self.settings['lags']} lag(s), {first} to {last}, "
            f"{self.used.sum()} rows. The effect of one unit on impact:",
            self.responses(horizon=0).point,
        )


def _last_coefficient(outcomes: Array, regressors: Array) -> Array:
    """Least squares for the last regressor alone, which is one row of the QR factor of [X Y]."""
    k = regressors.shape[-1]
    both = np.concatenate([regressors, outcomes], axis=-1)
    triangle = np.asarray(np.linalg.qr(both, mode="r"))[:, :k]
    unexplained = np.abs(np.einsum("bii->bi", triangle[..., :k]))
    if (unexplained <= COLLINEAR * np.linalg.norm(triangle[..., :k], axis=1)).any():
        raise collinear_sample()
    return triangle[:, -1, k:] / triangle[:, -1, k - 1, None]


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
