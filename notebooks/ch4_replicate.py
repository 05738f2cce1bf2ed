# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 4.2 Is the multiplier larger in bad times?
#
# If spending works best when the economy is weak, then stimulus in a slump is a bargain, and austerity in one is a costly mistake. Linnemann and Winkler (2015) report that it does, for both output and unemployment.
#
# We have [built their tools](ch4_build.ipynb). Now we reproduce their four figures and two tables, and then ask something that the paper does not: could the difference between bad and good outcomes be chance?
#
# You will learn to test a difference between two estimates, and see that reproducing a result is not the same as confirming it.

# %%
from functools import cache

import numpy as np
import pandas as pd

import fiscal_lib as fl
from fiscal_lib import teaching as draw
from fiscal_lib.replication import chapter4 as paper
from fiscal_lib.teaching import Choice, Slider, Toggle, check, explore, figure

data = paper.us_data()  # g, y, t, r, as we built them
ratio = paper.output_ratio()
print(f"Y/G: ours {ratio:.4f}, published 4.0127")

# %% [markdown]
# The ratios nearly match, so our spending and output are close to the paper's. Net taxes are still a stand-in.
#
# Like the paper, we take bands from 5,000 draws. That adds up to millions of regressions, so these bands are read from saved runs.
#
# ## Output: Figures 1 and 2
#
# The paper's Figure 1 shows the three responses that we built, now with 90% bands.

# %% tags=["hide-input"]
US = "Bundled US data, 1954-2013, with a stand-in for net taxes."
SAVED = US + " Saved run: 90% bands from 5,000 residual-bootstrap draws."
OUTCOMES = {"Output": "y", "Unemployment": "u"}
LABELS = {
    "y": "Output, per cent",
    "u": "Unemployment, points",
    "g": "Spending, per cent",
}
BAD = {"color": draw.RED, "linestyle": "-"}
MIDDLE = {"color": draw.GREY, "linestyle": ":"}
GOOD = {"color": draw.BLUE, "linestyle": "--"}

paths = paper.saved_table("residual", "responses")
paths = paths.set_index(
    ["outcome", "response", "quantile", "horizon"]
).sort_index()

with figure(
    6,
    alt="At the 0.1 quantile, output rises in a hump to over 0.8 per cent and its band stays above zero. At the median and at 0.9 the rise is small and brief. Spending lasts longest at 0.1.",
    source=SAVED + " A 1% rise in spending. After the paper's Figure 1.",
    height=2.1,
) as panels:
    for row, (q, style) in enumerate(
        {0.1: BAD, 0.5: MIDDLE, 0.9: GOOD}.items()
    ):
        left, right = panels[2 * row : 2 * row + 2]
        for ax, name in [(left, "y"), (right, "g")]:
            draw.zero_line(ax)
            draw.plot_band(ax, paths.loc["y", name, q], color=style["color"])
            ax.set(xlabel="Quarters after the shock", ylabel="Per cent")
        left.set(title=f"Output, q = {q}", ylim=(-0.8, 1.4))
        right.set(title=f"Spending, q = {q}", ylim=(0, 2))

# %% [markdown]
# The paper describes a hump at 0.1 that peaks after six to nine quarters, and elsewhere a peak after two quarters that is about a third as high. Here are ours.

# %%
peaks = {}
for q in (0.1, 0.5, 0.9):
    fit = fl.QuantileVAR(data, lags=4, quantiles={"y": q}).fit()
    output = fit.responses("g", horizon=12).scaled(1).point["y"]
    peaks[q] = {"peak, per cent": output.max(), "quarter": output.idxmax()}
peaks = pd.DataFrame.from_dict(peaks, orient="index")
peaks.round(2)

# %% [markdown]
# They fit the description. Figure 2 repeats the exercise at 39 quantiles, and reduces each to its two multipliers.

