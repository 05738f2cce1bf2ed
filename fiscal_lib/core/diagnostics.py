"""Tests of what a VAR assumes: series without unit roots, and well-behaved residuals."""

import warnings

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.types import Array
from fiscal_lib.core.validation import checked_frame, require_integer, require_rows


def unit_root_tests(data: pd.DataFrame, trend: bool = False) -> pd.DataFrame:
    """Augmented Dickey-Fuller and KPSS tests, a row for each column.

    The two ask opposite questions. A small ``adf_p`` is evidence *against* a unit root; a small
    ``kpss_p`` is evidence *for* one. KPSS's tables stop at 0.01 and 0.10, so its p-value does too.
    With `trend`, a series may be stationary around a line.
    """
    # statsmodels takes a second to import, and most programs never call this.
    from statsmodels.tools.sm_exceptions import InterpolationWarning
    from statsmodels.tsa.stattools import adfuller, kpss

    data = checked_frame(data)
    require_rows(len(data), 12)
    terms = "ct" if trend else "c"
    rows = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InterpolationWarning)
        for name, column in data.items():
            adf = adfuller(column, regression=terms, result_object=True)
            level = kpss(column, regression=terms, nlags="auto", result_object=True)
            rows[name] = [adf.statistic, adf.pvalue, level.statistic, level.pvalue]
    return pd.DataFrame.from_dict(rows, orient="index", columns=["adf", "adf_p", "kpss", "kpss_p"])


def residual_tests(residuals: Array, var_lags: int, lags: int | None = None) -> pd.DataFrame:
    """Tests on the (T, n) residuals of a VAR with `var_lags` lags. A small p-value is a warning.

    Rows: ``autocorrelation`` (adjusted portmanteau up to `lags`, by default 8 more than the
    VAR's), ``normality`` (multivariate Jarque-Bera) and ``constant_variance`` (Engle's ARCH test
    on each equation; the smallest p-value, times n to allow for looking n times).
    """
    from statsmodels.stats.diagnostic import het_arch
    from statsmodels.stats.stattools import jarque_bera

    rows, n = residuals.shape
    lags = var_lags + 8 if lags is None else lags
    require_integer(lags, "lags", minimum=var_lags + 1)
    if lags >= rows:
        raise InputError(f"{rows} residuals are too few to test {lags} lags. Test fewer.")
    centred = residuals - residuals.mean(axis=0)
    white = np.linalg.solve(np.linalg.cholesky(centred.T @ centred / rows), centred.T).T
    portmanteau = sum(
        ((white[lag:].T @ white[:-lag]) ** 2).sum() / (rows - lag) for lag in range(1, lags + 1)
    )
    normality = jarque_bera(white)[0].sum()
    arch_lags = max(1, min(4, rows // 5))
    arch = max(
        het_arch(u, nlags=arch_lags, result_object=True).lm
        for u in (centred / centred.std(axis=0)).T
    )
    table = pd.DataFrame(
        {
            "statistic": [portmanteau, normality, arch],
            "degrees_of_freedom": [n * n * (lags - var_lags), 2 * n, arch_lags],
        },
        index=["autocorrelation", "normality", "constant_variance"],
    )
    looks = np.array([1, 1, n])
    table["p_value"] = np.minimum(1, looks * chdtrc(table.degrees_of_freedom, table.statistic))
    return table
