"""Sign tests: critical values beside SciPy's, and size and power on simulated data."""
import math
import sys

import numpy as np
from scipy import integrate, optimize
from scipy.stats import norm

import harness

NORMAL = [(0, 0, 0), (0, 0, 2), (0, 0, 6), (0, 2, -2), (0, 3, -3), (0.5, 0, 6), (0.5, 2, -2),
          (-0.9, 0, 0), (-0.9, 0, 6), (-0.9, 2, -2), (-0.99, 0, 0)]
DESIGNS = [
    ("independent", 0.35, "two subgroups' effects"),
    ("weighted", 0.35, "the same, with weights"),
    ("clusters100", 0.5, "the same, in 100 clusters"),
    ("ignored", 0.5, "the same, with `cluster` left out (invalid)"),
    ("clusters20", 1.0, "the same, in 20 clusters (warned of)"),
    ("correlated", 0.12, "two means, correlation -0.95, both zero under the null"),
    ("trimmed", 0.12, "the same, by a trimmed bootstrap of 200 draws"),
    ("bound", 0.18, "the compliers' effect, as a bound"),
]
NUMPY_BOOTSTRAP = """
import sys, numpy as np
c, z, y, x = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1).T
c, z, rng = c.astype(int), z == 1, np.random.default_rng(1)
def estimates(w):
    return np.array([np.average(v[z], weights=w[z]) - np.average(v[~z], weights=w[~z]) for v in (y, x)])
g = c.max() + 1
d = np.array([estimates(np.bincount(rng.integers(g, size=g), minlength=g)[c]) for _ in range(10000)])
d -= estimates(np.ones(len(c)))
d[np.argsort(np.linalg.norm(d / d.std(axis=0), axis=1))[-100:]] = 0
print(np.corrcoef(d.T)[0, 1])
"""


def rejection(c, rho, first, second):
    """The probability of opposite signs with both beyond c, by conditioning on the first."""
    s = math.sqrt(1 - rho * rho)

    def corner(a, b):
        return integrate.quad(lambda x: norm.pdf(x) * norm.cdf((-c - b - rho * x) / s), c - a, 12)[0]

    return corner(first, second) + corner(-first, -second)


def critical_value(rho):
    def size(c):
        peak = optimize.minimize_scalar(lambda m: -rejection(c, rho, 0, m), bounds=(0, 4), method="bounded")
        return max(-peak.fun, norm.sf(c))

    return optimize.brentq(lambda c: size(c) - 0.05, 1.6, 2, xtol=1e-9)


def percent(count, replications):
    return f"{100 * int(count) / replications:.1f}"


def critical_values():
    rhos = [0.5, 0, -0.6, -0.75, -0.8, -0.9, -0.99]
    plan = "estimate a: 2 se 1\nestimate b: -2 se 1\n" + "".join(
        f"test t{i}: same_sign(a, b, correlation: {rho})\n" for i, rho in enumerate(rhos))
    ran = harness.run_plan(harness.write("critical.bracket", plan))
    exact = {rho: critical_value(rho) for rho in rhos}
    print("Critical values at 5%.\n")
    harness.table(["correlation", "Bracket", "SciPy"], (
        [str(rho), f"{ran.result(f't{i}')['critical_value']:.7f}", f"{exact[rho]:.7f}"] for i, rho in enumerate(rhos)))
    return exact


def normal_model(replications, critical):
    lines = harness.java("SignSimulation.java", "normal", replications,
                         *(",".join(map(str, cell)) for cell in NORMAL)).out.splitlines()
    print(f"Percent rejected at 5%, of {replications:,} simulated pairs of normal t-statistics. "
          "`similar` applies only at zero correlation.\n")
    rows = []
    for (rho, a, b), line in zip(NORMAL, lines):
        recommended, bonferroni, heuristic, similar = (percent(n, replications) for n in line.split())
        rows.append([str(rho), f"({a}, {b})", "true" if a * b >= 0 else "false", recommended,
                     f"{100 * rejection(critical[rho], rho, a, b):.1f}", bonferroni, heuristic,
                     similar if rho == 0 else ""])
    harness.table(["correlation", "means", "null", "recommended", "exactly, by SciPy", "`bonferroni`",
                   "`heuristic_bootstrap`", "`similar`"], rows)


def from_data(replications):
    cells = [f"{name},{value}" for name, effect, _ in DESIGNS for value in (0, effect)]
    counts = [line.split() for line in harness.java("SignSimulation.java", "data", replications, *cells).out.splitlines()]
    print(f"Percent rejected at 5% by whole plans, on {replications:,} simulated samples of 400 units "
          f"(a size of 5 has a simulation error of {100 * math.sqrt(0.05 * 0.95 / replications):.1f}).\n")
    harness.table(["estimates", "size", "effect", "power", "tests with no answer"], (
        [words, percent(null[0], replications), str(effect), percent(other[0], replications), int(null[1]) + int(other[1])]
        for (_, effect, words), null, other in zip(DESIGNS, counts[::2], counts[1::2])))


def bootstrap_speed():
    rng = np.random.default_rng(1)
    cluster = np.arange(9300) // 100
    y = rng.normal(size=93)[cluster] + rng.normal(size=9300)
    x = rng.normal(size=93)[cluster] + 0.5 * y
    data = harness.write("zones.csv", "c,z,y,x\n" + "".join(f"{c},{c % 2},{a:.6f},{b:.6f}\n" for c, a, b in zip(cluster, y, x)))
    plan = harness.write("zones.bracket", """data "zones.csv" { cluster c }
estimate a: mean(y | z == 1) - mean(y | z == 0)
estimate b: mean(x | z == 1) - mean(x | z == 0)
test t: same_sign(a, b, correlation: trimmed_bootstrap)
inference { draws 10000 }
""")
    ours = harness.run_plan(plan, repeats=3)
    theirs = harness.timed([sys.executable, "-c", NUMPY_BOOTSTRAP, data], repeats=3)
    print("A trimmed bootstrap of 10,000 draws, on 9,300 simulated units in 93 clusters; whole process.\n")
    harness.table(["", "seconds", "CPU seconds", "correlation"], [
        ["Bracket", ours.seconds, ours.cpu_seconds, f"{ours.result('t')['signs']['correlation']:.3f}"],
        ["NumPy", theirs.seconds, theirs.cpu_seconds, f"{float(theirs.out):.3f}"]])


def run(quick):
    normal_model(2000 if quick else 20000, critical_values())
    from_data(100 if quick else 2000)
    bootstrap_speed()