# %% tags=["hide-input"]
grid = paper.saved_table("grid", "measures")
grid = (
    grid.set_index(["outcome", "measure", "quantile"])
    .sort_index()
    .astype(float)
)


def across_quantiles(panels, outcome, extreme, ylabel, limits):
    titles = {
        "extreme": f"{extreme} point-to-point",
        "cumulative": "Cumulative",
    }
    for ax, (measure, title) in zip(panels, titles.items(), strict=True):
        draw.zero_line(ax)
        draw.plot_band(ax, grid.loc[outcome, measure], color=draw.GREEN)
        ax.set(title=title, ylabel=ylabel, ylim=limits, xlim=(0, 1))
        ax.set_xticks([0.1, 0.3, 0.5, 0.7, 0.9])
        ax.set_xlabel(f"Quantile of {LABELS[outcome].split(',')[0].lower()}")


with figure(
    2,
    alt="Both output multipliers fall as the quantile rises. The maximum goes from just above 1 to about 0.2. The cumulative one goes from 0.8 to below zero.",
    source=SAVED + " Multiply by 4 for dollars. After the paper's Figure 2.",
) as panels:
    across_quantiles(panels, "y", "Maximum", "Elasticity", (-0.8, 1.5))

# %% [markdown]
# As in the paper, the maximum is just above 1 at the far left and between 0.2 and 0.4 from the middle on. These are elasticities, so the left end claims more than **four dollars** of output for a dollar.
#
# ## Unemployment: Figures 3 and 4
#
# Now replace output by the unemployment rate. The bad outcomes are at the *high* quantiles, and a policy that works has a *negative* effect, so the paper takes the minimum in place of the maximum.

# %% tags=["hide-input"]
with figure(
    alt="Unemployment hardly moves at the 0.1 quantile, dips by 0.1 points at the median, and falls by half a point at 0.9.",
    source=SAVED + " A 1% rise in spending. After the paper's Figure 3.",
) as ax:
    draw.zero_line(ax)
    for q, style in {0.1: GOOD, 0.5: MIDDLE, 0.9: BAD}.items():
        draw.plot_band(ax, paths.loc["u", "u", q], label=f"q = {q}", **style)
    ax.set(xlabel="Quarters after the shock", ylabel=LABELS["u"])

with figure(
    2,
    alt="Both unemployment multipliers are near zero in the lowest third of the quantiles, and fall ever faster towards the highest.",
    source=SAVED + " After the paper's Figure 4.",
) as panels:
    across_quantiles(
        panels, "u", "Minimum", "Points per 1% of spending", (-0.9, 0.2)
    )

# %% [markdown]
# This mirrors output: nothing in good outcomes, about $-0.1$ points at the median, and a lasting fall in bad ones.
#
# One number differs. At 0.9 the paper's unemployment falls by almost 0.4 points, and ours by a little over 0.5.
#
# ## All 80 published numbers
#
# The paper's Table 1 makes two checks on the VAR. One ends the sample in 2007, before the Great Recession.
#
# The other deals with foresight. Wars are often known about before the money is spent, so our "surprise" may be old news. Ramey (2011) measured **defence news**, the value of newly expected military spending as a share of GDP. Ordering it first removes from the shock whatever the news explains.
#
# Table 2 uses projections, with and without the news. It reports responses to a 1% shock, *not* divided by spending, so its cumulative numbers look much larger.
#
# We count a cell as agreeing when ours is within one published standard error.

# %%
cells = paper.beside()
cells["distance"] = (cells["ours"] - cells["published"]) / cells[
    "standard_error"
]
print(f"{cells['agrees'].sum()} of {len(cells)} agree")

shown = [
    "variant",
    "outcome",
    "measure",
    "quantile",
    "published",
    "ours",
    "distance",
]
cells.loc[~cells["agrees"], shown].round(3)

