"""The words and tables of a study's report, and its plain-text form."""

from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING

import pandas as pd

from fiscal_lib.study.estimators import ESTIMATORS
from fiscal_lib.study.plan import CODES, TRENDS, period_name

if TYPE_CHECKING:
    from fiscal_lib.study.analysis import Study

NO_WARNINGS = "None of the checks for common mistakes found anything."


def description(study: "Study") -> str:
    """The data and the model, in a form fit for the note under a table."""
    plan, source = study.plan, study.source
    origin = (
        "" if source is None else f" from {'bundled ' * source.is_bundled}{Path(source.name).name}"
    )
    columns = ", ".join(f"{role} = {name}" for role, name in plan.columns.items())
    steps = [
        *["averaged to quarters"] * plan.quarterly,
        *["deflated"] * (plan.prices is not None),
        *["per head"] * (plan.population is not None),
        *[f"seasonally adjusted by {study.seasonal_method}"] * plan.adjust,
        "in logs",
        TRENDS[plan.trend or "none"],
    ]
    model = [ESTIMATORS[plan.estimator].title, f"{plan.lags} lag{'s' * (plan.lags != 1)}"]
    if plan.quantile is not None:
        model.append(f"quantile {plan.quantile:g} of output")
    if (elasticity := study.responses.settings.get("revenue_elasticity")) is not None:
        model.append(f"revenue elasticity {elasticity:.2f}")
    size = ESTIMATORS[plan.estimator].size
    model.append(f"{plan.shock} shock of {f'{size:.0%}' if size else 'one standard deviation'}")
    bands = f" Bands hold 68% of {plan.draws:,} draws (seed {plan.seed})." if plan.draws else ""
    return (
        f"Data{origin}, {plan.start} to {plan.end}: {columns}. Series are {', '.join(steps)}. "
        f"{', '.join(model)}.{bands}"
    )


def headline(study: "Study") -> str:
    """The cumulative multiplier, in a sentence."""
    row, plan = study.multipliers.loc["cumulative"], study.plan
    band = f" (68% band {row['lower']:.2f} to {row['upper']:.2f})" if "lower" in row else ""
    return (
        f"The cumulative {plan.shock} {measure(study)} after {plan.horizon} "
        f"{period_name(study.data.index)} is {row['estimate']:.2f}{band}."
    )


def measure(study: "Study") -> str:
    return "elasticity" if study.ratio is None else "multiplier"


def table_note(study: "Study") -> str:
    """The units of the multiplier table."""
    shock, discount = study.plan.shock, study.plan.discount
    rate = f" The discount rate r is {100 * discount:g}% a period."
    if study.ratio is None:
        return f"Elasticities: per cent of output for 1% of {shock}.{rate}"
    return (
        f"Money of output per unit of money of extra {shock}. The ratio of output to {shock} is "
        f"{study.ratio:.2f}, so {shock} is about {100 / study.ratio:.3g}% of output.{rate}"
    )


def multiplier_table(study: "Study") -> pd.DataFrame:
    table = study.multipliers.drop(columns="ratio").rename_axis(measure(study))
    if study.plan.shock == "revenue":
        table["formula"] = table["formula"].str.replace("g[", "t[")
    return table.rename(index=lambda kind: kind.replace("_", " "))


def response_table(study: "Study") -> pd.DataFrame:
    """Responses in per cent. A heading starts with the role, so no name can act as a formula."""
    responses, columns = study.responses, {}
    edges = {} if responses.draws is None else responses.bands()._asdict()
    for role, code in CODES.items():
        if code in responses.point:
            label = f"{role} ({study.plan.columns[role]})"
            columns[label] = 100 * responses.point[code]
            columns |= {f"{label} {side}": 100 * edge[code] for side, edge in edges.items()}
    return pd.DataFrame(columns)


def rounded(table: pd.DataFrame) -> pd.DataFrame:
    """A table as text, for reading: its index becomes the first column."""

    def shown(value: object, column: str) -> str:
        if not isinstance(value, float):
            return str(value)
        if column == "value":
            return f"{value:.0f}" if value >= 1 and value.is_integer() else f"{value:.3f}"
        return f"{value:z.2f}"

    flat = table.reset_index()
    rows = [list(map(shown, row, flat.columns)) for row in flat.itertuples(index=False)]
    return pd.DataFrame(rows, columns=flat.columns)


def as_text(study: "Study") -> str:
    """The whole report, for a terminal."""
    notes = [fill(note, 88, initial_indent="! ", subsequent_indent="  ") for note in study.warnings]
    responses = response_table(study)
    names = {f"{role} ({name})": role for role, name in study.plan.columns.items()}
    points = responses[[label for label in names if label in responses]].rename(columns=names)
    step = max(1, (len(points) - 1) // 5)
    sections = {
        "Warnings": "\n".join(notes) or NO_WARNINGS,
        "Multipliers": f"{_aligned(multiplier_table(study))}\n{fill(table_note(study), 88)}",
        "Responses, per cent": _aligned(
            points.loc[sorted({*points.index[::step], len(points) - 1})]
        ),
        "Diagnostics": _aligned(study.diagnostics),
        "The same in Python": study.code,
    }
    parts = [f"{title}\n{'-' * len(title)}\n{text}" for title, text in sections.items()]
    return "\n\n".join([fill(headline(study), 88), fill(description(study), 88), *parts])


def is_text(table: pd.DataFrame) -> list[bool]:
    """Which columns of ``rounded(table)`` hold words, to be set flush left."""
    return [not pd.api.types.is_numeric_dtype(kind) for kind in table.reset_index().dtypes]


def _aligned(table: pd.DataFrame) -> str:
    columns = []
    for (name, cells), left in zip(rounded(table).items(), is_text(table), strict=True):
        width = max(map(len, [name, *cells]))
        columns.append([c.ljust(width) if left else c.rjust(width) for c in [name, *cells]])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))
