"""Runs the jar, and passes on what it says."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

JAR = Path(__file__).with_name("bracket.jar")
NEEDED = "Java 17 or later is needed, on PATH or in JAVA_HOME"


class BracketError(Exception):
    """Bracket's own message. `status` is its exit code: 2 for the plan, 3 for the data."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


class BracketWarning(UserWarning):
    """A warning about the plan or the data, or a result that could not be computed."""


def call(arguments: list[str], keeps_files: bool = True) -> str:
    """Returns the standard output of a command."""
    if any("\0" in argument for argument in arguments):
        raise ValueError("plans, paths and options cannot hold a zero byte")
    home = os.environ.get("JAVA_HOME", "").strip('"')
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        raise BracketError(f"error: {NEEDED}")
    lines = JAR.with_name("java.options").read_text("utf-8").splitlines()
    options = [line for line in lines if line.startswith("-")]
    options += os.environ.get("BRACKET_JAVA_OPTS", "").split()
    done = subprocess.run(
        [java, *options, "-cp", str(JAR), "bracket.cli.PipedArguments"],
        input="".join(argument + "\0" for argument in arguments).encode("utf-8"),
        capture_output=True,
        env=_environment(),
    )
    out, err = (
        stream.decode("utf-8", "replace").replace("\r\n", "\n")
        for stream in (done.stdout, done.stderr)
    )
    if "UnsupportedClassVersionError" in err:
        raise BracketError(f"error: {NEEDED}; {java} is older")
    messages = re.split(r"\n(?=\S)", err.rstrip()) if err.strip() else []
    wrote = [message for message in messages if message.startswith("Wrote ")]
    if not keeps_files:
        messages = [message for message in messages if message not in wrote]
    # With 1, some result failed, and the others may still have been written.
    if done.returncode != 0 and not (done.returncode == 1 and wrote):
        # After a run, the output is only tables; otherwise it has the reasons.
        said = "\n".join(messages if wrote and messages else [out.strip(), *messages]).strip()
        status = done.returncode
        raise BracketError(said or f"error: Java stopped with {status}", status)
    if done.returncode == 1 and not any(message.startswith("error: ") for message in messages):
        messages.append("warning: part of a result could not be computed; the tables say which")
    for message in messages:
        if re.match(r"(.*: )?(warning|error): ", message):
            warnings.warn(message.removeprefix("warning: "), BracketWarning, stacklevel=3)
        else:
            print(message, file=sys.stderr)
    return out


def _environment() -> dict[str, str]:
    """In the C locale, Java cannot open files whose names are not ASCII."""
    variables = dict(os.environ)
    locale = variables.get("LC_ALL") or variables.get("LC_CTYPE") or variables.get("LANG") or "C"
    if locale in ("C", "POSIX"):
        variables["LC_ALL"] = "C.UTF-8"
    return variables