# %% [markdown]
# Both misses are maximum multipliers of output at the outermost quantiles, where a handful of quarters decide the fit. Neither is far outside. Our taxes and our edition of the news series differ from the paper's, which may be enough.
#
# Here is every cell, with standard errors in brackets and a cross on the misses. First Table 1:


# %% tags=["hide-input"]
def side_by_side(number):
    """One of the paper's tables, each published row above ours."""
    table = cells[cells["table"] == number]

    def with_error(value, error):
        brackets = table[error].map("\u00a0({:.2f})".format, na_action="ignore")
        return table[value].map("{:.2f}".format) + brackets.fillna("")

    extreme = table["outcome"].map({"y": "max", "u": "min"})
    text = table.assign(
        row=table["variant"]
        + ", "
        + table["outcome"].map({"y": "output", "u": "unemployment"})
        + ", "
        + extreme.where(table["measure"] == "extreme", "cumulative"),
        paper=with_error("published", "standard_error"),
        ours=with_error("ours", "error")
        + np.where(table["agrees"], "", "\u00a0✗"),
    )
    text = text.set_index(["row", "quantile"])[["paper", "ours"]].stack()
    wide = text.unstack("quantile").loc[text.index.droplevel(1).unique()]
    return wide.rename_axis(index=[None, None])


side_by_side(1)

# %% [markdown]
# Two cells have no standard error of ours, because that model explodes. Then Table 2:

# %% tags=["hide-input"]
side_by_side(2)

# %% [markdown]
# ### The standard errors agree less well
#
# Ours are the width of the 90% band over 3.29, as for a normal distribution. Here is the median of ours over theirs, by each way of drawing.

# %%
errors = cells[["error", "error_blocks", "error_apart"]]
relative = errors.div(cells["standard_error"], axis=0)
relative = relative.groupby([cells["table"], cells["measure"]]).median()
relative.columns = ["as in the tables", "VAR by blocks", "horizons apart"]
relative.round(1).fillna("")

# %% [markdown]
# For Table 1 the residual bootstrap comes close to the published errors. The paper's appendix says that its multipliers' bands come from blocks, but by blocks ours are considerably larger.
#
# For Table 2's cumulative responses, ours are about twice theirs. We get near theirs if we draw each horizon apart from the others. That would understate the error of a sum, because neighbouring horizons err together.
#
# For Table 2's extremes ours are the smaller, perhaps because the appendix divides the band's *whole* width by 1.65. Without the authors' code, these explanations are guesses.
#
# ## Is the difference real?
#
# The paper notes that the multiplier differs from zero in bad outcomes and not in good ones. That does not show that the two differ *from each other*. For that we need a band for the **gap** between them.
#
# Both estimates come from the same data, so their errors are related. We therefore fit both quantiles to the *same* resampled blocks, by using one seed, and subtract draw by draw.


# %%
def multiplier_draws(q):
    fit = fl.QuantileVAR(data, lags=4, quantiles={"y": q}).fit()
    responses = fit.responses("g", 12, draws=500, seed=0, bootstrap="blocks")
    return responses.multiplier_draws("cumulative", "y", ratio)


gap = multiplier_draws(0.1) - multiplier_draws(0.9)
print(
    "90% band for the gap, in dollars:", np.quantile(gap, [0.05, 0.95]).round(1)
)
print(f"Draws at or below zero: {np.mean(gap <= 0):.1%}")

# %% [markdown]
# Twice that share is a two-sided p-value. The saved runs do the same with 5,000 draws, for every model.

# %% tags=["hide-input"]
gaps = pd.concat(
    {
        "VAR": paper.saved_table("blocks", "gaps"),
        "Projection": paper.saved_table("projection", "gaps"),
    },
    names=["method", None],
)
gaps = gaps.droplevel(1).set_index(["variant", "outcome", "tail"], append=True)
gaps = gaps.reorder_levels(["outcome", "tail", "method", "variant"])
gaps = gaps.sort_index(level=["outcome", "tail"], sort_remaining=False)
UNITS = {"y": "Dollars per dollar", "u": "Points per 1% of GDP"}

