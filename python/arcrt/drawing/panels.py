"""A panel's axes, labels, legend and colour bar."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator

from .layers import draw_layer

DOTS_PER_INCH = 100
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
LEGENDS: dict[str, dict[str, Any]] = {
    "top_right": {"loc": "upper right"},
    "top_left": {"loc": "upper left"},
    "center_right": {"loc": "center right"},
    "center_left": {"loc": "center left"},
    "bottom_right": {"loc": "lower right"},
    "bottom_left": {"loc": "lower left"},
    "above": {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncol": 3},
    "beside": {"loc": "upper left", "bbox_to_anchor": (1, 1)},
}


def _typeset(label: str) -> str:
    """Turns the sub- and superscripts of "x_{HI}" and "K^2" into matplotlib's."""
    return re.sub(r"[_^](\{[^}]*\}|.)", r"$\g<0>$", label)


def _mark_axis(axis: Axis, described: dict[str, Any]) -> None:
    """Sets the ticks by hand: matplotlib's own logarithmic ones take most of a figure's time."""
    axis.set_label_text(_typeset(described["label"]))
    axis.set_minor_locator(NullLocator())
    low, high = described["range"]
    if not described["log"]:
        axis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10]))
        return
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    is_plain = low > 0.005 and high < 2000
    ticks = {
        digit * 10.0**power: f"{digit}×10".removeprefix("1×") + str(power).translate(RAISED)
        for power in powers[:: 1 + len(powers) // 8]
        for digit in ((1, 2, 5) if high / low < 80 else (1,))
        if 0.999 * low <= digit * 10.0**power <= 1.001 * high
    }
    axis.set_ticks(list(ticks), [f"{at:g}" if is_plain else text for at, text in ticks.items()])


def _usual_edges(figure: Figure, panel: dict[str, Any], cell: Sequence[float]) -> list[float]:
    """Left, right, bottom and top within `cell`, with room for the labels."""
    left, right, bottom, top = 76.0, 20.0, 52.0, 20.0  # pixels
    titles = [len(layer["title"]) for layer in panel["layers"] if layer["title"]]
    if titles and panel["legend"] == "beside":
        right += 40 + 7 * max(titles)
    if titles and panel["legend"] == "above":
        top += 18 * math.ceil(len(titles) / 3)
    if "colours" in panel:
        right += 70
    width, height = figure.get_size_inches() * DOTS_PER_INCH
    if panel["is_square"]:
        spare = (cell[1] - cell[0]) * width - left - right
        spare -= (cell[3] - cell[2]) * height - bottom - top
        left, right = left + spare / 2, right + spare / 2
    margins = [left / width, -right / width, bottom / height, -top / height]
    return [edge + margin for edge, margin in zip(cell, margins, strict=True)]


def _add_axes(figure: Figure, edges: Sequence[float]) -> Axes:
    left, right, bottom, top = edges
    return figure.add_axes((left, bottom, right - left, top - bottom))


def _colour_bar(figure: Figure, panel: dict[str, Any], edges: Sequence[float]) -> ScalarMappable:
    described = panel["colours"]
    norm = (LogNorm if described["log"] else Normalize)(*described["range"])
    colours = ScalarMappable(norm, LinearSegmentedColormap.from_list("", described["palette"]))
    pixel = 1 / (figure.get_figwidth() * DOTS_PER_INCH)
    beside = [edges[1] + 8 * pixel, edges[1] + 22 * pixel, *edges[2:]]
    bar = figure.colorbar(colours, cax=_add_axes(figure, panel.get("colour_bar_edges", beside)))
    _mark_axis(bar.ax.yaxis, described)
    return colours


def draw_panel(figure: Figure, panel: dict[str, Any], cell: Sequence[float], folder: Path) -> None:
    """`cell` is the left, right, bottom and top of the panel's share of the figure."""
    edges = panel.get("edges") or _usual_edges(figure, panel, cell)
    ax = _add_axes(figure, edges)
    colours = _colour_bar(figure, panel, edges) if "colours" in panel else None
    x, y = panel["x"], panel["y"]
    ax.set(xscale="log" if x["log"] else "linear", yscale="log" if y["log"] else "linear")
    ax.set(xlim=x["range"], ylim=y["range"])
    if colours is not None and (pixels := panel.get("pixels")):
        values = np.fromfile(folder / pixels["file"], np.float32).reshape(pixels["height"], -1)
        extent = (*x["range"], *y["range"])
        picture = colours.to_rgba(values, bytes=True)
        ax.imshow(picture, origin="lower", extent=extent, aspect="auto", interpolation="none")

    drawn = [(draw_layer(ax, layer, colours), layer["title"]) for layer in panel["layers"]]
    if named := [(handle, title) for handle, title in drawn if title]:
        # A title is a user's text, in which neither a leading _ nor a $ means anything.
        legend = ax.legend([it[0] for it in named], ["-"] * len(named), **LEGENDS[panel["legend"]])
        for text, (_, title) in zip(legend.get_texts(), named, strict=True):
            text.set(text=title.replace("\N{WORD JOINER}", ""), parse_math=False)

    _mark_axis(ax.xaxis, x)
    _mark_axis(ax.yaxis, y)
    if "x_ticks" in panel:
        ax.set_xticks(
            [tick[0] for tick in panel["x_ticks"]], [tick[1] for tick in panel["x_ticks"]]
        )
    ax.tick_params(labelleft=panel["has_y_numbers"])
    ax.set_title(_typeset(panel["title"]), fontsize=10, y=1)
    if panel["note"]:
        ax.text(0.96, 0.92, panel["note"], transform=ax.transAxes, fontsize=8, ha="right")
