"""Entropy relaxations: the paper's full analysis, HiGHS on its programs, growth in rows, coverage.

BRACKET_JOBCORPS may name a CSV of the Job Corps data (JC, in the R package causalweight). Without
it, simulated data of the same size stand in.
"""
import os
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import linprog
from scipy.special import expit

import harness

ROWS = 9240
EFFECTS = {"total": ((1, 1), (0, 0)), "direct1": ((1, 1), (0, 1)), "direct0": ((1, 0), (0, 0)),
           "indirect1": ((1, 1), (1, 0)), "indirect0": ((0, 1), (0, 0))}
GRID = ("grid paper: relaxing A1, A2, A3 by entropy probit, "
        + ", ".join(f"omitting({block}, {rank})" for block in "XM" for rank in (1, 2, 3)) + "\n")


class Study:
    """Columns of a treatment, covariates, mediators, a selection and an outcome."""

    def __init__(self, label, d, x, m, s, y):
        self.label, self.d, self.x, self.m, self.s, self.y = label, d, x, m, s, y
        self.covariates = [f"x{j}" for j in range(x.shape[1])]
        self.mediators = [f"m{j}" for j in range(m.shape[1])]

    def save(self, name):
        path = harness.SCRATCH / name
        np.savetxt(path, np.column_stack([self.d, self.s, self.y, self.x, self.m]), "%.10g", ",",
                   header=",".join(["d", "s", "y"] + self.covariates + self.mediators), comments="")
        return path

    def plan(self, more):
        return harness.write("weighting.bracket", f"""data "study.csv"
treatment D in {{0, 1}} from d
mediators M(D) from {", ".join(self.mediators)}
selection S(D, M) in {{0, 1}} from s
outcome Y(D, M) in real from y
covariates X from {", ".join(self.covariates)}
assume A1: ignorable D given X
assume A2: ignorable M given D, X
assume A3: ignorable S given D, M, X
""" + "".join(f"bound {name}: E[Y({a}, M({b})) - Y({c}, M({d}))]\n" for name, ((a, b), (c, d)) in EFFECTS.items()) + more)

    def run(self, more, repeats=1):
        self.save("study.csv")
        return harness.run_plan(self.plan(more), repeats=repeats)

    def scores(self):
        return [logit(self.d, self.x), logit(self.d, self.x, self.m), logit(self.s, self.x, self.m, self.d)]