with figure(
    2,
    alt="The gap between bad and good outcomes in five models, with 90% bands. Every estimate has the paper's sign. The VAR's gaps are large with wide bands; the projections' are smaller, and their bands include zero.",
    source=US
    + " Cumulative multiplier in the worst tenth less that in the best. Saved runs: 90% bands from 5,000 block draws.",
) as panels:
    for ax, (title, outcome) in zip(panels, OUTCOMES.items(), strict=True):
        rows = gaps.xs((outcome, 0.1))
        at = np.arange(len(rows))
        ax.axvline(0, color=draw.GREY, linewidth=0.9)
        ax.hlines(at, ratio * rows["lower"], ratio * rows["upper"], draw.GREEN)
        ax.plot(ratio * rows["estimate"], at, "o", color=draw.GREEN)
        names = [
            f"{m}, {v}\np = {p:.2f}" for (m, v), p in rows["p_value"].items()
        ]
        ax.set_yticks(at, [name.replace(", baseline", "") for name in names])
        ax.set(title=title, xlabel=UNITS[outcome], ylim=(4.5, -0.5))

# %% [markdown]
# GAPS
#
# Here is a second test. Simulate histories from the ordinary least-squares VAR, where the true gap is zero, and see how large a gap the quantile VAR finds by chance.

# %% tags=["hide-input"]
chance = paper.saved_table("dissent", "chance").set_index("outcome")
with figure(
    2,
    alt="Gaps found by chance form a bell around zero. The gaps in US data lie far out in the tail, for both output and unemployment.",
    source="Saved run: 5,000 samples simulated from the least-squares VAR. The line: "
    + US,
) as panels:
    for ax, (title, outcome) in zip(panels, OUTCOMES.items(), strict=True):
        counts, found, p_value = chance.loc[
            outcome, ["counts", "estimate", "p_value"]
        ]
        shares = 100 * np.array(counts) / sum(counts)
        edges = ratio * paper.CHANCE_BINS
        ax.stairs(shares, edges, fill=True, color=draw.GREY, label="By chance")
        ax.axvline(ratio * found, color=draw.RED, label="In US data")
        ax.set(
            title=f"{title}: p = {p_value:.3f}", ylabel="Per cent of samples"
        )
        ax.set(
            xlabel=f"Gap: {UNITS[outcome].replace('D', 'd', 1).replace('Po', 'po')}"
        )

# %% [markdown]
# CHANCE
#
# ## The dissent: bad times that you can see
#
# A minister cannot know this quarter's luck, but does know last quarter's unemployment. A multiplier that varies with such a known condition shows **state dependence**.
#
# Auerbach and Gorodnichenko (2012) found larger multipliers in recessions. Ramey and Zubairy (2014) disputed this, using state-dependent projections. The paper mentions both, and sides with the first.
#
# Let $s_{t-1}$ be 1 if last quarter's unemployment was at least 6.5%, a state called **slack**. We give each state its own least-squares projection:
#
# $$
# y_{t+h} = s_{t-1}\,(\alpha^{\text{slack}}_h g_t + \text{lags}) + (1 - s_{t-1})\,(\alpha^{\text{other}}_h g_t + \text{lags}) + \text{error}.
# $$
#
# This borrows Ramey and Zubairy's method, but keeps our own sample and shock. It is not a replication of their study.

# %%
slack = paper.levels()["u"].round(6) >= 0.065

by_state = {}
for name, state in {"slack": slack, "other": ~slack}.items():
    model = fl.LocalProjection(data, "y", "g", lags=4, state=state)
    table = model.fit().responses("g", 12).multipliers("y", ratio)
    by_state[name] = table.loc["cumulative", "estimate"]
print(
    f"With slack {by_state['slack']:.2f} dollars, without {by_state['other']:.2f}"
)

