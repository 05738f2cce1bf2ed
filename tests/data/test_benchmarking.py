import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.interp.denton import dentonm

import fiscal_lib as fl
from fiscal_lib.data.benchmarking import denton, us_fiscal_year

QUARTERS = pd.period_range("2000Q1", periods=24, freq="Q")
YEARS = pd.Series(QUARTERS.year, QUARTERS)


@pytest.mark.parametrize("seed", range(5))
def test_totals_are_met_and_statsmodels_agrees(seed):
    rng = np.random.default_rng(seed)
    indicator = pd.Series(rng.uniform(50, 150, 24), QUARTERS)
    means = pd.Series(rng.uniform(100, 200, 6), range(2000, 2006))
    ours = denton(indicator, means, YEARS)
    np.testing.assert_allclose(ours.groupby(YEARS).mean(), means)
    np.testing.assert_allclose(ours, dentonm(indicator.to_numpy(), 4 * means.to_numpy()).ravel())


def test_a_series_that_is_wrong_by_one_factor_keeps_its_shape_even_past_the_last_total():
    indicator = pd.Series(np.arange(1.0, 25), QUARTERS)
    means = 3 * indicator.groupby(YEARS).mean().loc[[2001, 2003]]
    np.testing.assert_allclose(denton(indicator, means, YEARS), 3 * indicator)


def test_fiscal_years_change_their_end_in_1976():
    years = us_fiscal_year(pd.period_range("1975Q2", "1977Q4", freq="Q"))
    np.testing.assert_array_equal(years, [np.nan, *[1976] * 4, np.nan, *[1977] * 4, np.nan])


def test_unusable_input_is_refused():
    indicator, means = pd.Series(1.0, QUARTERS), pd.Series({2000: 1.0})
    with pytest.raises(fl.InputError, match="2001Q1"):
        denton(indicator.mask(QUARTERS == "2001Q1", 0), means, YEARS)
    with pytest.raises(fl.InputError, match="label"):
        denton(indicator, pd.Series({1990: 1.0}), YEARS)
