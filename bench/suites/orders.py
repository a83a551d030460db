"""The share helped on distinct values, beside its closed form in NumPy."""
import sys

import numpy as np

import harness

PLAN = """edition 2
data "helped.csv"
randomized treatment D in {0, 1}
outcome Y(D) in real
"""
HELPED = "bound it: P[Y(1) > Y(0)]\n"
MEDIANS = "bound it: Q(0.5)[Y(1)] - Q(0.5)[Y(0)]\n"


def row(size: int, repeats: int) -> list[object]:
    random = np.random.default_rng(1)
    arm = np.arange(size) % 2
    data = harness.SCRATCH / "helped.csv"
    np.savetxt(data, np.column_stack([arm, random.normal(0.3 * arm)]),
               "%.12g", ",", header="D,Y", comments="")
    full, bare, medians = (
        harness.run_plan(harness.write("orders.bracket", PLAN + rest),
                         repeats=repeats)
        for rest in (HELPED, HELPED + "inference { intervals none }\n",
                     MEDIANS))
    script = harness.timed(
        [sys.executable, harness.ROOT / "bench/makarov.py", data], repeats)
    found = full.result("it")
    assert found["sharp"] and np.allclose(
        [found["lower"], found["upper"]], script.json(), rtol=0, atol=1e-8)
    return [f"{size:,}", full.seconds, bare.seconds, script.seconds,
            medians.seconds]


def run(quick: bool) -> None:
    harness.table(
        ["rows", "helped, with its interval (s)", "bounds alone (s)",
         "NumPy (s)", "medians, with interval and figure (s)"],
        (row(size, 1 if quick else 3)
         for size in (10_000, 100_000, 1_000_000)[:2 if quick else 3]))
