"""Plots in one call. Each returns its matplotlib axes, and draws on `ax` if that is given."""

from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from astropy import units
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.ticker import MaxNLocator

from . import _core
from .errors import InputError
from .results.grids import Grids, LightCone
from .results.run import Run

NAMES = {
    "x_HI_volume": r"Neutral fraction $x_\mathrm{HI}$ by volume",
    "x_HII_volume": r"Ionized fraction $x_\mathrm{HII}$ by volume",
    "gamma_HI_ionized": r"$\Gamma_\mathrm{HI}$ in ionized gas",
    "temperature_mean_density": "Temperature at the mean density",
    "tau_CMB": r"Optical depth $\tau$ from $z = 0$",
    "x_HI": r"Neutral fraction $x_\mathrm{HI}$",
    "x_HII": r"Ionized fraction $x_\mathrm{HII}$",
    "n_H": r"$n_\mathrm{H}$",
    "gamma_HI": r"$\Gamma_\mathrm{HI}$",
    "overdensity": "Density / mean",
    "temperature": "Temperature",
}
LOGARITHMIC = ("gamma_", "n_H", "overdensity", "halo_mass", "absorber_opacity")
GREY = "#666666"


def _axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    return plt.subplots(figsize=size, layout="constrained")[1] if ax is None else ax


def _label(name: str, unit: Any) -> str:
    text = NAMES.get(name, name)
    return text if unit is None or unit == units.one else f"{text} ({unit:latex_inline})"


def _draw_observations(ax: Axes, column: str) -> None:
    """Those within the redshifts of the curves."""
    if column == "tau_CMB":
        depth, error = _core.planck_depth, _core.planck_depth_error
        label = _core.planck_citation.partition(",")[0]
        ax.axhspan(depth - error, depth + error, color="#e3e3e3", label=label, zorder=0)
    is_ionized = column == "x_HII_volume"
    near, far = sorted(ax.get_xlim())
    surveys = _core.surveys().get("x_HI_volume" if is_ionized else column, [])
    for survey, marker in zip(surveys, cycle("osDXph*"), strict=False):
        label = survey.citation.partition(",")[0]
        for point in survey.points:
            if not near <= point.redshift <= far:
                continue
            value, errors = point.value, [point.below, point.above]
            upper, lower = point.bound == "upper", point.bound == "lower"
            if upper or lower:
                errors = [0.04, 0.04]  # the arrow's length
            if is_ionized:
                value, errors, upper, lower = 1 - value, errors[::-1], lower, upper
            style: dict[str, Any] = {"color": GREY, "markersize": 4, "linewidth": 1}
            spread = np.reshape(errors, (2, 1))
            ax.errorbar(point.redshift, value, spread, uplims=upper, lolims=lower, **style)
            ax.plot(point.redshift, value, marker, label=label, **style)
            label = "_nolegend_"


