"""scripts/check-gpu, with the CUDA source run on the host in place of a GPU."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import BIN

SCRIPT = Path(__file__).parents[2] / "scripts" / "check-gpu"


def check(programs, *flags):
    done = subprocess.run(
        [SCRIPT, "--programs", programs, "--cells", "8", *flags],
        env={**os.environ, "ARC_PYTHON": sys.executable, "CUDA_VISIBLE_DEVICES": ""},
        capture_output=True,
        text=True,
        check=False,
    )
    if "built without the CUDA Toolkit" in done.stderr:
        pytest.skip("this build has no CUDA Toolkit")
    return done


def test_only_the_case_with_a_planted_fault_differs(tmp_path):
    planted = tmp_path / "arc-pipeline"
    planted.write_text(
        "#!/bin/sh\n"
        'case "$*" in *iliev-test3*cuda-host*) set -- "$@" --set=gas.clumping=1.1 ;; esac\n'
        f'exec "{BIN}/arc-pipeline" "$@"\n'
    )
    planted.chmod(0o755)
    (tmp_path / "arc-rt").symlink_to(BIN / "arc-rt")
    done = check(tmp_path, "--backend", "cuda-host")
    assert done.returncode == 1, done.stderr
    assert "a plane wave: DIFFERS" in done.stdout
    assert "3 of 4 agree" in done.stdout
    assert done.stdout.count("chemistry") == 8


def test_without_a_gpu_it_says_why():
    done = check(BIN)
    assert done.returncode == 2
    assert "no GPU can be used" in done.stderr
