import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.tsatools import detrend as reference_detrend

import fiscal_lib as fl


def series(values, start="2000Q1", freq="Q"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq=freq), float, "x")


def test_deflating_and_dividing_align_on_dates():
    nominal, prices = series([10, 30], "2000Q2"), series([25, 50, 100, 225])
    assert fl.deflate(nominal, prices).tolist() == [20, 30]
    assert fl.deflate(nominal, prices, base="2000Q2").tolist() == [10, 15]
    assert fl.deflate(nominal, prices, base="2000").tolist() == [20, 30]
    assert fl.per_head(nominal.to_frame(), prices).x.tolist() == [0.2, 0.3]


def test_log_differences_are_growth_rates():
    assert_allclose(fl.difference(fl.log(series(np.exp([0, 0.1, 0.3])))), [0.1, 0.2])


@pytest.mark.parametrize("degree", range(4))
def test_detrend_matches_statsmodels_and_leaves_gaps_alone(degree):
    values = np.random.default_rng(degree).standard_normal(60).cumsum()
    ours = fl.detrend(series([np.nan, *values]).to_frame(), degree).x
    assert np.isnan(ours.iloc[0])
    assert_allclose(ours.iloc[1:], reference_detrend(values, degree), atol=1e-8)


@pytest.mark.parametrize(("how", "expected"), [("mean", 4), ("sum", 12), ("last", 5)])
def test_a_quarter_needs_all_three_months(how, expected):
    monthly = series([1, 2, 3, 4, 5, 6, np.nan, 8, 3, 4, 5, 9], "2000-02", "M")
    quarterly = fl.to_quarterly(monthly, how)
    assert quarterly.index.astype(str).tolist() == ["2000Q2", "2000Q3", "2000Q4"]
    assert_allclose(quarterly, [expected, np.nan, expected])


def test_dummies_mark_their_dates_at_any_frequency():
    months = pd.period_range("2008-01", "2009-12", freq="M")
    assert fl.date_dummy(months, "2008Q4").to_numpy().nonzero()[0].tolist() == [9, 10, 11]
    assert fl.date_dummy(months, "2008Q3", "2009Q1").sum() == 9
    assert fl.date_dummy(months, "2009-03", onwards=True).sum() == 10


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fl.log(series([1, -2])), "'x' is -2 in 2000Q2"),
        (lambda: fl.deflate(series([1, 2]), series([1, 2], "2000-01", "M")), "one frequency"),
        (lambda: fl.deflate(series([1, 2]), series([1, 2], "1990Q1")), "shares no date"),
        (lambda: fl.deflate(series([1, 2]), series([1, 2]), base="1980"), "no value in 1980"),
        (lambda: fl.per_head(series([1, 2]), series([1, 0])), "population"),
        (lambda: fl.difference(series([1, 2, 3]).iloc[::2]), "gap"),
        (lambda: fl.detrend(series([1, 2, 4]), 2), "too few"),
        (lambda: fl.to_quarterly(series([1, 2, 3])), "monthly"),
        (lambda: fl.date_dummy(series([1, 2]).index, "2010"), "marks no date"),
        (lambda: fl.date_dummy(series([1, 2]).index, "soon"), "Write dates as"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(fl.InputError, match=message):
        call()
