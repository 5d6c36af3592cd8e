"""The manifests that docs/settings.md offers as starting points."""

import re
import subprocess
from pathlib import Path

import pytest
from conftest import BIN

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "settings.md").read_text()
MANIFESTS = re.findall(r"^```json\n(.*?)^```$", PAGE, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("kind", range(3), ids=["small", "n-body", "seeded"])
def test_each_kind_of_run_has_a_valid_manifest(kind, tmp_path):
    (tmp_path / "output").symlink_to(ROOT / "examples" / "reionization" / "data")
    (tmp_path / "manifest.json").write_text(MANIFESTS[kind])
    command = [BIN / "arc-pipeline", "validate", tmp_path / "manifest.json", "--set=grid.cells=32"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
