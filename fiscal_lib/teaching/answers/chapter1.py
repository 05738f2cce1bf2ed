"""Answers to chapter 1's exercises, computed from the paper's data table."""

import numpy as np

from fiscal_lib.core.multipliers import Kind
from fiscal_lib.models.keynesian import KeynesianModel, KeynesianResult
from fiscal_lib.models.keynesian.equations import PARTS
from fiscal_lib.replication.chapter1 import paper_data, published_model
from fiscal_lib.teaching.checks import Answer


def _fit(first: str = "1952") -> KeynesianResult:
    return KeynesianModel(paper_data().loc[first:]).fit()


def _employment_change(model: KeynesianResult, names: list[str], factor: float) -> float:
    rest = model.solve()
    return 100 * (model.solve(**(factor * rest[names]))["D"] / rest["D"] - 1)


def _real_multiplier(model: KeynesianResult, kind: Kind, permanent: bool) -> float:
    rest = model.solve()
    responses = model.responses("G", horizon=10, permanent=permanent)
    return responses.multiplier_path(kind, "X", rest["Y"] / rest["G"])["estimate"][10]


def _direct_regression() -> float:
    data = _fit().data
    return float(np.polyfit(np.log(data["D"]), np.log(data["X"]), 1)[0])


ANSWERS = {
    "1.1": Answer(
        lambda: _employment_change(_fit(), ["W"], 1.5),
        0.5,
        "Read the bar rather than the diamond, in per cent and with its sign.",
    ),
    "1.2": Answer(
        lambda: 1 / (1 - _fit().parameters["b"]), 0.01, "Divide each K by its own price level."
    ),
    "1.3": Answer(
        _direct_regression,
        0.01,
        "Regress real output on employment, not the reverse, with the same logarithm for both.",
    ),
    "1.4": Answer(
        lambda: _real_multiplier(_fit("1954"), "point_to_point", permanent=True),
        0.01,
        "Give the multiplier rather than b, for 1954 to 1964.",
    ),
    "1.5": Answer(
        lambda: _real_multiplier(published_model(), "cumulative", permanent=False),
        0.01,
        "Use the published model, real output X and permanent=False, and read horizon 10.",
    ),
    "1.6": Answer(
        lambda: _employment_change(published_model(), ["W", *PARTS], 0.9),
        0.05,
        "Cut all six: W, G, I, L, E and M. Then give the change in D, in per cent.",
    ),
}