def simulate(rows, covariates, mediators, seed):
    """Half the covariates are indicators, some rare. Normal mediators make every logit model right."""
    dice = np.random.default_rng(seed)
    x = dice.normal(size=(rows, covariates))
    x[:, 1::2] = dice.random((rows, covariates // 2)) < np.geomspace(0.5, 0.01 if covariates > 10 else 0.2, covariates // 2)
    level = x.sum(1) / np.sqrt(covariates)
    d = dice.random(rows) < expit(0.5 * level - 0.1)
    m = dice.normal(size=(rows, mediators)) + (0.6 * d + 0.3 * level)[:, None] / np.sqrt(mediators)
    skill = m.sum(1) / np.sqrt(mediators)
    s = dice.random(rows) < expit(1.2 + 0.4 * d + 0.4 * skill + 0.2 * level)
    y = 0.2 * d + 0.25 * skill + 0.2 * level + 0.5 * dice.normal(size=rows)
    return Study(f"simulated, {covariates + mediators} predictors", d, x, m, s, y * s)


def job_corps(path):
    """The wage gap with 13 predictors, and with 60: every earlier column, and indicators of some."""
    table = np.genfromtxt(path, delimiter=",", names=True)

    def block(names):
        return np.column_stack([table[name] for name in names.split()])

    def levels(name, values):
        return table[name][:, None] == np.array(values)

    employed = table["earny4"] > 0

    def study(x, m):
        return Study(f"Job Corps, {x.shape[1] + m.shape[1]} predictors", table["female"] == 0, x, m,
                     employed, np.log(np.where(employed, table["earny4"], 1)))

    x = block("age black hispanic educmum educdad welfarechild english")
    m = block("educ haschild trainy1 pworky1 pworky2 health12")
    more_x = block("assignment white hhsize hhsizemis educmummis educdadmis welfarechildmis")
    more_m = block("educmis geddegree hsdegree cohabmarried everwkd mwearn health healthmis smoke smokemis alcohol alcoholmis"
                   " everwkdy1 earnq4 earnq4mis pworky1mis health12mis trainy2 pworky3 earny2 earny3 health30")
    return study(x, m), study(np.column_stack([x, more_x, levels("age", range(17, 24)), levels("welfarechild", (2, 3))]),
                              np.column_stack([m, more_m, levels("educ", range(8, 13)), levels("health12", (2, 3)),
                                               levels("smoke", (2, 3))]))


def logit(response, *blocks):
    design = np.column_stack([np.ones(len(response)), *blocks])
    beta = np.zeros(design.shape[1])
    for _ in range(10):
        p = expit(design @ beta)
        beta += np.linalg.solve(design.T @ (design * (p * (1 - p))[:, None]), design.T @ (response - p))
    return expit(design @ beta)


def boxes(study, scores, mean, entropy):
    """The outcomes of one mean, and the least and the greatest weight of each."""
    arm, other = mean
    kept = (study.d == arm) & study.s
    own = [(p if arm or k == 2 else 1 - p)[kept] for k, p in enumerate(scores)]
    ends = []
    for sign in (1, -1):
        r, m, s = (sign * entropy * np.sqrt(p * (1 - p)) for p in own)

        def clip(p):
            return np.clip(p, 1e-9, 1)

        weight = 1 / clip(own[0] + r) if arm == other else (1 / clip(own[1] + m) - 1) / clip(1 - own[0] + r)
        ends.append(weight / clip(own[2] + s))
    return study.y[kept], *ends


def highs(y, low, high, sign):
    """One program of Appendix A: the least mean for a sign of 1, the greatest for -1."""
    unit = sparse.eye(len(y))
    rows = sparse.bmat([[-unit, low[:, None]], [unit, -high[:, None]]])
    return sign * linprog(sign * np.r_[y, 0], rows, np.zeros(2 * len(y)), [np.r_[np.ones(len(y)), 0]], [1], method="highs").fun


def thresholds(y, low, high):
    """The least and the greatest mean, by trying every threshold."""
    order = np.argsort(y)
    y, low, high = y[order], low[order], high[order]

    def means(a, b):
        return (np.cumsum(a * y) + (b * y).sum() - np.cumsum(b * y)) / (np.cumsum(a) + b.sum() - np.cumsum(b))

    return means(high, low).min(), means(low, high).max()


def full_analyses(studies, repeats):
    for study, goal in zip(studies, (10, 60)):
        timed = study.run(GRID, repeats)
        result = timed.json()
        assert [sum("interval" in cell for cell in table["cells"]) for table in result["grids"]] == [37] * 5
        draws = result["weighting"]["subsampling"][0]
        yield study.label, timed.seconds, timed.cpu_seconds, goal, draws["separated"], draws["failed"]


def against_highs(study):
    scores = study.scores()
    programs = [boxes(study, scores, mean, 0.05) for mean in EFFECTS["direct1"]]
    start = time.process_time()
    (low, high), (other_low, other_high) = [[highs(*program, sign) for sign in (1, -1)] for program in programs]
    each = (time.process_time() - start) / 4
    # No two points share an entropy, so none of their programs is the same.
    sweeps = "".join(f"sweep s{k}: direct1 relaxing A1, A2, A3 from {k + 1}e-6 to 0.1 step 0.0001\n" for k in range(10))
    timed = study.run("inference { intervals none }\nrelax A1, A2, A3 by entropy 0.05\n" + sweeps)
    count = 4 * sum(len(result.get("points", [])) for result in timed.json()["results"])
    ours = timed.result("direct1")
    error = max(abs(ours["lower"] - (low - other_high)), abs(ours["upper"] - (high - other_low)))
    assert error < 1e-6, error
    yield "HiGHS, solving only, CPU time", 4, f"{1000 * each:.0f}", "", ""
    yield ("Bracket, whole process, CPU time", count, f"{1000 * timed.cpu_seconds / count:.3f}",
           f"{each * count / timed.cpu_seconds:.0f}", f"{error:.0e}")


def growth(sizes):
    before = None
    for rows in sizes:
        seconds = simulate(rows, 7, 6, 3).run(GRID).seconds
        yield rows, seconds, f"{seconds / before:.1f}" if before else ""
        before = seconds


def coverage(rows, samples):
    population = simulate(2_000_000, 2, 2, 0)
    scores = population.scores()
    files = [simulate(rows, 2, 2, seed).save(f"sample{seed}.csv") for seed in range(1, samples + 1)]
    plan = population.plan("inference { draws 200 }\nscenario relaxed { relax A1, A2, A3 by entropy 0.05 }\n")
    lines = [line.split() for line in harness.java("RunOnFiles.java", plan, *files).out.splitlines()]
    for scenario, entropy in (("baseline", 0), ("relaxed", 0.05)):
        means = {(a, b): thresholds(*boxes(population, scores, (a, b), entropy)) for a in (0, 1) for b in (0, 1)}
        shares = []
        for name, (first, second) in EFFECTS.items():
            lower, upper = means[first][0] - means[second][1], means[first][1] - means[second][0]
            shares.append(np.mean([float(a) <= lower and upper <= float(b)
                                   for n, s, a, b in lines if (n, s) == (name, scenario)]))
        yield rows, str(entropy), *(f"{share:.1%}" for share in shares)


def run(quick):
    path = os.environ.get("BRACKET_JOBCORPS")
    studies = job_corps(Path(path)) if path else (simulate(ROWS, 7, 6, 1), simulate(ROWS, 20, 40, 2))
    print(f"The paper's analysis (37 relaxations, five effects, 1,000 subsamples) on {len(studies[0].y):,} rows:\n")
    harness.table(["data", "seconds", "CPU seconds", "goal, seconds", "subsamples with separation", "failed"],
                  full_analyses(studies[:1] if quick else studies, 1 if quick else 3))
    print(f"Appendix A's programs ({studies[0].label}):\n")
    harness.table(["solver", "programs", "ms a program", "times faster", "largest difference"], against_highs(studies[0]))
    print("The same analysis on more rows (simulated, 13 predictors):\n")
    harness.table(["rows", "seconds", "times the row above"], growth([ROWS, 10 * ROWS] + ([] if quick else [100 * ROWS])))
    samples = 40 if quick else 400
    print(f"How often a 95% interval holds the population's bounds, in {samples} simulated samples of 200 subsamples each"
          f" (standard error {np.sqrt(0.95 * 0.05 / samples):.1%}):\n")
    harness.table(["rows", "entropy", *EFFECTS], coverage(4000, samples))
