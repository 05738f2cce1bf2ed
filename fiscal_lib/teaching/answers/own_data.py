"""Answers to the exercises of "Your own data", computed from the bundled data."""

from fiscal_lib.data.catalogue import load
from fiscal_lib.data.transform import deflate, detrend, log
from fiscal_lib.models.var import VAR
from fiscal_lib.teaching.checks import Answer


def _us(start: str = "1960", differences: bool = False, output_scale: float = 1) -> float:
    us = load("us_quarterly").loc[start:"2007"]
    levels = deflate(us[["GCE", "GRECPT", "GDP"]], us["GDPPIDXQ"])
    data = log(levels) if differences else detrend(log(levels))
    responses = VAR(data, 4, differences=differences).fit().responses("GCE", 20)
    ratio = output_scale * (levels["GDP"] / levels["GCE"]).mean()
    return responses.multipliers("GDP", ratio).loc["cumulative", "estimate"]


def _brazil_on_impact() -> float:
    brazil = load("brazil_quarterly_2026").loc[:"2019", ["government_consumption", "gdp"]]
    responses = VAR(detrend(log(brazil)), 4).fit().responses("government_consumption", 20)
    return responses.multipliers("gdp", 1 / 0.2).loc["impact", "estimate"]


ANSWERS = {
    "D.1": Answer(
        lambda: _us("1947") - _us("1947", differences=True),
        0.02,
        "Start in 1947, and subtract the result in differences from the one with a linear trend.",
    ),
    "D.2": Answer(
        lambda: _us(output_scale=4),
        0.04,
        "Divide spending alone by 4, and read the cumulative row.",
    ),
    "D.3": Answer(
        _brazil_on_impact, 0.02, "The ratio is output over spending. End in 2019, and read impact."
    ),
}
