"""Answers to the closing exercises, computed from the simulated economies."""

from functools import cache

import numpy as np

from fiscal_lib.replication import closing
from fiscal_lib.replication.closing.economies import RATIO
from fiscal_lib.teaching.checks import Answer


def _share_missed() -> float:
    economy = closing.Economy(anticipated=0.9)
    found = closing.large_sample_var(economy).multiplier_path("cumulative", "y", RATIO)
    return 1 - found["estimate"][12] / closing.true_multiplier(economy)


@cache
def _short_sample_error() -> float:
    economy = closing.Economy()
    trials = closing.monte_carlo(
        {"Linear": economy}, ["Blanchard-Perotti"], histories=50, quarters=60, draws=10, workers=1
    )
    return closing.score(trials[trials["horizon"] == 12], closing.true_multiplier(economy))["rmse"]


def _all_on_one_side() -> float:
    trials = closing.saved_trials().query("economy == 'Linear' and horizon == 12")
    table = trials.pivot(index="history", columns="estimator", values="estimate")
    too_high = table[list(closing.ESTIMATORS)] > closing.true_multiplier(closing.Economy())
    return float((too_high.all(axis=1) | ~too_high.any(axis=1)).mean())


def _with_news() -> float:
    economy = closing.ECONOMIES["Anticipated spending"]
    shocks = economy.shocks(50_000, 13, np.random.default_rng(0))
    news = shocks[:, 0, 0] - shocks[:, 0, 0].mean()
    g, _, y, *_ = news @ economy.run(shocks).sum(axis=1)
    return float(RATIO * y / g)


ANSWERS = {
    "C.1": Answer(_share_missed, 0.01, "At three years, divide the gap by the truth: 0.3 for 30%."),
    "C.2": Answer(_short_sample_error, 0.01, "Keep the default seed, and score horizon 12 alone."),
    "C.3": Answer(
        _all_on_one_side, 0.01, "Give a share, and count both all too high and all too low."
    ),
    "C.4": Answer(_with_news, 0.01, "Use covariances with the news, and multiply by Y/G = 5."),
}