# %% [markdown]
# Here is that gap beside the two by quantile, from the saved runs.

# %% tags=["hide-input"]
states = paper.saved_table("dissent", "states").set_index("outcome")
three_ways = pd.DataFrame(
    {
        "Quantile VAR": gaps.loc["y", 0.1, "VAR", "baseline"],
        "Quantile projection": gaps.loc["y", 0.1, "Projection", "baseline"],
        "Slack or not": states.loc["y"],
    }
).T
in_dollars = ratio * three_ways[["bad", "good", "estimate", "lower", "upper"]]
in_dollars = in_dollars.rename(columns={"estimate": "gap"})
in_dollars.assign(p=three_ways["p_value"]).round(2)

# %% [markdown]
# With slack the multiplier is about 25 cents higher, and the band runs far to both sides of zero. We find no sign of state dependence, though we could not rule out a large one either.
#
# The line at 6.5% is a choice. **Predict first:** does the ranking of the two states survive moving it?


# %% tags=["hide-input"]
def dollars(responses, outcome="y", ratio=ratio):
    """The cumulative multiplier: for unemployment, points per 1% of GDP."""
    return ratio * responses.point[outcome].sum() / responses.point["g"].sum()


@explore(
    2,
    alt="The unemployment rate with the chosen threshold, and the cumulative multiplier by horizon after quarters with and without slack.",
    source=US,
)
def slack_explorer(
    left,
    right,
    threshold=Slider(
        "Slack from, per cent", 5, 7.5, 0.25, 6.5, book=[5, 5.5, 6, 7, 7.5]
    ),
):
    rate = 100 * paper.levels()["u"][data.index]
    left.plot(draw.years(rate), rate, color=draw.GREY)
    left.axhline(threshold, color=draw.INK, linewidth=1)
    left.set(title="Unemployment", xlabel="Year", ylabel="Per cent")
    both = paper.by_state(data, threshold / 100)
    draw.zero_line(right)
    for responses, label, style in zip(
        both, ["Slack", "Other"], [BAD, GOOD], strict=True
    ):
        path = responses.multiplier_path("cumulative", "y", ratio)
        draw.plot_band(right, path, label=label, **style)
    right.set(title="Cumulative multiplier", ylabel=UNITS["y"], ylim=(-1, 2.5))
    right.set(xlabel="Quarters after the shock")
    return (
        f"{(rate.round(4) >= threshold).mean():.0%} of quarters have slack. After three "
        f"years: {dollars(both[0]):.2f} with slack, {dollars(both[1]):.2f} without."
    )


# %% [markdown]
# It does not. At 5% the multiplier is much *smaller* with slack, and at 7% it is more than twice as large. Needing no such line is a real merit of quantiles.
#
# ## Explore
#
# ### The quantile, the outcome and the news
#
# Each move of these controls refits the VAR and bootstraps it afresh. **Predict first:** will controlling for defence news raise or lower the multiplier in bad outcomes?


# %% tags=["hide-input"]
@cache
def model_data(outcome, news):
    return paper.us_data(outcome, news=news)


@explore(
    2,
    alt="Responses of the chosen outcome and of spending at the chosen quantile, with bands, beside the responses at the median.",
    source=US + " A 1% rise in spending. Rough 68% bands from 100 block draws.",
)
def quantile_explorer(
    left,
    right,
    q=Slider(
        "Quantile",
        0.025,
        0.975,
        0.025,
        0.1,
        book=[0.025, 0.25, 0.5, 0.75, 0.9, 0.975],
    ),
    outcome=Choice("Outcome", OUTCOMES),
    news=Toggle("Control for defence news"),
):
    chosen = paper.respond(model_data(outcome, news), "blocks", q, draws=100)
    median = paper.respond(model_data(outcome, news), "blocks", 0.5)
    for ax, name in [(left, outcome), (right, "g")]:
        draw.plot_response(
            ax, chosen, name, scale=1, color=draw.GREEN, label="This quantile"
        )
        ax.plot(median.point[name], ":", color=draw.INK, label="Median")
        ax.set_ylabel(LABELS[name])
    left.set_ylim((-1.2, 2) if outcome == "y" else (-1.4, 0.4))
    right.set_ylim(0, 2.4)
    return (
        f"Cumulative multiplier: {dollars(chosen, outcome):.2f} "
        f"({UNITS[outcome][0].lower()}{UNITS[outcome][1:]})."
    )


