"""Brazil's official series as published: neither deflated nor adjusted by the library."""

import os
from pathlib import Path

import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.data.official.dataset import OfficialDataset
from fiscal_lib.data.official.inputs import Inputs
from fiscal_lib.data.paths import data_folder

Workbook = str | os.PathLike[str] | None

BASE_YEAR = "1995"  # that of IBGE's chained values, so that every real series has the same unit
ONE_OFF_MONTH = pd.Period("2010-09", "M")
_INDICATOR_SOURCES = {
    "gdp": "sgs4380",
    "ipca": "sgs433",
    "incc": "sgs192",
    "selic": "sgs4189",
    "commodity_prices": "PALLFNFINDEXM",
    "real_exchange_rate": "sgs11752",
    "real_exchange_rate_bis": "RBBRBIS",
}


def rtn(inputs: Inputs, *, workbook: Workbook = None) -> pd.DataFrame:
    """The Treasury's lines. `workbook` names another edition than the data folder's newest."""
    path = None
    if workbook is not None:
        if not isinstance(workbook, str | os.PathLike):
            raise InputError(f"workbook must be the name of an RTN file, not {workbook!r}.")
        path = Path(workbook).expanduser()
        path = path if path.exists() else data_folder() / path
        if not path.is_file():
            raise InputError(f"There is no workbook {path}. Check the name and the folder.")
    table = inputs.table("rtn", path)
    table["one_off_2010"] = table["asset_operations"].where(table.index == ONE_OFF_MONTH, 0.0)
    return table


def ibge(inputs: Inputs) -> pd.DataFrame:
    """The quarterly national accounts."""
    return inputs.table("ibge")


def indicators(inputs: Inputs, names: tuple[str, ...]) -> pd.DataFrame:
    """Some monthly indicators from 1995, reading only the files that they need."""
    series = inputs.series(_INDICATOR_SOURCES[name] for name in names)
    table = pd.DataFrame({name: series[_INDICATOR_SOURCES[name]] for name in names})
    table = table.loc[BASE_YEAR:]
    for name in {"ipca", "incc"} & set(names):
        table[name] = _price_index(table[name])
    return table


def _price_index(changes: pd.Series) -> pd.Series:
    """Chain monthly changes in per cent into an index that averages 100 in the base year."""
    changes = changes.loc[: changes.last_valid_index()]
    end = max([pd.Period(f"{BASE_YEAR}-12", "M"), *changes.index[-1:]])
    months = pd.period_range(f"{BASE_YEAR}-01", end, freq="M")
    if len(absent := months.difference(changes.dropna().index)):
        raise InputError(
            f"The {str(changes.name).upper()} has no change for {absent[0]}, and its index needs "
            f"every month from {BASE_YEAR}. Run: python -m fiscal_lib download brazil"
        )
    level = (1 + changes / 100).cumprod()
    return 100 * level / level.loc[BASE_YEAR].mean()


MEANINGS = {
    "total_revenue": "Central government's total primary revenue",
    "net_revenue": "Total revenue less the share passed to states and municipalities",
    "asset_operations": "Revenue from operations with assets, a part of both",
    "one_off_2010": "That line in September 2010 and 0 otherwise: subtract it to drop the one-off",
    "pensions": "Benefits of the general pension scheme (RGPS)",
    "bpc": "Benefício de Prestação Continuada (LOAS/RMV), missing until first reported",
    "abono_seguro": "Wage allowance and unemployment insurance",
    "bolsa_familia": "Bolsa Família and Auxílio Brasil, missing until first reported",
    "public_investment": "Central government's investment, missing until first reported",
}
ACCOUNTS = {
    "gdp": "GDP",
    "household_consumption": "Household consumption",
    "government_consumption": "Government consumption",
    "investment": "Gross fixed capital formation, public and private",
}
CONTROLS = {
    "selic": "Selic interest rate (SGS 4189); per cent a year",
    "commodity_prices": "IMF index of all commodity prices, in dollars (FRED PALLFNFINDEXM)",
    "real_exchange_rate": "Real effective exchange rate (SGS 11752); index, up is a depreciation",
    "real_exchange_rate_bis": "The BIS's measure (FRED RBBRBIS); index, up is an appreciation",
}

RTN = OfficialDataset(
    "Brazil's central-government accounts (RTN): monthly, cash basis, as published",
    {name: f"{meaning}; R$ million, current prices" for name, meaning in MEANINGS.items()},
    rtn,
)
IBGE = OfficialDataset(
    "Brazil's quarterly national accounts (IBGE), as published",
    {
        f"{name}_{kind}": f"{meaning}; R$ million a quarter, {unit}"
        for kind, unit in (
            ("nominal", "current prices"),
            ("real", "chained 1995 prices"),
            ("real_adjusted", "chained 1995 prices, seasonally adjusted by IBGE"),
        )
        for name, meaning in ACCOUNTS.items()
    },
    ibge,
)
INDICATORS = OfficialDataset(
    "Brazil's monthly GDP, prices, interest and exchange rates, not seasonally adjusted",
    {
        "gdp": "Banco Central's monthly GDP (SGS 4380); R$ million, current prices",
        "ipca": "Consumer prices (IPCA), chained from SGS 433; index, 1995 = 100",
        "incc": "Construction costs (INCC), chained from SGS 192; index, 1995 = 100",
        **CONTROLS,
    },
    lambda inputs: indicators(inputs, tuple(_INDICATOR_SOURCES)),
)
