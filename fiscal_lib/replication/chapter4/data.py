"""The paper's variables (its Table B), from bundled series or from its own FRED series."""

from functools import cache
from typing import Literal

import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.validation import require_choice
from fiscal_lib.data.catalogue import load
from fiscal_lib.data.transform import deflate, detrend, log, to_quarterly

Source = Literal["bundled", "recent", "fred"]

FRED_SET = "us_fred_quantiles"
START, END = "1954Q3", "2013Q4"


def levels(source: Source = "bundled") -> pd.DataFrame:
    """Real spending ``g``, output ``y`` and net taxes ``t``; the rates ``r`` and ``u``; ``news``.

    ``"bundled"`` has the vintage closest to the paper's, and ``"recent"`` that of 2022. Both use a
    stand-in for net taxes: receipts, less all outlays other than government consumption.
    ``"fred"`` has the paper's own series, in whatever vintage was downloaded.
    """
    require_choice(source, "source", ["bundled", "recent", "fred"])
    if source != "fred":
        return _bundled(source).copy()
    fred = load(FRED_SET)
    taxes = fred["W054RC1Q027SBEA"] + fred["W782RC1Q027SBEA"] - fred["A084RC1Q027SBEA"]
    return _assemble(fred["GCEC1"], fred["GDPC1"], taxes, fred["GDPDEF"], fred)


def us_data(
    outcome: str = "y",
    *,
    news: bool = False,
    start: str = START,
    end: str = END,
    source: Source = "bundled",
    trend: int = 2,
) -> pd.DataFrame:
    """The columns of one model, in its order: (``news``,) ``g``, ``y`` or ``u``, ``t``, ``r``.

    Spending, output and taxes are logs less a polynomial of degree `trend`, fitted inside the
    sample. The other columns are decimals: 0.05 is 5%.
    """
    require_choice(outcome, "outcome", ["y", "u"])
    columns = ["news"] * news + ["g", outcome, "t", "r"]
    complete = levels(source)[columns].dropna()
    first, last = complete.index[[0, -1]]
    if pd.Period(start, "Q") < first or pd.Period(end, "Q") > last:
        raise InputError(f"These series cover {first} to {last}. Choose a sample inside that.")
    data = complete.loc[start:end].copy()
    trending = [name for name in columns if name in ("g", "y", "t")]
    data[trending] = detrend(log(data[trending]), trend)
    return data


def output_ratio(start: str = START, end: str = END, source: Source = "bundled") -> float:
    """The sample's mean Y/G, which turns an elasticity into dollars per dollar."""
    sample = levels(source).loc[start:end]
    return float((sample["y"] / sample["g"]).mean())


@cache
def _bundled(source: str) -> pd.DataFrame:
    us = load("us_quarterly")
    consumption = us["GCE"] - us["DGI"] - us["NDGI"] - us["SLINV"]
    taxes = us["GRECPT"] - us["GEXPND"] + consumption
    rates = to_quarterly(load("us_monthly")[["FEDFUNDS", "UNRATE"]])
    if source == "recent":
        return _assemble(us["GCEC1"], us["GDPC1"], taxes, 100 * us["GDP"] / us["GDPC1"], rates)
    return _assemble(us["GCEC96"], us["GDPC96"], taxes, us["GDPPIDXQ"], rates)


def _assemble(
    spending: pd.Series, output: pd.Series, taxes: pd.Series, prices: pd.Series, rates: pd.DataFrame
) -> pd.DataFrame:
    ramey = load("us_narrative")
    return pd.DataFrame(
        {
            "g": spending,
            "y": output,
            "t": deflate(taxes, prices),
            "r": rates["FEDFUNDS"] / 100 - 4 * log(prices).diff(),
            "u": rates["UNRATE"] / 100,
            "news": ramey["defence_news"] / ramey["news_gdp"].shift(),
        }
    )