# %% [markdown]
# It lowers it, from about 2.2 dollars to 1.6 at the 0.1 quantile. The slope across quantiles remains.
#
# ### The shock
#
# The paper calls its effects nonlinear. **Predict first:** does a shock twice as large then have more than twice the effect? What does a cut do?


# %% tags=["hide-input"]
@explore(
    alt="Output's response at three quantiles to a shock of the chosen kind and size. The lines scale in proportion, and flip for a cut.",
    source=US
    + " Net taxes are ordered after output, so they cannot move it on impact.",
)
def shock_explorer(
    ax,
    shock=Choice("Shock to", {"Spending": "g", "Net taxes": "t"}),
    size=Slider("Size, per cent of GDP", -2, 2, 0.25, 1, book=[-2, -1, 0.5, 2]),
):
    levels = paper.levels().loc[data.index]
    per_cent = size * (levels["y"] / levels[shock]).mean()
    effects = []
    for q, style in {0.1: BAD, 0.5: MIDDLE, 0.9: GOOD}.items():
        responses = paper.fit_var(data, q).responses(shock, 12).scaled(1)
        draw.plot_response(
            ax, responses, "y", scale=per_cent, label=f"q = {q}", **style
        )
        effects.append(per_cent * responses.point.loc[8, "y"])
    ax.set(ylabel=LABELS["y"], ylim=(-7, 7))
    return (
        f"After two years output has moved by {effects[0]:+.2f}% at 0.1, "
        f"{effects[1]:+.2f}% at the median and {effects[2]:+.2f}% at 0.9."
    )


# %% [markdown]
# Exactly twice. At any one quantile the model is linear, so a cut mirrors a rise and hurts the bad outcomes most. "Nonlinear" here means only that the quantiles differ.
#
# ### The sample and the trend
#
# Data get revised, and each edition is called a vintage. This explorer uses the 2022 vintage, which lets us go beyond 2013.
#
# **Predict first.** Which matters more: adding the years to 2019, or dropping those before 1984?


# %% tags=["hide-input"]
STEPS = np.arange(1, 10) / 10


@cache
def by_quantile(start, end, trend):
    """Cumulative multipliers in dollars, by VAR and by projection."""
    dates = {"start": f"{start}Q{3 if start == 1954 else 1}", "end": f"{end}Q4"}
    sample = paper.us_data(**dates, source="recent", trend=trend)
    own_ratio = paper.output_ratio(**dates, source="recent")
    return pd.DataFrame(
        {
            label: {
                q: dollars(responses, "y", own_ratio)
                for q, responses in paper.sweep(sample, method, STEPS).items()
            }
            for label, method in [
                ("VAR", "blocks"),
                ("Projection", "projection"),
            ]
        }
    )


@explore(
    alt="The cumulative multiplier across quantiles by VAR and by projection, for a chosen sample and trend. It slopes down in samples that start in 1954, and not reliably in those that start in 1984.",
    source="Bundled US data, 2022 vintage, with a stand-in for net taxes.",
)
def sample_explorer(
    ax,
    start=Slider("First year", 1954, 1984, value=1954, book=[1969, 1984]),
    end=Slider("Last year", 2007, 2019, value=2013, book=[2007, 2019]),
    trend=Choice("Trend", {"Quadratic": 2, "Straight line": 1}),
):
    found = by_quantile(start, end, trend)
    draw.zero_line(ax)
    ax.plot(found["VAR"], "o-", label="VAR")
    ax.plot(found["Projection"], "s--", label="Projection")
    ax.set(xlabel="Quantile of output", ylabel=UNITS["y"], ylim=(-3, 6))
    (low, low_direct), (high, high_direct) = found.iloc[[0, -1]].to_numpy()
    return (
        f"From 0.1 to 0.9, the VAR's multiplier goes from {low:.2f} to {high:.2f}, "
        f"and the projection's from {low_direct:.2f} to {high_direct:.2f}."
    )


