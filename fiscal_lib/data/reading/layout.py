"""Find the dates in a grid: down or across, in one line or in two, once or for several tables."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from fiscal_lib.data.reading.dates import is_date_heading, is_numeral, part_of_year, readings
from fiscal_lib.data.reading.grid import Cell, Grid, NoTableError, as_text, plain

_SEARCHED = 120  # lines searched for the dates in each direction, and cells sampled in each


@dataclass(frozen=True)
class Axis:
    """The dates of one table."""

    grid: Grid
    lines: tuple[int, ...]  # the line of dates, or a line of years and one of quarters or months
    cells: tuple[Cell, ...]

    def labels(self) -> dict[int, Cell]:
        return {at: cell for at, cell in enumerate(self.cells) if cell != "" and readings(cell)}

    def where(self, position: int) -> str:
        return self.grid.where(self.lines[-1], position)


def find_tables(grid: Grid) -> list[tuple[Axis, list[int]]]:
    """Each axis of dates, with the lines that it dates."""
    candidates = [*_candidates(grid), *_candidates(grid.turned())]
    scores = [_score(axis.cells) for axis in candidates]
    if max(scores, default=0) == 0:
        raise NoTableError(
            "No dates were found. The table needs a column or a row of dates such as 2020, "
            "2020Q1, Jan 2020 or 31/01/2020, with the numbers beside them."
        )
    best = candidates[scores.index(max(scores))]
    axes = _all_axes(best)
    dated = {line for axis in axes for line in axis.lines}
    starts = [min(axis.lines) for axis in axes]
    # With dates across, what lies above them is a title; with dates down, it is more series.
    starts[0] = starts[0] if best.grid.across else 0
    ends = [*starts[1:], len(best.grid.lines)]
    return [
        (axis, [line for line in range(start, end) if line not in dated])
        for axis, start, end in zip(axes, starts, ends, strict=True)
    ]


def _candidates(grid: Grid) -> Iterator[Axis]:
    filled = (line for line, cells in enumerate(grid.lines) if any(cells))
    lines = list(islice(filled, _SEARCHED))
    if grid.lines and not grid.across and len(grid.lines) - 1 not in lines:
        lines.append(len(grid.lines) - 1)
    for line in lines:
        yield Axis(grid, (line,), grid.lines[line])
    for a, b in pairwise(lines):
        for years, parts in ((a, b), (b, a)):
            if axis := _joined(grid, years, parts):
                yield axis


def _joined(grid: Grid, years: int, parts: int) -> Axis | None:
    """Dates from a line of years and a line of quarters or months. A year may be written once."""
    if not any(_is_year(cell) for cell in _sample(grid.lines[years])):
        return None
    pairs = list(zip(grid.lines[years], grid.lines[parts], strict=True))
    numbered = {str(n) for n in range(1, 13)} | {f"{n:02}" for n in range(1, 10)}
    named = [at for at, (_, part) in enumerate(pairs) if part_of_year(part)]
    if not named:
        # Plain numbers 1, 2, 3 are parts of a year only under such a heading, or if years repeat.
        dated = [year for year, part in pairs if as_text(part) in numbered]
        headed = any(is_date_heading(part) for _, part in pairs[:_SEARCHED])
        filled = sum(part != "" for _, part in pairs)
        if 2 * len(dated) < filled or not headed and len(set(dated) - {""}) > 0.6 * len(dated):
            return None
    heading = " ".join(plain(part) for _, part in pairs[:_SEARCHED] if is_date_heading(part))
    mark = "Q" if any(word in heading for word in ("q", "trim")) else "M" if "m" in heading else ":"
    cells: list[Cell] = []
    current = ""
    for year, part in pairs:
        current = as_text(year) if _is_year(year) else current if year == "" else ""
        if current and part != "":
            text = as_text(part)
            cells.append(f"{current}{mark if text in numbered else ' '}{text}")
        else:
            cells.append(year if year != "" else part)
    return Axis(grid, (years, parts), tuple(cells))


def _score(cells: tuple[Cell, ...]) -> float:
    """About the number of dates. Numbers count as dates if evenly spaced or headed as such."""
    sample = _sample(cells)
    dates = [cell for cell in sample if readings(cell)]
    if not dates:
        return 0
    headed = any(is_date_heading(cell) for cell in sample[: sample.index(dates[0])][-3:])
    share = sum(cell != "" for cell in cells) / len(sample) if len(dates) > _SEARCHED / 2 else 1
    spelled = {cell for cell in dates if headed or not is_numeral(cell)}
    return share * max(len(spelled), _even_steps(dates)) + 0.5 * headed


def _even_steps(dates: list[Cell]) -> int:
    months: dict[str, set[int]] = defaultdict(set)
    for cell in dates:
        for convention, moment in readings(cell).items():
            months[convention].add(12 * moment.year + moment.month)
    steps = Counter(
        (convention, b - a)
        for convention in months
        for a, b in pairwise(sorted(months[convention]))
    )
    return max((count for (_, step), count in steps.items() if step in (1, 3, 12)), default=0)


def _all_axes(best: Axis) -> list[Axis]:
    """The best axis and any others in its direction, as when tables are pasted side by side."""
    grid, axes = best.grid, [best]
    taken = set(best.lines)
    for line, cells in enumerate(grid.lines):
        if line in taken or not any(readings(cell) for cell in _sample(cells, 40)):
            continue
        following = line + 1 < len(grid.lines) and line + 1 not in taken
        joined = _joined(grid, line, line + 1) if following else None
        axis = joined or Axis(grid, (line,), cells)
        labels = axis.labels()
        if len(set(labels.values())) < 2 or 2 * len(labels) < sum(c != "" for c in cells) - 20:
            continue
        dates, first = list(labels.values()), min(labels)
        heading = axis.cells[first - 1] if first else ""
        if all(map(is_numeral, dates)):
            regular = _even_steps(dates) >= 0.8 * (len(dates) - 1)
            if not regular or not (heading == "" or is_date_heading(heading)):
                continue
        elif 2 * _even_steps(dates) < len(dates) - 1 and not is_date_heading(heading):
            continue
        axes.append(axis)
        taken.update(axis.lines)
    axes.sort(key=lambda axis: min(axis.lines))
    return _merged(axes, best)


def _merged(axes: list[Axis], best: Axis) -> list[Axis]:
    """Neighbouring axes date the same table twice over: keep one, and skip the other's lines."""
    merged = [axes[0]]
    for axis in axes[1:]:
        last = merged[-1]
        if min(axis.lines) > max(last.lines) + 1:
            merged.append(axis)
        else:
            kept, other = (axis, last) if axis is best else (last, axis)
            merged[-1] = Axis(kept.grid, other.lines + kept.lines, kept.cells)
    return merged


def _sample(cells: tuple[Cell, ...], size: int = _SEARCHED) -> list[Cell]:
    return list(islice((cell for cell in cells if cell != ""), size))


def _is_year(cell: Cell) -> bool:
    return "year" in readings(cell)
