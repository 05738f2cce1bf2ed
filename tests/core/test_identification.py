"""The closed form against planted structures and against instrumental variables."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.identification import fiscal_impact

FIVE = np.array([[0.0, -0.5, 0.0], [1.85, 1.25, 0.0]])


def random_covariance(rng, n, batch=()):
    sample = rng.normal(size=(*batch, 4 * n, n)) @ rng.normal(size=(n, n))
    return sample.swapaxes(-1, -2) @ sample / (4 * n) + 0.01 * np.eye(n)


@pytest.mark.parametrize("first", ["spending", "revenue"])
def test_recovers_a_planted_five_variable_structure(first):
    rng = np.random.default_rng(0)
    a = np.eye(5) + np.tril(rng.uniform(-0.2, 0.2, (5, 5)), -1)
    a[1, 0], a[:2, 2:] = 0, -FIVE
    b = np.diag(rng.uniform(0.5, 2, 5))
    b[(1, 0) if first == "spending" else (0, 1)] = 0.3
    truth = np.linalg.solve(a, b)
    np.testing.assert_allclose(fiscal_impact(truth @ truth.T, FIVE, first=first), truth, atol=1e-12)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.integers(2, 6), st.sampled_from(["spending", "revenue"]))
def test_reproduces_the_covariance_wherever_the_fiscal_variables_stand(seed, n, first):
    rng = np.random.default_rng(seed)
    covariance, known = random_covariance(rng, n), rng.uniform(-5, 5, (2, n - 2))
    g, t = map(int, rng.permutation(n)[:2])
    impact = fiscal_impact(covariance, known, spending=g, revenue=t, first=first)
    np.testing.assert_allclose(impact @ impact.T, covariance, atol=1e-11)
    others = [k for k in range(n) if k not in (g, t)]
    adjusted = impact[[g, t]] - known @ impact[others]
    np.testing.assert_allclose(adjusted[:, others], 0, atol=1e-11)
    assert abs(adjusted[0, t] if first == "spending" else adjusted[1, g]) < 1e-11
    assert adjusted[0, g] > 0
    assert adjusted[1, t] > 0


def test_stays_exact_where_the_instruments_fail():
    covariance = np.array([[1.0, 0, 0], [0, 1, 0.5], [0, 0.5, 1]])
    impact = fiscal_impact(covariance, [[0], [2.0]])  # u_t - 2 u_y is uncorrelated with u_t
    assert impact[1, 1] == pytest.approx(0, abs=1e-14)
    np.testing.assert_allclose(impact @ impact.T, covariance, atol=1e-14)


def test_zero_elasticities_give_the_cholesky_factor():
    covariance = random_covariance(np.random.default_rng(1), 4)
    np.testing.assert_allclose(
        fiscal_impact(covariance, np.zeros((2, 2))), np.linalg.cholesky(covariance), atol=1e-12
    )


def test_a_batch_equals_its_members():
    rng = np.random.default_rng(2)
    covariances, known = random_covariance(rng, 5, (2, 3)), rng.normal(size=(3, 2, 3))
    together = fiscal_impact(covariances, known)
    for i, j in np.ndindex(2, 3):
        np.testing.assert_allclose(together[i, j], fiscal_impact(covariances[i, j], known[j]))
    assert fiscal_impact(covariances[0, 0], known).shape == (3, 5, 5)


@pytest.mark.parametrize(
    ("known", "options", "message"),
    [
        ([0, 1.5], {}, "2 rows"),
        ([[0], [np.nan]], {}, "finite"),
        ([[0], [1]], {"revenue": 0}, "different positions"),
        ([[0], [1]], {"revenue": 3}, "different positions"),
        ([[0], [1]], {"first": "taxes"}, "first must be"),
    ],
)
def test_bad_arguments_are_named(known, options, message):
    with pytest.raises(InputError, match=message):
        fiscal_impact(np.eye(3), known, **options)
