"""One US data set that all four estimators can use."""

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.validation import require_integer
from fiscal_lib.data.catalogue import load
from fiscal_lib.replication.chapter3.data import us_data


def us_sample(first: int = 1960, last: int = 2007) -> tuple[pd.DataFrame, float]:
    """The columns that `DebtVAR` takes for the years `first` to `last`, and their mean Y/G.

    Output, inflation, interest and debt are chapter 3's. Spending is all government purchases, as
    in the other US chapters. Net taxes are those purchases less the federal primary deficit, so the
    federal debt identity still holds: states and localities count as balancing their budgets.
    """
    require_integer(first, "first")
    require_integer(last, "last")
    if not 1953 <= first < last <= 2019:
        raise InputError(f"Choose rising years from 1953 to 2019, not {first} and {last}.")
    federal = us_data("accounts").loc[str(first) : str(last)]
    accounts = load("us_quarterly").loc[federal.index]
    purchases = accounts["GCE"] / accounts["GDP"]
    deficit = np.exp(federal["g"] - federal["y"]) - np.exp(federal["t"] - federal["y"])
    data = federal.assign(
        g=federal["y"] + np.log(purchases), t=federal["y"] + np.log(purchases - deficit)
    )
    return data, float((1 / purchases).mean())
