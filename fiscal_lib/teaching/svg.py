"""Turn one matplotlib panel into compact SVG that follows the page's light or dark theme."""

import io
import re
from collections.abc import Hashable

from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

PAPER = "var(--pst-color-background,var(--jp-layout-color0,#fff))"
Margins = dict[Hashable, dict[str, float]]

_GEOMETRY = re.compile(r'\b(d|x|y|width|height|transform)="[^"]*"')
_LONG_NUMBER = re.compile(r"-?\d+\.\d{2,}")
_FONT = re.compile(r"font-family:[^;\"]*;?")
_GROUP_ID = re.compile(r'<g id="[^"]*"')
_WHITE = re.compile(r"(<(?!text)[^<>]*?(?:fill|stroke):)#ffffff")


def to_svg(axes: Axes, margins: Margins) -> str:
    """The figure holding `axes`, as an ``<svg>`` element that scales to its container.

    Fitting the margins costs as much as drawing, so `margins` remembers them between frames.
    """
    figure = axes.get_figure(root=True)
    assert figure is not None
    canvas = FigureCanvasSVG(figure)
    _fit_margins(figure, margins)
    text = io.StringIO()
    canvas.print_svg(text)
    source = text.getvalue()
    body = re.sub(r">\s+<", "><", source[source.index('<g id="figure_1"') :].strip())
    body = re.sub(r"<[^<>]+>", lambda tag: _compact(tag[0]), body)
    body = _WHITE.sub(rf"\1{PAPER}", _GROUP_ID.sub("<g", body))
    width, height = figure.get_size_inches() * 72
    return f'<svg viewBox="0 0 {width:g} {height:g}" aria-hidden="true">{body}'


def _fit_margins(figure: Figure, margins: Margins) -> None:
    key = tuple(
        (
            axes.get_xlabel().count("\n") + bool(axes.get_xlabel()),
            axes.get_ylabel().count("\n") + bool(axes.get_ylabel()),
            max((len(label.get_text()) for label in axes.get_yticklabels()), default=0),
        )
        for axes in figure.axes
    )
    if key in margins:
        figure.subplots_adjust(**margins[key])
        return
    figure.tight_layout(pad=0.4)
    sides = ("left", "right", "bottom", "top")
    margins[key] = {side: getattr(figure.subplotpars, side) for side in sides}


def _compact(tag: str) -> str:
    tag = _FONT.sub("", " ".join(tag.split())).replace(": ", ":").replace("; ", ";")
    if "scale(" not in tag and "matrix(" not in tag:  # a tenth of a point is enough for positions
        tag = _GEOMETRY.sub(lambda found: _LONG_NUMBER.sub(_rounded, found[0]), tag)
    return tag.replace("#000000", "currentColor")


def _rounded(number: re.Match[str]) -> str:
    return f"{float(number[0]):.1f}"
