"""The US federal data for the debt model, built in four ways."""

from functools import cache

import numpy as np
import pandas as pd

from fiscal_lib.core.validation import require_choice
from fiscal_lib.data.benchmarking import denton, us_fiscal_year
from fiscal_lib.data.catalogue import load
from fiscal_lib.data.transform import to_quarterly
from fiscal_lib.models.debt_var import debt_path

BUNDLED = ("accounts", "cash")
DOWNLOADED = ("fred_total", "fred_current")
FRED_SET = "us_fred_debt"
ANCHOR = "1970Q1"  # where the paper starts its simulated debt


def us_data(construction: str = "accounts", *, adjusted: bool | None = None) -> pd.DataFrame:
    """The columns that `DebtVAR` takes, quarterly from 1952, with flows real and per head.

    Parameters
    ----------
    construction
        As for `federal_budget`.
    adjusted
        True: debt equals the Treasury's figure at the end of each fiscal year, so the identity
        needs a stock-flow adjustment. False: debt is what the identity alone gives from 1970Q1, as
        in the paper. By default False for ``"cash"``, which needs no adjustment, and else True.
    """
    budget = federal_budget(construction)
    bundled = construction in BUNDLED
    population = to_quarterly(load("us_monthly")["POP"]) if bundled else load(FRED_SET)["POP"]
    real_per_head = budget[["spending", "revenue", "gdp"]].div(
        budget["prices"] * population, axis=0
    )
    data = np.log(1e6 * real_per_head).set_axis(["g", "t", "y"], axis=1)
    data["inflation"] = np.log(budget["prices"]).diff()
    data["i"] = budget["interest"] / budget["reported_debt"].shift()
    data["debt"] = budget["debt"] / budget["gdp"]
    data["population_growth"] = np.log(population).diff()
    data = data.dropna()
    if not (construction != "cash" if adjusted is None else adjusted):
        data["debt"] = debt_path(data, data.loc[ANCHOR, "debt"], ANCHOR)
    return data


def federal_budget(construction: str = "accounts") -> pd.DataFrame:
    """Federal flows at annual rates, debt and GDP, in billions of dollars, with the GDP deflator.

    ``spending`` leaves out ``interest``. ``debt`` adds up the deficits between the Treasury's
    year-end figures, and spreads what they miss evenly over the year. ``reported_debt`` is the
    Treasury's quarterly figure where there is one, and otherwise the same.

    Parameters
    ----------
    construction
        - ``"accounts"``: bundled. Current spending and receipts from the national accounts, with
          the budget's yearly net interest smoothed into quarters.
        - ``"cash"``: bundled. The same, benchmarked to the budget's yearly cash totals.
        - ``"fred_total"``: downloaded. Total spending and receipts, and the accounts' own net
          interest: the paper's definitions, from 1960.
        - ``"fred_current"``: downloaded. The same with current spending and receipts.
    """
    require_choice(construction, "construction", BUNDLED + DOWNLOADED)
    if construction in BUNDLED:
        budget, known, quarterly_debt = _bundled(construction).copy(), year_end_debt(), None
    else:
        fred = load(FRED_SET)
        budget, quarterly_debt = _downloaded(fred, construction), fred["FYGFDPUN"].dropna() / 1e3
        later = quarterly_debt.loc[year_end_debt().index[-1] + 1 :]
        known = pd.concat([year_end_debt(), later[later.index.quarter == 3]])
    borrowed = ((budget["spending"] + budget["interest"] - budget["revenue"]) / 4).cumsum()
    missed = (known.reindex(budget.index) - borrowed).interpolate(limit_direction="both")
    budget["debt"] = budget["reported_debt"] = borrowed + missed
    if quarterly_debt is not None:
        budget["reported_debt"] = quarterly_debt.reindex(budget.index).fillna(budget["debt"])
    return budget


def year_end_debt() -> pd.Series:
    """Debt held by the public in billions of dollars, dated by each fiscal year's last quarter."""
    debt = load("us_fiscal_years")["FYGFDPUB"].dropna()
    quarters = [f"{year}Q{2 if year <= 1976 else 3}" for year in debt.index.year]
    return debt.set_axis(pd.PeriodIndex(quarters, freq="Q"))


def actual_debt() -> pd.Series:
    """`year_end_debt` over that quarter's GDP at an annual rate."""
    return (year_end_debt() / load("us_quarterly")["GDP"]).dropna().rename("debt")


def narrative_taxes() -> pd.Series:
    """Romer and Romer's exogenous tax changes as a share of federal receipts, 1947 to 2007."""
    changes = load("us_narrative")
    exogenous = changes["tax_deficit_driven"] + changes["tax_long_run"]
    return (exogenous / load("us_quarterly")["FGRECPT"]).dropna().rename("narrative")


@cache
def _bundled(construction: str) -> pd.DataFrame:
    # The last year-end figure for debt closes the sample.
    accounts = load("us_quarterly").loc[: year_end_debt().index[-1]]
    cash = load("us_fiscal_years") / 1e3
    cash.index, years = cash.index.year, us_fiscal_year(accounts.index)
    interest = denton(pd.Series(1.0, accounts.index), cash["FYOINT"], years)
    spending, revenue = accounts["FGEXPND"] - interest, accounts["FGRECPT"]
    if construction == "cash":
        spending = denton(spending, cash["FYONET"] - cash["FYOINT"], years)
        revenue = denton(revenue, cash["FYFR"], years)
    return _budget(
        spending, revenue, interest, accounts["GDP"], accounts["GDP"] / accounts["GDPC1"]
    )


def _downloaded(fred: pd.DataFrame, construction: str) -> pd.DataFrame:
    total = construction == "fred_total"
    interest = fred["A091RC1Q027SBEA"] - fred["B094RC1Q027SBEA"]
    spending = fred["W019RCQ027SBEA" if total else "FGEXPND"] - interest
    revenue = fred["W018RC1Q027SBEA" if total else "FGRECPT"]
    return _budget(spending, revenue, interest, fred["GDP"], fred["GDPDEF"] / 100)


def _budget(*columns: pd.Series) -> pd.DataFrame:
    names = ["spending", "revenue", "interest", "gdp", "prices"]
    return pd.DataFrame(dict(zip(names, columns, strict=True))).dropna()
