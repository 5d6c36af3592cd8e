"""The programs' actions as functions."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .driver.job import Job, Manifest, Options, PathName, full_path
from .driver.shared_ingest import adopt_ingest
from .driver.values import as_json
from .errors import InputError
from .results.run import Run, load

if TYPE_CHECKING:
    from typing_extensions import Unpack


def run(
    manifest: Manifest, *, ingest_from: Run | PathName | None = None, **options: Unpack[Options]
) -> Run:
    """Runs the three stages, and returns the loaded run.

    The same call again resumes a run that was stopped, and skips what is up to date.

    Parameters
    ----------
    manifest
        A file, or a dict. A dict's paths start from the working directory. It may hold paths,
        tuples, numpy values and astropy Quantities, and arrays in the place of grids and catalogs.
    output_dir
        The run's folder, in place of the manifest's.
    overrides
        Keys to change, as with ``--set``: ``{"grid.cells": 128}``.
    threads, ranks, launcher
        Threads per rank, the number of MPI ranks, and the command that starts the ranks.
    backend
        "auto", "cpu", "cuda" or "cuda-host".
    checkpoint_dir
        Where checkpoints are kept.
    max_wall_time, max_steps
        Stop at a checkpoint after this time (seconds, "2 h", a timedelta or a Quantity), or after
        this many more steps.
    restart
        Discard the run's progress and start again.
    ingest_from
        Another run, whose density and halo grids are used if they fit this manifest.
    quiet
        Show no progress. Warnings still come, as `ArcWarning`.

    Raises
    ------
    InputError
        The manifest, an option or an input file is wrong.
    Stopped
        The run reached one of its limits, or was sent a signal.
    RunError
        Anything else went wrong.
    KeyboardInterrupt
        After Ctrl-C, once the checkpoint is written. A second Ctrl-C does not wait for that.
    """
    source = None
    if ingest_from is not None:
        source = (ingest_from if isinstance(ingest_from, Run) else load(ingest_from)).folder
    job = Job(manifest, options, source)
    folder = job.output_dir()
    if source is not None:
        adopt_ingest(source, folder)
    job.perform("arc-pipeline", "run", folder=folder, keeps_arrays=False)
    return load(folder)


def reduce(manifest: Manifest, **options: Unpack[Options]) -> Run:
    """Makes the tables and the report from what a stopped run has so far, and returns the run.

    It takes `run`'s output_dir, overrides, threads, max_wall_time, restart and quiet.
    """
    job = Job(manifest, options)
    folder = job.output_dir()
    job.perform("arc-reduce", folder=folder)
    return load(folder)


def calibrate(
    manifest: Manifest,
    *,
    tau: float | None = None,
    z_mid: float | None = None,
    cells: int | None = None,
    **options: Unpack[Options],
) -> dict[str, Any]:
    """Returns the manifest, with every photons_per_baryon scaled by one factor to meet a target.

    Parameters
    ----------
    tau, z_mid
        The target: the CMB's optical depth, or the redshift at which half the volume is ionized.
    cells
        Cells per side of the trial runs. By default ARC chooses.
    options
        As for `run`. The overrides are part of the result. The trials stay in
        OUTPUT_DIR/calibration, so the same call resumes.
    """
    if (tau is None) == (z_mid is None):
        raise InputError("give one target, as in tau=0.054 or z_mid=7.7")
    given = {"tau": tau, "z-mid": z_mid, "cells": cells}
    flags = [f"--{name}={as_json(item, name)}" for name, item in given.items() if item is not None]
    job = Job(manifest, options)
    folder = job.output_dir() / "calibration"
    printed = json.loads(job.perform("arc-pipeline", "calibrate", *flags, folder=folder))
    if job.file is not None:
        printed["base_dir"] = str(job.file.parent / Path(printed.get("base_dir", "")).expanduser())
    elif "base_dir" not in {**job.given, **job.overrides}:
        del printed["base_dir"]
    return job.arrays.restored(printed)


def _member_name(key: str, value: Any, index: int) -> str:
    is_simple = not isinstance(value, Mapping | list | tuple) and getattr(value, "ndim", 0) == 0
    word = as_json(value, key) if is_simple else index
    word = re.sub(r"\d+\.\d{12,}", lambda long: f"{float(long[0]):.12g}", str(word))
    return re.sub(r"[^\w.+=-]+", "_", f"{key.rpartition('.')[2]}={word}")[:120]


def scan(
    manifest: Manifest, key: str, values: Iterable[Any], **options: Unpack[Options]
) -> list[Run]:
    """Runs the manifest with each of several values of one key, and returns the runs.

    >>> runs = arcrt.scan(manifest, "sources.galaxies.escape_fraction", [0.05, 0.1, 0.2])

    Each has a folder of its own within output_dir, such as ``escape_fraction=0.05``. They share one
    ingest unless the key changes it. The options are those of `run`.
    """
    if isinstance(values, str):
        raise InputError(f"{key}: give a list of values, as in [{values!r}]")
    folder = Job(manifest, options).output_dir()
    members: dict[str, Any] = {}
    for index, value in enumerate(values):
        name = _member_name(key, value, index)
        members[f"{name}_{index}" if name in members else name] = value
    runs: list[Run] = []
    for name, value in members.items():
        own = options.copy()
        own["output_dir"] = folder / name
        own["overrides"] = {**(options.get("overrides") or {}), key: value}
        if checkpoints := options.get("checkpoint_dir"):
            own["checkpoint_dir"] = full_path(checkpoints) / name
        source = runs[0].folder if runs else folder
        has_ingest = (source / "ingest" / "stage.json").is_file()
        runs.append(run(manifest, ingest_from=source if has_ingest else None, **own))
    return runs


def validate(manifest: Manifest, **options: Unpack[Options]) -> dict[str, Any]:
    """Checks a manifest and its inputs' headers without running it, and raises `InputError`.

    Returns the manifest with its defaults, and the memory and disk that the run needs, under
    "manifest", "ingest_bytes_per_rank", "rt_bytes_per_rank" and "disk_bytes". It takes `run`'s
    output_dir, overrides and ranks.
    """
    job = Job(manifest, options)
    answer = json.loads(job.ask("validate"))
    answer["manifest"] = job.arrays.restored(answer["manifest"])
    return answer


def status(manifest: Manifest, **options: Unpack[Options]) -> dict[str, Any]:
    """How far the manifest's run has come, as ``arc-pipeline status --json`` gives it.

    "state" is "not_started", "running", "stopped", "outdated" or "complete", and "stages" has the
    same for each stage. It takes `run`'s output_dir, overrides and checkpoint_dir.
    """
    return json.loads(Job(manifest, options).ask("status"))
