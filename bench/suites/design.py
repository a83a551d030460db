"""Design analysis: Kwon and Roth's simulation of the job-search test, beside the same in SciPy."""
import json
import sys

import numpy as np
from scipy import linalg, optimize
from scipy.stats import chi2, norm

import harness

# Bursztyn, González and Yanagizawa-Drott (2020) in Kwon and Roth's sample: by arm, the cells (M, Y).
COUNTS = np.array([[103, 7, 33, 2], [71, 16, 42, 10]])
PLAN = """data { counts n }
randomized treatment D in {0, 1}
mediator M(D) in {0, 1}
outcome Y(D, M) in {0, 1}
assume monotone: M(1) >= M(0)
test sharp: full_mediation(M)
"""
# Kwon and Roth (2024), Table 1, Panel A, column CS, from 500 replications.
PUBLISHED = {0: 0.032, 0.5: 0.190, 1: 0.632}


def rejects(counts):
    """The refined Cox-Shi test of their four inequalities (2), written for this one model."""
    sizes = counts.sum(axis=1)
    shares = counts / sizes[:, None]
    signs = np.array([1, 1, -1, -1])
    moments = signs * (shares[1] - shares[0])
    covariance = sum((np.diag(p) - np.outer(p, p)) / n for p, n in zip(shares, sizes))
    covariance *= np.outer(signs, signs) * sizes.sum() / (sizes.sum() - 1)
    root = linalg.cholesky(covariance + 1e-13 * np.eye(4))
    prices = optimize.nnls(root, linalg.solve_triangular(root, moments, trans="T"))[0]
    statistic = prices @ covariance @ prices
    slack = covariance @ prices - moments
    binding = slack < 1e-7
    if statistic < 1e-10:
        return False
    df = np.linalg.matrix_rank(covariance[np.ix_(binding, binding)], tol=1e-10)
    p_value = chi2.sf(statistic, df)
    if df == 1:
        first, sd = np.argmax(prices), np.sqrt(np.diag(covariance))
        room = sd - covariance[first] / sd[first]
        p_value /= 2 * norm.cdf(min((s / r for s, r in zip(slack, room) if r > 1e-9), default=np.inf))
    return p_value <= 0.05


def baseline(replications, mixing):
    random = np.random.default_rng(1)
    sizes = COUNTS.sum(axis=1)
    control, treated = COUNTS / sizes[:, None]
    arms = [control, mixing * treated + (1 - mixing) * control]
    return np.mean([rejects(np.array([random.multinomial(n, p) for n, p in zip(sizes, arms)]))
                    for _ in range(replications)])


def run(quick):
    plan = harness.write("job-search.bracket", PLAN)
    pilot = harness.write("job-search.csv", "D,M,Y,n\n" + "".join(
        f"{d},{cell // 2},{cell % 2},{n}\n" for (d, cell), n in np.ndenumerate(COUNTS)))
    repeats = 1 if quick else 3

    def simulate(file, *flags, repeats=repeats):
        return harness.bracket("simulate", file, "--json", "--out", harness.SCRATCH / "design", *flags,
                               repeats=repeats)

    def times():
        for count in [500] if quick else [500, 10_000]:
            both = simulate(plan, "--pilot", pilot, "--replications", count)
            one = simulate(plan, "--pilot", pilot, "--replications", count, "--threads", 1)
            if both.out != one.out:
                raise RuntimeError("the results depend on the threads")
            scipy = harness.timed([sys.executable, __file__, count], repeats, {"PYTHONPATH": str(harness.ROOT / "bench")})
            yield count, both.seconds, both.cpu_seconds, one.seconds, scipy.seconds

    print("The job-search Cox-Shi test, whole processes, in seconds. The goal for 500 replications is 3.\n")
    harness.table(["replications", "Bracket", "its CPU time", "on one thread", "SciPy, for this one model"], times())

    count = 500 if quick else 5000
    curves = simulate(plan, "--pilot", pilot, "--replications", count, "--mixing", "0,0.5,1", repeats=1).json()["curves"]
    print(f"Rejection rates over {count} simulated studies, with simulation errors.\n")
    harness.table(["mixing", "Bracket", "SciPy", "Kwon and Roth, 500 studies"], (
        [str(mixing), rate(curve["points"][0]["power"]["mean"], count), rate(baseline(count, mixing), count),
         rate(published, 500)] for curve, (mixing, published) in zip(curves, PUBLISHED.items())))

    count = 50 if quick else 500
    made_up = simulate(harness.ROOT / "specs/reminders-design.bracket", "--replications", count, repeats=1)
    print(f"specs/reminders-design.bracket, with two intervals and a test in each of {3 * count} studies:"
          f" {made_up.seconds:.2f} s.\n")


def rate(share, count):
    return f"{share:.3f} ({np.sqrt(share * (1 - share) / count):.3f})"


if __name__ == "__main__":
    print(json.dumps(baseline(int(sys.argv[1]), 1)))
