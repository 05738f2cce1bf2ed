"""Chapter 5's self-checks."""

from functools import cache

import numpy as np

from fiscal_lib.models.switching import SwitchingSVAR, markov
from fiscal_lib.replication import chapter5 as paper
from fiscal_lib.replication.rows import published
from fiscal_lib.teaching.checks import Answer


def _stormy_share() -> float:
    return float(markov.ergodic(markov.transition_matrix(np.array([[0.95, 0.85]])))[0, 1])


def _forgetful_filter() -> float:
    output = paper.brazil_data()["y"]
    growth = output.diff().dropna()
    deviations = np.array([[[0.01], [0.03]]])
    shocks = (growth - growth.mean()).to_numpy() / deviations
    log_densities = -np.log(deviations) - shocks**2 / 2
    transition = markov.transition_matrix(np.array([[0.8, 0.2]]))
    filtered = markov.hamilton_filter(log_densities, transition)[0]
    return float(filtered[output.index.get_loc("2009Q2"), 1, 0])


@cache
def _gain_before_the_crisis() -> float:
    data = paper.brazil_data("1999", "2007")
    one, two = (SwitchingSVAR(data, regimes=k).fit(4000).log_marginal_density for k in (1, 2))
    return two - one


def _pandemic_rise() -> float:
    before, after = (paper.window("1999", end).impact["estimate"] for end in ("2019", "2021"))
    return float((after - before)["No switching"])


@cache
def _investment_wins() -> float:
    data = paper.us_data()
    fit, ratios = paper.model("Var+2", data).fit(6000, seed=1), paper.ratios(data)
    c, i = (fit.multiplier_draws("impact", k, "y", ratios[k], horizon=0) for k in "ci")
    return float((i > c).mean())


def _share_of_noise() -> float:
    theirs = published("chapter5_multipliers").query("model == 'Var+2' and shock == 'i'")
    ours = paper.Study("brazil_2008").impact("Var+2")["estimate"]["i"]
    return float(1 - ours / theirs["median"].iloc[0])


ANSWERS = {
    "5.1": Answer(_stormy_share, 0.02, "Divide a storm's length by that of a storm plus a calm."),
    "5.2": Answer(
        _forgetful_filter, 0.01, "Refilter with (0.8, 0.2). The first number is for 1999Q1."
    ),
    "5.3": Answer(_gain_before_the_crisis, 0.25, "Take two regimes less one, both on 1999-2007."),
    "5.4": Answer(_pandemic_rise, 0.03, "Take 1999-2021 less 1999-2019, both with no switching."),
    "5.5": Answer(
        _investment_wins, 0.05, "Give the share of draws with i above c, each with its own ratio."
    ),
    "5.6": Answer(_share_of_noise, 0.03, "Solve 0.58 = (1 - w) 1.51 for w, a share below 1."),
}
