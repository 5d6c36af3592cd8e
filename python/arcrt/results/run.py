"""A run's folder."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from astropy.table import Table

from ..errors import ArcError, InputError, warn
from . import files
from .grids import Epoch, Grids, LightCone, State

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STAGES = ("ingest", "rt", "reduce")
SomeGrids = TypeVar("SomeGrids", bound=Grids)


def _holds_run(folder: Path) -> bool:
    marks = ["ingest/epoch_*.h5", "rt/history.h5", "rt/state_*.h5", "reduce/history.ecsv"]
    return any(any(folder.glob(mark)) for mark in marks)


def _digests(record: dict[str, Any], group: str, name: str = "") -> list[str]:
    return [file["digest"] for file in record.get(group, ()) if file["path"].endswith(name)]


def _at_redshift(choices: list[SomeGrids], redshift: float, what: str) -> SomeGrids:
    dated = {one.redshift: one for one in choices if one.redshift is not None}
    if not dated:
        raise InputError(f"no {what} of this run has a redshift; choose one by its number")
    nearest = min(dated, key=lambda z: abs(z - redshift))
    if not abs(nearest - redshift) <= 0.002 * (1 + nearest):
        listed = ", ".join(f"{z:.4g}" for z in dated)
        raise InputError(f"there is no {what} at z = {redshift}; choose from {listed}")
    return dated[nearest]


class Run:
    """The results in one folder, of a run that is complete or not. `load` and `run` make it.

    The summary and the history stay as they were when it was made. Grids and the other tables are
    read when they are asked for, and raise `ArcError` if another run has replaced them by then.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._reduce = folder / "reduce"
        self._reduce_record = files.read_json(self._reduce / "stage.json")
        self._rt = self._stage_folder("rt", self._reduce, self._reduce_record)
        self._rt_record = files.read_json(self._rt / "stage.json")
        self._ingest = self._stage_folder("ingest", self._rt, self._rt_record)
        self._summary = files.read_json(self._reduce / "summary.json")
        history = self._reduce / "history.ecsv"
        self._history_text = history.read_text(encoding="utf-8") if history.is_file() else ""
        self._is_reduced = bool(self._history_text) and not self._rt_has_moved_on()

    def _stage_folder(self, name: str, later: Path, record: dict[str, Any]) -> Path:
        """A stage may have taken its input from another run."""
        own, used = self.folder / name, record.get("input_folder")
        return own if own.is_dir() or not used else (later / used).resolve()

    def _rt_has_moved_on(self) -> bool:
        if self._rt_record and self._reduce_record:
            reduced = _digests(self._reduce_record, "inputs", "history.h5")
            return reduced != _digests(self._rt_record, "outputs", "history.h5")
        if self._rt_record or not (self._rt / "history.h5").is_file():
            return False
        with files.opened(self._rt / "history.h5") as file:
            steps = len(file["history/time"]) - 1
        return not self._summary.get("partial") or self._summary.get("steps") != steps

    def _check_same_run(self) -> None:
        now, then = files.read_json(self._rt / "stage.json"), self._rt_record
        same_inputs = _digests(now, "inputs") == _digests(then, "inputs")
        if then and not (same_inputs and now.get("parameters") == then.get("parameters")):
            raise ArcError(
                f"{self.folder}: another run has replaced this one; load the folder again, and "
                "give each run that you want to keep its own output_dir"
            )

    def _require_reduced(self, present: bool, what: str) -> None:
        if not present and not self._history_text:
            raise InputError(
                f"{self.folder} has no {what} yet; finish the run, or call arcrt.reduce for the "
                "part that exists"
            )
        if not present:
            raise InputError(f"{self.folder} has no {what}; see reduce.products and its notes")
        if not self._is_reduced:
            warn(f"{self.folder}: its {what} is older than its rt folder; call arcrt.reduce")

    @property
    def label(self) -> str:
        """The run's name in plots: reduce.label, or the folder's name."""
        return self._summary.get("label") or self.folder.name

    @property
    def complete(self) -> bool:
        """Whether the last output was reached and reduced."""
        return self._is_reduced and bool(self._reduce_record) and not self._summary.get("partial")

    @property
    def summary(self) -> dict[str, Any]:
        """tau_CMB, z_mid, z_end and more. A value that the run does not reach is None."""
        self._require_reduced(bool(self._summary), "summary")
        return self._summary

    @cached_property
    def history(self) -> Table:
        """A row for each time step, with units.

        Until a run is reduced, this lacks the columns that arc-reduce adds, such as tau_CMB.
        """
        if self._is_reduced:
            return Table.read(self._history_text.split("\n"), format="ascii.ecsv")
        if not (self._rt / "history.h5").is_file():
            raise InputError(f"{self.folder} has no history yet, since arc-rt has not begun")
        self._check_same_run()
        return files.stored_history(self._rt / "history.h5")

    @property
    def tables(self) -> list[str]:
        """The names that `table` takes."""
        found = (file.relative_to(self._reduce) for file in self._reduce.rglob("*.ecsv"))
        return sorted(str(file.with_suffix("")) for file in found if file.parts[0][0] != ".")

    def table(self, name: str) -> Table:
        """One of the tables of reduce/, such as "outputs" or "power_spectra", with units."""
        if name == "history":
            return self.history
        self._check_same_run()
        if (names := self.tables) and name not in names:
            raise InputError(f"{self.folder} has no table {name!r}; it has {', '.join(names)}")
        self._require_reduced(name in names, f"table {name!r}")
        return Table.read(self._reduce / f"{name}.ecsv", format="ascii.ecsv")

    @property
    def report(self) -> Path:
        """The path of report.html."""
        self._require_reduced((self._reduce / "report.html").is_file(), "report")
        return self._reduce / "report.html"

    @property
    def states(self) -> list[State]:
        """The outputs written so far, earliest first."""
        self._check_same_run()
        paths = files.numbered(self._rt, "state").values()
        return [State(path, self._check_same_run) for path in paths]

    @property
    def epochs(self) -> list[Epoch]:
        """The ingested snapshots or grids, earliest first."""
        self._check_same_run()
        paths = files.numbered(self._ingest, "epoch").values()
        return [Epoch(path, self._check_same_run) for path in paths]

    def _choose(
        self,
        kind: Callable[[Path, Callable[[], None]], SomeGrids],
        folder: Path,
        what: str,
        index: int | None,
        redshift: float | None,
    ) -> SomeGrids:
        self._check_same_run()
        paths = files.numbered(folder, what)
        if redshift is not None:
            if index is not None:
                raise TypeError(f"give the {what}'s number or its redshift, not both")
            choices = [kind(path, self._check_same_run) for path in paths.values()]
            return _at_redshift(choices, redshift, what)
        if index is not None and not hasattr(index, "__index__"):
            raise TypeError(f"{index!r} is no {what}'s number; for a redshift, write redshift=")
        number = -1 if index is None else int(index)
        if -len(paths) <= number < 0:
            number = list(paths)[number]
        if number not in paths:
            has = f"it has the numbers {list(paths)}" if paths else "it has none yet"
            raise IndexError(f"{folder} has no {what} {number}; {has}")
        return kind(paths[number], self._check_same_run)

    def state(self, index: int | None = None, *, redshift: float | None = None) -> State:
        """The gas at one output, by its number or its redshift. -1, the default, is the last."""
        return self._choose(State, self._rt, "state", index, redshift)

    def epoch(self, index: int | None = None, *, redshift: float | None = None) -> Epoch:
        """The density and halos of one snapshot or grid, chosen as a state is."""
        return self._choose(Epoch, self._ingest, "epoch", index, redshift)

    def light_cone(self, observed: bool = False) -> LightCone:
        """The 21-cm light cone. The observed one has the spin temperature and the velocities."""
        self._check_same_run()
        path = self._reduce / ("light_cone_observed.h5" if observed else "light_cone.h5")
        self._require_reduced(path.is_file(), path.name)
        return LightCone(path, self._check_same_run)

    def plot_history(self, column: str = "x_HI_volume", **style: Any) -> Axes:
        """Draws a column of the history over the observations; see `arcrt.plot_history`."""
        from ..plots import plot_history

        return plot_history(self, column, **style)

    def plot_slice(
        self,
        name: str = "x_HII",
        state: int | None = None,
        *,
        redshift: float | None = None,
        **style: Any,
    ) -> Axes:
        """Draws a slice of a field at one output; see `arcrt.plots.plot_slice`."""
        return self.state(state, redshift=redshift).plot(name, **style)

    def plot_light_cone(self, observed: bool = False, **style: Any) -> Axes:
        """Draws the 21-cm light cone; see `arcrt.plots.plot_light_cone`."""
        return self.light_cone(observed).plot(**style)

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        count = len(files.numbered(self._rt, "state"))
        return f"<Run {self.folder}: {'complete' if self.complete else 'partial'}, {count} states>"


def load(folder: str | os.PathLike[str]) -> Run:
    """Opens the run in `folder`, which was its output_dir. No grid is read until it is used."""
    path = Path(os.path.expanduser(folder)).resolve()
    if path.is_file():
        raise InputError(f"{path}: is a file; give the run's folder, its manifest's output_dir")
    if not path.is_dir():
        raise InputError(f"{path}: there is no such folder; give the run's output_dir")
    if _holds_run(path):
        return Run(path)
    if path.name in STAGES and _holds_run(path.parent):
        return Run(path.parent)
    within = sorted({str(stage.parent) for stage in path.glob("*/rt")})[:5]
    remedy = "try " + " or ".join(within) if within else "give the run's output_dir"
    raise InputError(
        f"{path}: there is no ARC run here (no ingest, rt or reduce results); {remedy}"
    )
