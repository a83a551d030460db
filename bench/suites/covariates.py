"""Many covariate cells, beside a script that gives HiGHS the whole program.

BRACKET_JOBCORPS may name a CSV of the Job Corps data (JC, in the R package
causalweight). Without it, simulated data of the same size stand in.
"""
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import harness

ROWS = 9240
LEE_CELLS = 50
INSTRUMENT_CELLS = 500
UNITS_IN_A_CELL = 100
LEE = f"""covariate G in 0..{LEE_CELLS - 1}
randomized treatment D in {{0, 1}}
selection S(D) in {{0, 1}}
outcome Y(D) in real
bound it: E[Y(1) - Y(0) | S(0) == 1 and S(1) == 1]
"""
RISING = "assume monotone: S(1) >= S(0)\n"
EITHER = "assume monotone: either(S(1) >= S(0), S(1) <= S(0)) by G\n"
INSTRUMENT = f"""covariate G in 0..{INSTRUMENT_CELLS - 1}
instrument Z in {{0, 1}}
treatment D(Z) in {{0, 1}}
outcome Y(D) in {{0, 1}}
bound it: E[Y(1) - Y(0)]
"""


def save(name: str, header: str, *columns: np.ndarray) -> Path:
    path = harness.SCRATCH / name
    np.savetxt(path, np.column_stack(columns), "%.12g", ",",
               header=header, comments="")
    return path


def job_corps(path: str) -> Path:
    """Cells of equal size, in order of sex, age, schooling and earnings."""
    table = np.genfromtxt(path, delimiter=",", names=True)
    order = np.lexsort(
        [table[name] for name in ("mwearn", "educ", "age", "female")])
    cell = np.argsort(order) * LEE_CELLS // len(table)
    employed = table["earny4"] > 0
    wage = np.log(np.where(employed, table["earny4"], 1))
    return save("lee.csv", "G,D,S,Y",
                cell, table["assignment"], employed, wage)


def simulated_wages() -> Path:
    random = np.random.default_rng(1)
    cell = np.arange(ROWS) % LEE_CELLS
    level = cell / LEE_CELLS
    arm = random.random(ROWS) < 0.6
    employed = random.random(ROWS) < 0.75 + 0.1 * level + 0.03 * arm
    wage = random.normal(4.8 + 0.5 * level + 0.1 * arm)
    return save("lee.csv", "G,D,S,Y", cell, arm, employed, wage * employed)


def simulated_instrument(is_exact: bool) -> Path:
    """If exact, both arms show the same units, so every cell fits."""
    random = np.random.default_rng(2)
    cell = np.repeat(np.arange(INSTRUMENT_CELLS), UNITS_IN_A_CELL)
    arm = np.arange(len(cell)) % 2
    unit = np.arange(len(cell)) // (2 if is_exact else 1)
    reluctance, luck = random.random((2, len(cell)))[:, unit]
    level = cell / INSTRUMENT_CELLS
    taken = reluctance < 0.1 + 0.2 * level + 0.5 * arm
    outcome = luck < 0.2 + 0.2 * level + 0.2 * taken + 0.2 * reluctance
    return save("instrument.csv", "G,Z,D,Y", cell, arm, taken, outcome)


def row(label: str, model: str, baseline: str, data: Path, goal: int,
        repeats: int) -> list[object]:
    """Both must find the same bounds, or both that the data refute them."""
    head = f'edition 2\ndata "{data.name}"\n'
    bare, full = (
        harness.run_plan(
            harness.write("covariates.bracket", head + inference + model),
            repeats=repeats)
        for inference in ("inference { intervals none }\n", ""))
    script = harness.ROOT / "bench/whole_program.py"
    highs = harness.timed([sys.executable, script, baseline, data], repeats)
    ends = highs.json()["ends"]
    for found in (bare.result("it"), full.result("it")):
        assert found["status"] == ("ok" if ends else "refuted"), found
        assert not ends or np.allclose(
            [found["lower"], found["upper"]], ends, rtol=0, atol=1e-6), found
    assert full.result("it")["interval"]["lower"] is not None
    bounds = f"[{ends[0]:.4f}, {ends[1]:.4f}]" if ends else "refuted"
    return [label, bounds, full.seconds, goal, bare.seconds, highs.seconds,
            highs.json()["seconds"]]


def rows(repeats: int) -> Iterator[list[object]]:
    path = os.environ.get("BRACKET_JOBCORPS")
    wages = job_corps(path) if path else simulated_wages()
    lee = f"Lee, {'Job Corps' if path else 'simulated'}, {LEE_CELLS} cells"
    yield row(f"{lee}, one direction", LEE + RISING, "rising", wages, 2,
              repeats)
    yield row(f"{lee}, direction by cell", LEE + EITHER, "either", wages, 2,
              repeats)
    instrument = f"instrument, {INSTRUMENT_CELLS} cells"
    no_defiers = INSTRUMENT + "assume no_defiers: D(1) >= D(0)\n"
    yield row(f"{instrument}, all fit", no_defiers, "instrument",
              simulated_instrument(True), 5, repeats)
    yield row(f"{instrument}, sampled", no_defiers, "instrument",
              simulated_instrument(False), 5, repeats)


def run(quick: bool) -> None:
    harness.table(
        ["model", "bounds", "with intervals (s)", "goal (s)",
         "bounds alone (s)", "HiGHS script (s)", "its solves (s)"],
        rows(1 if quick else 3))
