import numpy as np
import pytest

import fiscal_lib as fl
from fiscal_lib.replication import chapter1
from fiscal_lib.replication.rows import as_table


@pytest.fixture(scope="module")
def rows():
    return as_table(chapter1.rows()).set_index(["table", "cell"]).sort_index()


def test_34_of_the_35_elasticities_agree(rows):
    table = rows.loc["Elasticities"]
    assert len(table) == 35
    assert table.index[~table["agrees"]].tolist() == ["D to M"]


def test_the_odd_cell_contradicts_the_papers_own_table(rows):
    printed = chapter1.published_elasticities()
    implied = printed.loc["X", "M"] / chapter1.published_parameters()["f"]
    assert abs(implied - printed.loc["D", "M"]) > 0.01
    assert rows.loc[("Elasticities", "D to M"), "ours"] == pytest.approx(implied, abs=0.002)


def test_parameters_are_estimated_again_and_do_not_agree(rows):
    data = fl.load("brazil_tintner")
    X = data["Y"] / data["P"] * 100
    c, y = (data["C"] / data["Y"] * X / data["N"]).iloc[1:], (X / data["N"]).iloc[:-1]
    b, a = np.polyfit(y, c, 1)
    expected = {"a": a, "b": b, "R": np.corrcoef(y, c)[0, 1]}
    for suffix, D in [("", data["D"]), (", from the index", 0.185 * data["employment_index"])]:
        f = (data["W"] * D / data["Y"]).prod() ** (1 / 13)
        expected[f"f{suffix}"] = f
        expected[f"d{suffix}"] = (np.log10(1e6 * X) - f * np.log10(1e6 * D)).mean()
    table = rows.loc["Parameters"]
    assert table["ours"].to_dict() == pytest.approx(expected)
    assert not table["agrees"].any()


def test_the_published_d_fits_the_data_at_the_published_f():
    model = chapter1.published_model()
    refitted = model.with_parameters(f=model.parameters["f"])
    assert refitted.parameters["d"] == pytest.approx(model.parameters["d"], abs=0.005)


def test_the_two_printed_tables_differ_in_two_cells():
    differs = (chapter1.paper_data("english") != chapter1.paper_data("portuguese")).stack()
    cells = [(str(year), name) for year, name in differs[differs].index]
    assert cells == [("1956", "D"), ("1962", "M")]


def test_employment_follows_its_index_except_in_the_last_two_years():
    gap = chapter1.paper_data()["D"] - chapter1.paper_data("index")["D"]
    assert gap[:"1962"].abs().max() < 0.07
    np.testing.assert_allclose(gap["1963":], 1.8, atol=0.05)


def test_an_unknown_version_is_refused():
    with pytest.raises(fl.InputError, match="'portuguese'"):
        chapter1.paper_data("french")
