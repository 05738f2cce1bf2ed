"""Seeded round trips: a random table, saved in a random style, reads back as it was."""

import csv
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

import fiscal_lib as fl

PORTUGUESE = ["jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez"]
ANY_PERIOD = [
    lambda p: p.start_time.strftime("%Y-%m-%d"),
    lambda p: p.start_time.strftime("%d/%m/%Y"),
    lambda p: p.start_time.strftime("%m/%d/%y"),
    lambda p: p.end_time.strftime("%d.%m.%Y"),
    lambda p: p.end_time.strftime("%Y%m%d"),
    str,
]
SPELLINGS = {
    "Y": ANY_PERIOD,
    "Q": [
        *ANY_PERIOD,
        lambda p: f"{p.quarter}º trimestre {p.year}",
        lambda p: f"{p.year}:{p.quarter}",
        lambda p: f"{p.year + (p.quarter - 1) / 4:g}",
        lambda p: f"{p.year}{p.quarter:02}",
    ],
    "M": [
        *ANY_PERIOD,
        lambda p: f"{PORTUGUESE[p.month - 1]}/{p.year % 100:02}",
        lambda p: f"{p.year + p.month / 100:g}",
        lambda p: f"{p.year}m{p.month}",
        lambda p: f"{p.month:02}/{p.year}",
    ],
}
NAMES = ["PIB", "Arrecadação líquida", "Spending, real", "Taxes; net", 'The "gap"', "Year on year"]


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def random_table(rng):
    frequency, rows, series = pick(rng, "YQM"), rng.integers(13, 30), rng.integers(1, 5)
    start = pd.Period(f"{rng.integers(1950, 1995)}-{rng.integers(1, 13):02}", frequency)
    # Levels near 2000 look like years, and those near 40,000 like a spreadsheet's dates.
    levels = rng.choice([0, 2000, 40_000, 5e6], series)
    values = (levels + rng.normal(0, 40, (rows, series))).round(pick(rng, [0, 1, 2]))
    values[1:][rng.random((rows - 1, series)) < 0.08] = np.nan
    index = pd.period_range(start, periods=rows, name="period")
    return pd.DataFrame(values, index, rng.permutation(NAMES)[:series].tolist())


def as_cells(table, rng):
    spell = pick(rng, SPELLINGS[table.index.freqstr[0]])
    point, thousands = pick(rng, [(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0")])
    gap, brackets = pick(rng, ["", "NA", ".", "...", "-", "#N/D"]), rng.random() < 0.2

    def number(value):
        text = f"{value:,.2f}".translate({ord("."): point, ord(","): thousands})
        return gap if np.isnan(value) else f"({text[1:]})" if brackets and value < 0 else text

    rows = [[spell(period), *map(number, row)] for period, row in table.iterrows()]
    return [[pick(rng, ["date", "Período", ""]), *table.columns], *rows[:: pick(rng, [1, -1])]]


def as_file(rows, rng):
    if rng.random() < 0.3:
        rows = [list(row) for row in zip(*rows, strict=True)]
    if rng.random() < 0.3:
        rows = [["", row[0], "", *row[1:]] for row in rows]
    if rng.random() < 0.3:
        rows.insert(rng.integers(1, len(rows)), [])
    if rng.random() < 0.5:
        rows = [["Contas públicas, 1950-2020"], ["R$ milhões"], [], *rows, [], ["Fonte: Tesouro"]]
    if rng.random() < 0.15:
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(file)
        return io.BytesIO(file.getvalue())
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=pick(rng, ",;\t|"),
        quoting=pick(rng, [csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        lineterminator=pick(rng, ["\n", "\r\n"]),
    ).writerows(rows)
    return io.BytesIO(text.getvalue().encode(pick(rng, ["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


def round_trip(seed):
    rng = np.random.default_rng(seed)
    table = random_table(rng)
    found = fl.read_table(as_file(as_cells(table, rng), rng))
    pd.testing.assert_frame_equal(found, table, check_exact=True, obj=f"seed {seed}")


def one_fault(seed):
    rng = np.random.default_rng(seed)
    rows = as_cells(random_table(rng), rng)
    fault, at = pick(rng, ["repeat", "gap", "text", "date"]), rng.integers(1, len(rows))
    if fault == "repeat":
        rows.insert(at, rows[at])
    elif fault == "gap":
        del rows[np.clip(at, 2, len(rows) - 2)]
    elif fault == "text":
        rows[at][-1] = "see note"
    else:
        rows[at] = ["l" + rows[at][0][1:] + "?", "1", *rows[at][2:]]
    with pytest.raises(fl.InputError, match=r"row \d+, column [A-Z]"):
        fl.read_table(as_file(rows, rng))


def random_damage(seed):
    rng = np.random.default_rng(seed)
    content = bytearray(as_file(as_cells(random_table(rng), rng), rng).getvalue())
    for at in rng.integers(len(content), size=3):
        content[at] = pick(rng, b'0123456789,;."\n\t -/e\xe9')
    try:
        table = fl.read_table(io.BytesIO(content[: rng.integers(len(content) * 3)]))
    except fl.InputError:
        return
    assert (np.diff(table.index.asi8) == 1).all() and table.columns.is_unique
    assert (table.dtypes == "float64").all() and not np.isinf(table.to_numpy()).any()


@pytest.mark.filterwarnings("error")
def test_any_style_gives_the_same_table():
    for seed in range(200):
        round_trip(seed)


def test_one_fault_is_always_reported_with_its_place():
    for seed in range(80):
        one_fault(seed)


@pytest.mark.filterwarnings("ignore::fiscal_lib.core.errors.FiscalWarning")
def test_random_damage_gives_a_well_formed_table_or_an_input_error():
    for seed in range(80):
        random_damage(seed)
