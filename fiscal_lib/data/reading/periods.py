"""Turn a whole line of date labels into periods, or say what is wrong with it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.data.reading.dates import CERTAIN, Moment, readings
from fiscal_lib.data.reading.grid import Cell, Options, quoted

SPANS = {"M": 1, "Q": 3, "Y": 12}
_CODES = {span: code for code, span in SPANS.items()}
_UNITS = {1: "months", 3: "quarters", 12: "years"}
_ORDERS = ("day first", "month first")
# Two-digit years are placed so that the series ends no further ahead than a long projection.
_FORECAST_YEARS = 15

Where = Callable[[int], str]


@dataclass(frozen=True)
class _Timeline:
    """The labels under one convention."""

    convention: str
    moments: dict[int, Moment]
    span: int

    def ordinals(self) -> dict[int, int]:
        return {at: (_months(m) - 1970 * 12) // self.span for at, m in self.moments.items()}

    def faults(self) -> int:
        """Repeats and jumps: none when the labels are consecutive periods."""
        return sum(b - a != 1 for a, b in pairwise(sorted(self.ordinals().values())))

    def oddness(self) -> tuple[bool, bool]:
        """Breaks a tie: periods are dated by a first or last day, and 2020-02 is a month."""
        anchored = all(moment.starts_or_ends_month for moment in self.moments.values())
        return not anchored, self.convention in ("padded quarter", "fraction")

    def period(self, ordinal: int) -> pd.Period:
        return pd.Period(ordinal=ordinal, freq=_CODES[self.span])


def read_periods(
    labels: dict[int, Cell], options: Options, where: Where
) -> tuple[list[int], pd.PeriodIndex]:
    """The positions of the labels in order of time, and the period of each."""
    timelines = [
        _timeline(convention, labels, options, where)
        for convention in _conventions(labels, options, where)
    ]
    asked = SPANS.get(options.frequency or "")
    ranks = [(asked not in (None, t.span), t.faults(), t.oddness()) for t in timelines]
    best, *rivals = [t for t, rank in zip(timelines, ranks, strict=True) if rank == min(ranks)]
    _require_regular(best, labels, options, where)
    ordinals = best.ordinals()
    if best.span == 1 and best.convention in _ORDERS and best.oddness()[0]:
        # 01/03, 02/03 and 03/03 are three days of March as readily as the third of three months.
        rivals += [line for line in timelines if line.convention in _ORDERS]
    for rival in rivals:
        for at, ordinal in rival.ordinals().items():
            if (rival.span, ordinal) != (best.span, ordinals.get(at)):
                remedy = (
                    "dayfirst=True or dayfirst=False"
                    if "first" in best.convention
                    else 'frequency="M" or frequency="Q"'
                )
                raise InputError(
                    f"The date {quoted(labels[at])} in {where(at)} could be "
                    f"{best.period(ordinals[at])} or {rival.period(ordinal)}, and the other dates "
                    f"do not settle it. Pass {remedy}."
                )
    order = sorted(ordinals, key=ordinals.__getitem__)
    index = pd.PeriodIndex.from_ordinals([ordinals[at] for at in order], freq=_CODES[best.span])
    return order, index


def _conventions(labels: dict[int, Cell], options: Options, where: Where) -> list[str]:
    """The conventions under which every label is a date."""
    banned = set()
    if options.dayfirst is not None:
        banned = {"year first", "month first" if options.dayfirst else "day first"}
    choices = {at: readings(label).keys() - banned for at, label in labels.items()}
    votes = Counter(name for names in choices.values() for name in sorted(names))
    # A label with one meaning may stand among any others; so may a year, as an annual total.
    free = {at for at, names in choices.items() if names & {CERTAIN, "year"}}
    fitting = [name for name in votes if all(name in choices[at] or at in free for at in choices)]
    if fitting:
        return fitting
    usual = max(votes.keys() - {CERTAIN, "year"}, key=lambda n: (votes[n], n), default=None)
    odd = next(at for at in choices if usual not in choices[at] and at not in free)
    rule = f" with dayfirst={options.dayfirst}" if banned else ""
    raise InputError(
        f"The date {quoted(labels[odd])} in {where(odd)} cannot be read in the same way as the "
        f"other dates{rule}. Write them all alike, for example as 2020-01-31 or 2020Q1."
    )


def _timeline(
    convention: str, labels: dict[int, Cell], options: Options, where: Where
) -> _Timeline:
    moments = {}
    for at, label in labels.items():
        found = readings(label)
        moments[at] = found.get(convention) or found.get(CERTAIN) or found["year"]
    moments = _with_centuries(moments)
    if options.frequency is None:
        return _Timeline(convention, moments, _usual_span(moments))
    span = SPANS[options.frequency]
    if len({moment.span for moment in moments.values()}) > 1:
        # A table with annual totals between its quarters: keep the kind that was asked for.
        asked = {at: m for at, m in moments.items() if (m.span == 12) == (span == 12)}
        moments = asked or moments
    if max(moment.span for moment in moments.values()) > span:
        span = _usual_span(moments)
    return _Timeline(convention, moments, span)


def _with_centuries(moments: dict[int, Moment]) -> dict[int, Moment]:
    """Complete two-digit years so that the series runs on through 99 to 00."""
    if all(moment.year >= 100 for moment in moments.values()):
        return moments
    years: list[int] = []
    for moment in moments.values():
        previous = years[-1] if years else moment.year
        years.append(previous + (moment.year - previous + 50) % 100 - 50)
    written = [m.year - y for m, y in zip(moments.values(), years, strict=True) if m.year >= 100]
    today = date.today().year
    room = min(today - min(years), today + _FORECAST_YEARS - max(years))
    shift = written[0] if written else room // 100 * 100
    return {
        at: moment if moment.year >= 100 else moment._replace(year=year + shift)
        for (at, moment), year in zip(moments.items(), years, strict=True)
    }


def _usual_span(moments: dict[int, Moment]) -> int:
    """Months from one observation to the next, judged by the labels and by their spacing."""
    spans = Counter(moment.span for moment in moments.values())
    if named := [span for span in (3, 12) if 2 * spans[span] >= len(moments)]:
        return named[0]
    steps = Counter(b - a for a, b in pairwise(sorted({_months(m) for m in moments.values()})))
    usual = min(steps, key=lambda step: (-steps[step], step), default=1)
    return next(span for span in (12, 3, 1) if usual % span == 0)


def _require_regular(
    timeline: _Timeline, labels: dict[int, Cell], options: Options, where: Where
) -> None:
    def cited(at: int) -> str:
        return f"{quoted(labels[at])} in {where(at)}"

    moments, span, ordinals = timeline.moments, timeline.span, timeline.ordinals()
    first = next(iter(moments))
    for at, moment in moments.items():
        if (moment.span == 12) != (moments[first].span == 12) or moment.span > span:
            raise InputError(
                f"The dates mix periods of different lengths: {cited(first)} and {cited(at)}. "
                'Correct the date or, to leave annual totals out, pass frequency="Q" or "M".'
            )
    if options.frequency is not None and SPANS[options.frequency] != span:
        raise InputError(
            f"The dates are {_UNITS[span]}, like {cited(first)}, but frequency is "
            f'"{options.frequency}". Leave that argument out: it does not convert a series.'
        )
    if options.frequency is None and len(moments) == 1 and moments[first].span == 0:
        raise InputError(
            f"The only date, {cited(first)}, could stand for a month, a quarter or a year. "
            'Pass frequency="M", "Q" or "Y".'
        )
    neighbours = list(pairwise(sorted(ordinals, key=ordinals.__getitem__)))
    for a, b in neighbours:
        if ordinals[a] == ordinals[b]:
            raise InputError(
                f"Duplicate period: {timeline.period(ordinals[a])} appears twice, as {cited(a)} "
                f"and as {cited(b)}. {_duplicate_remedy(moments, a, b)}"
            )
    for a, b in neighbours:
        if ordinals[b] - ordinals[a] > 1 and not options.allow_gaps:
            start, end = timeline.period(ordinals[a] + 1), timeline.period(ordinals[b] - 1)
            raise InputError(
                f"Missing period: nothing for {start if start == end else f'{start} to {end}'}, "
                f"between {cited(a)} and {cited(b)}. Add what is missing or correct the date, or "
                "pass allow_gaps=True to leave it empty."
            )


def _duplicate_remedy(moments: dict[int, Moment], a: int, b: int) -> str:
    if moments[a] == moments[b]:
        return "Delete or correct one of them."
    if all(moment.month == 1 and moment.day <= 12 for moment in moments.values()):
        return "Every date is in January: have the day and the month been swapped?"
    return "Give one value a period: average or sum daily and weekly data first."


def _months(moment: Moment) -> int:
    return moment.year * 12 + moment.month - 1
