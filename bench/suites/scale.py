"""Both ends of a bound with k values a variable, beside column generation on HiGHS."""
import itertools
import subprocess
import sys

import numpy as np

import harness

MODELS = {
    "no restriction": ("", "E[Y(1) - Y(0)]"),
    "no defiers": ("assume a: forall j in D, z in Z: D(j) != j implies D(z) != j", "E[Y(2) - Y(0)]"),
    "monotone response": ("assume a: forall a in D, b in D: a >= b implies Y(a) >= Y(b)", "P[Y(3) > Y(1)]"),
}
UNITS = 3000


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


def baseline(model):
    """The script's ends and its run, on the counts that the last plan wrote; nothing if it takes over 5 minutes."""
    try:
        run = harness.timed([sys.executable, harness.ROOT / "bench/column_generation.py", model, harness.SCRATCH / "scale.csv"],
                            env={"OPENBLAS_NUM_THREADS": "1"}, timeout=300)
    except subprocess.TimeoutExpired:
        return None
    return [float(end) for end in run.out.split()], run


def rows(quick):
    for k, model in itertools.product((4, 6) if quick else (4, 6, 7, 8, 10), MODELS):
        run = harness.run_plan(plan(model, k), repeats=3 if k <= 6 else 1)
        # The script lists k^k responses for two of the models, which at ten values do not fit in memory.
        other = baseline(model) if k <= 8 else None
        if other:
            assert np.allclose([run.result("it")["lower"], run.result("it")["upper"]], other[0], atol=1e-6)
        yield k, f"{k ** (2 * k):.1e}", model, run.seconds, run.cpu_seconds, other[1].cpu_seconds if other else "not run"


def run(quick):
    harness.table(["values", "response types", "model", "Bracket (s)", "Bracket (CPU s)", "script (CPU s)"], rows(quick))
