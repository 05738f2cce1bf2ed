"""The regressions of a local projection, on the sample or on a batch of resamples."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.lags import lag_matrix, regressor_names
from fiscal_lib.core.quantile.solver import solve
from fiscal_lib.core.types import Array
from fiscal_lib.core.validation import COLLINEAR, position, require_full_rank
from fiscal_lib.models.quantile_draws import block_length, block_rows, collinear_sample

# A variable to project, and its quantile: None for the mean.
Target = tuple[str, float | None]


@dataclass(frozen=True, eq=False)
class Design:
    """The right-hand side that every horizon shares. `used` (T,) marks the rows that count."""

    data: pd.DataFrame
    shock: str
    lags: int
    used: NDArray[np.bool_]

    def today(self) -> list[str]:
        """The columns that enter at t: those before the shock, then the shock."""
        return list(self.data.columns[: position(self.shock, self.data.columns) + 1])

    def regressors(self) -> Array:
        """The constant, the lags, then `today`: the shock comes last."""
        today, past = lag_matrix(self.data.to_numpy(), self.lags)
        return np.hstack([np.roll(past, 1, axis=1), today[:, : len(self.today())]])

    def require_estimable(self, horizon: int) -> None:
        """Raise `InputError` unless the rows left at `horizon` determine every coefficient."""
        rows = max(len(self.used) - horizon, 0)
        regressors = self.regressors()[:rows][self.used[:rows]]
        *lagged, constant = regressor_names(list(self.data.columns), self.lags)
        if len(regressors) <= regressors.shape[1]:
            raise InputError(
                f"Too few rows: {len(regressors)} are left at horizon {horizon} for "
                f"{regressors.shape[1]} coefficients. Lengthen the sample, or use a shorter "
                "horizon, fewer lags or a more common state."
            )
        require_full_rank(regressors, [constant, *lagged, *self.today()])

    def redraw(
        self, horizon: int, targets: list[Target], draws: int, rng: np.random.Generator
    ) -> Array:
        """`project` on `draws` block-bootstrap samples."""
        used, needed = self.used, self.regressors().shape[1] + 1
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
        return self.project(picked, horizon, targets)

    def project(self, picked: NDArray[np.int64], horizon: int, targets: list[Target]) -> Array:
        """Responses (draws, horizon + 1, targets) from the rows `picked` (draws, T)."""
        names, quantiles = np.array(targets, dtype=object).T
        values = self.data[list(names)].to_numpy()[self.lags :]
        regressors, used = self.regressors()[picked], self.used[picked]
        paths = np.zeros((len(picked), horizon + 1, len(names)))
        paths[:, 0] = [name == self.shock for name in names]
        for h in range(horizon + 1):
            # A row of zeros counts for nothing, and keeps all the samples the same shape.
            dropped = ~used | (picked + h >= len(values))
            free = np.array([h > 0 or name not in self.today() for name in names])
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


def _last_coefficient(outcomes: Array, regressors: Array) -> Array:
    """Least squares for the last regressor alone, which is one row of the QR factor of [X Y]."""
    k = regressors.shape[-1]
    both = np.concatenate([regressors, outcomes], axis=-1)
    triangle = np.asarray(np.linalg.qr(both, mode="r"))[:, :k]
    unexplained = np.abs(np.einsum("bii->bi", triangle[..., :k]))
    if (unexplained <= COLLINEAR * np.linalg.norm(triangle[..., :k], axis=1)).any():
        raise collinear_sample()
    return triangle[:, -1, k:] / triangle[:, -1, k - 1, None]