def plot_history(
    runs: Run | Iterable[Run] | Mapping[str, Run],
    column: str = "x_HI_volume",
    *,
    observations: bool = True,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draws a column of the history of one run or several, against redshift or time.

    A dict of runs gives their labels. The report's observations go with x_HI_volume, x_HII_volume,
    gamma_HI_ionized, temperature_mean_density and tau_CMB. `style` goes to ``Axes.plot``.
    """
    if isinstance(runs, Mapping):
        named = [(str(label), run) for label, run in runs.items()]
    else:
        named = [(run.label, run) for run in ([runs] if isinstance(runs, Run) else runs)]
    if not named:
        raise InputError("there is no run to draw; give at least one")
    for _, run in named:
        if column not in run.history.colnames:
            has = ", ".join(run.history.colnames)
            raise InputError(f"the history of {run.folder} has no column {column!r}; it has {has}")
    clock = "redshift" if all("redshift" in run.history.colnames for _, run in named) else "time"

    ax = _axes(ax, (6.4, 4.4))
    for label, run in named:
        line = {"label": label.replace("$", r"\$"), "linewidth": 2, **style}
        ax.plot(np.asarray(run.history[clock]), np.asarray(run.history[column]), **line)
    history = named[0][1].history
    if column.startswith(LOGARITHMIC) and np.any(np.asarray(history[column]) > 0):
        ax.set_yscale("log", nonpositive="mask")
    if observations and clock == "redshift":
        _draw_observations(ax, column)
    ax.set_xlabel("Redshift" if clock == "redshift" else _label("Time", history[clock].unit))
    ax.set_ylabel(_label(column, history[column].unit))
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))  # an earlier call may have drawn the data
    ax.legend(list(entries.values()), list(entries), fontsize="small", frameon=False)
    return ax


def _colour_scale(values: np.ndarray, name: str, log: bool | None, style: dict[str, Any]) -> Any:
    low, high = style.pop("vmin", None), style.pop("vmax", None)
    if (name.startswith(LOGARITHMIC) if log is None else log) and values.max() > 0:
        high = values.max() if high is None else high
        least = max(values[values > 0].min(), 1e-6 * float(high))
        return LogNorm(least if low is None else low, high, clip=True)
    if name.startswith("x_"):
        return Normalize(0 if low is None else low, 1 if high is None else high)
    return Normalize(low, high)


def plot_slice(
    grids: Grids,
    name: str,
    *,
    axis: str = "z",
    index: int | None = None,
    log: bool | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draws one plane of a state's or an epoch's field, and reads no other.

    The plane is at the cell `index` along `axis`: by default the middle. `log` chooses logarithmic
    colours, as densities and rates have by default. `style` goes to ``Axes.imshow``.
    """
    if axis not in ("x", "y", "z"):
        raise InputError(f"axis is {axis!r}; give 'x', 'y' or 'z'")
    field = grids.field(name)
    index = grids.cells // 2 if index is None else index
    plane = field[tuple(index if letter == axis else slice(None) for letter in "xyz")]
    norm = _colour_scale(plane, name, log, style)
    if isinstance(norm, LogNorm):
        plane = np.maximum(plane, 0.5 * float(norm.vmin or 0))
    is_static = grids.redshift is None
    side = grids.box_size.to_value(units.kpc if is_static else units.Mpc)
    colours = "inferno" if name.startswith("temperature") else "viridis"

    ax = _axes(ax, (5.6, 4.6))
    usual = {"origin": "lower", "extent": (0, side, 0, side), "cmap": colours, "norm": norm}
    image = ax.imshow(plane.T, **{**usual, **style})
    ax.figure.colorbar(image, ax=ax, label=_label(name, field.unit))
    across, up = (
        f"{letter} ({'kpc' if is_static else 'cMpc'})" for letter in "xyz".replace(axis, "")
    )
    when = f"t = {grids.time:.4g}" if is_static else f"Redshift {grids.redshift:.3g}"
    ax.set(xlabel=across, ylabel=up, title=when)
    return ax


def plot_light_cone(
    cone: LightCone, *, index: int | None = None, ax: Axes | None = None, **style: Any
) -> Axes:
    """Draws the plane of a light cone at the cell `index` along y: by default the middle.

    Equal steps across are equal comoving distances. `style` goes to ``Axes.imshow``.
    """
    plane = cone.field[:, cone.field.shape[1] // 2 if index is None else index, :]
    reach = float(np.quantile(np.abs(plane), 0.995)) or 1
    is_signed = plane.min() < -0.01 * reach
    usual: dict[str, Any] = {
        "origin": "lower",
        "extent": (-0.5, len(cone.redshift) - 0.5, 0, cone.box_size.value),
        "aspect": "auto",
        "cmap": "RdBu_r" if is_signed else "inferno",
    }
    if "norm" not in style:
        usual.update(vmin=-reach if is_signed else 0, vmax=reach)

    ax = _axes(ax, (11, 2.8))
    image = ax.imshow(plane, **{**usual, **style})
    ax.figure.colorbar(image, ax=ax, label=_label(r"$\delta T_b$", cone.field.unit), pad=0.01)
    near, far = cone.redshift[0], cone.redshift[-1]
    ticks = [z for z in MaxNLocator(8, steps=[1, 2, 5]).tick_values(near, far) if near <= z <= far]
    places = np.interp(ticks, cone.redshift, np.arange(len(cone.redshift)))
    ax.set_xticks(places, [f"{z:g}" for z in ticks])
    ax.set(xlabel="Redshift", ylabel="x (cMpc)")
    return ax
