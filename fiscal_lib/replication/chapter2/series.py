"""Brazil's official series, prepared as the paper describes: deflated, then seasonally adjusted."""

import pandas as pd

from fiscal_lib.data.catalogue import load
from fiscal_lib.data.seasonal import seasonally_adjust, x13_program
from fiscal_lib.data.transform import deflate, log, to_quarterly
from fiscal_lib.replication.saved import checksum

DOWNLOAD = "python -m fiscal_lib download brazil"
# The paper's span. Seasonal adjustment looks ahead, so later data must not reach it.
MONTHS, QUARTERS = slice("1997-01", "2018-06"), slice("1997Q1", "2018Q2")
ACCOUNTS = {"gdp": "gdp", "consumption": "household_consumption", "investment": "investment"}
# Until then the Treasury's BPC line holds only part of the programme.
FIRST_WHOLE_BPC = "2004-01"


class Series:
    """The downloaded series of the chapter. Raises `MissingDataError` if a file is absent."""

    def __init__(self) -> None:
        treasury = load("brazil_rtn").loc[MONTHS]
        indicators = load("brazil_indicators").loc[MONTHS]
        accounts = load("brazil_ibge").loc[QUARTERS]
        flows = pd.DataFrame(
            {
                # Before it has a line of its own, BPC is largely inside the pensions line.
                "total": treasury["pensions"]
                + treasury["bpc"].fillna(0)
                + treasury["abono_seguro"],
                "pensions": treasury["pensions"],
                "bpc": treasury["bpc"].loc[FIRST_WHOLE_BPC:],
                "bolsa_familia": treasury["bolsa_familia"],
                "unemployment": treasury["abono_seguro"],
                "revenue": treasury["total_revenue"] - treasury["one_off_2010"],
            }
        )
        outcomes = pd.DataFrame({new: accounts[f"{old}_nominal"] for new, old in ACCOUNTS.items()})
        prices = indicators["ipca"]
        monthly = flows.assign(gdp=indicators["gdp"])
        self._nominal = {"M": monthly, "Q": to_quarterly(flows, "sum").join(outcomes)}
        self._deflated = {
            "M": deflate(monthly, prices),
            "Q": to_quarterly(deflate(flows, prices), "sum").join(
                deflate(outcomes, to_quarterly(prices))
            ),
        }
        self._volumes = pd.DataFrame(
            {new: accounts[f"{old}_real_adjusted"] for new, old in ACCOUNTS.items()}
        )
        controls = pd.DataFrame(
            {
                "commodities": log(indicators["commodity_prices"]),
                "interest": indicators["selic"] / 100,
                "exchange": log(indicators["real_exchange_rate_bis"]),
            }
        )
        self._controls = {"M": controls, "Q": to_quarterly(controls)}
        self._adjusted: dict[tuple[str, str], pd.Series] = {}
        self.adjustment = "STL" if x13_program() is None else "X-13"

    @property
    def checksums(self) -> dict[str, str]:
        """Of the series as used, so that a later edition with the same history matches."""
        return {
            "monthly": checksum(self._deflated["M"]),
            "quarterly": checksum(self._deflated["Q"]),
            "volumes": checksum(self._volumes),
            "controls": checksum(self._controls["M"]),
        }

    def nominal(self, measure: str) -> pd.DataFrame:
        """Every flow in R$ million at current prices, not adjusted."""
        return self._nominal[_frequency(measure)]

    def deflated(self, measure: str) -> pd.DataFrame:
        """Every flow over consumer prices, not adjusted."""
        return self._deflated[_frequency(measure)]

    def real(self, measure: str, names: list[str]) -> pd.DataFrame:
        """Some flows at constant prices, seasonally adjusted."""
        return pd.DataFrame({name: self._real(measure, name) for name in names})

    def controls(self, measure: str) -> pd.DataFrame:
        """Log commodity prices, the Selic rate as a decimal, and the log real exchange rate."""
        return self._controls[_frequency(measure)]

    def _real(self, measure: str, name: str) -> pd.Series:
        if measure == "volume" and name in ACCOUNTS:
            return self._volumes[name]
        key = (_frequency(measure), name)
        if key not in self._adjusted:
            self._adjusted[key] = seasonally_adjust(self._deflated[key[0]][name])
        return self._adjusted[key]


def _frequency(measure: str) -> str:
    return "M" if measure == "monthly" else "Q"
