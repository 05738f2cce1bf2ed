"""What a spending shock really does in a simulated economy, and what a VAR would ever learn."""

from functools import lru_cache
from typing import Literal

from fiscal_lib.core.dynamics import propagate
from fiscal_lib.core.lags import lag_coefficients, lag_matrix
from fiscal_lib.core.least_squares import least_squares
from fiscal_lib.core.resampling import generator
from fiscal_lib.core.responses import Responses, by_horizon
from fiscal_lib.core.types import Array
from fiscal_lib.core.validation import require_choice, require_integer
from fiscal_lib.replication.closing.economies import BURN_IN, COLUMNS, RATIO, Economy
from fiscal_lib.replication.closing.estimators import HORIZON, LAGS, LAST_HORIZON

Start = Literal["any", "slump", "boom"]

SHOCK = 0.01  # responses are scaled to an order of 1%
# With state dependence a large rise does less per dollar than a large cut. No estimator here tells
# them apart, so the fair target is the effect of a small change, which has no such asymmetry.
NUDGE = 1e-5
TAIL = 0.1  # a slump is the worst tenth of quarters, and a boom the best


def true_responses(
    economy: Economy, start: Start = "any", histories: int = 10_000, seed: int = 0
) -> Responses:
    """The experiment that no real economy allows: the same luck with and without a small order.

    The gap between the two is scaled to an order of 1%. It is averaged over `histories`, or over
    the tenth of them in which output would have been lowest (``"slump"``) or highest (``"boom"``)
    in the quarter of the order.
    """
    require_choice(start, "start", ["any", "slump", "boom"])
    require_integer(histories, "histories", minimum=10)
    settings = {"model": "simulated truth", "start": start, "histories": histories, "seed": seed}
    gap = _mean_gaps(economy, histories, seed)[start]
    return Responses("g", by_horizon(gap, COLUMNS), None, settings)


def true_multiplier(economy: Economy, horizon: int = HORIZON, start: Start = "any") -> float:
    """The cumulative multiplier of `true_responses`, counted from the day of the order."""
    table = true_responses(economy, start).multipliers("y", RATIO, horizon=horizon)
    return float(table.loc["cumulative", "estimate"])


def large_sample_var(
    economy: Economy, lags: int = LAGS, histories: int = 500, seed: int = 0
) -> Responses:
    """Responses of one VAR in g, t and y, spending first, fitted to 200 quarters of each history.

    With so many rows little sampling error is left, so a gap from the truth is the model's fault.
    """
    require_integer(lags, "lags", minimum=1)
    require_integer(histories, "histories", minimum=1)
    data = economy.run(economy.shocks(histories, BURN_IN + 200, generator(seed)))[:, BURN_IN:, :3]
    outcomes, regressors = (rows.reshape(-1, rows.shape[-1]) for rows in lag_matrix(data, lags))
    coefficients, residuals = least_squares(outcomes, regressors)
    on_spending = residuals.T @ residuals[:, :1]
    impact = SHOCK * on_spending / on_spending[0]
    paths = propagate(lag_coefficients(coefficients, lags), impact, LAST_HORIZON)[..., 0]
    return Responses("g", by_horizon(paths, COLUMNS[:3]), None, {"model": "VAR", "lags": lags})


@lru_cache(maxsize=128)
def _mean_gaps(economy: Economy, histories: int, seed: int) -> dict[str, Array]:
    shocks = economy.shocks(histories, BURN_IN + LAST_HORIZON + 1, generator(seed))
    without = economy.run(shocks)[:, BURN_IN:]
    shocks[:, BURN_IN, 0] += NUDGE
    gaps = (economy.run(shocks)[:, BURN_IN:] - without) * (SHOCK / NUDGE)
    ranked, tail = gaps[without[:, 0, COLUMNS.index("y")].argsort()], round(TAIL * histories)
    return {"any": ranked.mean(0), "slump": ranked[:tail].mean(0), "boom": ranked[-tail:].mean(0)}
