import json
import re
import warnings
from itertools import product
from xml.etree import ElementTree

import matplotlib
import pytest

import fiscal_lib as fl
from fiscal_lib.teaching import Choice, Explorer, Slider, Toggle, figure, figures
from fiscal_lib.teaching.frames import static_html
from fiscal_lib.teaching.widgets import live_widget

HOSTILE = "US$ <b>to</b> R$ </script>"
SLOPE = Slider("Slope", 0, 2, step=0.5, value=1, book=[0, 2])
CASE = Choice("Case", ["fine", "too short", "explosive", "bug"], book=["too short"])


def draw(ax, slope=SLOPE, case=CASE, flip=Toggle("Flip")):
    ax.plot([0, -slope if flip else slope], label=HOSTILE)
    ax.set(title=HOSTILE, xlabel=HOSTILE, ylim=(-2, 2))
    if case == "too short":
        raise fl.InputError("Too few rows.")
    if case == "explosive":
        warnings.warn("It explodes.", fl.ExplosiveWarning, stacklevel=1)
    if case == "bug":
        raise KeyError("typo")
    return f"Slope {slope}. {HOSTILE}"


@pytest.fixture
def explorer():
    return Explorer(draw, 1, HOSTILE, HOSTILE, None)


def test_a_slider_has_exact_values_and_even_captions():
    slider = Slider("x", -0.3, 0.3, step=0.1, value=0.1 + 0.2, book=[0])
    assert slider.values == [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]
    assert slider.captions[3] == "0.0" and slider.book == [3, 6]
    assert [type(value) for value in Slider("lags", 1, 2).values] == [int, int]
    with pytest.raises(fl.InputError, match="does not offer 0.25"):
        Slider("x", 0, 1, step=0.1, value=0.25)


def test_an_impossible_choice_or_a_warning_becomes_a_sentence_but_a_bug_is_raised(explorer):
    assert explorer.frame((2, 1, 0)) == ("", "This choice cannot be estimated. Too few rows.")
    assert explorer.frame((2, 2, 0)).reading.endswith("It explodes.")
    with pytest.raises(KeyError):
        explorer.frame((2, 3, 0))


def test_live_widgets_redraw_and_never_leave_a_stale_picture(explorer):
    box = live_widget(list(explorer.controls.values()), explorer.frame, "No data.")
    slope, case, _, output = box.children
    slope.label = "2.0"
    assert "Slope 2.0" in output.value and "<svg" in output.value
    for choice, sentence in [("too short", "Too few rows"), ("bug", "KeyError")]:
        case.label = choice
        assert sentence in output.value and "<svg" not in output.value


def test_static_page_stores_every_book_state_exactly_and_compactly(explorer):
    controls = list(explorer.controls.values())
    page = static_html(controls, explorer.frame, HOSTILE)
    store = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])
    frames = [explorer.frame(state) for state in product([0, 2, 4], [0, 1], [0, 1])]
    rebuilt = [
        ("".join(store["pieces"][i] for i in parts), text) for parts, text in store["frames"]
    ]
    assert rebuilt == frames
    assert sum(map(len, store["pieces"])) < sum(len(frame.picture) for frame in frames) / 3
    assert page.count("</script>") == 2


def test_labels_stay_text_and_take_the_colour_of_the_page(explorer):
    picture = explorer.frame(explorer.start).picture
    tree = ElementTree.fromstring(f'<div xmlns:xlink="x">{picture}</div>')
    assert list(tree.itertext()).count(HOSTILE) == 3
    assert "#000000" not in picture


def test_a_figure_shows_once_and_leaves_matplotlib_as_it_was(monkeypatch):
    shown = []
    monkeypatch.setattr(figures, "display", lambda bundle, raw: shown.append(bundle))
    with figure(2, alt="Two lines.", source="No data.") as panels:
        for ax in panels:
            ax.plot([0, 1], label="Output")
    assert len(shown) == 1 and shown[0]["text/html"].count("Output") == 1
    assert matplotlib.rcParams["text.parse_math"]


LOOKS = Choice("Look", ["plain", "taller", "renamed", "log", "tilted", "bold", "twin"])


def restyled(ax, slope=SLOPE, look=LOOKS):
    ax.plot([1, 2], [1, 1 + slope])
    ax.set(ylim=(1, 9 if look == "taller" else 4), xlabel="b" if look == "renamed" else "a")
    ax.set_xticks([1, 2], ["one", "two"], weight="bold" if look == "bold" else "normal")
    if look == "log":
        ax.set_yscale("log")
    if look == "tilted":
        ax.tick_params(axis="x", labelrotation=30)
    if look == "twin":
        ax.twinx().plot([1, 2], [slope, 0])
    return "A line."


def test_reused_axes_give_the_same_picture_as_drawing_them_again():
    remembering, forgetting = (Explorer(restyled, 1, "", "", None) for _ in range(2))
    for state in product([0, 4], range(len(LOOKS.values))):
        forgetting._layouts.axes.clear()
        assert remembering.frame(state) == forgetting.frame(state), state
    known = len(remembering._layouts.axes)
    remembering.frame((2, 0))
    assert len(remembering._layouts.axes) == known, "a new line was given new axes"
