"""Builds the wheel from a checkout, for pip (PEP 517). Maven does the work."""

from __future__ import annotations

import re
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


class UnsupportedOperation(Exception):
    """Tells a front end to build the wheel directly."""


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("bracket: building needs a JDK (17 or later) and Maven, as mvn on PATH")
    command = [maven, "-B", "-q", "-P!checks", "-Dmaven.test.skip=true", "package"]
    if subprocess.run(command, cwd=ROOT).returncode:
        raise SystemExit("bracket: Maven could not build the jar")
    version = re.findall(r"(?m)^Version: (.*)", (HERE / "METADATA").read_text("utf-8"))[0]
    name = f"bracket-{version}-py3-none-any.whl"
    shutil.copy(ROOT / "cli" / "target" / name, wheel_directory)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("bracket's source is its whole repository; build the wheel")
