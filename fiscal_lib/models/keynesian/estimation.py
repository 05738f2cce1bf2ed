"""The two behavioural equations from data: consumption by regression, production by shares."""

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.least_squares import least_squares
from fiscal_lib.core.resampling import generator
from fiscal_lib.core.types import Array, Seed
from fiscal_lib.core.validation import COLLINEAR, require_integer


def real_per_head(data: pd.DataFrame, name: str) -> Array:
    """A money column over population and prices, (T,)."""
    return (data[name] / (data["N"] * data["P"])).to_numpy()


def consumption_function(data: pd.DataFrame, method: str) -> pd.Series:
    """Fit ``c = a + b y`` in real terms per head, with y ``"lagged"`` or ``"current"``.

    ``"instrument"`` uses current income, with real K per head as its instrument.
    """
    c, y = real_per_head(data, "C"), real_per_head(data, "Y")
    if method == "lagged":
        c, y = c[1:], y[:-1]
    instrument = real_per_head(data, "K") if method == "instrument" else y
    for name, values in [("consumption", c), ("income", y), ("G + I + L + E - M", instrument)]:
        if values.std() <= COLLINEAR * np.abs(values).mean():
            raise InputError(
                f"Real {name} per head is constant, so b cannot be estimated. Use other years."
            )
    centred = instrument - instrument.mean()
    b = centred @ c / (centred @ y)
    a = c.mean() - b * y.mean()
    variance = ((c - a - b * y) ** 2).sum() / (len(c) - 2)
    error = np.sqrt(variance * (centred @ centred)) / abs(centred @ y)
    correlation = np.corrcoef(c, y)[0, 1]
    return pd.Series({"a": a, "b": b, "b_error": error, "R": correlation, "rows": len(c)})


def labour_share(data: pd.DataFrame) -> pd.Series:
    """Wages over output, ``W D / Y``."""
    return (data["W"] * data["D"] / data["Y"]).rename("labour_share")


def production_constant(data: pd.DataFrame, f: float) -> float:
    """d, the mean of ``log10 X - f log10 D``."""
    return float((np.log10(data["X"]) - f * np.log10(data["D"])).mean())


def estimate(data: pd.DataFrame) -> pd.Series:
    """a and b on lagged income, and Klein's f (the geometric mean of labour's share) with its d."""
    a, b = consumption_function(data, "lagged")[["a", "b"]]
    f = np.exp(np.log(labour_share(data)).mean())
    return pd.Series({"a": a, "b": b, "f": f, "d": production_constant(data, f)})


def resample(data: pd.DataFrame, draws: int, seed: Seed) -> pd.DataFrame:
    """a, b and f in each of `draws` artificial samples.

    Consumption is rebuilt from resampled residuals, with lagged income held as it is. Labour's
    share is resampled apart. Residuals are scaled up, since fitting two coefficients shrinks them.
    """
    require_integer(draws, "draws", minimum=1)
    rng = generator(seed)
    c, y = real_per_head(data, "C")[1:, None], real_per_head(data, "Y")[:-1]
    regressors = np.column_stack([np.ones_like(y), y])
    residuals = least_squares(c, regressors)[1]
    pool = residuals[:, 0] * np.sqrt(len(c) / (len(c) - 2))
    rebuilt = c - residuals + rng.choice(pool, (draws, len(c))).T
    a, b = np.linalg.lstsq(regressors, rebuilt)[0]
    shares = np.log(labour_share(data).to_numpy())
    f = np.exp(rng.choice(shares, (draws, len(shares))).mean(axis=1))
    return pd.DataFrame({"a": a, "b": b, "f": f}).rename_axis("draw")
