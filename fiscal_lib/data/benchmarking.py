"""Make a quarterly series agree with annual totals while keeping its shape (Denton's method)."""

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.validation import require_consecutive


def denton(indicator: pd.Series, means: pd.Series, groups: pd.Series) -> pd.Series:
    """The series closest in shape to `indicator` whose mean over each group is given.

    Proportional Denton benchmarking, with Cholette's free start. The result x solves::

        minimise    sum over t of (x[t] / indicator[t] - x[t-1] / indicator[t-1])^2
        subject to  mean of x over group k = means[k]

    Each value depends on totals that were not yet known in its own period.

    Parameters
    ----------
    indicator
        Positive values on consecutive dates. A constant gives the smoothest interpolation.
    means
        By group label. For flows at annual rates, the mean of four quarters is the year's total.
    groups
        Each date's label, such as its fiscal year. A date is left unconstrained if its label is
        missing or has no value in `means`; beyond the last group the last ratio carries on. Leave
        a year unlabelled unless `indicator` has all of it.
    """
    require_consecutive(indicator.index)
    shape = indicator.to_numpy(float)
    usable = np.isfinite(shape) & (shape > 0)
    if not usable.all():
        raise InputError(
            f"The indicator is {shape[~usable][0]:g} in {indicator.index[~usable][0]}, and must be "
            "positive throughout. Cut the sample, or benchmark its positive parts one by one."
        )
    labels = groups.reindex(indicator.index).to_numpy()
    known = means.dropna()
    known = known[known.index.isin(labels)]
    if known.empty or known.index.has_duplicates:
        raise InputError("means needs one value for each label, and a label that groups uses.")
    member = np.array([labels == label for label in known.index])
    # Constraints in units of the ratio keep the system well scaled over decades of growth.
    level = member @ shape
    weights = member * shape / level[:, None]
    targets = known.to_numpy(float) * member.sum(axis=1) / level
    change = np.diff(np.eye(len(shape)), axis=0)
    system = np.block([[change.T @ change, weights.T], [weights, np.zeros((len(known),) * 2)]])
    ratio = np.linalg.solve(system, np.concatenate([np.zeros(len(shape)), targets]))
    return indicator * ratio[: len(shape)]


def us_fiscal_year(quarters: pd.PeriodIndex) -> pd.Series:
    """The US federal fiscal year of each quarter, or NaN where `quarters` lacks part of that year.

    Fiscal years end in June up to 1976 and in September after, so 1976Q3 belongs to none.
    """
    first_quarter = np.where(quarters.year < 1976, 3, 4)
    years = pd.Series(quarters.year + (quarters.quarter >= first_quarter), quarters, dtype=float)
    years = years.mask(quarters == pd.Period("1976Q3"))
    return years.where(years.map(years.value_counts()) == 4)
