"""Reads the settings file, explains what is wrong in it, and writes its template."""

import json
import re
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from sariya.keys import nearest, problem, read_toml
from sariya.overrides.table import EXAMPLES, explain
from sariya.settings import Settings
from sariya_design.errors import InputError


def read_settings(path: Path | None) -> Settings:
    if path is None:
        return Settings()
    try:
        settings = Settings.model_validate(read_toml(path))
    except ValidationError as error:
        raise InputError(f"{path}: {_explain(error.errors()[0])}") from error
    tables = [str(path.parent / name.replace("\\", "/")) for name in settings.forces.tables]
    if tables:
        settings = settings.model_copy(update={"forces": settings.forces.model_copy(update={"tables": tables})})
    if block := settings.drawings.title_block:
        own = settings.drawings.model_copy(update={"title_block": str(path.parent / block.replace("\\", "/"))})
        return settings.model_copy(update={"drawings": own})
    return settings


def _explain(error: Any) -> str:
    key = ".".join(map(str, error["loc"]))
    if error["loc"][:1] == ("override",):
        return explain(error)
    if error["type"] == "model_type":
        return f"{key} is a table: write [{key}] on a line of its own, above its keys."
    if error["type"] != "extra_forbidden":
        return problem(error)
    known = {value.key: f"{value.key} under [{value.table}]" for value in Settings().values()}
    if isinstance(error["input"], dict | list) and len(error["loc"]) == 1:
        known = {name: f"[{name}]" for name in Settings.model_fields} | {"override": "[[override]]"}
    elif isinstance(error["input"], dict):
        known = {name: f"[{name}]" for name in Settings.model_fields}
    return f"{key} is not a setting. " + nearest(error["loc"][-1], known, "`sariya init` lists them all.")


def write_template(path: Path, header: list[str]) -> None:
    """A settings file with every key commented out at its default, so that it stays an assumption."""
    examples = {"name": "My building", "response_reduction": 3.0, "infill": True, "force_coefficient": 1.2}
    examples |= {"pile_capacity_kn": 500.0, "number": "101", "client": "My client", "office": "My office"}
    examples |= {"title_block": "title-block.dxf", "fill_side": "+y", "fill_level_m": 0.0, "ground_level_m": -2.5}
    examples |= {"water_level_m": -1.5}
    lines = [
        "# " + re.sub(r"[\x00-\x1f\x7f]", " ", line)
        for line in ("Settings for Sariya. To give a key, remove the # before it.", *header)
    ]
    table = ""
    for value in Settings().values():
        lines += ["", f"[{value.table}]"] * (value.table != table)
        lines += [f"## {value.description}", f"# {value.key} = {json.dumps(examples.get(value.key, value.value))}"]
        table = value.table
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n" + EXAMPLES)
    except FileExistsError as error:
        raise InputError(f"{path}: it already exists. Edit it, or remove it to start again.") from error
    except OSError as error:
        raise InputError(f"{path}: it cannot be written ({error.strerror}). Run this in another folder.") from error
