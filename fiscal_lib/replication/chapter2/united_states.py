"""The paper's three variables for the United States, from the bundled data."""

import pandas as pd

from fiscal_lib.data.catalogue import load
from fiscal_lib.data.transform import deflate, log, to_quarterly


def us_benefits(start: str = "1960Q1", end: str = "2019Q4") -> tuple[pd.DataFrame, float]:
    """Logs of real benefits (g), receipts (t) and GDP (y), and the ratio of GDP to benefits."""
    accounts = load("us_quarterly")
    benefits = to_quarterly(load("us_monthly")["A063RC1"])
    nominal = pd.DataFrame({"g": benefits, "t": accounts["GRECPT"], "y": accounts["GDP"]})
    nominal = nominal.loc[start:end]
    prices = 100 * accounts["GDP"] / accounts["GDPC1"]
    return log(deflate(nominal, prices)), float(1 / (nominal["g"] / nominal["y"]).mean())
