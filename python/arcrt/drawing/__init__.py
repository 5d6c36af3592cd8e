"""Draws the report's figures with matplotlib, for arc-reduce on a machine without gnuplot.

The figures are described by lib/report/plotting/figure_json.cpp.
"""

import json
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from .panels import DOTS_PER_INCH, draw_panel

STYLE: Any = {
    "font.size": 10,
    "axes.edgecolor": "#333333",
    "axes.formatter.limits": (-3, 6),
    "axes.formatter.useoffset": False,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "mathtext.default": "regular",
    "svg.fonttype": "none",
    "svg.hashsalt": "arc",
}
# Without dates, the same run gives the same bytes.
METADATA = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def draw_job(path: str) -> None:
    """Draws the figures of the job in the file `path`, into its folder."""
    folder = Path(path).parent
    job = json.loads(Path(path).read_bytes())
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(STYLE)
    for described in job["figures"]:
        width, height, columns = described["width"], described["height"], described["columns"]
        figure = Figure((width / DOTS_PER_INCH, height / DOTS_PER_INCH), DOTS_PER_INCH)
        rows = -(-len(described["panels"]) // columns)
        for index, panel in enumerate(described["panels"]):
            row, column = divmod(index, columns)
            cell = (column / columns, (column + 1) / columns, 1 - (row + 1) / rows, 1 - row / rows)
            draw_panel(figure, panel, cell, folder)
        for suffix in job["formats"]:
            file = folder / f"{described['name']}.{suffix}"
            figure.savefig(file, dpi=2 * DOTS_PER_INCH, metadata=METADATA.get(suffix))
            Path(f"{file}.done").touch()
