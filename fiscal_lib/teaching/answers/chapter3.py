"""Answers to chapter 3's exercises."""

from fiscal_lib.models.debt_var import DebtVAR, DebtVARResult
from fiscal_lib.replication.chapter3 import fit_sample, us_data, window
from fiscal_lib.teaching.checks import Answer

LATE = "1980-2006"


def _late_fit() -> DebtVARResult:
    return fit_sample(us_data(), LATE)


def _steadying_surplus() -> float:
    debt, rate, growth = 60, 0.08, 0.02
    return debt * (rate - growth) / (1 + growth)


def _debt_after(shock: str, size: float, debt: float | None = None) -> float:
    return 100 * _late_fit().responses(shock, 20, size=size, debt=debt).point["debt"].iloc[-1]


def _risk_seen_from_2006() -> float:
    return _late_fit().simulate(40, draws=2000, refit=True).probability(0.6).iloc[-1]


def _sum_with_lags_inside_the_sample() -> float:
    fit = fit_sample(us_data().loc["1980Q1":], LATE, feedback=None)
    return 100 * fit.responses("g", 19, size=0.01).point["y"].sum() / 4


def _t_statistic_to_2019() -> float:
    fit = DebtVAR(window(us_data(), "1980Q1", "2019Q4")).fit()
    return (fit.coefficients / fit.standard_errors).loc["debt change(-1)", "g"]


ANSWERS = {
    "3.1": Answer(
        _steadying_surplus,
        0.05,
        "Give the surplus as a positive number, in per cent of GDP. Interest minus growth is only "
        "an approximation: use the identity's fraction.",
    ),
    "3.2": Answer(
        lambda: _debt_after("t", 0.01),
        0.005,
        "Remove the part explained by the spending shock, scale the shock itself (not revenue) "
        "to 0.01, and multiply the response by 100.",
    ),
    "3.3": Answer(_risk_seen_from_2006, 0.005, "Ten years are 40 quarters, and 60% is 0.6."),
    "3.4": Answer(
        lambda: _debt_after("g", -0.1, 1.0),
        0.05,
        "Set the size to -10 and starting debt to 100, and read debt with its sign.",
    ),
    "3.5": Answer(
        _sum_with_lags_inside_the_sample,
        0.01,
        "Use feedback=None and size=0.01. Sum horizons 0 to 19 in per cent, and divide by four.",
    ),
    "3.6": Answer(
        _t_statistic_to_2019,
        0.06,
        "Take the lags from before 1980, with paper.window. Then divide the coefficient in row "
        "'debt change(-1)', column 'g', by its standard error.",
    ),
}
