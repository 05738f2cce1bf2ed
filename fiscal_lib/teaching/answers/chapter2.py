"""Answers to the exercises of chapter 2."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from fiscal_lib.data.transform import date_dummy
from fiscal_lib.models.blanchard_perotti import BlanchardPerotti
from fiscal_lib.replication.chapter2.specification import ENDS
from fiscal_lib.replication.chapter2.study import Study
from fiscal_lib.replication.chapter2.united_states import us_benefits
from fiscal_lib.teaching.checks import Answer


def _impact(data: pd.DataFrame, **options: Any) -> pd.DataFrame:
    return BlanchardPerotti(data, lags=2, differences=True, **options).fit().impact


def _harmless_elasticity() -> float:
    data, _ = us_benefits()
    return brentq(lambda value: _impact(data, revenue_elasticity=value).loc["y", "t"], 0, 4)


def _revenue_first() -> float:
    data, ratio = us_benefits()
    impact = _impact(data, first="revenue")["g"]
    return ratio * impact["y"] / impact["g"]


def _pandemic_set_aside() -> float:
    data, ratio = us_benefits(end="2020Q4")[0], us_benefits()[1]
    dummies = pd.concat([date_dummy(data.index, f"2020Q{q}") for q in (2, 3, 4)], axis=1)
    impact = _impact(data, exog=dummies)["g"]
    return ratio * impact["y"] / impact["g"]


def _largest_jump() -> float:
    study = Study()
    return np.diff([study.estimate(end=end).two_year["estimate"] for end in ENDS]).max()


def _cost_of_ignoring_overlap() -> float:
    covariance = Study().comparison()["histories"].cov().to_numpy()
    return (1 - 2 * covariance[0, 1] / covariance.trace()) ** -0.5


def _bolsa_elasticity() -> float:
    estimate = Study().estimate(benefit="bolsa_familia")
    return estimate.outcome.loc[7, "estimate"] / estimate.policy.loc[7, "estimate"]


ANSWERS = {
    "2.1": Answer(
        _harmless_elasticity, 0.1, "Keep benefits first, and watch the tax rise's effect on impact."
    ),
    "2.2": Answer(
        _revenue_first,
        0.006,
        "Take the tax shock out of adjusted_g. Then divide output's move by that of benefits, "
        "and multiply by the Y/G ratio.",
    ),
    "2.3": Answer(
        _pandemic_set_aside,
        0.02,
        "Use three separate dummies, end the sample in 2020Q4, and read the impact row.",
    ),
    "2.4": Answer(_largest_jump, 0.06, "Give the change from the quarter before, not the level."),
    "2.5": Answer(
        _cost_of_ignoring_overlap,
        0.06,
        "Add the variances, take the square root, and divide by the gap's standard deviation.",
    ),
    "2.6": Answer(
        _bolsa_elasticity,
        0.005,
        "Divide the multiplier by this programme's own Y/G ratio. That is already in per cent.",
    ),
}
