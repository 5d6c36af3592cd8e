"""The examples that were installed with the package."""

import json
from pathlib import Path
from typing import Any

from ._installed import data_folder
from .errors import InputError


def _manifest_files() -> dict[str, Path]:
    files = {}
    for file in (data_folder() / "examples").glob("*/*.json"):
        folder = file.parent.name
        files[folder if file.stem == "manifest" else f"{folder}/{file.stem}"] = file
    return files


def _with_full_paths(value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        return {
            key: item if key == "output_dir" else _with_full_paths(item, folder)
            for key, item in value.items()
        }
    if isinstance(value, list):
        return [_with_full_paths(item, folder) for item in value]
    names_files = isinstance(value, str) and Path(value).suffix and not value.startswith("/")
    return str(folder / value) if names_files and any(folder.glob(value)) else value


def examples() -> list[str]:
    """The names that `example` takes."""
    return sorted(_manifest_files())


def example(name: str = "reionization") -> dict[str, Any]:
    """The manifest of an example, as a dict to change and to run.

    Its inputs are named by their full paths, and its output goes under the working directory.
    """
    file = _manifest_files().get(name)
    if file is None:
        raise InputError(f"there is no example {name!r}; choose from {', '.join(examples())}")
    return _with_full_paths(json.loads(file.read_text(encoding="utf-8")), file.parent)
