"""Blanchard-Perotti bootstrap"""

from functools import partial

import numpy as np
from measuring import cpu_seconds, result
from statsmodels.tsa.api import VAR

import fiscal_lib as fl
from fiscal_lib.replication.chapter2.simulation import Economy

ROWS, DRAWS, LAGS, HORIZON, ELASTICITY = 86, 2000, 2, 12, 1.5


def batched(data, draws):
    model = fl.BlanchardPerotti(data, lags=LAGS, revenue_elasticity=ELASTICITY, differences=True)
    return model.fit().responses("g", HORIZON, draws, seed=0).draws


def looped(data, draws):
    """Resample, rebuild the sample, refit, identify as in Appendix A, and propagate."""
    growth = data.diff().to_numpy()[1:]
    fit = VAR(growth).fit(LAGS)
    pool = fit.resid * np.sqrt(fit.nobs / fit.df_resid)
    weights = np.hstack(fit.coefs[::-1])
    rng, paths = np.random.default_rng(0), []
    for _ in range(draws):
        sample = growth.copy()
        sample[LAGS:] = fit.intercept + pool[rng.integers(len(pool), size=len(pool))]
        for row in range(LAGS, len(sample)):
            sample[row] += weights @ sample[row - LAGS : row].ravel()
        refit = VAR(sample).fit(LAGS)
        impact = appendix_a(refit.resid, refit.df_resid)
        paths.append((refit.ma_rep(HORIZON) @ impact[:, 0]).cumsum(axis=0))
    return np.array(paths)


def appendix_a(residuals, degrees_of_freedom):
    g, t, y = residuals.T
    adjusted = t - ELASTICITY * y
    fiscal = np.column_stack([g, adjusted - g * (g @ adjusted) / (g @ g)])
    gamma = np.linalg.solve(fiscal.T @ residuals[:, :2], fiscal.T @ y)
    shocks = np.column_stack([fiscal, y - residuals[:, :2] @ gamma])
    return residuals.T @ shocks / np.sqrt(degrees_of_freedom * (shocks**2).sum(axis=0))


def run():
    short, long = (Economy().sample(rows, seed=0) for rows in (ROWS, 10 * ROWS))
    np.testing.assert_allclose(batched(short, 20), looped(short, 20), atol=1e-12)

    def ours(data, draws, method, **peer):
        seconds = cpu_seconds(partial(batched, data, draws))
        return result(f"{len(data):,} rows, {draws:,} draws", seconds, "s", method, **peer)

    return [
        ours(
            short,
            DRAWS,
            "Simulated data, three variables, two lags: resample, refit, identify and propagate. "
            "The two programs give the same draws. Best of three.",
            peer=cpu_seconds(partial(looped, short, DRAWS)),
            peer_name="a loop over statsmodels' VAR",
            target="at least 20 times faster",
        ),
        ours(long, DRAWS, "Ten times the rows."),
        ours(short, 10 * DRAWS, "Ten times the draws."),
    ]
