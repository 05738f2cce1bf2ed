import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fiscal_lib as fl
from fiscal_lib.core.parallel import run_tasks, spawn

POINT = pd.DataFrame({"g": [2.0, 1.0, 0.5], "y": [0.5, 1.5, 1.0]})


def noisy(seed=0):
    draws = POINT.to_numpy() * np.random.default_rng(seed).lognormal(0, 0.3, (400, 3, 2))
    return fl.Responses("g", POINT, draws)


def test_each_definition_on_paths_small_enough_to_do_by_hand():
    table = fl.Responses("g", POINT).multipliers("y", ratio=4, discount=0.25)
    assert table.estimate.to_dict() == pytest.approx(
        {
            "impact": 4 * 0.5 / 2,
            "horizon": 4 * 1 / 2,
            "peak": 4 * 1.5 / 2,
            "point_to_point": 4 * 1 / 0.5,
            "cumulative": 4 * 3 / 3.5,
            "present_value": 4 * (0.5 + 1.2 + 0.64) / (2 + 0.8 + 0.32),
        }
    )
    assert table.horizon.tolist() == [0, 2, 1, 2, 2, 2]
    assert (table.ratio == 4).all() and "lower" not in table


def test_the_peak_of_a_contraction_is_its_trough_unless_asked_otherwise():
    responses = fl.Responses("g", POINT.assign(y=-POINT.y))
    assert responses.multipliers("y", 4).estimate["peak"] == -3
    assert responses.multipliers("y", 4, extreme="max").estimate["peak"] == -1


def test_bands_are_worked_out_draw_by_draw():
    responses = noisy()
    each = [
        fl.Responses("g", pd.DataFrame(draw, columns=["g", "y"]))
        .multipliers("y", 4, discount=0.1, extreme="max")
        .estimate
        for draw in responses.draws
    ]
    table = responses.multipliers("y", 4, discount=0.1, level=0.9)
    assert_allclose(table[["lower", "upper"]].T, np.quantile(each, [0.05, 0.95], axis=0))


@pytest.mark.parametrize("seed", range(5))
def test_table_path_and_draws_agree_whatever_the_size_and_sign_of_the_shock(seed):
    responses = noisy(seed)
    scaled = responses.scaled(np.random.default_rng(seed).normal())
    table = responses.multipliers("y", 3, horizon=1, discount=0.02)
    assert np.ptp(scaled.draws[:, 0, 0]) < 1e-12
    for kind, row in table.iterrows():
        path = scaled.multiplier_path(kind, "y", 3, discount=0.02)
        assert_allclose(path.loc[1], row[["estimate", "lower", "upper"]].astype(float))
        draws = scaled.multiplier_draws(kind, "y", 3, horizon=1, discount=0.02)
        assert np.quantile(draws, 0.84) == pytest.approx(row.upper)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fl.Responses("g", POINT).bands(), "no draws"),
        (lambda: noisy().bands(68), "0.68 for a 68% band"),
        (lambda: noisy().multipliers("gdp", 4), "no variable 'gdp'"),
        (lambda: noisy().multipliers("y", float("nan")), "ratio"),
        (lambda: noisy().multipliers("y", POINT.y / POINT.g), "ratio.*not a whole Series"),
        (lambda: noisy().multipliers("y", 4, discount=1.91), "0.01 for 1%"),
        (lambda: noisy().multipliers("y", 4, horizon=9), "end at horizon 2"),
        (lambda: noisy().multiplier_path("total", "y", 4), "kind must be"),
        (lambda: fl.Responses("g", POINT.assign(g=0.0)).multipliers("y", 4), "undefined"),
        (lambda: fl.Responses("g", POINT.assign(g=0.0)).scaled(1), "does not move"),
    ],
)
def test_bad_requests_are_named(call, message):
    with pytest.raises(fl.InputError, match=message):
        call()


def test_tasks_give_the_same_numbers_for_any_number_of_workers():
    def results(workers):
        tasks = [(rng,) for rng in spawn(3, 5)]
        return run_tasks(lambda rng: rng.random(), tasks, "Test", workers)

    assert results(1) == results(2)
    assert len(set(results(1))) == 5
