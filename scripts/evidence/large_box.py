"""The pictures of examples/large-box: the README's, and the run over the observations."""

import h5py
import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

from evidence.runs import IMAGES, Array, Run

BOX = 300  # comoving Mpc
SLICE_OUTPUTS = (2, 3, 4, 5, 6)
REPORT_FIGURES = ("neutral_fraction", "photoionization_rate", "temperature")
SIGNAL = {"origin": "lower", "cmap": "magma", "vmin": 0, "vmax": 32}


def save_small(pixels: Array, name: str) -> None:
    """With 256 colours, which makes the file a third of the size."""
    Image.fromarray(np.asarray(pixels)).convert("RGB").quantize().save(IMAGES / f"{name}.png")


def draw_reionization(run: Run) -> None:
    """The 21-cm light cone, and below it the same slice of the box at five times."""
    with h5py.File(run.folder / "reduce" / "light_cone.h5") as file:
        redshifts = file["redshift"][:][::-1]
        signal = file["brightness_temperature"][:, 0, :][::-1].T
    figure = plt.figure(figsize=(12, 5), layout="constrained")
    top, bottom = figure.subfigures(2, 1, height_ratios=(1, 1.12))

    cone = top.subplots()
    early = int(np.searchsorted(-redshifts, -10))
    image = cone.imshow(signal[:, early:], interpolation="bilinear", aspect="auto", **SIGNAL)
    marks = np.arange(10, 5, -1)
    cone.set_xticks(np.searchsorted(-redshifts, -marks) - early, [f"z = {z}" for z in marks])
    cone.set(yticks=[], ylabel=f"{BOX} Mpc", title="Neutral hydrogen fades as galaxies ionize it")
    top.colorbar(image, label="21-cm signal (mK)", pad=0.01, aspect=12)

    row = bottom.subplots(1, len(SLICE_OUTPUTS))
    for axes, output in zip(row, SLICE_OUTPUTS, strict=True):
        ionized = run.field(output, "x_HII")
        redshift = np.interp(run.time(output), run.history["time"], run.history["redshift"])
        image = axes.imshow(ionized[0], origin="lower", cmap="YlGnBu_r", vmin=0, vmax=1)
        axes.set(xticks=[], yticks=[], xlabel=f"z = {redshift:.2g}: {ionized.mean():.0%} ionized")
    row[0].set(ylabel=f"{BOX} Mpc")
    bottom.colorbar(image, ax=row, label="ionized fraction", pad=0.01, aspect=12, shrink=0.85)
    figure.canvas.draw()
    save_small(figure.canvas.buffer_rgba(), "large-box")


def draw_large_box() -> None:
    run = Run("large-box/manifest.json", "large-box", 'reduce.figure_formats=["png"]')
    draw_reionization(run)
    folder = run.folder / "reduce" / "figures"
    panels = [Image.open(folder / f"{name}.png").convert("RGB") for name in REPORT_FIGURES]
    save_small(np.hstack(panels), "large-box-history")
