"""Government consumption's multiplier in Brazil, with and without regimes, for a choice of years.

The data are the bundled IBGE series. The fits are saved only so that a slider need not wait.
"""

from itertools import product
from typing import Any, NamedTuple

import pandas as pd

from fiscal_lib.core.parallel import run_tasks, spawn
from fiscal_lib.core.types import Seed
from fiscal_lib.core.validation import require_choice
from fiscal_lib.replication import saved
from fiscal_lib.replication.chapter5 import specification as spec

NAME, SEED, DRAWS = "chapter5_windows", 0, 10_000
STARTS = ("1996", "1999", "2003")
ENDS = ("2007", "2010", "2012", "2016", "2019", "2021", "2025")


class Window(NamedTuple):
    """The impact multiplier with its 68% band, by model, and P(volatile regime), by date."""

    impact: pd.DataFrame
    volatile: pd.Series


def window(start: str, end: str) -> Window:
    """The saved fits to the years from `start`, one of `STARTS`, to `end`, one of `ENDS`."""
    require_choice(start, "start", STARTS)
    require_choice(end, "end", ENDS)
    stored = saved.load(NAME).estimates[f"{start}-{end}"]
    dates = pd.period_range(f"{start}Q2", f"{end}Q4", freq="Q")
    impact = pd.DataFrame.from_dict(stored["impact"], orient="index")
    return Window(impact, pd.Series(stored["volatile"], dates))


def estimate(start: str, end: str, seed: Seed, draws: int = DRAWS) -> dict[str, Any]:
    """Fit both models to one stretch of years. Every stretch uses the Y/G ratio of 1999-2012."""
    data, ratio = spec.brazil_data(start, end), 1 / spec.BRAZIL_CONSUMPTION_SHARE
    fits = {
        name: spec.model(name, data).fit(draws, seed, progress=False)
        for name in (spec.CONSTANT, spec.TWO_REGIMES)
    }
    return {
        "impact": {
            name: fit.multiplier_path("impact", "c", "y", ratio, horizon=0).loc[0].to_dict()
            for name, fit in fits.items()
        },
        "volatile": fits[spec.TWO_REGIMES].regime_probabilities[2].to_numpy().round(3),
    }


def recompute(workers: int = -1) -> None:
    """Rewrite the saved run."""
    years = list(product(STARTS, ENDS))
    tasks = [(*span, seed) for span, seed in zip(years, spawn(SEED, len(years)), strict=True)]
    found = run_tasks(estimate, tasks, "Chapter 5, choices of years", workers)
    saved.save(
        NAME,
        dict(zip(map("-".join, years), found, strict=True)),
        settings={"draws": DRAWS, "data": "Brazil: IBGE's volume indices, bundled"},
        seed=SEED,
        inputs={"data": saved.checksum(spec.brazil_data(STARTS[0], ENDS[-1]))},
    )
