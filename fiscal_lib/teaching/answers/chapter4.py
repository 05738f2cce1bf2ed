"""Answers to chapter 4's exercises."""

import numpy as np
import pandas as pd

from fiscal_lib.core.quantile import quantile_regression
from fiscal_lib.replication.chapter4 import Economy, fit_var, output_ratio, respond, us_data
from fiscal_lib.replication.chapter4.gaps import cumulative, paired_gap
from fiscal_lib.teaching.checks import Answer

# A residual smaller than this belongs to a point that the line passes through.
ON_THE_LINE = 1e-9


def _floor_less_ceiling() -> float:
    g, y = Economy(0.1).sample(401, seed=0).to_numpy().T
    regressors = np.column_stack([g[:-1], np.ones(400)])
    floor, ceiling = quantile_regression(y[1:] - 0.5 * y[:-1], regressors, [0.1, 0.9])[:, 0]
    return floor - ceiling


def _output_residuals(quantile: float) -> pd.Series:
    return fit_var(us_data(), quantile).residuals["y"]


def _crossings() -> float:
    return (_output_residuals(0.1) - _output_residuals(0.025) > ON_THE_LINE).sum()


def _bad_quarters_from_2010() -> float:
    return (_output_residuals(0.1).loc["2010":] < -ON_THE_LINE).sum()


def _low_multiplier_from_1984() -> float:
    data = us_data(start="1984Q1", end="2019Q4", source="recent")
    elasticity = cumulative(respond(data, "residual", 0.1), "y")[0]
    return output_ratio("1984Q1", "2019Q4", "recent") * elasticity


def _p_value_between_quartiles() -> float:
    bad, good = (respond(us_data(), "blocks", quantile, 500) for quantile in (0.25, 0.75))
    return paired_gap(bad, good, "y")["p_value"]


def _minimum_in_good_outcomes() -> float:
    paths = fit_var(us_data(), 0.9).responses("g")
    return paths.extreme_multiplier("y", output_ratio(), "min")["estimate"]


ANSWERS = {
    "4.1": Answer(
        _floor_less_ceiling, 0.011, "Take the fitted slope at 0.1 less that at 0.9, box ticked."
    ),
    "4.2": Answer(_crossings, 0, "Count the quarters where the 0.025 line is higher by over 1e-9."),
    "4.3": Answer(
        _bad_quarters_from_2010, 0, "Count the last 16 of `below`. On the line is not below it."
    ),
    "4.4": Answer(
        _low_multiplier_from_1984, 0.01, "Keep the quadratic trend; read the VAR at 0.1."
    ),
    "4.5": Answer(
        _p_value_between_quartiles, 0.06, "Use one seed for both fits, and double the share."
    ),
    "4.6": Answer(_minimum_in_good_outcomes, 0.02, "Ask for 'min', and pass Y/G to get dollars."),
}
