"""A line of date labels, put together where the year is written apart from its quarters."""

from dataclasses import dataclass
from itertools import islice

from fiscal_lib.data.reading.dates import CERTAIN, is_date_heading, part_of_year, readings
from fiscal_lib.data.reading.grid import Cell, Grid, as_text, plain

SAMPLE = 120  # cells on which a line is judged
_ONE_TO_TWELVE = {f"{number:{width}}" for number in range(1, 13) for width in ("", "02")}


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


def single(grid: Grid, line: int) -> Axis:
    """Dates from one line. A month or quarter with no year takes the last year written."""
    cells = list(grid.lines[line])
    sample = sample_of(grid.lines[line])
    if any(map(readings, sample)) and sum(bool(part_of_year(cell)) for cell in sample) > 1:
        year = None
        for at, cell in enumerate(cells):
            if moment := readings(cell).get("year") or readings(cell).get(CERTAIN):
                year = f"{moment.year:02}"
                if moment.span == 12 and sum(other[at] != "" for other in grid.lines) == 1:
                    cells[at] = ""
            elif year and part_of_year(cell):
                cells[at] = f"{cell} {year}"
    return Axis(grid, (line,), tuple(cells))


def joined(grid: Grid, years: int, parts: int) -> Axis | None:
    """Dates from a line of years and a line of quarters or months. A year may be written once."""
    if not any("year" in readings(cell) for cell in sample_of(grid.lines[years])):
        return None
    pairs = list(zip(grid.lines[years], grid.lines[parts], strict=True))
    filled = [(year, part) for year, part in pairs if part != ""]
    heading = " ".join(plain(part) for _, part in filled[:SAMPLE] if is_date_heading(part))
    if sum(bool(part_of_year(part)) for _, part in filled[:SAMPLE]) < 2:
        # Plain numbers 1, 2, 3 are parts of a year only under such a heading, or if years repeat.
        numbered = [year for year, part in filled if as_text(part) in _ONE_TO_TWELVE]
        repeating = len(set(numbered) - {""}) <= 0.6 * len(numbered)
        if 2 * len(numbered) < len(filled) or not (heading or repeating):
            return None
    mark = "Q" if "q" in heading or "trim" in heading else "M" if heading[:1] == "m" else ":"
    cells: list[Cell] = []
    current = ""
    for year, part in pairs:
        current = as_text(year) if "year" in readings(year) else current if year == "" else ""
        if not current or part == "":
            cells.append(year if year != "" else part)
        elif as_text(part) in _ONE_TO_TWELVE:
            cells.append(f"{current}{mark}{as_text(part)}")
        else:
            cells.append(
                f"{current} {part}" if part_of_year(part) else f"{as_text(part)} ({current})"
            )
    return Axis(grid, (years, parts), tuple(cells))


def sample_of(cells: tuple[Cell, ...], size: int = SAMPLE) -> list[Cell]:
    """The first cells that are not empty."""
    return list(islice((cell for cell in cells if cell != ""), size))
