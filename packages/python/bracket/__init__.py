"""Sharp bounds, tests and sensitivity analyses from a causal analysis plan.

A plan is the path of a .bracket or .yaml file, or its text. Java 17 or later is needed.
"""

from __future__ import annotations

import json
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import _arguments, _java
from ._arguments import Data, FilePath, Source
from ._java import BracketError, BracketWarning
from ._results import Design, Report, Results, Summary

__all__ = [
    "BracketError", "BracketWarning", "Design", "Report", "Results",
    "check", "register", "run", "simulate", "verify",
]


def run(
    plan: FilePath,
    data: Data | None = None,
    *,
    out: FilePath | None = None,
    export: str | Sequence[str] = (),
    require_registered: bool = False,
    threads: int | None = None,
) -> Results:
    """Solves a plan on its data.

    `data` replaces the plan's data file: a pandas frame, a path, or a dict of either for a plan
    with named samples. Files are kept only in `out`, where `export` may add "tex" and "svg".
    """
    formats = [export] if isinstance(export, str) else list(export)
    if formats and out is None:
        raise ValueError("export needs a folder: give out as well")
    with tempfile.TemporaryDirectory(prefix="bracket") as name:
        scratch = Path(name)
        folder = scratch if out is None else _arguments.path(out)
        flags = _arguments.data(data, scratch) + _arguments.flags(
            out=folder,
            export=["csv", *formats],
            require_registered=require_registered,
            threads=threads,
        )
        text = _java.call(["run", *flags, *_arguments.plan(plan)], keeps_files=out is not None)
        return Results(text, folder)


def check(plan: FilePath) -> str:
    """Raises a plan's errors and warns of its warnings, without data. Returns Bracket's summary."""
    return Summary(_java.call(["check", *_arguments.plan(plan)]).strip())


def verify(plan: FilePath, results: Results | FilePath, data: Data | None = None) -> str:
    """Checks a run's bounds against its plan and data, without a solver. Returns what was checked.

    `results` is what `run` returned, a results.json or its folder, and `data` what `run` was given.
    It is an error if anything is rejected, or if no result can be checked.
    """
    with tempfile.TemporaryDirectory(prefix="bracket") as name:
        scratch = Path(name)
        if isinstance(results, Results):
            file = scratch / "results.json"
            file.write_text(json.dumps(results.json), "utf-8")
        else:
            file = _arguments.path(results)
        flags = _arguments.data(data, scratch)
        return Summary(_java.call(["verify", *flags, *_arguments.plan(plan), str(file)]).strip())


def register(
    plan: FilePath,
    *,
    amend: str | None = None,
    out: FilePath | None = None,
    simulate: bool = False,
) -> str:
    """Freezes a plan's file, and returns its fingerprint.

    The lock goes beside the plan, and the document for a registry to `out`, by default out/NAME.
    `amend` is the reason for a change; `simulate` puts a design analysis into the document.
    """
    if _arguments.is_text(plan):
        raise ValueError("a lock is kept beside its plan: save the plan, and give its path")
    flags = _arguments.flags(
        amend=amend, out=None if out is None else _arguments.path(out), simulate=simulate
    )
    text = _java.call(["register", *flags, *_arguments.plan(plan)])
    return str(re.findall(r"sha256:\w+", text)[0])


def simulate(
    plan: FilePath,
    pilot: Source | None = None,
    *,
    sizes: int | Sequence[int] | None = None,
    mixing: float | Sequence[float] | None = None,
    replications: int | None = None,
    power: float | None = None,
    seed: int | None = None,
    only: str | Sequence[str] | None = None,
    out: FilePath | None = None,
    threads: int | None = None,
) -> Design:
    """Simulates a plan's bounds, coverage and power. What is left out is as the plan says.

    `pilot` is a pandas frame or a path to draw the studies from.
    """
    with tempfile.TemporaryDirectory(prefix="bracket") as name:
        scratch = Path(name)
        folder = scratch if out is None else _arguments.path(out)
        flags = _arguments.flags(
            pilot=None if pilot is None else _arguments.source(pilot, "the pilot", scratch / "0"),
            sizes=sizes,
            mixing=mixing,
            replications=replications,
            power=power,
            seed=seed,
            only=only,
            out=folder,
            threads=threads,
        )
        text = _java.call(["simulate", *flags, *_arguments.plan(plan)], keeps_files=out is not None)
        return Design(text, folder)
