"""Writes the tables of keys in docs/manifest.md from the schemas.

python3 scripts/manifest_reference.py           rewrite them
python3 scripts/manifest_reference.py --check   fail if they are out of date
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "manifest.md"
MARK = "<!-- The rest is written by scripts/manifest_reference.py from schemas/. -->\n"
TOP = "manifest.schema.json"
TYPE_NAMES = {"array": "list", "boolean": "true, false", "string": "text"}


def load(file: str) -> Any:
    return json.loads((ROOT / "schemas" / file).read_text(encoding="utf-8"))


def resolved(node: Any, file: str) -> Any:
    """Replaces every $ref with its target. Keywords beside a $ref win."""
    if isinstance(node, list):
        return [resolved(item, file) for item in node]
    if not isinstance(node, dict):
        return node
    own = {key: resolved(value, file) for key, value in node.items() if key != "$ref"}
    if "$ref" not in node:
        return own
    other, pointer = node["$ref"].split("#")
    target = load(other or file)
    for part in pointer.split("/")[1:]:
        target = target[part]
    return resolved(target, other or file) | own


def forms(schema: Schema) -> list[Schema]:
    branches = schema.get("anyOf", []) + schema.get("oneOf", [])
    return [form for form in branches if {"type", "enum", "const"} & form.keys()] or [schema]


def members(schema: Schema) -> Schema:
    """The keys of an object, or of the objects in a list."""
    found = dict(schema.get("properties", {}))
    for form in forms(schema):
        found |= form.get("properties", {})
        if isinstance(form.get("items"), dict):
            found |= members(form["items"])
    return found


def accepted(form: Schema) -> str:
    if "enum" in form or "const" in form:
        return ", ".join(f"`{value}`" for value in form.get("enum", [form.get("const")]))
    types = form["type"] if isinstance(form["type"], list) else [form["type"]]
    names = TYPE_NAMES | ({"string": "quantity"} if "x-dimension" in form else {})
    signs = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
    bounds = [f"{sign} {form[key]:g}" for key, sign in signs.items() if key in form]
    return " or ".join(str(names.get(name, name)) for name in types) + (
        " " + ", ".join(bounds) if bounds else ""
    )


def default_of(schema: Schema) -> str:
    value = schema.get("default", schema.get("x-default"))
    if value == {}:
        return "its keys' defaults"
    return value if "default" not in schema and isinstance(value, str) else f"`{json.dumps(value)}`"


def rows(key: str, schema: Schema) -> Iterator[str]:
    has_default = "default" in schema or "x-default" in schema
    if not (schema.get("description") and "x-unit" in schema and has_default):
        raise SystemExit(f"schemas: {key} needs a description, an x-unit and a default")
    value = " or ".join(dict.fromkeys(accepted(form) for form in forms(schema)))
    unit = "" if schema["x-unit"] == "none" else schema["x-unit"]
    cells = [f"`{key}`", value, unit, default_of(schema), schema["description"]]
    yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
    if schema.get("x-default") != "sources.spectrum":
        for name, member in members(schema).items():
            yield from rows(f"{key}.{name}", member)


def reference() -> str:
    top = resolved(load(TOP)["properties"], TOP)
    sections = {"Top level": [key for key in top if not members(top[key])]}
    sections |= {f"`{key}`": [key] for key in top if members(top[key])}
    lines = []
    for title, keys in sections.items():
        lines += ["", f"### {title}", "", "| key | value | unit | default | meaning |"]
        lines += ["|---|---|---|---|---|", *(row for key in keys for row in rows(key, top[key]))]
    return "\n".join(lines) + "\n"


def main() -> None:
    present = PAGE.read_text(encoding="utf-8")
    page = present.split(MARK)[0] + MARK + reference()
    if "--check" not in sys.argv:
        PAGE.write_text(page, encoding="utf-8")
    elif page != present:
        raise SystemExit("docs/manifest.md is out of date; run scripts/manifest_reference.py")


if __name__ == "__main__":
    main()
