"""The code of docs/python.md and of the notebook."""

import re
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[3]


@pytest.mark.filterwarnings("ignore::arcrt.ArcWarning")
def test_the_page_runs_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    names = {}
    for block in blocks:
        exec(block, names)
    plt.close("all")
    assert names["tuned"].summary["z_mid"] == pytest.approx(7.7, abs=0.02)
    assert names["x_HII"][8, 16, 24] > 0.99


def test_the_notebook_runs_as_written(tmp_path, monkeypatch):
    notebook = nbformat.read(ROOT / "examples/notebook/first_history.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    checks = """
assert abs(run.summary["tau_CMB"] - 0.054) < 0.001
assert sorted(table["tau_CMB"]) == list(table["tau_CMB"]) and len(set(table["tau_CMB"])) == 3
"""
    notebook.cells.append(nbformat.v4.new_code_cell(checks))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    NotebookClient(notebook, timeout=1200, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert sum("image/png" in data for data in shown) >= 4
    assert any("rt: complete" in data.get("text/html", "") for data in shown)
