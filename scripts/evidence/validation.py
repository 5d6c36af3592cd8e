"""Runs Tests 0 to 4 of Iliev et al. (2006), the checks of convergence, and the large box."""

import argparse
from pathlib import Path

import numpy as np

from evidence import validation_figures as figures
from evidence.large_box import draw_large_box
from evidence.resolution import compare_resolutions
from evidence.runs import EXAMPLE, NO_REPORT, ROOT, Run, read_table, select


def crossing(x: np.ndarray, neutral: np.ndarray) -> float:
    i = int(np.argmax(neutral > 0.5))
    return float(np.interp(0.5, neutral[i - 1 : i + 1], x[i - 1 : i + 1]))


def report_sphere(name: str, run: Run, reference: Path) -> None:
    path = reference / "spheres" / f"sphere-{name}.csv"
    if not path.exists():
        return
    for output in range(len(run.states)):
        exact = select(read_table(path), "time_Myr", run.time(output))
        neutral = run.field(output, "x_HI")
        radius = figures.corner_distance(len(neutral))
        r = figures.shell_means(radius)
        front = crossing(exact["r_kpc"], exact["x_HI"])
        line = f"{name}, {run.time(output):g} Myr: front "
        line += f"{crossing(r, figures.shell_means(neutral)) / front - 1:+.2%}"
        inside = (radius > 3 * figures.BOX / len(neutral)) & (radius < 0.8 * front)
        for field, column in (("x_HI", "x_HI"), ("temperature", "T_K")):
            found = run.field(output, field)
            expected = np.interp(radius, exact["r_kpc"], exact[column])
            shells = figures.shell_means(found) / figures.shell_means(expected) - 1
            worst = np.abs(shells[3 : np.searchsorted(r, 0.8 * front)]).max()
            cells = np.sqrt(np.mean((found / expected - 1)[inside] ** 2))
            line += f"; {field} {worst:.1%} in the worst shell, {cells:.1%} rms by cell"
        print(line)


def report_clump(name: str, run: Run) -> None:
    for output in range(len(run.states)):
        neutral = run.field(output, "x_HI")
        clump = run.field(output, "n_H") > 0.01
        front = crossing(figures.centres(len(neutral)), figures.on_axis(neutral))
        temperature = run.field(output, "temperature")[clump].mean()
        print(
            f"{name}, {run.time(output):g} Myr: front {front:.3f} kpc; clump x_HII "
            f"{1 - neutral[clump].mean():.3f}, T {temperature:.0f}"
        )


def comparison_project(reference: Path) -> None:
    times = [*np.logspace(-5, 5.5, 43), *(5e5 + np.logspace(1, np.log10(5e6), 24))]
    outputs = "time.outputs=[" + ",".join(f'"{time:.7g} yr"' for time in times) + "]"
    figures.parcel(Run("iliev-test0/manifest.json", "test0", outputs, NO_REPORT), reference)

    spheres = {
        "isothermal": Run("iliev-test1/manifest.json", "test1", NO_REPORT),
        "heated": Run("iliev-test2/manifest.json", "test2", NO_REPORT),
        "helium": Run("iliev-test2/with-helium.json", "test2-helium", NO_REPORT),
    }
    for name, run in spheres.items():
        report_sphere(name, run, reference)
    figures.isothermal_sphere(spheres["isothermal"], reference)
    figures.heated_spheres(spheres["heated"], spheres["helium"], reference)

    plane = Run("iliev-test3/manifest.json", "test3", NO_REPORT)
    point = Run("iliev-test3/point-source.json", "test3-point", NO_REPORT)
    report_clump("plane wave", plane)
    report_clump("point source", point)
    figures.clump(plane, point, reference)
    figures.many_sources(Run("iliev-test4/manifest.json", "test4", NO_REPORT), reference)


def example_convergence() -> None:
    plain = Run(EXAMPLE, "example", NO_REPORT)
    print(f"example: largest |budget_error| {np.abs(plain.history['budget_error']).max():.2%}")
    for name, setting in {
        "halved-steps": "rt.time_step.epsilon=0.05",
        "doubled-length": "rt.rays.max_length=2",
        "one-output": "time.outputs=[5.6]",
    }.items():
        other = Run(EXAMPLE, f"example-{name}", setting, NO_REPORT)
        print(
            f"example, {name}: x_HII differs by at most {plain.history_difference(other):.4f}; "
            f"{len(other.history['time'])} steps against {len(plain.history['time'])}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="scripts/validate", description=__doc__, epilog="Example: scripts/validate iliev"
    )
    parts = ["iliev", "resolution", "example", "large-box"]
    parser.add_argument("part", nargs="?", choices=parts, help="default: all")
    parser.add_argument(
        "--reference",
        type=Path,
        default=ROOT.parent / "shared" / "reference",
        help="the published curves and converged spheres; without them ARC is drawn alone",
    )
    arguments = parser.parse_args()
    if not arguments.reference.is_dir():
        print(f"{arguments.reference} is missing, so the figures will have no published curves")
    if arguments.part in (None, "iliev"):
        comparison_project(arguments.reference)
    if arguments.part in (None, "resolution"):
        compare_resolutions()
    if arguments.part in (None, "example"):
        example_convergence()
    if arguments.part in (None, "large-box"):
        draw_large_box()


if __name__ == "__main__":
    main()
