"""The switching SVAR as a user meets it, on simulated economies whose truth is known."""

import pickle
from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import pytest

import fiscal_lib as fl
from fiscal_lib.models.switching import SimsZhaPrior

RATIO = 5.0
VOLATILE = np.isin(np.arange(300) // 30, [2, 6, 7])
short_fit = pytest.mark.filterwarnings("ignore::fiscal_lib.ConvergenceWarning")


def economy(multipliers, seed):
    """Random walks. When volatile, shocks are tripled and the multiplier may differ."""
    shocks = np.random.default_rng(seed).normal(0, [0.01, 0.002], (len(VOLATILE), 2))
    shocks[VOLATILE] *= 3
    shocks[:, 1] += np.where(VOLATILE, multipliers[1], multipliers[0]) / RATIO * shocks[:, 0]
    dates = pd.period_range("1950Q1", periods=len(VOLATILE), freq="Q")
    return pd.DataFrame([3, 4.6] + shocks.cumsum(axis=0), dates, ["g", "y"])


@pytest.fixture(scope="module")
def variances():
    return fl.SwitchingSVAR(economy((1.2, 1.2), 0)).fit(draws=4000, seed=0, chains=20)


@pytest.fixture(scope="module")
def coefficients():
    return fl.SwitchingSVAR(economy((0.5, 2.0), 1), switching=["y"]).fit(draws=4000, seed=0)


@pytest.fixture(scope="module")
def small():
    return economy((1, 1), 2).iloc[40:100]


@pytest.mark.parametrize("name", ["variances", "coefficients"])
def test_planted_regimes_are_recovered(name, request):
    fit = request.getfixturevalue(name)
    for table in (fit.regime_probabilities, fit.mode.smoothed):
        np.testing.assert_allclose(table.sum(axis=1), 1)
        assert ((table[2] > 0.5) == VOLATILE[1:]).mean() > 0.96
    assert (fit.mode.filtered[2] - VOLATILE[1:]).abs().mean() < 0.1
    lower, upper = fit.volatility_bands(0.999)
    assert (lower.loc[2] < 3).all() and (upper.loc[2] > 3).all() and (lower.loc[2] > 1.5).all()
    assert fit.ergodic[2] == pytest.approx(VOLATILE.mean(), abs=0.12)
    np.testing.assert_allclose(fit.transition.sum(), 1)


def test_a_multiplier_for_each_regime_is_recovered(coefficients):
    for regime, truth in [(1, 0.5), (2, 2.0)]:
        table = coefficients.multipliers("g", "y", RATIO, horizon=4, regime=regime, level=0.999)
        assert table.loc["impact", "lower"] < truth < table.loc["impact", "upper"]
        assert table.loc["impact", "estimate"] == pytest.approx(truth, abs=0.25)
        assert table.loc["impact", "above_one"] == pytest.approx(float(truth > 1), abs=0.01)


def test_the_ergodic_multiplier_weights_regimes_by_their_long_run_share(coefficients):
    calm, wild, ergodic = (
        coefficients.multiplier_draws("impact", "g", "y", RATIO, horizon=0, regime=regime)
        for regime in (1, 2, None)
    )
    assert ((ergodic - calm) / (wild - calm)).mean() == pytest.approx(coefficients.ergodic[2])


def test_multipliers_are_equal_across_regimes_when_only_variances_switch(variances):
    calm, wild, ergodic = (
        variances.multipliers("g", "y", RATIO, discount=0.0191, regime=regime)
        for regime in (1, 2, None)
    )
    pd.testing.assert_frame_equal(calm, wild)
    pd.testing.assert_frame_equal(calm, ergodic)
    assert calm.loc["impact", "estimate"] == pytest.approx(1.2, abs=0.15)
    sizes = [variances.responses("g", 0, regime=k).point.loc[0, "g"] for k in (1, 2)]
    np.testing.assert_allclose(sizes, [0.01, 0.03], rtol=0.2)


def test_present_value_agrees_with_arithmetic_on_the_responses(variances):
    paths = variances.responses("g", 8).draws
    discounted = np.tensordot(paths, 1.0191 ** -np.arange(9), (1, 0))
    found = variances.multiplier_draws("present_value", "g", "y", RATIO, horizon=8, discount=0.0191)
    np.testing.assert_allclose(found[:, -1], RATIO * discounted[:, 1] / discounted[:, 0])


def test_variance_shares(variances):
    shares = variances.variance_decomposition("y", 8)
    np.testing.assert_allclose(shares.sum(axis=1), 1)
    assert shares.loc[0, "g"] == pytest.approx(0.24**2 / (0.24**2 + 0.2**2), abs=0.08)
    squares = np.stack([variances.responses(s, 8, regime=2).draws[..., 1] ** 2 for s in "gy"], -1)
    expected = squares.cumsum(axis=1) / squares.cumsum(axis=1).sum(axis=-1, keepdims=True)
    lower, upper = variances.variance_bands("y", 8, regime=2)
    np.testing.assert_allclose([lower, upper], np.quantile(expected, [0.16, 0.84], axis=0))


def test_signs_and_order_hold_in_every_draw(coefficients):
    impact = np.array(
        [[coefficients.responses(s, 0, regime=k).draws[:, 0] for s in "gy"] for k in (1, 2)]
    )
    own = np.array([impact[:, 0, :, 0], impact[:, 1, :, 1]])
    assert (own > 0).all() and (own.prod(axis=0)[0] < own.prod(axis=0)[1]).all()


def test_the_marginal_density_prefers_the_true_model(variances, coefficients):
    constant = fl.SwitchingSVAR(variances.data, regimes=1).fit(draws=1000)
    assert variances.log_marginal_density > constant.log_marginal_density + 5
    simpler = fl.SwitchingSVAR(coefficients.data).fit(draws=2000)
    assert coefficients.log_marginal_density > simpler.log_marginal_density + 5


@pytest.mark.parametrize(("n", "lags"), [(1, 2), (3, 3)])
def test_a_loose_prior_and_one_regime_give_least_squares(n, lags):
    noise = np.random.default_rng(3).standard_normal((602, n)).cumsum(axis=1)
    data = pd.DataFrame(noise[2:] + 0.8 * noise[1:-1] + 0.4 * noise[:-2], columns=list("abc")[:n])
    loose = SimsZhaPrior(overall=100, unit_roots=0, cointegration=0)
    fit = fl.SwitchingSVAR(data, lags, regimes=1, prior=loose).fit(draws=2000, warmup=5)
    expected = fl.VAR(data, lags).fit().responses("a", 6).point
    np.testing.assert_allclose(fit.responses("a", 6).point, expected, atol=0.02)


def test_lag_decay_tightens_distant_lags_only(small):
    def lag_precisions(decay):
        prior = SimsZhaPrior(decay=decay, unit_roots=0, cointegration=0)
        return np.diag(fl.SwitchingSVAR(small, 3, prior=prior)._posterior().precision)[:6]

    np.testing.assert_allclose(lag_precisions(2) / lag_precisions(0), [1, 1, 16, 16, 81, 81])


@short_fit
def test_a_seed_fixes_everything_and_a_result_can_be_pickled_but_not_changed(small):
    first, again, other = (
        fl.SwitchingSVAR(small).fit(draws=400, seed=seed, warmup=20)
        for seed in (1, np.random.default_rng(1), 2)
    )
    copy = pickle.loads(pickle.dumps(again))
    assert first.log_marginal_density == copy.log_marginal_density != other.log_marginal_density
    np.testing.assert_array_equal(first.responses("g").draws, copy.responses("g").draws)
    assert first.responses("g", 4, draws=50).draws.shape == (50, 5, 2)
    table = first.regime_probabilities
    table.iloc[0, 0] = 7
    assert first.regime_probabilities.iloc[0, 0] <= 1
    with pytest.raises(FrozenInstanceError):
        first.data = small
    assert "400 draws" in repr(first) and "Posterior mode" in repr(first.mode)


@short_fit
def test_chains_shorter_than_the_parameter_count_still_reach_the_mode(variances):
    brief = fl.SwitchingSVAR(variances.data).fit(draws=160, chains=20, warmup=25)
    assert brief.mode.log_posterior == pytest.approx(variances.mode.log_posterior, abs=1e-3)


def test_short_chains_warn_and_refuse_a_marginal_density(small):
    with pytest.warns(fl.ConvergenceWarning, match="R-hat"):
        fit = fl.SwitchingSVAR(small).fit(draws=40, warmup=0)
    with pytest.raises(fl.InputError, match="needs at least"):
        _ = fit.log_marginal_density


def test_a_labelled_pattern_is_read_by_its_labels(small):
    pattern = pd.DataFrame([[True, False], [True, True]], ["y", "g"], ["y", "g"])
    assert fl.SwitchingSVAR(small, free=pattern).free.tolist() == [[True, True], [False, True]]


def test_a_pattern_that_only_switching_can_identify_warns(small):
    with pytest.warns(fl.FiscalWarning, match="changes in variance"):
        fl.SwitchingSVAR(small, free=np.ones((2, 2), bool))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lags": 0}, "lags"),
        ({"lags": 30}, "Too few rows"),
        ({"regimes": 0}, "regimes"),
        ({"regimes": 50}, "or fewer"),
        ({"regimes": 1, "switching": ["g"]}, "one regime"),
        ({"switching": ["tax"]}, "no equation 'tax'"),
        ({"free": np.eye(3)}, "2 by 2"),
        ({"free": [[1, np.nan], [0, 1]]}, "True and False"),
        ({"free": [[1, 1], [1]]}, "2 by 2"),
        ({"free": [[1, 1], [1, 0]]}, "its own equation"),
        ({"free": pd.DataFrame(np.eye(2), ["g", "x"], ["g", "x"])}, "labelled"),
        ({"free": np.ones((2, 2)), "regimes": 1}, "too few zeros"),
        ({"prior": {"overall": 1}}, "SimsZhaPrior"),
    ],
)
def test_bad_models_are_refused(small, options, message):
    with pytest.raises(fl.InputError, match=message):
        fl.SwitchingSVAR(small, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: fl.SwitchingSVAR(fit.data.assign(twice=2 * fit.data.g)), "collinear"),
        (lambda fit: fl.SwitchingSVAR(fit.data.shift()), "missing"),
        (lambda fit: fl.SwitchingSVAR(fit.data).fit(draws=0), "draws"),
        (lambda fit: fl.SwitchingSVAR(fit.data).fit(draws=100, chains=50), "50 chains need"),
        (lambda fit: SimsZhaPrior(duration=1), "duration"),
        (lambda fit: SimsZhaPrior(unit_roots=-1), "unit_roots"),
        (lambda fit: fit.responses("tax"), "no shock"),
        (lambda fit: fit.responses("g", regime=0), "regime"),
        (lambda fit: fit.responses("g", horizon=-1), "horizon"),
        (lambda fit: fit.multipliers("g", "y", ratio=0), "ratio"),
        (lambda fit: fit.multiplier_path("peak", "g", "y", 5), "kind"),
    ],
)
def test_bad_calls_are_refused(variances, call, message):
    with pytest.raises(fl.InputError, match=message):
        call(variances)
