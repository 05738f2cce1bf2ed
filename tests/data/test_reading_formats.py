"""Encodings, workbooks, JSON, the publishers' layouts and the size limit."""

import io
import json
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

import fiscal_lib as fl

MONTHS = pd.period_range("2020-02", periods=2, freq="M", name="period")
SHEET = [["date", "x"], [datetime(2020, 2, 1), 1.5], [datetime(2020, 3, 1), 2.5]]


def read(content, **options):
    content = content if isinstance(content, bytes) else content.encode()
    return fl.read_table(io.BytesIO(content), **options)


def xlsx(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def rewritten(workbook, change):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return file.getvalue()


UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252", "mac_roman", "cp850"])
def test_encodings(encoding):
    table = read("Mês;Arrecadação líquida\nfevereiro/2020;1,5\nmarço/2020;2,5".encode(encoding))
    assert table.index.equals(MONTHS)
    assert table.to_dict("list") == {"Arrecadação líquida": [1.5, 2.5]}


def test_a_legacy_line_added_to_utf8():
    table = read("Mês;Dívida\nfev/2020;1\n".encode() + "março/2020;2".encode("cp1252"))
    assert table.to_dict("list") == {"Dívida": [1, 2]}


def test_other_encodings_and_separators_can_be_named():
    content = "rok~dług\n2001~1\n2002~2".encode("cp1250")
    assert list(read(content, encoding="cp1250", separator="~")) == ["dług"]


def test_a_page_of_notes_is_not_a_data_sheet():
    notes = [["Made on", datetime(2021, 5, 4)], ["x", "Spending"]]
    table = read(xlsx(notes=notes, data=SHEET))
    assert table.index.equals(MONTHS) and table["x"].tolist() == [1.5, 2.5]


def test_several_data_sheets_ask_which():
    content = xlsx(notes=[["Read me"]], one=SHEET, two=[["year", "z"], [2001, 7], [2002, 8]])
    with pytest.raises(fl.InputError, match="argument sheet: 'one', 'two'"):
        read(content)
    assert list(read(content, sheet="two")) == list(read(content, sheet=2)) == ["z"]
    with pytest.raises(fl.InputError, match="no sheet 'three'"):
        read(content, sheet="three")


def test_a_faulty_sheet_is_not_passed_over_for_a_sound_one():
    with pytest.raises(fl.InputError, match="Several sheets"):
        read(xlsx(main=[*SHEET, [datetime(2020, 4, 1), "oops"]], scratch=SHEET))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=B2+B3", "formula in row 4, column B.*no saved value"),
        ("5%", "row 4, column B.*scale"),
        ("1.234", "row 4, column B.*decimal="),
        (True, "Stray text: 'True' in row 4"),
        (datetime(2020, 5, 1), "Stray text: '2020-05-01' in row 4"),
    ],
)
def test_workbook_cells_with_no_safe_value(cell, message):
    with pytest.raises(fl.InputError, match=f"sheet 'data'.*{message}"):
        read(xlsx(data=[*SHEET, [datetime(2020, 4, 1), cell]]))


def test_a_sheet_that_understates_its_size_is_read_in_full():
    content = rewritten(xlsx(data=SHEET), lambda xml: xml.replace(b"A1:B3", b"A1:B2"))
    assert len(read(content)) == 2


@pytest.mark.parametrize("from_1904", [False, True])
def test_xls(from_1904):
    book, file = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("data")
    for row, (when, value) in enumerate(SHEET):
        sheet.write(row, 0, when, xlwt.easyxf(num_format_str="mmm-yy"))
        sheet.write(row, 1, value)
    book.save(file)
    pd.testing.assert_frame_equal(read(file.getvalue()), read(xlsx(data=SHEET)))


