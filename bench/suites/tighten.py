"""Lee bounds with 27 baseline columns, beside the same plan without them.

BRACKET_JOBCORPS may name a CSV of the Job Corps data (JC, in the R package
causalweight). Without it, simulated data of the same size stand in.
"""
import os
from pathlib import Path

import numpy as np

import harness

COLUMNS = [f"x{k}" for k in range(27)]
MODEL = """randomized treatment D in {0, 1}
selection S(D) in {0, 1}
outcome Y(D) in real
assume monotone: S(1) >= S(0)
bound it: E[Y(1) - Y(0) | S(0) == 1]
"""


def save(*columns: np.ndarray) -> Path:
    path = harness.SCRATCH / "baseline.csv"
    np.savetxt(path, np.column_stack(columns), "%.7g", ",",
               header=",".join(["D", "S", "Y", *COLUMNS]), comments="")
    return path


def job_corps(path: str) -> Path:
    table = np.genfromtxt(path, delimiter=",", names=True)
    employed = table["earny4"] > 0
    return save(table["assignment"], employed,
                np.log(np.where(employed, table["earny4"], 1)),
                *(table[name] for name in table.dtype.names[1:28]))


def simulated(rows: int) -> Path:
    random = np.random.default_rng(1)
    baseline = random.normal(size=(rows, len(COLUMNS)))
    signal = baseline @ random.normal(size=len(COLUMNS)) / 5
    arm = random.random(rows) < 0.6
    employed = random.normal(signal / 2 + 0.2 * arm) > -0.8
    return save(arm, employed, random.normal(signal + 0.1 * arm), baseline)


def row(name: str, data: Path, repeats: int) -> list[object]:
    head = f'edition 2\ndata "{data.name}"'
    tightened = f"{head} {{ tighten by {', '.join(COLUMNS)} }}\n{MODEL}"
    plans = (f"{head}\n{MODEL}",
             tightened + "inference { learner regression }\n", tightened)
    return [name, *(
        harness.run_plan(harness.write("tighten.bracket", plan),
                         repeats=repeats).seconds for plan in plans)]


def run(quick: bool) -> None:
    path = os.environ.get("BRACKET_JOBCORPS")
    rows = [row("Job Corps" if path else "9,240 simulated rows",
                job_corps(path) if path else simulated(9240),
                1 if quick else 3)]
    if not quick:
        rows.append(row("100,000 simulated rows", simulated(100_000), 1))
    harness.table(["data", "without the columns (s)", "regression (s)",
                   "best of both learners (s)"], rows)
