"""Tests and intervals as whole processes, and FSST's per-draw program beside HiGHS and cold ojAlgo."""
import itertools
import time

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_matrix

import harness
from suites import scale

DATA = harness.ROOT / "specs/data"
LIPID = f'''data "{DATA}/lipid.csv" {{ counts men }}
instrument Z in {{0, 1}} from assigned
treatment D(Z) in {{0, 1}} from complied
outcome Y(D) in {{0, 1}} from improved
bound it: E[Y(1) - Y(0)] using fsst
'''
TWO_MEDIATORS = f'''data "{DATA}/therapy-two-mediators.csv" {{ counts mothers }}
inference {{ draws 500 }}
randomized treatment D in {{0, 1}} from therapy
mediator G(D) in {{0, 1}} from grandmother
mediator H(D) in 1..5 from relationship
outcome Y(D, G, H) in 1..5 from empowerment
assume monotone: G(1) >= G(0) and H(1) >= H(0)
test it: full_mediation(G, H) using '''


def whole_processes(repeats):
    for name, text in [("Lipid trial, FSST interval, 1,000 draws", LIPID),
                       ("two mediators, Cox-Shi test", TWO_MEDIATORS + "cox_shi"),
                       ("two mediators, FSST, 500 draws", TWO_MEDIATORS + "fsst")]:
        yield name, harness.run_plan(harness.write("inference.bracket", text), repeats=repeats).seconds
    for k in (4, 6, 8):
        plan = scale.plan("no restriction", k, inference="")
        yield f"Cox-Shi interval, {k} values a variable", harness.run_plan(plan, repeats=repeats).seconds


def real_outcomes(rows):
    """Lee bounds on a lognormal outcome, with no interval and with each method's."""
    random = np.random.default_rng(1)
    arm = random.integers(0, 2, rows)
    units = zip(arm, 1 * (random.random(rows) < 0.6 + 0.1 * arm), random.lognormal(size=rows).round(7))
    harness.write("lee.csv", "D,S,Y\n" + "".join(f"{d},{s},{y}\n" for d, s, y in units))
    model = ('data "lee.csv"\nrandomized treatment D in {0, 1}\nselection S(D) in {0, 1}\noutcome Y(D) in real\n'
             "assume a: S(1) >= S(0)\nbound b: E[Y(1) - Y(0) | S(0) == 1] using ")
    return [f"{rows:,}", *(harness.run_plan(harness.write("lee.bracket", model + method)).seconds
                           for method in ("none", "analytic", "subsampling"))]


def designs():
    """Each design's counts by arm and cell, and the cell that each admissible type shows in each arm."""
    lipid = np.array([[158, 14, 0, 0], [52, 12, 23, 78]])
    yield "Lipid trial", lipid, [(2 * a + y[a], 2 * b + y[b]) for a, b, *y in itertools.product((0, 1), repeat=4)]
    counts = np.zeros((2, 50))
    for d, g, h, y, n in np.loadtxt(DATA / "therapy-two-mediators.csv", delimiter=",", skiprows=1, dtype=int):
        counts[d, 25 * g + 5 * (h - 1) + y - 1] = n
    yield "two mediators", counts, [(a, b) for a in range(50) for b in range(50)
                                    if a // 25 <= b // 25 and a // 5 % 5 <= b // 5 % 5 and (a // 5 != b // 5 or a == b)]


def per_draw():
    random = np.random.default_rng(1)
    for name, counts, shown in designs():
        cells = counts.shape[1]
        draws = np.hstack([random.multinomial(arm.sum(), arm / arm.sum(), 1000) / arm.sum() for arm in counts])
        draws = np.c_[draws, np.ones(1000)]
        m = draws.shape[1]
        types = np.zeros((m, len(shown)))
        for j, (first, second) in enumerate(shown):
            types[[first, cells + second, m - 1], j] = 1
        values, vectors = np.linalg.eigh(np.cov(draws.T))
        omega = vectors * np.sqrt(np.maximum(values, 0) + 1e-4 * np.linalg.norm(values)) @ vectors.T
        omega[np.abs(omega) < 1e-12] = 0
        unit = np.abs(omega).max()
        matrix = np.block([[types, omega / unit, -omega.sum(axis=1, keepdims=True) / unit],
                           [np.zeros_like(types), np.eye(m), np.full((m, 1), -2)]])
        cost = np.eye(matrix.shape[1])[-1]
        sides = np.c_[draws - draws.mean(axis=0), np.zeros_like(draws)]
        np.savetxt(harness.SCRATCH / "columns", np.c_[cost, matrix.T])
        np.savetxt(harness.SCRATCH / "sides", sides)

        equal, at_most = csc_matrix(matrix[:m]), csc_matrix(matrix[m:])
        start = time.perf_counter()
        optima = [linprog(cost, A_ub=at_most, b_ub=side[m:], A_eq=equal, b_eq=side[:m], method="highs").fun
                  for side in sides[:100]]
        highs = (time.perf_counter() - start) / len(optima)
        lines = harness.java("RepeatedSolves.java", harness.SCRATCH / "columns", harness.SCRATCH / "sides", m).out
        (warm, optimum), (cold, _) = (map(float, line.split()) for line in lines.splitlines())
        assert abs(optimum - optima[0]) < 1e-6
        yield (name, f"{2 * m} x {matrix.shape[1]}", *(f"{1e6 * each:,.0f}" for each in (warm, cold, highs)),
               f"{highs / warm:,.0f}")


def run(quick):
    harness.table(["whole process", "seconds"], whole_processes(1 if quick else 3))
    harness.table(["rows", "bounds alone (s)", "analytic (s)", "subsampling (s)"],
                  map(real_outcomes, (10_000,) if quick else (10_000, 1_000_000)))
    harness.table(["FSST's program", "size", "Bracket (µs)", "cold ojAlgo (µs)", "HiGHS (µs)", "times HiGHS's rate"],
                  per_draw())