def replies(month, value):
    """One observation, as each publisher's JSON gives it."""
    name = {2: "fevereiro", 3: "março"}[month]
    return {
        "fred": {"realtime_start": "2021-01-05", "date": f"2020-0{month}-01", "value": value},
        "sgs": {"data": f"01/0{month}/2020", "valor": value},
        "sidra": {"NC": "1", "V": value, "D1C": "1", "D1N": "Brasil", "D2N": f"{name} 2020"},
        "ipea": {
            "SERCODIGO": "PIB",
            "VALDATA": f"2020-0{month}-01T00:00:00-03:00",
            "VALVALOR": float(value),
            "TERCODIGO": "0",
        },
        "bea": {
            "SeriesCode": "A1",
            "LineNumber": "1",
            "TimePeriod": f"2020M0{month}",
            "DataValue": value,
        },
    }


@pytest.mark.parametrize("publisher", ["fred", "sgs", "sidra", "ipea", "bea", "ibge"])
def test_publishers_json(publisher):
    rows = [replies(2, "1.234").get(publisher), replies(3, "2.345").get(publisher)]
    series = {"localidade": {"nome": "Brasil"}, "serie": {"202002": "1.234", "202003": "2.345"}}
    document = {
        "fred": {"count": 2, "observations": rows},
        "sgs": rows,
        "sidra": [{"V": "Valor", "D1N": "Brasil", "D2N": "Mês"}, *rows],
        "ipea": {"@odata.context": "", "value": rows},
        "bea": {"BEAAPI": {"Request": {}, "Results": {"Data": rows}}},
        "ibge": [{"variavel": "IPCA", "resultados": [{"classificacoes": [], "series": [series]}]}],
    }[publisher]
    table = read(json.dumps(document), frequency="M" if publisher == "ibge" else None)
    assert table.index.equals(MONTHS)
    assert table.to_numpy().tolist() == [[1.234], [2.345]]


@pytest.mark.filterwarnings("ignore:.*epoch")
@pytest.mark.parametrize("orient", ["columns", "split", "table"])
@pytest.mark.parametrize("date_format", ["iso", "epoch"])
def test_json_from_pandas(orient, date_format):
    table = pd.DataFrame({"x": [1.5, np.nan], "y": [3.0, 4.0]}, index=MONTHS)
    dates = "iso" if orient == "table" else date_format
    text = table.to_timestamp().to_json(orient=orient, date_format=dates)
    pd.testing.assert_frame_equal(read(text), table)


def test_sidra_stacks_its_variables_and_writes_zero_as_a_dash():
    block = "Tabela 1 - Contas\nVariável - {}\n;Mês\n;fevereiro 2020;março 2020\nBrasil;{}\n"
    block += "Fonte: IBGE - Contas\n\n"
    table = read(block.format("Valor", "1,5;-") + block.format("Índice", "...;2"))
    assert list(table) == ["Valor: Brasil", "Índice: Brasil"]
    np.testing.assert_array_equal(table, [[1.5, np.nan], [0, 2]])


def test_bea_numbers_the_lines_that_share_a_name():
    table = read("Table 9\nLine,,2019,2020\nLine,,Q4,Q1\n1,Taxes,5,6\n2, Other,1,2\n3,Other,---,4")
    assert list(table) == ["Taxes", "Other (line 2)", "Other (line 3)"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "empty"),
        (b"<!DOCTYPE html><p>2020,1", "web page"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a table"),
        (b'{"error": "Series not found"}', "Series not found"),
        (b"[]", "no list of dated observations"),
        (b'[{"data": "01/02/2020", "valor": "1', "breaks off"),
        (b'{"x": {"2020": 1, "2020": 2}}', "'2020' twice"),
        (b'{"count": 9, "observations": [{"date": "2020", "value": 1}]}', "1 of 9"),
        pytest.param(b"[" * 100_000, "no list", id="nested"),
        pytest.param(xlsx(data=SHEET)[:900], "damaged", id="cut xlsx"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1 and no more", "damaged"),
    ],
)
def test_files_that_are_not_tables(content, message):
    with pytest.raises(fl.InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "options",
    [{"decimal": ";"}, {"frequency": "D"}, {"dayfirst": "yes"}, {"separator": ";;"},
     {"encoding": "klingon"}, {"columns": []}, {"sheet": "one"}],
)  # fmt: skip
def test_bad_arguments_are_named(options):
    with pytest.raises(fl.InputError, match=next(iter(options))):
        read("year,x\n2001,1\n2002,2", **options)