# %% [markdown]
# Dropping the early years. From 1954 the line slopes down whichever end or trend you choose. From 1984 it has no steady shape, though so short a sample could hide one.
#
# ### The paper's own series
#
# After you [download the FRED series](../book/downloads.md), `paper.beside("fred")` gives all 80 cells with the paper's own taxes, and `paper.us_data(source="fred")` gives the data.
#
# The copy behind our saved run starts only in 1969, so it cannot reproduce the tables. It can tell us whether our stand-in matters, if we cut the bundled data to the same years.

# %%
late = paper.saved_table("fred", "cells").merge(cells)  # a saved run
pairs = [("fred", "bundled"), ("fred", "published"), ("bundled", "published")]
close = [
    ((late[a] - late[b]).abs() <= late["standard_error"]).sum()
    for a, b in pairs
]
for (a, b), count in zip(pairs, close, strict=True):
    print(
        f"From 1969, {a} against {b}: {count} of 80 within one standard error"
    )

# %% [markdown]
# FRED
#
# ## What can go wrong
#
# **Comparing stars.** One estimate can be significant and another not, while their difference is noise. Test the gap itself.
#
# **Trusting a maximum.** The largest of 13 noisy ratios is biased upwards, and erratic when spending's response nears zero. Prefer the cumulative multiplier.
#
# **Mistaking calm decades for policy.** Output was more volatile in some eras than in others. If spending happened to be high in the calm ones, it will seem to steady output.
#
# ## Summary
#
# - The paper reproduces: its four figures, and 78 of its 80 numbers.
# - The gap between bad and good outcomes has the paper's sign in every one of its models. SUMMARY
# - Splitting by unemployment, which a minister can see, gives no clear difference.
#
# To see every cell with its rule, and the misprints we noticed, run `python -m fiscal_lib replicate --chapter 4`.

# %% tags=["remove-cell"]
assert abs(ratio - 4.0127) < 0.01
assert (
    6 <= peaks.loc[0.1, "quarter"] <= 9
    and (peaks["quarter"].iloc[1:] == 2).all()
)
heights = peaks["peak, per cent"]
assert (heights.iloc[1:] / heights[0.1]).between(0.28, 0.38).all()
largest = grid.loc["y", "extreme"]["estimate"]
assert 1 < largest[0.025] < 1.1 and largest.loc[0.5:].between(0.2, 0.4).all()
troughs = paths.loc["u", "u"]["estimate"].groupby("quantile").min()
assert troughs.round(1).tolist() == [0, -0.1, -0.5] and troughs[0.9] < -0.5
misses = cells[~cells["agrees"]]
assert misses[["outcome", "measure", "quantile"]].values.tolist() == [
    ["y", "extreme", 0.025],
    ["y", "extreme", 0.975],
]
assert cells["distance"].abs().max() < 1.5 and cells["error"].isna().sum() == 2
assert np.allclose(
    list(by_state.values()), in_dollars.loc["Slack or not", ["bad", "good"]]
)
assert abs(by_state["slack"] - by_state["other"] - 0.25) < 0.02
assert (
    in_dollars.loc["Slack or not", "lower"] < -1
    and in_dollars.loc["Slack or not", "upper"] > 1.5
)
low_line, high_line = (
    [dollars(r) for r in paper.by_state(data, at)] for at in (0.05, 0.07)
)
assert low_line[0] < low_line[1] / 2 and high_line[0] > 2 * high_line[1]
plain, informed, informed_high = (
    dollars(paper.respond(model_data("y", news), "blocks", q))
    for news, q in [(False, 0.1), (True, 0.1), (True, 0.9)]
)
assert (round(plain, 1), round(informed, 1)) == (2.2, 1.6) and informed_high < 0
slopes = {
    start: [
        np.polyfit(STEPS, by_quantile(start, end, trend), 1)[0]
        for end in (2007, 2013, 2019)
        for trend in (1, 2)
    ]
    for start in (1954, 1984)
}
assert np.max(slopes[1954]) < 0 and np.min(slopes[1984]) < 0 < np.max(
    slopes[1984]
)
assert (gaps.loc["y", "estimate"] > 0).all() and (
    gaps.loc["u", "estimate"] < 0
).all()

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["exercise"]
# ### Exercise 4.4: a younger economist's sample
#
# In the sample explorer, take 1984-2019 with a quadratic trend. What is the VAR's multiplier at the 0.1 quantile? Would someone with only these years have written the paper?

