"""What each rank reads, as strace sees it from outside: one rank against eight.

With -s, pytest shows the tables.
"""

import json
import os
import re
import shutil
import subprocess
from collections import Counter, namedtuple
from functools import partial

import h5py
import large_inputs as made
import numpy as np
import pytest
from conftest import BIN

RANKS = 8
CALLS = "open,openat,read,pread64,readv,preadv,preadv2,mmap"
Reading = namedtuple("Reading", "bytes opens")

SNAPSHOTS = {
    "hdf5": made.hdf5_snapshot,
    "hdf5-parts": partial(made.hdf5_snapshot, parts=32),
    "hdf5-gzip": partial(made.hdf5_snapshot, compression="gzip"),
    "gadget": made.gadget_snapshot,
    "gadget-parts": partial(made.gadget_snapshot, parts=32),
    "gadget-three": partial(made.gadget_snapshot, parts=3),
    "tipsy": made.tipsy_snapshot,
    "bigfile": made.bigfile_snapshot,
    "hdf5-five": partial(made.hdf5_snapshot, parts=5),
}
CATALOGS = {
    "fof": made.gadget_catalog,
    "fof-parts": partial(made.gadget_catalog, parts=32),
    "columns": made.hdf5_columns,
    "compound": made.hdf5_compound,
    "fits": made.fits_catalog,
    "csv": made.csv_catalog,
    "rockstar-list": made.rockstar_list,
    "rockstar-binary": made.rockstar_binary,
    "c2ray": made.source_list,
}
GRIDS = {
    "npy-zyx.npy": {},
    "npy-xyz.npy": {},
    "raw-xyz.raw": {},
    "hdf5-xyz.h5": {},
    "cubes-zyx.h5": {"chunks": (32, 32, 32), "compression": "gzip"},
    "cubes-xyz.h5": {"chunks": (32, 32, 32)},
    "planes-zyx.h5": {"chunks": (1, 64, 64), "compression": "gzip"},
    "sheets-zyx.h5": {"chunks": (64, 64, 1), "compression": "gzip"},
}


@pytest.fixture(scope="module", autouse=True)
def tools():
    if not shutil.which("strace") or not shutil.which("mpiexec"):
        pytest.skip("needs strace and mpiexec")
    if subprocess.run(["strace", "-o", os.devnull, "true"], check=False).returncode != 0:
        pytest.skip("this system does not let strace watch a program")
    if b"MPI_Init" not in (BIN / "arc-rt").read_bytes():
        pytest.skip("ARC was built without MPI")


def parse_trace(trace, folder):
    """By the first part of a file's name, up to a dot, under `folder`."""
    reading = Reading(Counter(), Counter())
    for line in trace.read_text(errors="replace").splitlines():
        call = re.match(r"(\w+)\((.*)\) += (\w+)(.*)", line)
        if not call:
            continue
        name, arguments, result, rest = call.groups()
        file = re.search(
            f"<{re.escape(str(folder))}/([^>]*)>", rest if "open" in name else arguments
        )
        if not file or "O_DIRECTORY" in arguments:
            continue
        family = re.sub(r"^run\d+/", "", file[1]).split("/")[0].split(".")[0]
        if "open" in name:
            reading.opens[family] += 1
        else:
            reading.bytes[family] += int(arguments.split(", ")[1] if name == "mmap" else result)
    return reading


