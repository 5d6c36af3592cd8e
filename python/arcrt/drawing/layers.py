"""The curves, points and boxes of a panel."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D

POINTS_PER_PIXEL = 0.72
DASHES = {1: "-", 2: "--", 3: ":"}
MARKERS = {"circle": "o", "square": "s", "diamond": "D", "star": "*", "triangle_down": "v"}


def draw_layer(ax: Axes, layer: dict[str, Any], colours: ScalarMappable | None) -> Any:
    """Returns what stands for the layer in a legend."""
    count = len(layer["rows"][0])
    rows = np.array([row or [None] * count for row in layer["rows"]], float)
    x, y, *more = rows.T
    mark, colour, symbol = layer["mark"], layer["colour"], layer["symbol"]
    line = {"color": colour, "linewidth": POINTS_PER_PIXEL * layer["width"]}
    point = {
        "marker": MARKERS[symbol.removeprefix("open_")],
        "markersize": 5 * layer["symbol_size"],
        "markerfacecolor": "white" if symbol.startswith("open_") else colour,
    }
    if mark == "boxes" and colours is not None:
        corners = rows[:, [[0, 1], [2, 1], [2, 3], [0, 3]]]
        # As a picture, since thousands of shapes would make the page large and slow.
        boxes = PolyCollection(list(corners), linewidths=0, antialiaseds=False, rasterized=True)
        boxes.set_facecolor(colours.to_rgba(more[2]).tolist())
        return ax.add_collection(boxes, autolim=False)
    if mark == "band":
        return ax.fill_between(x, y, more[0], color=colour, linewidth=0)
    if mark == "arrows":
        for start, step in zip(rows[:, :2], rows[:, 2:], strict=True):
            arrow = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, **line}
            ax.annotate("", tuple(start + step), tuple(start), arrowprops=arrow)
        return Line2D([], [], **line)
    if mark == "error_bars":
        ax.vlines(x, more[0], more[1], **line)
    if mark in ("error_bars", "points"):
        return ax.plot(x, y, linestyle="none", **line, **point)[0]
    line.update(point if mark == "line_and_points" else {})
    steps = "steps-post" if mark == "steps" else "default"
    return ax.plot(x, y, linestyle=DASHES[layer["dashes"]], drawstyle=steps, **line)[0]
