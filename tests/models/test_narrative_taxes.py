import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.api import VAR, AutoReg

import fiscal_lib as fl
from fiscal_lib.models.debt_var import narrative_regression
from fiscal_lib.replication.chapter3 import narrative_taxes, us_data

NAMES = ["g", "t", "y", "inflation", "i"]


@pytest.fixture(scope="module")
def us():
    return us_data().loc["1980":"2006"]


def test_equation_6_is_statsmodels_var_with_an_exogenous_column(us):
    taxes = narrative_taxes()
    theirs = VAR(us[NAMES].to_numpy(), exog=taxes[us.index].to_numpy()).fit(2)
    ours = fl.DebtVAR(us, feedback=None, narrative=taxes).fit().responses("narrative", size=0.01)
    expected = theirs.ma_rep(20) @ theirs.params[1] * 0.01
    np.testing.assert_allclose(ours.point[NAMES], expected, atol=1e-8, rtol=0)
    assert ours.shock == "t" and ours.settings["identification"] == "narrative"


def test_a_tax_change_on_the_starting_date_is_not_repeated_but_a_dummy_is_held(us):
    after = fl.date_dummy(us.index, "1990", onwards=True)
    fit = fl.DebtVAR(us, 1, feedback=None, narrative=narrative_taxes(), exog=after).fit()
    assert fit.exog.loc["2003Q3", "narrative"] != 0
    expected = np.array([*us.loc["2003Q3", NAMES], 1, 1, 0]) @ fit.coefficients
    np.testing.assert_allclose(fit.simulate(1, start="2003Q3").baseline.iloc[1, :5], expected)


@pytest.mark.parametrize("impact", [False, True])
def test_equation_5_matches_statsmodels_and_a_linear_filter(us, impact):
    taxes, delays = narrative_taxes(), range(1 - impact, 13)
    growth = us["y"].diff().dropna()
    past = np.column_stack([taxes.shift(delay)[growth.index] for delay in delays])
    found = AutoReg(growth.to_numpy(), 2, exog=past).fit().params
    direct = np.r_[np.zeros(1 - impact), found[3:]]
    expected = lfilter(direct, np.r_[1, -found[1:3]], np.full(21, 0.01))
    ours = narrative_regression(us["y"], taxes, impact=impact)
    np.testing.assert_allclose(ours.point["y"], expected, atol=1e-12)
    assert len(narrative_regression(us["y"], taxes, horizon=3).point) == 4


def test_equation_5_recovers_a_planted_effect():
    rng = np.random.default_rng(0)
    taxes = pd.Series(0.02 * rng.standard_normal(3000) * (rng.random(3000) < 0.3))
    growth = -0.2 * taxes.shift(2, fill_value=0) + 0.002 * rng.standard_normal(3000)
    responses = narrative_regression(growth.cumsum(), taxes, 8, draws=100)
    truth = np.r_[0, 0, np.full(7, -0.002)]
    lower, upper = responses.bands(0.99)
    assert ((lower["y"] <= truth) & (truth <= upper["y"])).all() and upper["y"][8] < -0.0015


def test_equation_5_refuses_what_it_cannot_use(us):
    taxes = narrative_taxes()
    with pytest.raises(fl.InputError, match="no value for 2001Q1"):
        narrative_regression(us["y"], taxes[:"2000"])
    with pytest.raises(fl.InputError, match="constant"):
        narrative_regression(us["y"], 0 * taxes)
    with pytest.raises(fl.InputError, match="Too few rows"):
        narrative_regression(us["y"].iloc[:12], taxes)
    with pytest.raises(fl.InputError, match="share of revenue"):
        narrative_regression(us["y"], 100 * taxes)
    with pytest.raises(fl.InputError, match="natural log"):
        narrative_regression(np.exp(us["y"]), taxes)
    with pytest.raises(fl.InputError, match="Series"):
        narrative_regression(us, taxes)
