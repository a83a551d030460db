"""What the benchmark suites share: running and timing whole processes, and printing tables."""
import json
import os
import resource
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
JAR = ROOT / "target/launcher/bracket.jar"
_scratch = tempfile.TemporaryDirectory(prefix="bracket-bench-")
SCRATCH = Path(_scratch.name)


@dataclass
class Timed:
    seconds: float
    cpu_seconds: float
    out: str

    def json(self):
        return json.loads(self.out)

    def result(self, name, scenario="baseline"):
        return next(r for r in self.json()["results"] if (r["name"], r["scenario"]) == (name, scenario))


def timed(command, repeats=1, env=None, timeout=None):
    """The median wall and CPU time of a whole process, which must succeed."""
    walls, cpus = [], []
    for _ in range(repeats):
        before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        done = subprocess.run([str(word) for word in command], capture_output=True, encoding="utf-8",
                              env={**os.environ, **(env or {})}, timeout=timeout)
        walls.append(time.perf_counter() - start)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        cpus.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
        if done.returncode:
            raise RuntimeError(f"{command} exited with {done.returncode}: {done.stderr[-2000:]}")
    return Timed(statistics.median(walls), statistics.median(cpus), done.stdout)


def bracket(*arguments, repeats=1, heap="2g", timeout=None):
    return timed([ROOT / "bracket", *arguments], repeats, {"BRACKET_JAVA_OPTS": f"-Xmx{heap}"}, timeout)


def run_plan(plan, *flags, **options):
    """Runs a plan's file, report included."""
    return bracket("run", plan, "--json", "--out", SCRATCH / "out", *flags, **options)


def java(source, *arguments):
    """Runs one of bench/java's programs against the built jar."""
    return timed(["java", "-Xmx2g", "-cp", JAR, ROOT / "bench/java" / source, *arguments])


def write(name, text):
    path = SCRATCH / name
    path.write_text(text, encoding="utf-8")
    return path


def table(header, rows):
    """Prints a Markdown table, each row as soon as it is known."""
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row) + " |", flush=True)
    print()