def test_paths(tmp_path):
    (tmp_path / "really text.xls").write_text("year\tx\n2001\t1\n2002\t2")
    assert len(fl.read_table(tmp_path / "really text.xls")) == 2
    with pytest.raises(fl.InputError, match="absent.csv: Cannot open"):
        fl.read_table(tmp_path / "absent.csv")
    with pytest.raises(fl.InputError, match="Cannot open"):
        fl.read_table(tmp_path)


def test_the_size_limit(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(fl.InputError, match="limit of 50 MB"):
        fl.read_table(tmp_path / "large.csv")
    swollen = rewritten(xlsx(data=SHEET), lambda xml: xml + b" " * 50_000_000)
    with pytest.raises(fl.InputError, match="50 MB once unzipped"):
        read(swollen)
    with pytest.raises(fl.InputError, match="25,000,000 cells"):
        read("x," * 6000 + "\n1" * 6000, separator=",")


@pytest.mark.parametrize(
    ("name", "first", "rows", "series"),
    [
        ("STP-20221119194100222.csv", "2012-03", 127, 1),
        ("bcdata.sgs.4390.csv", "1986-08", 469, 1),
        ("bea_nipa_Table3.2.csv", "1947Q1", 316, 49),
        ("fred_api_observations.json", "1929", 86, 1),
        ("fred_new_GDPC1.xlsx", "1947Q1", 312, 1),
        ("fred_new_observation_date_GDPC1.csv", "1947Q1", 312, 1),
        ("fred_old_DATE_A091RC1Q027SBEA.csv", "1966Q1", 235, 1),
        ("fred_old_GDPC1.xls", "1960Q1", 244, 1),
        ("ipca_api.json", "2016-01", 121, 1),
        ("ipeadata_site.csv", "1984-12", 415, 1),
        ("tabela1737.csv", "2012-03", 127, 1),
    ],
)
@pytest.mark.filterwarnings("error")
def test_official_samples_need_no_options(official, name, first, rows, series):
    table = fl.read_table(official / "samples" / name)
    assert (str(table.index[0]), table.shape) == (first, (rows, series))
    assert table.notna().any().all()


def test_official_samples_agree_with_other_routes(official):
    def sample(name, **options):
        return fl.read_table(official / "samples" / name, **options)

    def extract(name):
        return pd.read_csv(official / name, index_col=0)

    pd.testing.assert_frame_equal(
        sample("fred_new_GDPC1.xlsx"), sample("fred_new_observation_date_GDPC1.csv")
    )
    bea, federal = sample("bea_nipa_Table3.2.csv"), extract("us/nipa_federal_2026.csv")
    np.testing.assert_array_equal(bea["Current receipts (line 1)"], federal["FGRECPT"])
    np.testing.assert_array_equal(bea["Total expenditures"], federal["W019RCQ027SBEA"])
    prices = extract("brazil/macro_monthly.csv").loc["2016-01":"2022-09", "ipca_pct"]
    for name in ("tabela1737.csv", "ipca_api.json"):
        np.testing.assert_array_equal(sample(name).loc["2016-01":"2022-09"].squeeze(), prices)
    with pytest.raises(fl.InputError, match="Several sheets.*'rzdat'"):
        sample("RZDAT.xlsx")
    ours = sample("RZDAT.xlsx", sheet="rzdat")
    theirs = pd.read_excel(official / "samples/RZDAT.xlsx", sheet_name="rzdat", index_col=0)
    np.testing.assert_array_equal(ours, theirs)
    np.testing.assert_array_equal(ours.index.year + (ours.index.quarter - 1) / 4, theirs.index)
