"""Chapter 5's self-checks."""

from functools import cache

import numpy as np
from scipy.stats import norm

from fiscal_lib.models.switching import SwitchingSVAR, markov
from fiscal_lib.replication import chapter5 as paper
from fiscal_lib.teaching.checks import Answer


def _stormy_share() -> float:
    return float(markov.ergodic(markov.transition_matrix(np.array([[0.95, 0.85]])))[0, 1])


def _forgetful_filter() -> float:
    output = paper.brazil_data()["y"]
    growth = output.diff().dropna()
    log_densities = norm.logpdf(growth, growth.mean(), [[0.01], [0.03]])[None]
    transition = markov.transition_matrix(np.array([[0.8, 0.2]]))
    filtered = markov.hamilton_filter(log_densities, transition)[0]
    return float(filtered[output.index.get_loc("2009Q2"), 1, 0])


@cache
def _gain_before_the_crisis() -> float:
    data = paper.brazil_data("1999", "2007")
    one, two = (SwitchingSVAR(data, regimes=k).fit(4000).log_marginal_density for k in (1, 2))
    return two - one


ANSWERS = {
    "5.1": Answer(_stormy_share, 0.02, "Divide a storm's length by that of a storm plus a calm."),
    "5.2": Answer(_forgetful_filter, 0.01, "The filter's first number belongs to 1999Q1."),
    "5.3": Answer(_gain_before_the_crisis, 0.25, "Take two regimes less one, both on 1999-2007."),
}
