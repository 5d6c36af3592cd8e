"""Checks the arcrt of the Python that runs this, with its commands on PATH.

It needs no test framework, so that it can run where nothing else is installed.
--repaired adds the checks of a wheel that carries its libraries.
"""

import importlib.metadata
import json
import os
import platform
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np

import arcrt

REPAIRED = "--repaired" in sys.argv
PROGRAMS = ["arc-ingest", "arc-rt", "arc-reduce", "arc-pipeline"]
# The tutorial finds the example in this way.
PREFIX = Path(shutil.which("arc-pipeline")).parents[1]
MANIFEST = PREFIX / "share/arc/examples/reionization/manifest.json"
CELLS = 12
SMALL = [MANIFEST, "--set", f"grid.cells={CELLS}"]


def call(*command, **environment):
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        os.chdir(folder.name)
        cls.first = call("arc-pipeline", "run", *SMALL, "--output-dir", "shell")
        assert cls.first.returncode == 0, cls.first.stderr
        cls.history = arcrt.load("shell").history

    def assert_refused(self, done, words):
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertIn(words, done.stderr)

    def test_package_and_commands_come_from_this_environment(self):
        self.assertEqual(PREFIX, Path(sys.prefix))
        self.assertTrue(Path(arcrt.__file__).is_relative_to(PREFIX))
        for name in PROGRAMS:
            printed = call(name, "--version").stdout
            self.assertEqual(printed, f"ARC {importlib.metadata.version('arcrt')}\n")

    def test_shell_reionizes_the_example(self):
        ionized = self.history["x_HII_volume"]
        self.assertLess(ionized[0], 0.1)
        self.assertGreater(ionized[-1], 0.9)
        figures = Path("shell/reduce/report.html").read_text().count("data:image/svg+xml")
        self.assertGreater(figures, 10)

    def test_python_gives_what_the_shell_does(self):
        manifest = json.loads(json.dumps(arcrt.example("reionization")))
        manifest["grid"]["cells"] = CELLS
        run = arcrt.run(manifest, output_dir="python", quiet=True)
        np.testing.assert_array_equal(run.history["x_HII_volume"], self.history["x_HII_volume"])
        self.assertEqual(run.state(-1)["x_HII"].shape, (CELLS,) * 3)

    def test_solver_ionizes_one_atom_for_each_photon(self):
        cells, side, density, rate, seconds = 8, 2e22, 1e-3, 1e50, 1e13
        n_H = np.full((cells,) * 3, density)
        x_HII, temperature = np.zeros_like(n_H), np.full_like(n_H, 1e4)
        solver = arcrt.Solver(cells, side)
        solver.evolve(n_H, x_HII, temperature, [([0.5, 0.5, 0.5], rate)], seconds)
        self.assertAlmostEqual(x_HII.mean() * density * side**3 / (rate * seconds), 1, delta=0.02)

    def test_bad_input_has_status_2(self):
        for name in PROGRAMS[:3]:
            self.assert_refused(call(name, "absent.json"), "absent.json")

    def test_a_signal_leaves_a_checkpoint_and_status_75(self):
        command = ["arc-pipeline", "run", *SMALL, "--output-dir", "stopped"]
        with subprocess.Popen(
            [*command, "--set", "checkpoint.every_steps=1"], stderr=subprocess.DEVNULL
        ) as process:
            while process.poll() is None and not any(Path("stopped/checkpoints").glob("*.h5")):
                time.sleep(0.01)
            process.send_signal(signal.SIGTERM)
        self.assertEqual(process.returncode, 75)
        self.assertEqual(call(*command).returncode, 0)
        np.testing.assert_array_equal(
            arcrt.load("stopped").history["x_HII_volume"], self.history["x_HII_volume"]
        )

    def test_a_closed_pipe_ends_a_command_as_it_ends_the_program(self):
        program = Path(arcrt.__file__).parent / "bin/arc-pipeline"
        statuses = []
        for start in ["arc-pipeline", program]:
            reader, writer = os.pipe()
            os.close(reader)
            statuses.append(subprocess.run([start, "--help"], stdout=writer).returncode)
            os.close(writer)
        self.assertEqual(statuses[0], statuses[1])

    def test_several_ranks_are_refused_before_anything_is_written(self):
        small = [*SMALL, "--output-dir", "ranks"]
        self.assert_refused(call("arc-pipeline", "run", *small, "--ranks", "2"), "without MPI")
        self.assert_refused(call("arc-ingest", *small, OMPI_COMM_WORLD_SIZE="2"), "without MPI")
        self.assertFalse(Path("ranks").exists())

    @unittest.skipUnless(platform.machine() == "x86_64", "other machines have one instruction set")
    def test_the_widest_instruction_set_is_chosen_when_it_runs(self):
        flags = Path("/proc/cpuinfo").read_text().split()
        widest = "avx512" if "avx512vl" in flags else "avx2" if "avx2" in flags else "scalar"
        self.assertIn(widest, Path("shell/rt/stage.json").read_text())
        stage = ["--output-dir", "scalar", "--ingest-dir", "shell", "--max-steps", "1"]
        done = call("arc-rt", *SMALL, *stage, ARC_SIMD="scalar")
        self.assertEqual(done.returncode, 75, done.stderr)
        self.assertIn("scalar", done.stderr)

    @unittest.skipUnless(REPAIRED, "a build from source uses the system's libraries")
    def test_it_carries_its_libraries_and_their_notices(self):
        package = Path(arcrt.__file__).parent
        from_system = set()
        for binary in [package / "bin/arc-rt", *package.glob("_core*.so")]:
            for line in call("ldd", binary).stdout.splitlines():
                if "=>" in line and str(PREFIX) not in line:
                    from_system.add(line.split()[0].split(".so")[0])
        self.assertIn("libc", from_system)
        everywhere = {"libc", "libm", "libdl", "libpthread", "libstdc++", "libgcc_s"}
        self.assertLessEqual(from_system, everywhere)

        files = importlib.metadata.files("arcrt")
        notices = {file.stem for file in files if "licenses" in file.parts}
        libraries = "boost cfitsio cli11 fmt hdf5 highway json kissfft valijson xxhash zlib"
        self.assertLessEqual({*libraries.split(), "libgomp", "nanobind"}, notices)
        copied = {file.name.split("-")[0] for file in files if "arcrt.libs" in file.parts}
        noticed = {"libboost_filesystem", "libfmt", "libgomp", "libhwy", "libkissfft", "libxxhash"}
        self.assertLessEqual(copied, noticed)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], warnings="ignore")