def traced(folder, ranks, program, *arguments, status=0):
    """Returns each rank's reading. Its results go to the folder runRANKS."""
    logs = folder / "traces"
    shutil.rmtree(logs, ignore_errors=True)
    logs.mkdir()
    # Each rank writes a log for each of its threads.
    watch = f'exec strace -ff --seccomp-bpf -y -s0 -e trace={CALLS} -o "$0/$$" "$@"'
    command = ["sh", "-c", watch, logs, BIN / program, folder / "manifest.json", "--threads=1"]
    command += ["--output-dir", folder / f"run{ranks}", *arguments]
    launcher = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
    environment = {
        "OMP_NUM_THREADS": "1",
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
        "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
        "OMPI_MCA_mpi_yield_when_idle": "1",
        "OMPI_MCA_pml": "ob1",
        **os.environ,
    }
    done = subprocess.run(
        launcher + command, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == status, done.stderr
    by_rank = {}
    for trace in logs.iterdir():
        total = by_rank.setdefault(trace.stem, Reading(Counter(), Counter()))
        for counts, more in zip(total, parse_trace(trace, folder), strict=True):
            counts.update(more)
    assert len(by_rank) == ranks
    return list(by_rank.values())


def compare(folder, families, program, *arguments, status=0):
    """Holds the bytes of each family of files, and of all files, to a third. Returns the opens."""
    (alone,) = traced(folder, 1, program, *arguments, status=status)
    shared = traced(folder, RANKS, program, *arguments, status=status)
    rows = {
        family: [(r.bytes[family], r.opens[family]) for r in (alone, *shared)]
        for family in families
    }
    rows["all"] = [(r.bytes.total(), r.opens.total()) for r in (alone, *shared)]
    print(f"\n{program} {' '.join(arguments)}: MB and opens, of 1 rank and the busiest of {RANKS}")
    table = {family: (row[0], np.max(row[1:], axis=0)) for family, row in rows.items()}
    for family, (one, most) in table.items():
        print(f"{family:16} {one[0] / 1e6:8.2f} {most[0] / 1e6:8.2f} {one[1]:5} {most[1]:5}")
    for family, (one, most) in table.items():
        assert one[0] > 1e6, family
        assert most[0] <= one[0] / 3, family
    return {family: (table[family][0][1], table[family][1][1]) for family in families}


def write_manifest(folder, cells, **keys):
    grid = {"cells": cells, "box_size": f"{made.BOX} cMpc/h"}
    manifest = {"cosmology": made.COSMOLOGY, "grid": grid, **keys}
    (folder / "manifest.json").write_text(json.dumps(manifest))


def datasets(path):
    with h5py.File(path) as file:
        names = []
        file.visit(names.append)
        return {n: file[n][()] for n in names if isinstance(file[n], h5py.Dataset)}


def check_same_epochs(folder, count):
    for index in range(count):
        name = f"ingest/epoch_{index:03}.h5"
        alone = datasets(folder / "run1" / name)
        assert alone["fields/overdensity"].std() > 0
        np.testing.assert_equal(datasets(folder / f"run{RANKS}" / name), alone)


def listed_grids(folder, scale):
    return [
        {
            "path": made.grid(folder / name, scale, **storage),
            "redshift": 15 - index,
            "axis_order": re.search("xyz|zyx", name)[0],
        }
        for index, (name, storage) in enumerate(GRIDS.items())
    ]


def test_snapshots_and_catalogs(tmp_path):
    snapshots = [
        make(tmp_path / name, 15.0 - i) for i, (name, make) in enumerate(SNAPSHOTS.items())
    ]
    catalogs = [
        {"path": make(tmp_path / name, 15.0 - i), "redshift": 15 - i}
        for i, (name, make) in enumerate(CATALOGS.items())
    ]
    write_manifest(
        tmp_path,
        24,
        density={"snapshots": snapshots},
        halos={"catalogs": catalogs, "fine_cells": 2400},
    )
    opens = compare(tmp_path, [*SNAPSHOTS, *CATALOGS], "arc-ingest")
    for family, (one, most) in opens.items():
        assert most <= (one / 3 if family.endswith("-parts") else one), family
    # Three times for its header, once for its digest and once for its particles.
    assert opens["hdf5"][0] <= 5
    check_same_epochs(tmp_path, len(SNAPSHOTS))


def test_density_grids(tmp_path):
    write_manifest(tmp_path, 24, density={"grids": listed_grids(tmp_path, 1)})
    opens = compare(tmp_path, [name.split(".")[0] for name in GRIDS], "arc-ingest")
    assert all(most <= one <= 5 for one, most in opens.values())
    check_same_epochs(tmp_path, len(GRIDS))


def test_start_and_resumption_of_a_run(tmp_path):
    """Epochs with halos, emissivity grids, a table of sources, and then a checkpoint."""
    density = made.grid(tmp_path / "density.npy")
    catalog = made.hdf5_compound(tmp_path / "halos.h5", None)
    points = made.RANDOM.random((15_000, 4)) * [1, 1, 1, 1e46]
    np.savetxt(tmp_path / "points.txt", points, header="x y z rate")
    write_manifest(
        tmp_path,
        made.SIDE,
        density={"grids": [{"path": density, "redshift": z} for z in (15, 12, 8)]},
        halos={"catalogs": [{"path": catalog, "redshift": z} for z in (15, 12, 8)]},
        gas={"helium_mass_fraction": 0},
        sources={
            "spectrum": {"lines": [{"energy": "20 eV", "photon_fraction": 1}]},
            "halos": [{"photons_per_baryon": 1, "lifetime": "10 Myr"}],
            "points": "points.txt",
            "grids": listed_grids(tmp_path, 1e45),
        },
        rt={"transport": "sweep"},
        time={"outputs": [8]},
    )
    ingest = [BIN / "arc-ingest", tmp_path / "manifest.json", "--output-dir", tmp_path / "made"]
    subprocess.run(ingest, check=True, capture_output=True)
    shutil.move(tmp_path / "made" / "ingest", tmp_path / "epochs")
    families = ["epochs", "points", *(name.split(".")[0] for name in GRIDS)]
    options = ["--max-steps=1", f"--ingest-dir={tmp_path / 'epochs'}"]
    # The first start also takes the digests of all tables, whose bytes are shared out as a whole.
    compare(tmp_path, ["epochs"], "arc-rt", *options, status=75)
    compare(tmp_path, families, "arc-rt", *options, "--restart", status=75)
    compare(tmp_path, ["epochs", "points", "checkpoints"], "arc-rt", *options, status=75)
    # Of a grid that it has not reached, a resumed run reads only the header.
    (resumed,) = traced(tmp_path, 1, "arc-rt", "--max-steps=0", options[1], status=75)
    assert resumed.bytes[families[-1]] < 1e5
    alone, shared = (
        datasets(tmp_path / f"run{ranks}/checkpoints/checkpoint_00000002.h5")["state/x_HII"]
        for ranks in (1, RANKS)
    )
    assert alone.std() > 0
    np.testing.assert_allclose(shared, alone, rtol=1e-6)


def test_pipeline_leaves_the_values_of_a_grid_to_its_ranks(tmp_path):
    path = made.grid(tmp_path / "dark.npy", scale=-1)
    write_manifest(
        tmp_path,
        made.SIDE,
        density={"uniform": "cosmic_mean"},
        sources={"grids": [{"path": path, "redshift": 9, "axis_order": "xyz"}]},
        time={"start_redshift": 9, "outputs": [8]},
    )
    command = [BIN / "arc-pipeline", "run", tmp_path / "manifest.json", "--ranks=2", "--threads=1"]
    done = subprocess.run(
        [*command, "--output-dir", tmp_path / "run"], capture_output=True, text=True, check=False
    )
    assert done.returncode == 2
    assert "arc-rt: error" in done.stderr
    assert "dark.npy, cell (x, y, z) = (0, 0, 0)" in done.stderr
