"""Answers to the primer's exercises, computed from the bundled US data."""

import pandas as pd

from fiscal_lib.core.responses import Responses
from fiscal_lib.data.catalogue import load
from fiscal_lib.data.transform import deflate, detrend, log
from fiscal_lib.models.var import VAR
from fiscal_lib.teaching.checks import Answer


def _estimate(
    policy: pd.Series | None = None, lags: int = 4, draws: int = 0
) -> tuple[Responses, float]:
    """The primer's responses and Y/G ratio, with `policy` in place of purchases if it is given."""
    us = load("us_quarterly")
    levels = pd.DataFrame({"g": us["GCEC1"] if policy is None else policy, "y": us["GDPC1"]})
    levels = levels.loc["1960":"2019"]
    fit = VAR(detrend(log(levels)), lags).fit()
    return fit.responses("g", 20, draws), (levels["y"] / levels["g"]).mean()


def _two_headlines() -> float:
    responses, _ = _estimate()
    modest = responses.multiplier_path("cumulative", "y", 2.9)["estimate"][8]
    return responses.multiplier_path("point_to_point", "y", 5.8)["estimate"][20] / modest


def _five_lags() -> float:
    responses, ratio = _estimate(lags=5)
    return responses.multiplier_path("cumulative", "y", ratio)["estimate"][20]


def _share_above_one() -> float:
    responses, ratio = _estimate(draws=500)
    return float((responses.multiplier_draws("cumulative", "y", ratio, horizon=16) > 1).mean())


def _taxes_first() -> float:
    us = load("us_quarterly")
    taxes = deflate(us["GRECPT"], 100 * us["GDP"] / us["GDPC1"])
    responses, ratio = _estimate(taxes)
    return responses.multiplier_path("impact", "y", ratio)["estimate"][0]


ANSWERS = {
    "P.1": Answer(
        _two_headlines,
        0.1,
        "Set all three controls each time, then divide the second by the first.",
    ),
    "P.2": Answer(
        _five_lags, 0.01, "Use lags=5, horizon=20 and the Y/G ratio, and read the cumulative row."
    ),
    "P.3": Answer(
        _share_above_one,
        0.005,
        "Sum 17 quarters in each draw, apply Y/G, and give a share between 0 and 1.",
    ),
    "P.4": Answer(_taxes_first, 0.02, "The ratio is now output over taxes. Read the impact row."),
}
