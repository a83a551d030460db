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


def counted(statements, counts, inference="inference { intervals none }"):
    """A plan on a table of counts by Z, D and Y."""
    arms, treatments, outcomes = counts.shape
    harness.write("scale.csv", "Z,D,Y,n\n" + "".join(f"{z},{d},{y},{n}\n" for (z, d, y), n in np.ndenumerate(counts)))
    return harness.write("scale.bracket", f'data "scale.csv" {{ counts n }}\n{inference}\n'
                         f"instrument Z in 0..{arms - 1}\ntreatment D(Z) in 0..{treatments - 1}\n"
                         f"outcome Y(D) in 0..{outcomes - 1}\n{statements}\n")


def plan(model, k, inference="inference { intervals none }"):
    assumption, target = MODELS[model]
    return counted(f"{assumption}\nbound it: {target}", simulated(model, k), inference)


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
        run = harness.run_plan(plan(model, k), repeats=5 if k <= 8 else 1)
        # The script lists k^k responses for two of the models, which at ten values do not fit in memory.
        other = baseline(model) if k <= 8 else None
        if other:
            assert np.allclose([run.result("it")["lower"], run.result("it")["upper"]], other[0], atol=1e-6)
        yield k, f"{k ** (2 * k):.1e}", model, run.seconds, run.cpu_seconds, other[1].cpu_seconds if other else "not run"


def at_random(arms, treatments, outcomes, units, monotone=False):
    """Counts from units whose responses are all independent, but for sorting."""
    random = np.random.default_rng(1)
    taken, values = random.integers(treatments, size=(units, arms)), random.integers(outcomes, size=(units, treatments))
    values = np.sort(values) if monotone else values
    counts = np.zeros((arms, treatments, outcomes), dtype=int)
    for z in range(arms):
        np.add.at(counts[z], (taken[:, z], values[np.arange(units), taken[:, z]]), 1)
    return counts


def mediated(edition):
    """An outcome in five bins that rises with the treatment and with a mediator, for all but 5%."""
    random = np.random.default_rng(1)
    d = random.integers(2, size=UNITS)
    m = np.clip(np.round(random.normal(1.6 + 0.7 * d, 1.2)), 0, 4).astype(int)
    y = np.clip(30 + 4 * d + 5 * m + random.normal(0, 14, UNITS), 0, 100)
    harness.write("scale.csv", "D,M,Y\n" + "".join(f"{a},{b},{c:.2f}\n" for a, b, c in zip(d, m, y)))
    return harness.write("scale.bracket", f'edition {edition}\ndata "scale.csv"\ninference {{ intervals none }}\n'
                         "randomized treatment D in {0, 1}\nmediator M(D) in 0..4\noutcome Y(D, M) in [0, 100] bins 5\n"
                         "assume a: forall d in D, e in D, m in M, n in M: d >= e and m >= n implies Y(d, m) >= Y(e, n)\n"
                         "relax a by 0.05\nbound it: E[Y(1, M(0)) - Y(0, M(0))]\n")


def harder(quick):
    k = 6 if quick else 10
    effect = "bound it: E[Y(1) - Y(0)]"
    plans = {
        "a relaxed order of ten outcomes' bins (edition 1)": lambda: mediated(1),
        "the same of their exact values (edition 2)": lambda: mediated(2),
        f"{k} values, every count equal": lambda: counted(effect, np.ones((k, k, k), dtype=int)),
        f"{k} values, monotone response, thin cells":
            lambda: counted(f"{MODELS['monotone response'][0]}\n{effect}", at_random(k, k, k, 20_000, True)),
        f"{k} values, no defiers relaxed by 0.05":
            lambda: counted(f"{MODELS['no defiers'][0]}\nrelax a by 0.05\n{effect}", simulated("no defiers", k)),
        f"{k} values, a ratio": lambda: counted("bound it: E[Y(1)] / E[Y(0)]", simulated("no restriction", k)),
        f"2 arms, {1000 * k:,} cells": lambda: counted(effect, at_random(2, 2 * k, 250, 15_000 * k)),
        f"3 arms, {450 * k:,} cells": lambda: counted(effect, at_random(3, k, 150, 4_500 * k)),
    }
    for name, make in plans.items():
        run = harness.run_plan(make())
        yield name, run.seconds, run.cpu_seconds, "yes" if run.result("it")["sharp"] else "no"


def run(quick):
    harness.table(["values", "response types", "model", "Bracket (s)", "Bracket (CPU s)", "script (CPU s)"], rows(quick))
    harness.table(["model", "seconds", "CPU seconds", "sharp"], harder(quick))
