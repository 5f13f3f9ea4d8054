"""otoole's configuration, which holds the defaults that its tables leave out."""

from dataclasses import dataclass, field
from pathlib import Path

import yaml

from esm_xl.data import limits
from esm_xl.importing.places import Line, refuse
from esm_xl.importing.sources.given import as_number
from esm_xl.importing.vocabulary import SET_ALIASES
from esm_xl.text.wording import listing

_LARGEST_BYTES = 1_000_000


@dataclass
class Config:
    path: Path | None = None
    defaults: dict[str, float] = field(default_factory=dict)
    indices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Of every parameter that it declares."""
    long_names: dict[str, str] = field(default_factory=dict)
    """By the short name of a sheet."""
    sets: set[str] = field(default_factory=set)
    results: set[str] = field(default_factory=set)


def find_config(source: Path) -> Path | None:
    """Within a folder of CSV files, or else beside the folder or workbook."""
    for folder in ([source] if source.is_dir() else []) + [source.resolve().parent]:
        found = [path for path in sorted(folder.glob("*.y*ml")) if _is_config(path)]
        if len({path.read_bytes() for path in found}) > 1:
            names = listing([path.name for path in found])
            refuse(None, "osemosys-config", f"{names} could each hold this model's defaults. Name one with --config.")
        if found:
            return found[0]
    return None


def read_config(path: Path) -> Config:
    config = Config(path)
    for name, entry in _load(path).items():
        if isinstance(entry, dict):
            _add(config, str(name), entry, path)
    if not config.indices:
        message = f"{path.name} declares no parameters, so it is no configuration of otoole. Name that with --config."
        refuse(None, "osemosys-config", message)
    return config


def _is_config(path: Path) -> bool:
    if not path.is_file() or path.stat().st_size > _LARGEST_BYTES:
        return False
    content = path.read_bytes()
    return b"YearSplit" in content and b"indices" in content


def _load(path: Path) -> dict[object, object]:
    limits.enforce(path.stat().st_size, _LARGEST_BYTES, f"Bytes in {path.name}", "Name otoole's config.yaml.")
    try:
        loaded = yaml.safe_load(path.read_bytes().decode("utf-8-sig", "replace"))
    except (yaml.YAMLError, RecursionError, ValueError) as cause:
        mark = getattr(cause, "problem_mark", None)
        reason = getattr(cause, "problem", None) or "it cannot be parsed"
        where = Line(path.name, mark.line + 1 if mark else 1)
        refuse(where, "osemosys-config", f"This is not valid YAML: {reason}. Correct it.")
    return loaded if isinstance(loaded, dict) else {}


def _add(config: Config, name: str, entry: dict[object, object], path: Path) -> None:
    if isinstance(short_name := entry.get("short_name"), str):
        config.long_names[short_name] = name
    if entry.get("type") == "set":
        config.sets.add(name)
    elif entry.get("type") == "result":
        config.results.add(name)
    elif entry.get("type") == "param":
        indices, default = entry.get("indices"), as_number(entry.get("default"))
        if not isinstance(indices, list) or not all(isinstance(index, str) for index in indices) or default is None:
            message = f"In {path.name}, {name} needs a list of indices and a number as its default. Correct it."
            refuse(None, "osemosys-config", message)
        config.indices[name] = tuple(set_named(index) for index in indices)
        config.defaults[name] = default


def set_named(index: str) -> str:
    """The set of an index. The second region of a route goes by several names."""
    name = index.strip().upper()
    return "REGION" if name.strip("_.12") in ("REGION", "REGIONR") else SET_ALIASES.get(name, name)
