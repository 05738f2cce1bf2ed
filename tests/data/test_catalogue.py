import numpy as np
import pytest
import statsmodels.api as sm

import fiscal_lib as fl
from fiscal_lib.core.validation import require_consecutive
from fiscal_lib.data.catalogue import bundled_names


@pytest.mark.parametrize("name", bundled_names())
def test_every_column_is_in_the_dictionary_and_dates_have_no_gap(name):
    table, about = fl.load(name), fl.describe(name)
    assert list(table.columns) == list(about.index)
    assert about[["meaning", "unit", "publisher", "vintage", "terms"]].map(len).all(axis=None)
    assert (table.dtypes == "float64").all()
    require_consecutive(table.index)


def test_us_series_agree_with_the_older_vintage_in_statsmodels():
    other = sm.datasets.macrodata.load_pandas().data
    quarterly = fl.load("us_quarterly").loc["1959Q1":"2009Q3"]
    for ours, theirs in [("GDPC1", "realgdp"), ("PCECC96", "realcons"), ("GPDIC1", "realinv")]:
        growth = np.diff(np.log([quarterly[ours], other[theirs]]))
        assert np.corrcoef(growth)[0, 1] > 0.95
    unemployment = fl.to_quarterly(fl.load("us_monthly").UNRATE).loc["1959Q1":"2008Q4"]
    assert np.abs(unemployment.to_numpy() - other.unemp[:200]).max() < 0.1


def test_spliced_brazilian_releases_are_as_close_to_the_single_vintage_as_their_note_says():
    gap = fl.load("brazil_quarterly") - fl.load("brazil_quarterly_2026")
    assert gap.loc["2014":].abs().max(axis=None) <= 0.0501  # the releases print one decimal
    assert round(gap.abs().max(axis=None), 1) == 1.2


def test_the_1973_recession_ends_in_march():
    assert fl.load("us_recessions").recession["1975-02":"1975-04"].tolist() == [1, 1, 0]


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(fl.InputError, match="no data set 'usa'.*us_quarterly"):
        fl.load("usa")
