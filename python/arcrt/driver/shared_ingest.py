"""Lets one run use the grids that another's ingest made."""

import json
import os
import shutil
from pathlib import Path

from ..errors import InputError


def adopt_ingest(source: Path, target: Path) -> None:
    """Gives the run `target` the ingest of the run `source`, unless it has begun its own.

    The files are hard links where the file system allows, and so take no room. arc-pipeline still
    checks that they fit the manifest. If not it makes new ones, which leaves the source's alone.
    """
    record = source / "ingest" / "stage.json"
    if not record.is_file():
        raise InputError(f"ingest_from: {source} has no complete ingest; name a run that has one")
    folder = target / "ingest"
    if folder.is_dir() and any(folder.iterdir()):
        return
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for output in json.loads(record.read_bytes())["outputs"]:
            file = record.with_name(Path(output["path"]).name)
            try:
                os.link(file, folder / file.name)
            except OSError:
                shutil.copy2(file, folder / file.name)
        shutil.copy2(record, folder / record.name)
    except (OSError, ValueError, KeyError) as error:
        raise InputError(
            f"ingest_from: cannot bring {record.parent} to {folder}: {error}; check both folders"
        ) from None
