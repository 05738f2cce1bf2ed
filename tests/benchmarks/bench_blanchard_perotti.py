"""The batched bootstrap against a loop over statsmodels' VAR that does the same work."""

import time

import numpy as np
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


def seconds(function, *arguments, repeats):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        function(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def run():
    short, long = (Economy().sample(rows, seed=0) for rows in (ROWS, 10 * ROWS))
    np.testing.assert_allclose(batched(short, 20), looped(short, 20), atol=1e-12)
    method = (
        "Simulated data, three variables, two lags; resample, refit, identify and propagate. "
        "The two programs give the same draws. CPU time on one core, best of five (ours) or two."
    )
    return [
        {
            "task": f"Blanchard-Perotti bootstrap, {len(data):,} rows, {draws:,} draws",
            "ours": seconds(batched, data, draws, repeats=5),
            "peer": seconds(looped, data, draws, repeats=2) if target else None,
            "peer_name": "a loop over statsmodels' VAR" if target else None,
            "unit": "s",
            "target": target,
            "method": method if target else "As above: growth with the size of the problem.",
        }
        for data, draws, target in [
            (short, DRAWS, "at least 20 times faster"),
            (long, DRAWS, None),
            (short, 10 * DRAWS, None),
        ]
    ]


if __name__ == "__main__":
    for row in run():
        print(row)
