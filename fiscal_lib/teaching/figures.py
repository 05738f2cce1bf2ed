"""Figures made of separate panels, which sit side by side on a desk and stack on a phone."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from IPython.display import display
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fiscal_lib.core.validation import require_integer
from fiscal_lib.teaching.layout import Layouts
from fiscal_lib.teaching.legend import legend_entries, legend_html
from fiscal_lib.teaching.style import STYLE
from fiscal_lib.teaching.svg import to_svg


@contextmanager
def figure(panels: int = 1, *, alt: str, source: str, height: float | None = None) -> Iterator[Any]:
    """Draw on matplotlib axes inside a ``with`` block; the figure is shown when the block ends.

    Gives one Axes, or a tuple of them when `panels` is above 1. Anything drawn with a ``label``
    goes into the legend. Labels are plain text: write Greek letters as they are.

    Parameters
    ----------
    alt
        What the figure shows, for a reader who cannot see it.
    source
        Which data it uses. Printed under it.
    height
        Of each panel, in inches, where the usual one does not fit.
    """
    with rc_context(STYLE):
        axes = new_panels(panels, height)
        yield axes[0] if panels == 1 else tuple(axes)
        picture = panels_html(axes, alt)
    show(f'<figure class="fl-figure">{picture}{caption_html(source)}</figure>', alt)


def new_panels(count: int, height: float | None = None) -> list[Axes]:
    require_integer(count, "panels", minimum=1)
    size = (4.5, height or 2.8) if count == 1 else (3.9, height or 2.7)
    return [Figure(size, frameon=False).add_subplot() for _ in range(count)]


def panels_html(panels: Sequence[Axes], alt: str, layouts: Layouts | None = None) -> str:
    """The panels with their titles and legends. One legend serves all where they agree."""
    layouts = layouts or Layouts()
    legends = [legend_entries(axes) for axes in panels]
    fullest = max(legends, key=len)
    shared = all(legend.items() <= fullest.items() for legend in legends)
    cells = []
    for axes, legend in zip(panels, legends, strict=True):
        title = axes.get_title()
        axes.set_title("")
        cells.append(
            f'<div class="fl-panel"><div class="fl-title">{escape(title)}</div>'
            f"{to_svg(axes, layouts)}{legend_html({} if shared else legend)}</div>"
        )
    return (
        f'<div class="fl-panels" role="img" aria-label="{escape(alt)}">{"".join(cells)}</div>'
        f"{legend_html(fullest) if shared else ''}"
    )


def caption_html(source: str) -> str:
    return f'<figcaption class="fl-source">{escape(source)}</figcaption>'


@cache
def asset(name: str) -> str:
    return (Path(__file__).parent / "assets" / name).read_text("utf-8")


def with_style(html: str) -> str:
    """`html` with its style sheet, and shielded from MathJax, which would read $...$ as maths."""
    return (
        f'<div class="fl tex2jax_ignore mathjax_ignore"><style>{asset("figure.css")}</style>'
        f"{html}</div>"
    )


def show(html: str, text: str) -> None:
    display({"text/html": with_style(html), "text/plain": text}, raw=True)
