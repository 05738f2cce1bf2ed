"""The switching SVAR against Dynare 5.3, and against a closed form."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import gammaln

import fiscal_lib as fl
from fiscal_lib.models.switching import markov

FOLDER = Path(__file__).parent / "dynare"
DYNARE = json.loads((FOLDER / "results.json").read_text())
EQUATION_58 = np.array([[1, 1, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1], [0, 0, 1, 1]], bool)
MODELS = {
    "const": {"regimes": 1},
    "var2": {"regimes": 2},
    "var3": {"regimes": 3},
    "coef2": {"regimes": 2, "switching": ["c", "t"]},
    "coef2rw": {"regimes": 2, "switching": ["c", "t"]},
}


def model(case):
    name, kind = case.split()
    data = pd.read_csv(FOLDER / f"{name}.csv", index_col=0).set_axis(list("city"), axis=1)
    return fl.SwitchingSVAR(data, 1, free=EQUATION_58, **MODELS[kind])


@cache
def fitted(case):
    return model(case).fit(draws=6000, seed=0)


def dynare_point(case):
    recorded, posterior = DYNARE["points"][case], model(case)._posterior()
    today, past = np.array(recorded["A0"]), np.array(recorded["Aplus"])
    past[:, :4] -= today
    point = posterior.blank(1)
    point.unscaled[0] = np.concatenate([past, today], axis=1)
    point.unscaled[0, :, :4] = past[0, :4]
    point.scales[0] = past[:, :4] / past[0, :4]
    point.precision[0], point.stay[0] = recorded["Zeta"], np.diag(recorded["Q"])
    return posterior, point, recorded


@pytest.mark.parametrize("case", DYNARE["points"])
def test_likelihood_and_smoothed_probabilities_at_dynares_points(case):
    posterior, point, recorded = dynare_point(case)
    filtered, log_likelihood = posterior.filter(point)
    transition = markov.transition_matrix(point.stay)
    np.testing.assert_allclose(transition[0], recorded["Q"], atol=1e-9)
    assert log_likelihood[0] == pytest.approx(recorded["log_likelihood"], abs=0.005)
    smoothed = markov.smooth(filtered, transition)[..., 0]
    np.testing.assert_allclose(smoothed, recorded["smoothed"], atol=1e-6)


# coef2rw has Dynare's default prior on switching coefficients, which is not the paper's.
@pytest.mark.parametrize("case", [case for case in DYNARE["points"] if "rw" not in case])
def test_prior_at_dynares_points(case):
    posterior, point, recorded = dynare_point(case)
    ours = posterior.log_prior(point)[0] + 4 * np.log(2)
    assert ours == pytest.approx(recorded["log_prior"], rel=1e-5)


def closed_form(posterior):
    """ln p(data) with one regime and equation 58: G integrates out, then E|det A|^T is known."""
    rows, prior = posterior.rows, posterior.precision
    count, joint = len(rows), prior + rows.T @ rows
    spread = np.linalg.inv(np.linalg.inv(joint)[5:, 5:])

    def log_det(matrix):
        return np.linalg.slogdet(matrix)[1]

    total = -2 * count * np.log(2 * np.pi) + 2 * (log_det(prior[:5, :5]) - log_det(joint[:5, :5]))
    covariances = []
    for free in EQUATION_58.T:
        block = np.ix_(free, free)
        total += (log_det(prior[5:, 5:][block]) - log_det(spread[block])) / 2
        covariances.append(np.linalg.inv(spread[block]))
    first, second, third, fourth = covariances
    turn = np.array([[0, -1], [1, 0]])
    roots = np.linalg.eigvals(third @ turn.T @ fourth[2:, 2:] @ turn).real
    angles = np.linspace(0, np.pi, 2000, endpoint=False)
    ring = (np.cos(angles) ** 2 * roots[0] + np.sin(angles) ** 2 * roots[1]) / roots.max()
    total += 3 * (gammaln((count + 1) / 2) - np.log(np.pi) / 2) + gammaln(count / 2 + 1)
    total += count / 2 * np.log(16 * first[0, 0] * second[1, 1] * roots.max())
    return total + np.log(np.mean(ring ** (count / 2)))


@pytest.mark.parametrize("case", ["real const", "sim const"])
def test_one_regime_density_matches_its_closed_form(case):
    exact = closed_form(model(case)._posterior())
    assert exact == pytest.approx(DYNARE["numpy"][case]["exact"], abs=1e-4)
    fit = fitted(case)
    np.testing.assert_allclose(fit.log_marginal_densities, exact, atol=0.1)
    assert abs(fit.log_marginal_density - exact) < 4 * fit.log_marginal_density_error < 0.1


@pytest.mark.parametrize(("case", "expected"), [("real var2", 2454.7), ("real var3", 2459.7)])
def test_switching_variance_density(case, expected):
    np.testing.assert_allclose(fitted(case).log_marginal_densities, expected, atol=0.5)


@pytest.mark.filterwarnings("ignore::fiscal_lib.ConvergenceWarning")
@pytest.mark.parametrize("case", ["real const", "real var2", "real var3", "real coef2"])
def test_mode_is_at_least_as_high_as_the_best_known(case):
    assert fitted(case).mode.log_posterior > DYNARE["numpy"][case]["polished_mode"] - 1e-3


def test_impact_quantiles_match_those_of_dynares_draws():
    theirs = np.array(DYNARE["impact_quantiles_real_var2"])[::-1]  # its first regime is volatile
    for regime in (1, 2):
        for column, shock in enumerate("city"):
            draws = fitted("real var2").responses(shock, 0, regime=regime).draws[:, 0]
            expected = theirs[regime - 1, :, column]
            error = np.abs(np.quantile(draws, [0.16, 0.5, 0.84], axis=0) - expected)
            assert (error <= 0.15 * (expected[2] - expected[0]) + 1e-12).all()
