"""Both ends of a bound with k values a variable, beside HiGHS on the program with every type listed."""
import itertools
import subprocess
import time

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_matrix

import harness

MODELS = {
    "no restriction": ("", "E[Y(1) - Y(0)]"),
    "no defiers": ("assume a: forall j in D, z in Z: D(j) != j implies D(z) != j", "E[Y(2) - Y(0)]"),
    "monotone response": ("assume a: forall a in D, b in D: a >= b implies Y(a) >= Y(b)", "P[Y(3) > Y(1)]"),
}
UNITS = 3000
MOST_LISTED = 500_000


def simulated(model, k):
    """Counts by arm, treatment and outcome, from the same simulated units in every arm."""
    random = np.random.default_rng(k)
    own = random.random((UNITS, k)) < 0.5
    if model == "no defiers":
        fallback = random.integers(k, size=(UNITS, 1))
        np.put_along_axis(own, fallback, True, axis=1)
    else:
        fallback = random.integers(k, size=(UNITS, k))
    taken = np.where(own, np.arange(k), fallback)
    outcomes = random.integers(k, size=(UNITS, k))
    if model == "monotone response":
        outcomes.sort(axis=1)
    counts = np.zeros((k, k, k), dtype=int)
    for z in range(k):
        np.add.at(counts[z], (taken[:, z], outcomes[np.arange(UNITS), taken[:, z]]), 1)
    return counts


def plan(model, k, inference="inference { intervals none }"):
    rows = "".join(f"{z},{d},{y},{n}\n" for (z, d, y), n in np.ndenumerate(simulated(model, k)))
    harness.write("scale.csv", "Z,D,Y,n\n" + rows)
    assumption, target = MODELS[model]
    return harness.write("scale.bracket", f'data "scale.csv" {{ counts n }}\n{inference}\n'
                         f"instrument Z in 0..{k - 1}\ntreatment D(Z) in 0..{k - 1}\noutcome Y(D) in 0..{k - 1}\n"
                         f"{assumption}\nbound it: {target}\n")


def listed(model, k):
    """HiGHS's ends and its seconds for the two solves alone; nothing if the types are too many."""
    if k > 6:
        return None
    ds = ys = np.array(list(itertools.product(range(k), repeat=k)))
    if model == "no defiers":
        ds = ds[(np.take_along_axis(ds, ds, axis=1) == ds).all(axis=1)]
    if model == "monotone response":
        ys = ys[(np.diff(ys, axis=1) >= 0).all(axis=1)]
    if len(ds) * len(ys) > MOST_LISTED:
        return None
    d, y = np.repeat(ds, len(ys), axis=0), np.tile(ys, (len(ds), 1))
    cells = (np.arange(k) * k + d) * k + np.take_along_axis(y, d, axis=1)
    matrix = csc_matrix((np.ones(cells.size), cells.ravel(), np.arange(0, cells.size + 1, k)), shape=(k**3, len(d)))
    cost = {"no restriction": y[:, 1] - y[:, 0], "no defiers": y[:, 2] - y[:, 0],
            "monotone response": 1 * (y[:, 3] > y[:, 1])}[model]
    shares = simulated(model, k).ravel() / UNITS
    start = time.perf_counter()
    ends = [sign * linprog(sign * cost, A_eq=matrix, b_eq=shares, method="highs").fun for sign in (1, -1)]
    return ends, time.perf_counter() - start


def rows(quick):
    for k, model in itertools.product(range(4, 7 if quick else 9), MODELS):
        baseline = listed(model, k) if k == 4 or not quick else None
        try:
            run = harness.run_plan(plan(model, k), repeats=3 if k <= 6 else 1, timeout=300)
        except subprocess.TimeoutExpired:
            yield k, f"{k ** (2 * k):.1e}", model, "over 300", "too many types"
            continue
        if baseline:
            assert np.allclose([run.result("it")["lower"], run.result("it")["upper"]], baseline[0], atol=1e-6)
        yield k, f"{k ** (2 * k):.1e}", model, run.seconds, baseline[1] if baseline else "too many types"


def run(quick):
    harness.table(["values", "response types", "model", "Bracket (s)", "HiGHS, listed (s)"], rows(quick))
