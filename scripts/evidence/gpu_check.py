"""Runs four examples on a GPU and on the CPU, and prints how well they agree and what each took.

The exit status is 0 if all agree, 1 if one does not, and 2 if no GPU can be used.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from evidence.runs import BUILD, EXAMPLE, NO_REPORT, Run

FIELDS = ("x_HII", "temperature", "gamma_HI")
# Of a field's mean. The back ends do the same arithmetic, but add up rays in different orders.
TOLERANCE = 1e-3


@dataclass
class Case:
    name: str
    manifest: str
    share_of_cells: float = 1
    settings: tuple[str, ...] = ()


CASES = (
    Case("one star, on rays", "iliev-test2/with-helium.json"),
    Case("a plane wave", "iliev-test3/manifest.json"),
    Case("halos with feedback", EXAMPLE, 0.5, ('sources.halos.suppression={"below":"1e9 Msun"}',)),
    Case("a large box, swept", "large-box/manifest.json"),
)


def difference(found: Run, expected: Run) -> float:
    """The mean difference between cells over the mean value, in the worst field and output."""
    ratios = []
    for output in range(len(expected.states)):
        for name in FIELDS:
            values = expected.field(output, name)
            ratios.append(np.abs(found.field(output, name) - values).mean() / values.mean())
    return float(np.max(ratios))  # unlike max(), it passes on a NaN


def run_case(case: Case, backend: str, options: argparse.Namespace, folder: Path) -> Run:
    cells = max(round(options.cells * case.share_of_cells), 8)
    flags = [f"--backend={backend}"]
    if options.ranks > 1:
        flags.append(f"--ranks={options.ranks}")
    settings = (f"grid.cells={cells}", NO_REPORT, *case.settings)
    return Run(
        case.manifest, backend, *settings, flags=flags, programs=options.programs, parent=folder
    )


def describe_machine(programs: Path) -> None:
    commands = [[str(programs / "arc-rt"), "--version"], ["uname", "-srm"]]
    if shutil.which("nvidia-smi"):
        commands.append(
            ["nvidia-smi", "--query-gpu=name,driver_version,memory.total", "--format=csv,noheader"]
        )
    for command in commands:
        print(
            subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False).stdout.strip()
        )


def check(case: Case, options: argparse.Namespace) -> bool:
    with tempfile.TemporaryDirectory(prefix="arc-gpu-") as folder:
        runs = [run_case(case, name, options, Path(folder)) for name in (options.backend, "cpu")]
        found = difference(runs[0], runs[1])
    agrees = found < TOLERANCE
    print(f"\n{case.name}: {'agrees' if agrees else 'DIFFERS'}, by {found:.1e} of the mean")
    for run in runs:
        phases = ", ".join(f"{name} {seconds:.2f}" for name, seconds in run.timings.items())
        details = run.record["details"]
        print(f"  {run.record['backend']} ({details['hardware']}), {details['steps']} steps")
        print(f"    seconds in arc-rt: {phases}", flush=True)
    return agrees


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/check-gpu",
        description=__doc__,
        epilog="Example: scripts/check-gpu | tee gpu.txt",
    )
    parser.add_argument("--cells", type=int, default=128, help="along a side; default: 128")
    parser.add_argument("--ranks", type=int, default=1, help="MPI ranks; default: 1")
    parser.add_argument(
        "--programs", type=Path, default=BUILD / "bin", help="the folder that holds arc-pipeline"
    )
    parser.add_argument("--backend", choices=("cuda", "cuda-host"), default="cuda")
    options = parser.parse_args()
    if not (options.programs / "arc-pipeline").is_file():
        parser.error(f"{options.programs} holds no arc-pipeline; name the folder that does")

    describe_machine(options.programs)
    print(f"{options.cells} cells a side, {options.ranks} rank(s)", flush=True)
    try:
        failures = sum(not check(case, options) for case in CASES)
    except subprocess.CalledProcessError as error:
        print(f"\nA run ended with exit status {error.returncode}; its message is above.")
        return 2 if error.returncode == 2 else 1
    print(f"\n{len(CASES) - failures} of {len(CASES)} agree to {TOLERANCE:g}.")
    print("Please send all of this back.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
