"""The figures of docs/validation.md: ARC in colour, exact answers dashed, other codes grey."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

from evidence.runs import Array, Run, read_table, save, select

BOX = 6.6  # kpc
LABELS = {"x_HI": "neutral fraction", "temperature": "temperature (K)"}
COLUMNS = {"x_HI": "x_HI", "temperature": "T_K"}


def centres(cells: int) -> Array:
    return (np.arange(cells) + 0.5) * BOX / cells


def corner_distance(cells: int) -> Array:
    x = centres(cells) ** 2
    return np.sqrt(x[:, None, None] + x[None, :, None] + x[None, None, :])


def shell_means(field: Array) -> Array:
    shell = (corner_distance(len(field)) * len(field) / BOX).astype(int).ravel()
    return (np.bincount(shell, field.ravel()) / np.bincount(shell).clip(1))[: len(field)]


def on_axis(field: Array) -> Array:
    middle = slice(len(field) // 2 - 1, len(field) // 2 + 1)
    return field[middle, middle].mean(axis=(0, 1))


def panels(rows: int, columns: int) -> Any:
    return plt.subplots(rows, columns, figsize=(4.2 * columns, 3.4 * rows), layout="constrained")


def draw_codes(axes: Any, path: Path, x: str, y: str, time: float | None = None) -> None:
    if not path.exists():
        return
    table = read_table(path) if time is None else select(read_table(path), "t_Myr", time)
    for code in np.unique(table["code"]):
        curve = select(table, "code", code)
        axes.plot(curve[x], curve[y], color="0.78", linewidth=0.8, zorder=0)


def draw_profiles(axes: Any, run: Run, field: str, name: str, reference: Path) -> None:
    exact = reference / "spheres" / f"sphere-{name}.csv"
    published = {"isothermal": "iliev-test1", "heated": "iliev-test2"}.get(name)
    for output in range(len(run.states)):
        values, time = run.field(output, field), run.time(output)
        radius = shell_means(corner_distance(len(values)))
        axes.semilogy(radius, shell_means(values), label=f"{time:g} Myr", linewidth=2)
        if exact.exists():
            curve = select(read_table(exact), "time_Myr", time)
            axes.plot(curve["r_kpc"], curve[COLUMNS[field]], "k--", linewidth=0.8)
        if published:
            path = reference / published / "profiles.csv"
            draw_codes(axes, path, "r_kpc", COLUMNS[field] + "_mean", time)
    limits = (1e-5, 1.5) if field == "x_HI" else (2e3, 4e4)
    axes.set(xlabel="radius (kpc)", ylabel=LABELS[field], title=name, xlim=(0, BOX), ylim=limits)
    axes.legend(fontsize=8)


def draw_slice(axes: Any, run: Run, output: int, field: str, title: str, plane: int = 64) -> None:
    low, high = (1e-5, 1) if field == "x_HI" else (1e2, 1e5)
    values = run.field(output, field)[plane]
    image = axes.imshow(values, origin="lower", norm="log", vmin=low, vmax=high, cmap="magma")
    plt.colorbar(image, ax=axes, label=LABELS[field])
    axes.set(title=f"{title}, {run.time(output):g} Myr", xlabel="x (cells)", ylabel="y (cells)")


def parcel(run: Run, reference: Path) -> None:
    figure, row = panels(1, 2)
    outputs = range(len(run.states))
    years = [run.time(output) * 1e6 for output in outputs]
    for axes, field in zip(row, LABELS, strict=True):
        axes.loglog(years, [run.field(output, field).mean() for output in outputs], linewidth=2)
        draw_codes(axes, reference / "iliev-test0" / "evolution.csv", "t_yr", COLUMNS[field])
        axes.set(xlabel="time (yr)", ylabel=LABELS[field], xlim=(1e-5, 6e6))
    save(figure, "validation-test0")


def isothermal_sphere(run: Run, reference: Path) -> None:
    figure, (front, profile) = panels(1, 2)
    time = np.linspace(1, 500, 200)
    front.plot(time, 5.393 * np.cbrt(1 - np.exp(-time / 122.35)), "k--", label="sharp front")
    draw_codes(front, reference / "iliev-test1" / "ifront.csv", "t_Myr", "r_kpc")
    radius = BOX * np.cbrt(6 / np.pi * run.history["filling_fraction"])
    front.plot(run.history["time"], radius, "o", label="ARC's steps")
    front.set(xlabel="time (Myr)", ylabel="front (kpc)", xlim=(0, 510))
    front.legend()
    draw_profiles(profile, run, "x_HI", "isothermal", reference)
    save(figure, "validation-test1")


def heated_spheres(hydrogen: Run, helium: Run, reference: Path) -> None:
    figure, rows = panels(2, 2)
    for row, name, run in zip(rows, ("heated", "helium"), (hydrogen, helium), strict=True):
        for axes, field in zip(row, LABELS, strict=True):
            draw_profiles(axes, run, field, name, reference)
    save(figure, "validation-test2")


def clump(plane: Run, point: Run, reference: Path) -> None:
    figure, (profiles, slices) = panels(2, 2)
    path = reference / "iliev-test3" / "axis_profiles.csv"
    for axes, field in zip(profiles, LABELS, strict=True):
        for output in range(len(plane.states)):
            values, time = on_axis(plane.field(output, field)), plane.time(output)
            axes.semilogy(centres(len(values)), values, label=f"{time:g} Myr", linewidth=2)
            draw_codes(axes, path, "x_kpc", COLUMNS[field], time)
        axes.set(xlabel="x (kpc)", ylabel=LABELS[field], xlim=(4, 6), title="plane wave")
        axes.set_ylim((1e-3, 1.5) if field == "x_HI" else (30, 1e5))
        axes.legend(fontsize=8)
    draw_slice(slices[0], plane, 2, "x_HI", "plane wave")
    draw_slice(slices[1], point, 2, "x_HI", "point source")
    save(figure, "validation-test3")


def many_sources(run: Run, reference: Path) -> None:
    figure, (history, neutral, temperature) = panels(1, 3)
    for weight in ("volume", "mass"):
        history.plot(run.history["time"], run.history[f"x_HII_{weight}"], label=f"by {weight}")
    path = reference / "iliev-test4" / "ionized_fraction.csv"
    draw_codes(history, path, "t_Myr", "x_HII_volume_mean")
    history.set(xlabel="time (Myr)", ylabel="ionized fraction", title="grey: another density field")
    history.legend()
    plane = int(run.field(2, "x_HII").mean(axis=(1, 2)).argmax())
    draw_slice(neutral, run, 2, "x_HI", "example box", plane)
    draw_slice(temperature, run, 2, "temperature", "example box", plane)
    save(figure, "validation-test4")
