"""Turns plans, data and options into Bracket's arguments."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Union

if TYPE_CHECKING:
    import pandas

FilePath = Union[str, "os.PathLike[str]"]
Source = Union[FilePath, "pandas.DataFrame"]
Data = Union[Source, Mapping[str, Source]]

# Past any comments, YAML starts with a key and a colon, and the text form never does.
YAML_START = re.compile(r"""(\s*#[^\n]*\n)*\s*(---|%YAML|\{|["']?\w+["']?[ \t]*:)""")


def path(given: FilePath) -> Path:
    return Path(given).expanduser().absolute()


def is_text(given: FilePath) -> bool:
    if not isinstance(given, (str, os.PathLike)):
        raise TypeError(f"a plan is a path or text, not {type(given).__name__}")
    if not isinstance(given, str):
        return False
    named_as_plan = given.lower().endswith((".bracket", ".yaml", ".yml"))
    return "\n" in given or (
        " " in given and not named_as_plan and not os.path.exists(os.path.expanduser(given))
    )


def plan(given: FilePath) -> list[str]:
    """The last arguments. Text stands for a file in the working folder, and finds data there."""
    if not is_text(given):
        return ["--", os.path.expanduser(given)]
    ending = "yaml" if YAML_START.match(str(given)) else "bracket"
    return [f"--plan-text={given}", "--", f"plan-text.{ending}"]


def flags(**options: object) -> list[str]:
    arguments = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            arguments.append(flag)
        elif isinstance(value, Iterable) and not isinstance(value, str):
            arguments.append(f"{flag}={','.join(map(str, value))}")
        elif value is not None and value is not False:
            arguments.append(f"{flag}={value}")
    return arguments


def source(given: Source, name: str, stem: Path) -> Path:
    """A file's own path, or that of a frame's copy, which messages call by `name`."""
    if isinstance(given, (str, os.PathLike)):
        return path(given)
    if "pandas" not in sys.modules or not isinstance(given, sys.modules["pandas"].DataFrame):
        kind = f"{type(given).__module__}.{type(given).__name__}"
        raise TypeError(f"{name} must be a pandas DataFrame or a path, not {kind}")
    from . import _frames

    file = stem.with_suffix(".bracket-frame")
    _frames.write(given, name, file)
    return file


def data(given: Data | None, scratch: Path) -> list[str]:
    if given is None:
        return []
    if not isinstance(given, Mapping):
        return ["--data", str(source(given, "the data", scratch / "0"))]
    if not given or not all(isinstance(name, str) and name and "=" not in name for name in given):
        raise ValueError("a dict of data needs the plan's names of its samples as keys")
    arguments = []
    for place, (name, sample) in enumerate(given.items()):
        file = source(sample, f"the sample '{name}'", scratch / str(place))
        arguments += ["--data", f"{name}={file}"]
    return arguments
