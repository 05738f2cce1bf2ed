"""Beyond the paper: is the multiplier in bad outcomes really different from that in good ones?"""

from typing import Any

import numpy as np
import pandas as pd

from fiscal_lib.core.dynamics import simulate
from fiscal_lib.core.lags import lag_matrix
from fiscal_lib.core.resampling import resample_rows
from fiscal_lib.core.responses import Responses
from fiscal_lib.core.types import Array
from fiscal_lib.models.projection import LocalProjection
from fiscal_lib.models.quantile_draws import in_tasks
from fiscal_lib.models.quantile_var import estimate, trace
from fiscal_lib.models.var import VAR
from fiscal_lib.replication.chapter4.data import levels
from fiscal_lib.replication.chapter4.specification import (
    HORIZON,
    LAGS,
    SEED,
    measures,
    outcome_of,
    stacked,
    summarise,
)

# Ramey and Zubairy call the economy slack when unemployment is at least this.
SLACK = 0.065


def cumulative(responses: Responses, outcome: str) -> Array:
    """The cumulative multiplier as an elasticity: the estimate, then its draws."""
    return measures(outcome, stacked(responses, outcome), stacked(responses, "g"))["cumulative"]


def bad_and_good(outcome: str, tail: float) -> tuple[float, float]:
    """The quantiles of a bad and of a good outcome: bad is low output, or high unemployment."""
    return (tail, 1 - tail) if outcome == "y" else (1 - tail, tail)


def paired_gap(bad: Responses, good: Responses, outcome: str) -> dict[str, Any]:
    """The difference of two cumulative multipliers whose draws used the same blocks.

    The two-sided p-value is twice the share of draws on the less common side of zero.
    """
    first, second = cumulative(bad, outcome), cumulative(good, outcome)
    above = np.mean(first[1:] > second[1:])
    gap = summarise(first - second)
    return {"bad": first[0], "good": second[0], **gap, "p_value": 2 * min(above, 1 - above)}


def by_state(
    data: pd.DataFrame, threshold: float = SLACK, draws: int = 0
) -> tuple[Responses, Responses]:
    """Least-squares projections after a quarter of slack, and after any other quarter."""
    slack = levels("recent")["u"].round(6) >= threshold
    fits = (
        LocalProjection(data, outcome_of(data), "g", LAGS, state=s).fit() for s in (slack, ~slack)
    )
    bad, good = (fit.responses("g", HORIZON, draws, SEED) for fit in fits)
    return bad, good


def gaps_by_chance(
    data: pd.DataFrame, tail: float, draws: int, *, keep_dates: bool = False
) -> Array:
    """The quantile VAR's gap in samples from the least-squares VAR, where the true gap is zero.

    Residuals are drawn with replacement, which makes their spread constant. With `keep_dates` each
    stays on its date and takes a random sign, so calm and turbulent years stay where they were.
    """
    linear, outcome = VAR(data, LAGS).fit(), outcome_of(data)
    column, shock = (list(data.columns).index(name) for name in (outcome, "g"))
    constant, residuals = linear.coefficients.to_numpy()[-1], linear.residuals.to_numpy()

    def task(count: int, rng: np.random.Generator) -> Array:
        if keep_dates:
            inputs = constant + residuals * rng.choice([-1, 1], (count, len(residuals), 1))
        else:
            inputs = constant + resample_rows(residuals, count, rng)
        sides = lag_matrix(simulate(linear.lag_matrices, data.to_numpy()[:LAGS], inputs), LAGS)
        multipliers = []
        for quantile in bad_and_good(outcome, tail):
            coefficients, _, covariance = estimate(
                *sides, np.where(data.columns == outcome, quantile, 0.5)
            )
            total = trace(coefficients, covariance, shock, HORIZON).sum(axis=1)
            multipliers.append(total[:, column] / total[:, shock])
        return multipliers[0] - multipliers[1]

    size = len(residuals) * len(linear.coefficients)
    return in_tasks(task, draws, SEED, numbers=size, regressions=2 * data.shape[1], workers=None)
