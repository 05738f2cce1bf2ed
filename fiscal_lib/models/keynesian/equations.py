"""What the five equations imply for given parameters: solution, elasticities and path.

Variables and parameters keep the paper's letters. P is 1 in the base year.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.types import Array

ENDOGENOUS = ("Y", "X", "C", "P", "D")
# Each part of K, the spending that is not consumption, with its sign.
PARTS = {"G": 1, "I": 1, "L": 1, "E": 1, "M": -1}
EXOGENOUS = ("N", "W", *PARTS)

NEWTON_STEPS = 200


def other_spending(values: Mapping[str, float] | pd.Series | pd.DataFrame) -> float | pd.Series:
    """``K = G + I + L + E - M``."""
    return sum(sign * values[name] for name, sign in PARTS.items())


def clear_market(weight: ArrayLike, spending: float, f: ArrayLike) -> Array:
    """The one positive Y with ``Y = weight * Y^(1 - f) + spending``, for a batch of models.

    Every solution reduces to this, because prices are proportional to ``Y^(1 - f)``.
    """
    if spending <= 0:
        raise InputError(
            "G + I + L + E - M must stay positive, or the model may have no solution. "
            "Use a smaller shock."
        )
    weight, f = np.asarray(weight, float), np.asarray(f, float)
    # The equation is convex in Y^(1 - f), so Newton's method cannot miss when started from above.
    with np.errstate(over="ignore", invalid="ignore"):
        output = np.maximum((2 * np.maximum(weight, 0)) ** (1 / f), 2 * spending)
        for _ in range(NEWTON_STEPS):
            induced = weight * output ** (1 - f)
            step = (output - induced - spending) / (output / (1 - f) - induced)
            output = output * (1 - step) ** (1 / (1 - f))
            if (np.abs(step) < 1e-12).all():
                return output
    raise InputError("Output grows beyond any number. Use a shorter horizon or a longer sample.")


def solve(parameters: pd.Series, exogenous: Mapping[str, float]) -> pd.Series:
    """Every variable in the long run, when this year's income equals last year's."""
    a, b, f, d = parameters[["a", "b", "f", "d"]]
    if b >= 1:
        raise InputError(
            f"With b = {b:.2f} households spend all of any extra income or more, so the economy "
            "has no resting point. Use more years, or set b below 1."
        )
    N, W, K = exogenous["N"], exogenous["W"], other_spending(exogenous)
    price_scale = (W / f) ** f / 10**d
    Y = float(clear_market(a * N * price_scale / (1 - b), K / (1 - b), f))
    if Y <= K:
        raise InputError(
            f"With a = {a:.2f} and b = {b:.2f} consumption is not positive. Use other values."
        )
    P = price_scale * Y ** (1 - f)
    return pd.Series({"Y": Y, "X": Y / P, "C": Y - K, "P": P, "D": f * Y / W, **exogenous, "K": K})


def elasticities(parameters: pd.Series, point: pd.Series) -> pd.DataFrame:
    """The paper's equations 21-35 at `point`: endogenous variables in rows, causes in columns."""
    a, b, f = parameters[["a", "b", "f"]]
    Y, X, C, P, N, K = point[["Y", "X", "C", "P", "N", "K"]]
    denominator = (1 - b) * X - a * (1 - f) * N
    if b >= 1 or denominator <= 0:
        raise InputError(
            f"With a = {a:.2f} and b = {b:.2f} the rounds of spending never die out, so there "
            "are no long-run elasticities. Use more years, or other values."
        )
    through_prices = a / (1 - b) * N / X

    price = a * (1 - f) * N / denominator  # 21-25
    output = price / (1 - f)
    population = [output, f * output, Y / C * output, price, output]

    price = f * (1 - b) * X / denominator  # 26-30
    output = through_prices * price
    wage = [output, output - price, Y / C * output, price, (output - price) / f]

    price = K / P * (1 - f) / denominator  # 31-35
    output = through_prices * price + K / Y / (1 - b)
    spending = [output, output - price, Y / C * output - K / C, price, (output - price) / f]

    parts = {name: np.array(spending) * sign * point[name] / K for name, sign in PARTS.items()}
    return pd.DataFrame({"N": population, "W": wage, **parts}, list(ENDOGENOUS))


def changes(b: Array, f: Array, rest: pd.Series, shock: str, sizes: Array) -> Array:
    """Proportional changes in `ENDOGENOUS`, year by year, with the lag in consumption kept.

    The economy starts at `rest`. Written relative to that point the equations need neither a nor d.

    Parameters
    ----------
    b, f : (models,)
    sizes : (years,), the proportional change in `shock` in each year

    Returns
    -------
    (models, years, 5)
    """
    consumption_share = rest["C"] / rest["Y"]
    income_per_head = np.ones_like(b)
    path = np.empty((len(b), len(sizes), len(ENDOGENOUS)))
    for year, size in enumerate(sizes):
        now = {name: rest[name] * (1 + size * (name == shock)) for name in EXOGENOUS}
        N, W, K = now["N"] / rest["N"], now["W"] / rest["W"], other_spending(now) / rest["Y"]
        real_consumption = N * (consumption_share + b * (income_per_head - 1))
        Y = clear_market(real_consumption * W**f, K, f)
        X = (Y / W) ** f
        path[:, year] = np.column_stack([Y, X, (Y - K) / consumption_share, Y / X, Y / W]) - 1
        income_per_head = X / N
    return path
