"""Try the estimators on many simulated histories, and score them against the truth."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.parallel import run_tasks
from fiscal_lib.core.resampling import generator
from fiscal_lib.core.types import Seed
from fiscal_lib.core.validation import require_choice, require_integer
from fiscal_lib.replication.closing.economies import QUARTERS, RATIO, Economy
from fiscal_lib.replication.closing.estimators import ESTIMATORS, OUTER_QUANTILES, cumulative_path

HORIZONS = (0, 4, 12, 20)
VALUES = ["estimate", "lower", "upper"]


def monte_carlo(
    economies: Mapping[str, Economy],
    estimators: Sequence[str] = ESTIMATORS,
    *,
    histories: int = 150,
    quarters: int = QUARTERS,
    draws: int = 200,
    seed: Seed = 0,
    workers: int = -1,
) -> pd.DataFrame:
    """The cumulative multiplier that each estimator finds in each history of each economy.

    History k has the same luck in every economy, whatever the number of histories or of workers.
    The tasks go through joblib, so inside ``joblib.parallel_config(backend="dask")`` they run on a
    Dask cluster.

    Returns
    -------
    A row for each ``economy``, ``estimator``, ``history`` and ``horizon`` (0, 4, 12 and 20), with
    the ``estimate``, its 68% band (``lower``, ``upper``) and whether the fit ``warned``. A fit that
    warns is kept. One that fails stops the run, since dropping it would flatter its estimator.
    """
    require_integer(histories, "histories", minimum=1)
    require_integer(draws, "draws", minimum=10)
    given = list(economies.values()) if isinstance(economies, Mapping) else []
    if not (given and estimators and all(isinstance(each, Economy) for each in given)):
        raise InputError('Give one estimator or more, and economies as {"name": Economy(...)}.')
    for estimator in (chosen := [estimators] if isinstance(estimators, str) else list(estimators)):
        require_choice(estimator, "estimator", [*ESTIMATORS, *OUTER_QUANTILES])
    root = int(generator(seed).integers(2**62))
    tasks = [
        (name, economy, chosen, history, quarters, draws, root)
        for name, economy in economies.items()
        for history in range(histories)
    ]
    trials = run_tasks(_trial, tasks, "Simulated histories", workers)
    return pd.DataFrame([row for trial in trials for row in trial])


def score(trials: pd.DataFrame, truth: float) -> pd.Series:
    """How one estimator did in one economy at one horizon, over R histories.

    With errors e = estimate - truth, and each ``_se`` a Monte Carlo standard error::

        bias         mean(e)                              sd(e) / sqrt(R)
        rmse         sqrt(mean(e^2))                      sd(e^2) / (2 rmse sqrt(R))
        coverage     share c of bands holding the truth   sqrt(c (1 - c) / R)
        half_width   mean(w), w = (upper - lower) / 2     sd(w) / sqrt(R)
    """
    if len(trials) < 2 or trials["history"].duplicated().any():
        raise InputError("Score two histories or more, of one economy, estimator and horizon.")
    errors = trials["estimate"] - truth
    rmse = np.sqrt((errors**2).mean())
    coverage = ((trials["lower"] <= truth) & (truth <= trials["upper"])).mean()
    half_widths = (trials["upper"] - trials["lower"]) / 2
    return pd.Series(
        {
            "truth": truth,
            "bias": errors.mean(),
            "bias_se": errors.sem(),
            "rmse": rmse,
            "rmse_se": (errors**2).sem() / (2 * rmse),
            "coverage": coverage,
            "coverage_se": np.sqrt(coverage * (1 - coverage) / len(trials)),
            "half_width": half_widths.mean(),
            "half_width_se": half_widths.sem(),
        }
    )


def _stream(root: int, history: int, stream: int = 0) -> np.random.Generator:
    """Stream 0 makes the data, and stream 1 the draws."""
    return np.random.default_rng([root, history, stream])


def _trial(
    name: str,
    economy: Economy,
    estimators: list[str],
    history: int,
    quarters: int,
    draws: int,
    root: int,
) -> list[dict[str, Any]]:
    data = economy.simulate(quarters, _stream(root, history))
    rows = []
    for estimator in estimators:
        seed = _stream(root, history, 1)
        path, warned = cumulative_path(estimator, data, RATIO, draws=draws, seed=seed)
        labels = {"economy": name, "estimator": estimator, "history": history}
        rows += [
            {**labels, "horizon": horizon, **path.loc[horizon, VALUES], "warned": warned}
            for horizon in HORIZONS
        ]
    return rows
