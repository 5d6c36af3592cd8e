"""The report's figures on a machine without gnuplot."""

import json
import shutil
from xml.etree import ElementTree

import pytest
from conftest import lumpy_manifest

import arcrt

LABEL = "_f^2 $x$ <b>&#; é"


@pytest.mark.filterwarnings("ignore::arcrt.ArcWarning")
def test_matplotlib_draws_the_same_figures(lumpy, tmp_path, monkeypatch):
    for stage in ("ingest", "rt"):
        shutil.copytree(lumpy.folder / "run" / stage, tmp_path / "run" / stage)
    has_gnuplot = shutil.which("gnuplot")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "numpy.py").write_text("raise SystemExit('a file of the user was imported')")
    run = arcrt.reduce({**lumpy_manifest(tmp_path, "4e53 /s"), "reduce": {"label": LABEL}})

    figures = {file.name: file for file in (run.folder / "reduce/figures").iterdir()}
    if has_gnuplot:
        assert set(figures) == {file.name for file in (lumpy.reduce / "figures").iterdir()}
    assert "figures are missing" not in json.dumps(run.summary["warnings"]) + run.report.read_text()
    assert run.report.read_text().count("<img ") == len(figures) > 20
    drawn = ElementTree.parse(figures["neutral_fraction.svg"]).getroot()
    texts = {text.strip() for text in drawn.itertext()}
    assert {LABEL, "Mason et al. 2018", "Redshift"} < texts
    assert any("Matplotlib" in text for text in texts)
