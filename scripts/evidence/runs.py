"""Starts ARC on an example and reads what it wrote."""

import csv
import json
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import h5py
import matplotlib
import numpy as np

matplotlib.use("Agg")

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
IMAGES = ROOT / "docs" / "images"
EXAMPLE = "reionization/resolved-halos.json"
NO_REPORT = 'reduce.products={"report":false,"figures":false,"bubbles":false}'

Array = Any
Table = dict[str, Array]


def columns(rows: list[dict[str, str]]) -> Table:
    def convert(values: list[str]) -> Array:
        try:
            return np.array([float(value or "nan") for value in values])
        except ValueError:
            return np.array(values)

    return {name: convert([row[name] for row in rows]) for name in rows[0]}


def read_table(path: Path, delimiter: str = ",") -> Table:
    with path.open(encoding="utf-8") as file:
        lines = (line for line in file if not line.startswith("#"))
        return columns(list(csv.DictReader(lines, delimiter=delimiter)))


def select(table: Table, name: str, value: object) -> Table:
    return {key: values[table[name] == value] for key, values in table.items()}


class Run:
    """A finished run of a manifest under examples/. Unchanged runs are reused unless `restart`."""

    def __init__(
        self,
        manifest: str,
        name: str,
        *settings: str,
        flags: Sequence[str] = (),
        programs: Path = BUILD / "bin",
        parent: Path = BUILD / "evidence",
    ):
        self.folder = parent / name
        command = [programs / "arc-pipeline", "run", ROOT / "examples" / manifest, "--quiet"]
        command += ["--output-dir", str(self.folder), *flags]
        command += [f"--set={setting}" for setting in settings]
        start = time.monotonic()
        subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)
        self.seconds = time.monotonic() - start
        self.history = read_table(self.folder / "reduce" / "history.ecsv", " ")
        self.record = json.loads((self.folder / "rt" / "stage.json").read_text())
        self.timings = self.record["timings"]
        self.states = sorted((self.folder / "rt").glob("state_*.h5"))

    def field(self, output: int, name: str) -> Array:
        with h5py.File(self.states[output]) as file:
            return file["fields"][name][...].astype(float)

    def time(self, output: int) -> float:
        with h5py.File(self.states[output]) as file:
            return round(float(file.attrs["time_Myr"]), 12)

    def history_difference(self, other: "Run") -> float:
        """The largest difference in the mean ionized fraction, at this run's steps."""
        theirs = np.interp(
            self.history["time"], other.history["time"], other.history["x_HII_volume"]
        )
        return float(np.abs(theirs - self.history["x_HII_volume"]).max())


def save(figure: Any, name: str) -> None:
    figure.savefig(IMAGES / f"{name}.png", dpi=80)
