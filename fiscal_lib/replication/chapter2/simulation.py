"""A simulated economy whose multiplier is known, and what it says about the method."""

from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd
from tqdm import tqdm

from fiscal_lib.core.dynamics import propagate, simulate
from fiscal_lib.core.multipliers import Kind
from fiscal_lib.core.resampling import generator
from fiscal_lib.core.responses import Responses, band_edges, by_horizon
from fiscal_lib.core.types import Array, Seed
from fiscal_lib.core.validation import require_integer
from fiscal_lib.models.blanchard_perotti import BlanchardPerotti, BlanchardPerottiResult
from fiscal_lib.replication import saved

NAMES = ["g", "t", "y"]
RATIO = 10.0  # benefits are a tenth of output
LAG_MATRIX = np.array([[[-0.2, 0.0, 0.0], [0.0, -0.2, 0.4], [0.04, -0.02, 0.3]]])
SHOCK_SIZES = np.array([0.02, 0.02, 0.008])
BURN_IN = 40


@dataclass(frozen=True)
class Economy:
    """Growth rates that follow a VAR(1), with residuals from Blanchard and Perotti's equations.

    The attributes are the true coefficients of those equations. With the defaults the impact
    multiplier is exactly 1.
    """

    alpha_gy: float = 0.0
    alpha_ty: float = 1.5
    gamma_yg: float = 0.1075
    gamma_yt: float = -0.05

    @property
    def impact(self) -> Array:
        """The true B."""
        within_period = np.array(
            [[1, 0, -self.alpha_gy], [0, 1, -self.alpha_ty], [-self.gamma_yg, -self.gamma_yt, 1]]
        )
        return np.linalg.solve(within_period, np.diag(SHOCK_SIZES))

    def responses(self, horizon: int) -> Responses:
        """The true responses of the log levels to a benefit shock of one standard deviation."""
        growth = propagate(LAG_MATRIX, self.impact, horizon)[..., 0]
        return Responses("g", by_horizon(growth.cumsum(axis=0), NAMES))

    def sample(self, quarters: int, seed: Seed, then: "Economy | None" = None) -> pd.DataFrame:
        """Simulated log levels of g, t and y. If given, `then` takes over for the last fifth."""
        require_integer(quarters, "quarters", minimum=2)
        shocks = generator(seed).standard_normal((BURN_IN + quarters, 3))
        residuals = shocks @ self.impact.T
        if then is not None:
            late = slice(BURN_IN + quarters - quarters // 5, None)
            residuals[late] = shocks[late] @ then.impact.T
        growth = simulate(LAG_MATRIX, np.zeros((1, 3)), residuals)[-quarters:] + 0.006
        return pd.DataFrame(np.log([10, 22, 100]) + growth.cumsum(axis=0), columns=NAMES)


STUDY = {"quarters": 86, "horizon": 7, "samples": 1000, "draws": 399}
KINDS: tuple[Kind, ...] = ("impact", "point_to_point")


def one_trial(seed: int) -> dict[str, float]:
    """In one sample as long as Brazil's: do the bands cover the truth, and does the test reject?"""
    quarters, horizon, draws = STUDY["quarters"], STUDY["horizon"], STUDY["draws"]
    rng, steady = generator(seed), Economy()
    truth = steady.responses(horizon).multipliers("y", RATIO)["estimate"]
    fit = _fit(steady.sample(quarters, rng))
    responses = fit.responses("g", horizon, draws, rng)
    outcome = {}
    for kind in KINDS:
        multipliers = responses.multiplier_draws(kind, "y", RATIO)
        for level in (0.68, 0.95):
            lower, upper = band_edges(multipliers, level)
            outcome[f"{kind} {level:.0%}"] = float(lower <= truth[kind] <= upper)

    doubled = replace(steady, gamma_yg=2 * steady.gamma_yg)
    changed = _fit(steady.sample(quarters, rng, then=doubled))
    end = quarters - quarters // 5 - 1
    for name, model in [("no change", fit), ("impact doubles", changed)]:
        test = model.compare_samples(end, RATIO, horizon=horizon, draws=draws, seed=rng)
        outcome[f"rejects, {name}"] = float(test.p_value <= 0.10)
    return outcome


def save_coverage() -> None:
    """Store the share of trials, one for each seed from 0, with each outcome; and the first few."""
    seeds = tqdm(range(STUDY["samples"]), desc="Coverage", delay=2, leave=False)
    trials = pd.DataFrame([one_trial(seed) for seed in seeds])
    found = {"shares": trials.mean().to_dict(), "first_trials": trials.head(8).to_dict("records")}
    saved.save("chapter2_coverage", found, settings=STUDY | asdict(Economy()), seed=0, inputs={})


def _fit(data: pd.DataFrame) -> BlanchardPerottiResult:
    return BlanchardPerotti(data, lags=2, revenue_elasticity=1.5, differences=True).fit()