# %% [markdown] tags=["hint"]
# Read the first number under the figure, and compare that end of the line with its middle.

# %% tags=["answer"]
answer = None  # your number
check("4.4", answer)

# %% [markdown] tags=["solution"]
# Hardly: the multiplier in bad outcomes is below one dollar, and below that at the median. But only about 14 quarters now make up the worst tenth, for 17 coefficients. This is a lack of evidence, not evidence against.

# %% tags=["solution"]
younger = by_quantile(1984, 2019, 2)["VAR"]
assert younger[0.1] < min(1, younger[0.5])
check("4.4", younger[0.1], strict=True)

# %% [markdown] tags=["exercise"]
# ### Exercise 4.5: less extreme quantiles
#
# Test the gap between the 0.25 and 0.75 quantiles of output. What is the two-sided p-value?

# %% [markdown] tags=["hint"]
# Reuse `multiplier_draws`, and double the share of draws on the less common side of zero.

# %% tags=["answer"]
answer = None  # your number
check("4.5", answer)

# %% [markdown] tags=["solution"]
# The gap is not significant. These quantiles are estimated more precisely, but they are also much closer together. Had we tried many pairs and reported the best, its p-value would mean little: choose the pair before you look.

# %% tags=["solution"]
inner = multiplier_draws(0.25) - multiplier_draws(0.75)
p_value = 2 * min(np.mean(inner > 0), np.mean(inner <= 0))
assert p_value > 0.1 and inner.std() < gap.std()
check("4.5", p_value, strict=True)

# %% [markdown] tags=["exercise"]
# ### Exercise 4.6: spending never hurts?
#
# A columnist sees that the maximum multiplier in Figure 2 is positive at every quantile, and writes that spending raises output in good times and bad. Find the *minimum* point-to-point multiplier at 0.9, in dollars. What would you tell the columnist?

# %% [markdown] tags=["hint"]
# A quantile VAR's responses have a method `extreme_multiplier(outcome, ratio, "min")`. Which horizon sets a floor under the maximum?

# %% tags=["answer"]
answer = None  # your number
check("4.6", answer)

# %% [markdown] tags=["solution"]
# It is about $-1.4$, so the same responses could support the opposite headline. The maximum can never be less than the impact effect, which this method makes nearly equal at every quantile.
#
# Neither extreme summarises the path. The cumulative multiplier at 0.9 is slightly negative, with a band that includes zero.

# %% tags=["solution"]
lucky = fl.QuantileVAR(data, 4, {"y": 0.9}).fit().responses("g", 12)
minimum = lucky.extreme_multiplier("y", ratio, "min")["estimate"]
band = grid.loc["y", "cumulative", 0.9]
assert round(minimum, 1) == -1.4 and band["estimate"] < 0 < band["upper"]
check("4.6", minimum, strict=True)
